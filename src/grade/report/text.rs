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
    parts.extend(opening(record));
    parts.extend((!record.groups.is_empty()).then(|| table(&record.groups)));
    for group in &record.groups {
        let details = details(group);
        if !details.is_empty() {
            parts.push(heading(&format!("{}: {}", group.name, tally(group))));
            parts.extend(details);
        }
    }
    parts.extend(closing(record));
    printable(&parts.join("\n\n")) + "\n"
}

/// The paragraphs about the submission as a whole.
pub fn overview(record: &Record) -> Vec<String> {
    [opening(record), closing(record)].concat()
}

fn opening(record: &Record) -> Vec<String> {
    let mut parts: Vec<_> = status_sentence(record.status).map(wrapped).into_iter().collect();
    parts.extend(record.reason.as_deref().map(indented));
    let by_hand = record.set_by_hand.as_ref();
    parts.extend(by_hand.map(|reason| wrapped(&format!("Your teacher set this mark: {reason}"))));
    let provisional = record.provisional.as_ref();
    parts.extend(provisional.map(|why| wrapped(&format!("This mark is provisional. {why}"))));
    parts.extend(record.first_fix.as_ref().map(|fix| wrapped(&format!("Fix this first: {fix}"))));
    parts
}

fn closing(record: &Record) -> Vec<String> {
    let mut parts = Vec::new();
    if !record.diagnosis.is_empty() {
        parts.push(heading("Your answers fit these known mistakes"));
    }
    parts.extend(record.diagnosis.iter().map(|name| match record.mistake(name) {
        Some(note) => {
            format!("{name}: {}\n{}", note.summary, indented(&wrapped(&note.explanation)))
        }
        None => name.clone(),
    }));
    if !record.notes.is_empty() {
        parts.push(heading("Notes on your files"));
    }
    parts.extend(record.notes.iter().cloned());
    parts.extend(record.host.as_ref().map(|host| format!("Graded with {host}.")));
    parts
}

fn table(groups: &[Group]) -> String {
    let width = groups.iter().map(|group| group.name.chars().count()).max().unwrap_or(0) + 1;
    let row = |group: &Group| format!("  {:<width$} {}", format!("{}:", group.name), tally(group));
    groups.iter().map(row).collect::<Vec<_>>().join("\n")
}

pub fn tally(group: &Group) -> String {
    let Group { passed, total, .. } = group;
    let (score, most) = (points(group.score), points(group.max_score));
    let remark = match (group.is_topic, group.hidden) {
        (true, false) => String::new(),
        (true, true) => " (hidden)".to_owned(),
        (false, false) => format!(" ({passed} of {total} passed)"),
        (false, true) => format!(" ({passed} of {total} passed, hidden)"),
    };
    format!("{score} out of {most}{remark}")
}

/// The paragraphs about one group.
pub fn details(group: &Group) -> Vec<String> {
    group.shown().iter().map(counterexample).chain(group.notes.iter().cloned()).collect()
}

fn counterexample(example: &Counterexample) -> String {
    let mut lines = vec![format!("{}\n\n{}\n", wrapped(&example.name), indented(&example.program))];
    let mut label = |label: &str, value: &str| {
        lines.push(format!("  {label:<10}{}", value.replace('\n', "\n            ")));
    };
    label("expected:", &example.expected);
    label("actual:", &example.actual);
    if !example.diagnosis.is_empty() {
        label("fits:", &example.diagnosis.join(", "));
    }
    example.cost.iter().for_each(|&cost| label("cost:", &points(cost)));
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
