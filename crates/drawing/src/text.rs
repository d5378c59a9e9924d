//! The users' text, kept as text and kept short.

/// The size of ordinary text, in pixels.
pub(crate) const FONT_SIZE: f64 = 12.0;

/// At most `letters` characters, the last an ellipsis if some are missing.
pub(crate) fn shortened(text: &str, letters: usize) -> String {
    match text.chars().nth(letters) {
        None => text.to_owned(),
        Some(_) => text.chars().take(letters - 1).chain(['…']).collect(),
    }
}

/// A generous guess at the width of ordinary text, since the viewer chooses the font.
pub(crate) fn width(text: &str) -> f64 {
    let ems = |letter| match letter {
        ' ' | '.' | ',' | ':' | ';' | '\'' | 'i' | 'j' | 'l' | 'I' => 0.34,
        'f' | 'r' | 't' | '-' | '(' | ')' => 0.42,
        'm' | 'w' | 'M' | 'W' | '@' | '%' | '\u{1100}'.. => 1.0,
        'A'..='Z' | '\u{370}'.. => 0.74,
        _ => 0.63,
    };
    FONT_SIZE * text.chars().map(ems).sum::<f64>()
}

/// For the content of an XML element.
pub(crate) fn xml(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// For the inside of a quoted DOT string, in which Graphviz expands both escapes and entities.
pub(crate) fn dot(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// Replaces what XML forbids, and what would reorder the text around it.
fn printable(text: &str) -> String {
    let is_unfit = |letter: char| {
        letter.is_control()
            || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    text.replace(['\t', '\n', '\r'], " ").replace(is_unfit, "\u{fffd}")
}

/// "1 link" or "2 links".
pub(crate) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
