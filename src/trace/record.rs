//! The record of a run. Serialised, it is the format that `docs/reference/trace-format.md` describes.

use std::collections::BTreeMap;

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::changes::Changes;
use super::selection::Selection;
use crate::lang::{Event, Outcome, Panel, Picture, Role, Row, Shape, Status};
use crate::source::{Diagnostic, Severity, Sources, Span};

/// Goes up when a reader of the older format would misread the newer. The page checks it.
pub const VERSION: u32 = 1;

#[derive(Serialize)]
pub struct Trace {
    pub version: u32,
    pub language: &'static str,
    pub files: Vec<File>,
    /// What each rule named in the runs does.
    pub rules: BTreeMap<&'static str, &'static str>,
    pub selection: Selection,
    /// The right run, and then the mistaken one if a mistake was asked for.
    pub runs: Vec<Run>,
    /// The first place in `steps` at which the two runs differ.
    pub parting: Option<usize>,
}

#[derive(Serialize)]
pub struct File {
    pub name: String,
    pub text: String,
}

#[derive(Serialize)]
pub struct Run {
    pub mistakes: Vec<MistakeNote>,
    /// Without their items: the first step fills them.
    #[serde(serialize_with = "headings")]
    pub panels: Vec<Panel>,
    pub steps: Vec<Entry>,
    pub end: Ending,
    #[serde(skip)]
    pub outcome: Outcome,
}

#[derive(Serialize)]
pub struct MistakeNote {
    pub name: &'static str,
    pub summary: &'static str,
    pub explanation: &'static str,
}

/// A step that was kept. Its changes are against the one kept before it.
#[derive(Serialize)]
pub struct Entry {
    pub number: u64,
    /// `None` for a machine that has just been loaded.
    pub rule: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub event: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub span: Option<Place>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub remark: Option<String>,
    #[serde(flatten)]
    pub changes: Changes,
}

/// A range of bytes in one of the trace's files, with the line and column where it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Place {
    pub file: usize,
    pub start: usize,
    pub end: usize,
    pub line: usize,
    pub column: usize,
}

#[derive(Serialize)]
pub struct Ending {
    /// As `run --json` has it, or `running` if the selection ends before the run does.
    pub status: &'static str,
    /// The number of the last step that was taken, or of the last selected if `running`.
    pub steps: u64,
    /// A limit stopped the run.
    pub cut: bool,
    pub output: Vec<String>,
    pub diagnostics: Vec<Message>,
}

#[derive(Serialize)]
pub struct Message {
    pub severity: &'static str,
    pub kind: &'static str,
    pub message: String,
    pub rule: Option<&'static str>,
    pub span: Option<Place>,
    pub hints: Vec<String>,
}

impl Run {
    /// The state before the first step is replayed.
    pub fn blank_picture(&self) -> Picture {
        Picture { panels: self.panels.clone(), ..Picture::default() }
    }

    /// Whether both runs were followed to their ends, and those differ.
    pub fn differs_in_result(&self, other: &Run) -> bool {
        let is_whole = |run: &Run| !run.end.cut && !run.end.is_running();
        is_whole(self) && is_whole(other) && !self.outcome.same_result(&other.outcome)
    }
}

impl Place {
    pub fn of(span: Span, sources: &Sources) -> Option<Self> {
        let files = sources.files();
        let file = files.partition_point(|file| file.span.start <= span.start).checked_sub(1)?;
        let whole = files[file].span;
        let within = |offset: u32| (offset.min(whole.end) - whole.start) as usize;
        let position = sources.position(span);
        let (start, end) = (within(span.start), within(span.end.max(span.start)));
        Some(Place { file, start, end, line: position.line, column: position.column })
    }
}

impl Ending {
    const RUNNING: &str = "running";

    pub fn of(outcome: &Outcome, steps: u64, sources: &Sources) -> Self {
        Ending {
            status: outcome.status().name(),
            steps,
            cut: outcome.status() == Status::Limit,
            output: outcome.output.clone(),
            diagnostics: outcome.diagnostics.iter().map(|d| Message::of(d, sources)).collect(),
        }
    }

    pub fn running(steps: u64) -> Self {
        Ending { status: Self::RUNNING, steps, cut: false, output: vec![], diagnostics: vec![] }
    }

    pub fn is_running(&self) -> bool {
        self.status == Self::RUNNING
    }
}

impl Message {
    fn of(diagnostic: &Diagnostic, sources: &Sources) -> Self {
        Message {
            severity: match diagnostic.severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
                Severity::Note => "note",
            },
            kind: diagnostic.kind,
            message: diagnostic.message.clone(),
            rule: diagnostic.rule,
            span: diagnostic.span.and_then(|span| Place::of(span, sources)),
            hints: diagnostic.hints.clone(),
        }
    }
}

pub fn event_name(event: Event) -> Option<&'static str> {
    match event {
        Event::Other => None,
        Event::Call => Some("call"),
        Event::Return => Some("return"),
        Event::Assignment => Some("assignment"),
        Event::Instantiation => Some("instantiation"),
    }
}

fn headings<S: Serializer>(panels: &[Panel], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(panels.iter().map(|panel| {
        let role = match panel.role {
            Role::Control => "control",
            Role::Environment => "environment",
            Role::Store => "store",
            Role::Heap => "heap",
        };
        let shape = match panel.shape {
            Shape::Stack => "stack",
            Shape::Boxes => "boxes",
        };
        serde_json::json!({ "title": panel.title, "role": role, "shape": shape })
    }))
}

impl Serialize for Row {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let fields = [
            ("name", Some(&self.name).filter(|name| !name.is_empty())),
            ("value", Some(&self.value)),
            ("target", self.target.as_ref()),
            ("origin", self.origin.as_ref()),
        ];
        let mut map = serializer.serialize_map(None)?;
        for (key, text) in fields.into_iter().filter(|(_, text)| text.is_some()) {
            map.serialize_entry(key, &text)?;
        }
        map.end()
    }
}
