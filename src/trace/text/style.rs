//! Widths, wrapping and colour on a terminal.

use anstyle::{AnsiColor, Style};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// What the text will be shown on.
#[derive(Clone, Copy, Debug)]
pub struct Screen {
    pub width: usize,
    pub colour: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextStyle {
    Plain,
    Strong,
    Faint,
    Code,
    /// The last step changed it.
    Fresh,
    Wrong,
}

impl Screen {
    pub(super) fn paint(self, text_style: TextStyle, text: &str) -> String {
        let style = match text_style {
            _ if !self.colour => Style::new(),
            TextStyle::Plain => Style::new(),
            TextStyle::Strong => Style::new().bold(),
            TextStyle::Faint => Style::new().dimmed(),
            TextStyle::Code => AnsiColor::Cyan.on_default(),
            TextStyle::Fresh => AnsiColor::Yellow.on_default().bold(),
            TextStyle::Wrong => AnsiColor::Red.on_default().bold(),
        };
        format!("{style}{text}{style:#}")
    }

    /// A title set in a line across the screen.
    pub(super) fn banner(self, stroke: char, title: &str, text_style: TextStyle) -> String {
        let line = |length| self.paint(TextStyle::Faint, &stroke.to_string().repeat(length));
        let rest = self.width.saturating_sub(columns(title) + 4).max(2);
        format!("{} {} {}", line(2), self.paint(text_style, title), line(rest))
    }
}

/// A program's text with its control characters spelled out, so that no terminal obeys them.
pub fn plain(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() {
            shown.extend(character.escape_debug());
        } else {
            shown.push(character);
        }
    }
    shown
}

pub fn columns(text: &str) -> usize {
    text.width()
}

/// Breaks a line to fit `width`, after a comma or else at a space. Later lines go further in.
pub fn wrapped(text: &str, width: usize) -> Vec<String> {
    let hanging = " ".repeat(2 + text.len() - text.trim_start().len());
    let (mut lines, mut rest, mut indent) = (Vec::new(), text, "");
    loop {
        let (line, after) = rest.split_at(fitting(rest, width.saturating_sub(indent.len())));
        lines.push(format!("{indent}{}", line.trim_end()));
        (rest, indent) = (after.trim_start(), &hanging);
        if rest.is_empty() {
            return lines;
        }
    }
}

/// How many bytes of `text` go on one line: never none, unless there are none.
fn fitting(text: &str, width: usize) -> usize {
    let (mut used, mut last_space, mut last_comma) = (0, None, None);
    for (at, character) in text.char_indices() {
        used += character.width().unwrap_or(0);
        if at > 0 && character == ' ' {
            last_space = Some(at);
            if text[..at].ends_with(',') && used > width / 2 {
                last_comma = last_space;
            }
        }
        if at > 0 && used > width {
            return last_comma.or(last_space).unwrap_or(at);
        }
    }
    text.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_break_at_spaces_and_inside_words_that_are_too_long() {
        assert_eq!(wrapped("one two three", 7), ["one two", "  three"]);
        assert_eq!(wrapped("a = 1, b = 2", 10), ["a = 1,", "  b = 2"]);
        assert_eq!(wrapped("abcdefgh", 5), ["abcde", "  fgh"]);
        assert_eq!(wrapped("字字字", 4), ["字字", "  字"]);
        assert_eq!(wrapped("ab", 0), ["a", "  b"]);
    }

    #[test]
    fn an_escape_sequence_is_spelled_out() {
        assert_eq!(plain("a\x1b[2Jé"), "a\\u{1b}[2Jé");
    }
}
