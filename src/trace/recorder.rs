//! Following a machine, and keeping what its steps change.

use std::collections::BTreeMap;

use super::changes::Changes;
use super::divergence::first_difference;
use super::record::{self, Ending, Entry, File, MistakeNote, Place, Run, Trace, event_name};
use super::selection::Selection;
use crate::lang::{
    Engine, Info, MistakeSet, Notation, Outcome, Panel, Parsed, Picture, Program, RunOptions,
    Schedule, Step, Watcher,
};
use crate::limits::Limits;
use crate::source::{Sources, Span};

/// What to trace of a program.
#[derive(Default)]
pub struct Request {
    pub selection: Selection,
    pub limits: Limits,
    /// These hold in every run.
    pub adopted: MistakeSet,
    /// With any, there is a second run that makes them.
    pub mistakes: Vec<usize>,
    pub schedule: Option<Schedule>,
    pub seed: u64,
    pub notation: Notation,
}

impl Request {
    pub fn trace(&self, info: &'static Info, parsed: &Parsed, sources: &Sources) -> Trace {
        let mut runs = vec![self.run(info, parsed, self.adopted, sources)];
        if !self.mistakes.is_empty() {
            let all = self.mistakes.iter().fold(self.adopted, |set, &index| set.with(index));
            runs.push(self.run(info, parsed, all, sources));
        }
        Trace::new(info, sources, self.selection.clone(), runs)
    }

    fn run(
        &self,
        info: &'static Info,
        parsed: &Parsed,
        mistakes: MistakeSet,
        sources: &Sources,
    ) -> Run {
        let options = RunOptions {
            engine: Some(Engine::Iterative),
            mistakes,
            limits: self.limits.clone(),
            schedule: self.schedule.clone(),
            seed: self.seed,
            ..RunOptions::default()
        };
        let mut recorder =
            Recorder { notation: self.notation, ..Recorder::new(info, self.selection.clone()) };
        let outcome = match parsed {
            Ok(program) => {
                if self.selection.is_filtered() {
                    recorder.last = last_step(info, program.as_ref(), &options);
                }
                program.run(&options, Some(&mut recorder))
            }
            Err(error) => Outcome::failure(error.clone()),
        };
        recorder.finish(mistakes, outcome, sources)
    }
}

/// Only a first run can tell which step is the last. That run draws no pictures, so it is quick.
fn last_step(info: &'static Info, program: &dyn Program, options: &RunOptions) -> Option<u64> {
    let mut counter = Recorder::new(info, Selection { from: u64::MAX, ..Selection::default() });
    program.run(options, Some(&mut counter));
    counter.number
}

pub struct Recorder {
    info: &'static Info,
    selection: Selection,
    notation: Notation,
    /// The number of the latest step; the loaded machine is step 0.
    number: Option<u64>,
    /// The step that leaves the final state, which is kept at every grain.
    last: Option<u64>,
    /// The state after the last step that was kept.
    picture: Picture,
    entries: Vec<(Entry, Option<Span>)>,
}

impl Recorder {
    pub fn new(info: &'static Info, selection: Selection) -> Self {
        let picture = Picture::default();
        Recorder {
            info,
            selection,
            notation: Notation::default(),
            number: None,
            last: None,
            picture,
            entries: Vec::new(),
        }
    }

    fn see(&mut self, step: Option<Step>, picture: &dyn Fn() -> Picture) {
        let number = self.number.map_or(0, |number| number + 1);
        self.number = Some(number);
        let of_grain = step
            .is_none_or(|step| self.selection.admits(self.info.rules[step.rule].name, step.event));
        if self.selection.spans(number) && (of_grain || self.last == self.number) {
            self.keep(number, step, picture());
        }
    }

    fn keep(&mut self, number: u64, step: Option<Step>, mut picture: Picture) {
        if self.entries.is_empty() {
            self.picture.panels = emptied(&picture.panels);
        }
        let entry = Entry {
            number,
            rule: step.map(|step| self.info.rules[step.rule].name),
            event: step.and_then(|step| event_name(step.event)),
            span: None,
            remark: picture.remark.take(),
            changes: Changes::between(&self.picture, &picture),
        };
        self.entries.push((entry, step.and_then(|step| step.span)));
        self.picture = picture;
    }

    /// Places are worked out only now, since a prompt's sources grow during the run.
    pub fn finish(self, mistakes: MistakeSet, outcome: Outcome, sources: &Sources) -> Run {
        let taken = self.number.unwrap_or(0);
        let (end, outcome) = match self.selection.to {
            Some(to) if to < taken => (Ending::running(to), Outcome::default()),
            _ => (Ending::of(&outcome, taken, sources), outcome),
        };
        let placed = self.entries.into_iter().map(|(entry, span)| Entry {
            span: span.and_then(|span| Place::of(span, sources)),
            ..entry
        });
        let made = self.info.mistakes.iter().enumerate().filter(|(at, _)| mistakes.contains(*at));
        let notes = made.map(|(_, m)| MistakeNote {
            name: m.name,
            summary: m.summary,
            explanation: m.explanation,
        });
        let panels = emptied(&self.picture.panels);
        Run { mistakes: notes.collect(), panels, steps: placed.collect(), end, outcome }
    }
}

fn emptied(panels: &[Panel]) -> Vec<Panel> {
    panels.iter().map(|panel| Panel { items: Vec::new(), omitted: 0, ..*panel }).collect()
}

impl Watcher for Recorder {
    fn notation(&self) -> Notation {
        self.notation
    }

    fn start(&mut self, picture: &dyn Fn() -> Picture) {
        self.see(None, picture);
    }

    fn step(&mut self, step: Step, picture: &dyn Fn() -> Picture) {
        self.see(Some(step), picture);
    }
}

impl Trace {
    pub fn new(
        info: &'static Info,
        sources: &Sources,
        selection: Selection,
        runs: Vec<Run>,
    ) -> Self {
        let files = sources
            .files()
            .iter()
            .map(|file| File { name: file.name.clone(), text: sources.text(file.span).to_owned() });
        let parting = match &runs[..] {
            [right, mistaken] => first_difference(right, mistaken),
            _ => None,
        };
        Trace {
            version: record::VERSION,
            language: info.name,
            files: files.collect(),
            rules: rules_named(info, &runs),
            selection,
            runs,
            parting,
        }
    }
}

fn rules_named(info: &Info, runs: &[Run]) -> BTreeMap<&'static str, &'static str> {
    let is_named = |name: &str| {
        runs.iter().any(|run| {
            run.steps.iter().any(|step| step.rule == Some(name))
                || run.end.diagnostics.iter().any(|message| message.rule == Some(name))
        })
    };
    let named = info.rules.iter().filter(|rule| is_named(rule.name));
    named.map(|rule| (rule.name, rule.summary)).collect()
}
