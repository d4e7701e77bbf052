//! The TOML reader's complaints, in a teacher's words.

use super::file::error;
use crate::source::{Diagnostic, Span, nearest};

/// The reader's terms, and what stands for each.
const TERMS: [(&str, &str); 9] = [
    ("field `", "key `"),
    ("variant `", "value `"),
    ("expected f64", "expected a number"),
    ("expected i64", "expected a whole number"),
    ("expected u64", "expected a whole number from 0"),
    ("expected u16", "expected a whole number from 0 to 65535"),
    ("expected a sequence", "expected a list"),
    ("expected a boolean", "expected `true` or `false`"),
    ("invalid type: map", "invalid type: table"),
];

/// With the key or value that was likely meant, or else a hint from the look of the line.
pub fn explained(cause: &toml::de::Error, text: &str) -> Diagnostic {
    let reworded = |message: String, (term, plain): &(&str, &str)| message.replacen(term, plain, 1);
    let message = TERMS.iter().fold(cause.message().to_owned(), reworded);
    let quoted: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
    let span = cause.span().map(|range| Span::new(range.start, range.end));
    let diagnostic = match (message.split_once(", expected"), &quoted[..]) {
        (Some((unknown, _)), [name, known @ ..]) if message.starts_with("unknown ") => {
            error(unknown).hint(suggestion(name, known))
        }
        _ => error(&message).maybe_hint(span.and_then(|span| hint(line_at(text, span)))),
    };
    span.into_iter().fold(diagnostic, Diagnostic::at)
}

fn suggestion(name: &str, known: &[&str]) -> String {
    let begun = || known.iter().copied().find(|known| known.starts_with(name));
    match nearest(name, known.iter().copied()).or_else(begun) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!("choose from: {}", known.join(", ")),
    }
}

fn line_at(text: &str, span: Span) -> &str {
    let before = &text[..text.floor_char_boundary(span.range().start)];
    text[before.rfind('\n').map_or(0, |end| end + 1)..].lines().next().unwrap_or_default()
}

fn hint(line: &str) -> Option<&'static str> {
    let value = line.split_once('=').map_or("", |(_, value)| value.trim()).to_lowercase();
    let is_number = |text: &str| text.parse::<u64>().is_ok();
    if line.contains(['“', '”', '‘', '’']) {
        Some("use straight quotes, not curly ones")
    } else if line.trim() == "[group]" {
        Some("each group begins with `[[group]]`, in double brackets")
    } else if value.contains('\\') {
        Some("write a path with `/`; text that needs a `\\` goes in single quotes")
    } else if ["yes", "no"].contains(&value.as_str()) {
        Some("write `true` or `false`")
    } else if value.split_once(',').is_some_and(|(whole, part)| is_number(whole) && is_number(part))
    {
        Some("write a decimal point, not a comma")
    } else {
        None
    }
}
