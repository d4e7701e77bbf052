//! Finding the comments of a text, which are all that its lexer passes over but blanks.

use crate::source::{Sources, Span};

/// Each line of each comment between `tokens`, without the blanks around it.
pub fn comment_lines(sources: &Sources, file: Span, tokens: &[Span]) -> Vec<Span> {
    let starts = [file.start].into_iter().chain(tokens.iter().map(|token| token.end));
    let ends = tokens.iter().map(|token| token.start).chain([file.end]);
    let mut lines = Vec::new();
    for gap in starts.zip(ends).map(|(start, end)| Span { start, end }) {
        let mut offset = 0;
        for line in sources.text(gap).split_inclusive('\n') {
            // In Oz, `?` is a blank that marks an output argument.
            let text =
                line.trim_start_matches(|letter: char| letter.is_whitespace() || letter == '?');
            let start = offset + line.len() - text.len();
            lines
                .extend((!text.is_empty()).then(|| gap.part(start..start + text.trim_end().len())));
            offset += line.len();
        }
    }
    lines
}
