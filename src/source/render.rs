//! Laying out a diagnostic beside the text that it is about.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Diagnostic, Severity, Sources, Span};

/// How many bytes to show on each side of a place in a very long line.
const MARGIN: usize = 300;
/// Places further apart than this get an excerpt each.
const NEARBY: u32 = 2_000;

struct Mark<'a> {
    span: Span,
    kind: AnnotationKind,
    label: Option<String>,
    file: &'a str,
}

struct Excerpt<'a> {
    snippet: Snippet<'a, Annotation<'a>>,
    /// The place as the renderer gives it, counting from where a long line was cut.
    rendered_place: String,
    place: String,
}

impl Diagnostic {
    /// The message with its source lines, rule and hints; it does not end in a newline.
    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let mut title = level.primary_title(&self.message);
        if !self.kind.is_empty() {
            title = title.id(self.kind);
        }
        let excerpts = self.excerpts(sources);
        let report = Group::with_title(title)
            .elements(excerpts.iter().map(|excerpt| excerpt.snippet.clone()))
            .elements(self.hints.iter().map(|hint| Level::HELP.with_name("hint").message(hint)));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        excerpts.iter().fold(renderer.render(&[report]), |text, excerpt| {
            text.replacen(&excerpt.rendered_place, &excerpt.place, 1)
        })
    }

    fn excerpts<'a>(&self, sources: &'a Sources) -> Vec<Excerpt<'a>> {
        let rule = self.rule.map(|rule| format!("rule {rule}"));
        let primary = self.span.map(|span| (span, AnnotationKind::Primary, rule));
        let others = self.labels.iter();
        let others =
            others.map(|(span, text)| (*span, AnnotationKind::Context, Some(text.clone())));
        let marks: Vec<Mark> = (primary.into_iter().chain(others))
            .filter_map(|(span, kind, label)| {
                let file = sources.file(span).filter(|file| span.start <= file.span.end)?;
                let span = shortened(sources, Span { end: span.end.min(file.span.end), ..span });
                Some(Mark { span, kind, label, file: &file.name })
            })
            .collect();
        marks
            .chunk_by(|a, b| {
                std::ptr::eq(a.file, b.file) && a.span.start.abs_diff(b.span.start) < NEARBY
            })
            .filter_map(|marks| excerpt(sources, marks))
            .collect()
    }
}

/// A huge construct is known by its beginning.
fn shortened(sources: &Sources, span: Span) -> Span {
    let length = sources.text(span).floor_char_boundary(NEARBY as usize);
    Span { end: span.start + length as u32, ..span }
}

fn excerpt<'a>(sources: &'a Sources, marks: &[Mark<'a>]) -> Option<Excerpt<'a>> {
    let marked = marks.iter().map(|mark| mark.span).reduce(Span::to)?;
    let file = sources.file(marked)?;
    let before = sources.text(Span { start: sources.line_start(marked.start), end: marked.start });
    let after = sources.text(Span { start: marked.end, end: file.span.end });
    let after = &after[..after.floor_char_boundary(MARGIN)];
    let lead = before.len() - before.ceil_char_boundary(before.len().saturating_sub(MARGIN));
    let tail = after.find('\n').unwrap_or(after.len());
    let shown = Span { start: marked.start - lead as u32, end: marked.end + tail as u32 };
    let annotations = marks.iter().map(|mark| {
        let within =
            Span { start: mark.span.start - shown.start, end: mark.span.end - shown.start };
        mark.kind.span(within.range()).label(mark.label.clone())
    });
    let snippet = Snippet::source(sources.text(shown)).path(&file.name);
    let (start, first) = (sources.position(shown), sources.position(marks[0].span));
    let cut = if first.line == start.line { start.column - 1 } else { 0 };
    let place = |column| format!("{}:{}:{column}\n", file.name, first.line);
    Some(Excerpt {
        snippet: snippet.line_start(start.line).annotations(annotations),
        rendered_place: place(first.column - cut),
        place: place(first.column),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shows_the_line_the_rule_and_the_hint() {
        let (sources, _) = Sources::single("sum.pisa", "1;\n2 + true");
        let error = Diagnostic::error("type", "not a number").at(Span::new(7, 11));
        let text = error.in_rule("Sum").hint("write a number").render(&sources, false);
        for part in ["error[type]: not a number", "sum.pisa:2:5", "2 | 2 + true", "^^^^ rule Sum"] {
            assert!(text.contains(part), "no `{part}` in\n{text}");
        }
        assert!(text.ends_with("hint: write a number"), "{text}");
    }

    #[test]
    fn the_column_is_right_far_into_a_line() {
        let (sources, _) = Sources::single("long", &"é".repeat(2_000));
        let error = Diagnostic::syntax(Span::new(2_000, 2_002), "here");
        let error = error.label(Span::new(1_990, 1_992), "before");
        for text in [false, true].map(|colour| error.render(&sources, colour)) {
            assert!(text.contains("long:1:1001\n"), "{text}");
        }
    }

    #[test]
    fn a_huge_line_gives_a_short_message() {
        let (sources, all) = Sources::single("long", &"é".repeat(500_000));
        for span in [all, Span::new(600_000, 600_002), Span { start: all.end, ..all }] {
            assert!(Diagnostic::syntax(span, "here").render(&sources, false).len() < 1_000);
        }
    }
}
