//! Advice that each front end words for itself.

use std::fmt;

use crate::format::Format;
use crate::limits::Limit;
use crate::options::{DecimalMark, Merge};

/// Declares each setting with its field and the value that it suggests.
macro_rules! settings {
    ($(#[$meta:meta])* $($name:ident $(($given:pat, $type:ty))? = $field:literal, $value:expr;)*) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Setting { $(#[doc = concat!("Of `", $field, "`.")] $name $(($type))?,)* }

        impl Setting {
            fn parts(self) -> (&'static str, Option<&'static str>) {
                match self { $(Self::$name $(($given))? => ($field, $value),)* }
            }
        }
    };
}

const ON: Option<&str> = Some("true");

settings! {
    /// A field of [`ReadOptions`](crate::ReadOptions) that an error or a note speaks of, with the value
    /// that it suggests, if any. A front end spells it as its own flag or argument:
    ///
    /// ```
    /// # use bondlp_graph_io::{self as read, ReadOptions};
    /// let error = read::open(&b"a b 1\nb c\n"[..], "g", &ReadOptions::default()).err().unwrap();
    /// assert!(error.to_string().ends_with("give a default with `missing_weight`"));
    /// let message = error.worded(|setting| format!("{}=", setting.field()));
    /// assert!(message.ends_with("give a default with missing_weight="));
    /// ```
    ///
    /// `vertex_weights` and `parts` belong to the problem, and not to reading.
    Format(format, Option<Format>) = "format", format.map(Format::name);
    Weight = "weight", None;
    VertexWeight = "vertex_weight", None;
    VertexWeights = "vertex_weights", None;
    MissingVertexWeight = "missing_vertex_weight", None;
    VertexColumn = "vertex_column", None;
    Parts(_, usize) = "parts", None;
    Network = "network", None;
    EdgeLabel = "edge_label", None;
    Unweighted = "unweighted", ON;
    MissingWeight = "missing_weight", None;
    Absolute = "absolute", ON;
    Ends = "ends", None;
    Header(is_present, bool) = "header", if is_present { ON } else { Some("false") };
    Delimiter = "delimiter", None;
    DecimalMark(mark, Option<DecimalMark>) = "decimal_mark", mark.map(DecimalMark::name);
    Encoding = "encoding", None;
    Label = "label", None;
    LabelById = "label", Some("id");
    LiteralLabels = "literal_labels", ON;
    KeepBothDirections = "keep_both_directions", ON;
    MergeDirections(rule, Merge) = "merge_directions", Some(rule.name());
    IgnoreEdgeCount = "ignore_edge_count", ON;
    Limit(limit, Limit) = "limits", Some(limit.name());
    InService = "in_service", ON;
    NoGroup = "no_group", None;
}

impl Setting {
    /// The field's name.
    pub fn field(self) -> &'static str {
        self.parts().0
    }

    /// The suggested value: `true`, `false`, or the name of a format, mark, rule or limit.
    pub fn value(self) -> Option<&'static str> {
        self.parts().1
    }

    /// Whether it says where a table of edges has what.
    pub(crate) fn is_layout(self) -> bool {
        matches!(
            self,
            Self::Format(_) | Self::Weight | Self::Ends | Self::Header(_) | Self::Delimiter
        )
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self, self.parts()) {
            (Self::Limit(limit), (field, _)) => write!(f, "`{field}.{limit}`"),
            (Self::Parts(count), (field, _)) => write!(f, "`{field} = {count}`"),
            (_, (field, Some(value))) => write!(f, "`{field} = {value}`"),
            (_, (field, None)) => write!(f, "`{field}`"),
        }
    }
}

/// Text with settings in it.
#[derive(Debug)]
pub(crate) struct Message {
    text: String,
    cause_length: usize,
    /// Each with its place in the text.
    settings: Vec<(usize, Setting)>,
}

impl Message {
    pub(crate) fn new(text: impl Into<String>) -> Self {
        let text = text.into();
        Self { cause_length: text.len(), text, settings: Vec::new() }
    }

    /// Adds a clause, with the `settings` in its first `{}`s. Any of the user's text comes later.
    pub(crate) fn advise(mut self, clause: &str, settings: &[Setting]) -> Self {
        self.text.push_str("; ");
        for (index, piece) in clause.splitn(settings.len() + 1, "{}").enumerate() {
            self.text.push_str(piece);
            self.settings.extend(settings.get(index).map(|&setting| (self.text.len(), setting)));
        }
        self
    }

    /// Adds `text` before the first clause of advice.
    pub(crate) fn extend_cause(&mut self, text: &str) {
        self.text.insert_str(self.cause_length, text);
        self.cause_length += text.len();
        self.settings.iter_mut().for_each(|(place, _)| *place += text.len());
    }

    pub(crate) fn drop_advice(&mut self) {
        self.text.truncate(self.cause_length);
        self.settings.clear();
    }

    pub(crate) fn settings(&self) -> Vec<Setting> {
        self.settings.iter().map(|&(_, setting)| setting).collect()
    }

    pub(crate) fn worded(&self, spell: impl Fn(Setting) -> String) -> String {
        let mut text = self.text.clone();
        for &(place, setting) in self.settings.iter().rev() {
            text.insert_str(place, &spell(setting));
        }
        text
    }
}
