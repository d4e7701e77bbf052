//! A student's feedback as plain text.

use super::{points, printable, status_sentence};
use crate::grade::record::{Counterexample, Group, Record};

const WIDTH: usize = 88;

pub fn feedback(title: &str, record: &Record) -> String {
    let mark = match record.score {
        Some(score) => format!("{} out of {}", points(score), points(record.max_score)),
        None => "none yet".to_owned(),
    };
    let mut parts = vec![format!("{title}\nStudent: {}\nMark: {mark}", record.student)];
    parts.extend(overview(record));
    for group in &record.groups {
        parts.push(heading(&format!("{}: {}", group.name, tally(group))));
        parts.extend(details(group));
    }
    printable(&parts.join("\n\n")) + "\n"
}

/// The paragraphs about the submission as a whole.
pub fn overview(record: &Record) -> Vec<String> {
    let mut parts: Vec<_> = status_sentence(record.status).map(wrapped).into_iter().collect();
    parts.extend(record.reason.as_deref().map(indented));
    parts.extend(record.notes.iter().map(|note| format!("Note: {note}")));
    if !record.diagnosis.is_empty() {
        parts.push(heading("Your answers fit these known mistakes"));
    }
    for name in &record.diagnosis {
        parts.push(match record.mistake(name) {
            Some(note) => {
                format!("{name}: {}\n{}", note.summary, indented(&wrapped(&note.explanation)))
            }
            None => name.clone(),
        });
    }
    parts
}

pub fn tally(group: &Group) -> String {
    let Group { passed, total, .. } = group;
    let (score, most) = (points(group.score), points(group.max_score));
    let hidden = if group.hidden { ", hidden" } else { "" };
    format!("{score} out of {most} ({passed} of {total} passed{hidden})")
}

/// The paragraphs about one group.
pub fn details(group: &Group) -> Vec<String> {
    group.notes.iter().cloned().chain(group.shown().iter().map(counterexample)).collect()
}

fn counterexample(example: &Counterexample) -> String {
    let mut lines = vec![format!("{}\n\n{}\n", example.name, indented(&example.program))];
    let mut label = |label: &str, value: &str| {
        lines.push(format!("  {label:<10}{}", value.replace('\n', "\n            ")));
    };
    label("expected:", &example.expected);
    label("actual:", &example.actual);
    if !example.diagnosis.is_empty() {
        label("fits:", &example.diagnosis.join(", "));
    }
    example.note.iter().for_each(|note| label("note:", note));
    example.trace.iter().for_each(|page| label("steps:", page));
    lines.join("\n")
}

fn heading(text: &str) -> String {
    format!("{text}\n{}", "-".repeat(text.chars().count().min(WIDTH)))
}

fn indented(text: &str) -> String {
    let lines = text.lines().map(|line| format!("    {line}").trim_end().to_owned());
    lines.collect::<Vec<_>>().join("\n")
}

fn wrapped(prose: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in prose.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < WIDTH => {
                line.extend([" ", word]);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
}
