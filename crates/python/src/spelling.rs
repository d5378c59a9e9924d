//! The reader's messages, with its settings spelt as keywords.

use bondlp::read::{Note, Setting};

pub(crate) fn worded(notes: &[Note]) -> Vec<String> {
    notes.iter().map(|note| note.worded(spelt)).collect()
}

pub(crate) fn spelt(setting: Setting) -> String {
    let name = setting.field();
    let argument = match (setting, setting.value()) {
        (Setting::Unweighted, _) => "weight=None".to_owned(),
        (Setting::VertexWeights, _) => return "vertex_weight={node: weight}".to_owned(),
        (Setting::Parts(count), _) => {
            return format!("partition(graph, {count}) or model(graph, parts={count})");
        }
        (Setting::Limit(limit), _) => format!("limits={{'{limit}': N}}"),
        (_, None) => format!("{name}="),
        (_, Some("true")) => format!("{name}=True"),
        (_, Some("false")) => format!("{name}=False"),
        (_, Some(value)) => format!("{name}='{value}'"),
    };
    use Setting::*;
    match setting {
        Weight | VertexWeight | Unweighted | MissingWeight | Absolute | Ends
        | KeepBothDirections | MergeDirections(_) | MissingVertexWeight | VertexColumn
        | LiteralLabels | InService | NoGroup => argument,
        // Only `read` takes the others.
        _ => format!("read(..., {argument})"),
    }
}
