//! The proof tree that a recursive evaluator builds.

mod latex;
mod outline;

use crate::lang::{Engine, Info, Outcome, Program, RunOptions, Status, Watcher};
use crate::limits::Limits;
use crate::source::{Sources, Span, abridged};

/// Judgements in the order in which they were opened, so each comes before its premises.
/// A flat list can be walked and dropped however deep the tree is.
pub struct Derivation {
    info: &'static Info,
    judgements: Vec<Judgement>,
    /// How many levels are kept.
    levels: usize,
    /// The judgements that are open, outermost first; `None` for those too deep to keep.
    open: Vec<Option<usize>>,
    pub outcome: Outcome,
}

struct Judgement {
    span: Span,
    depth: usize,
    /// The number of its premises, those too deep to keep included.
    premises: usize,
    /// Whether no later judgement is a premise of the same conclusion.
    last: bool,
    standing: Standing,
}

enum Standing {
    Holds {
        rule: &'static str,
        result: String,
    },
    /// The run failed here.
    Fails {
        rule: Option<&'static str>,
        message: String,
    },
    /// The run ended before this was settled.
    Open,
}

impl Derivation {
    /// Runs the program on its recursive evaluator, and keeps `levels` of the tree or all.
    pub fn of(
        info: &'static Info,
        program: &dyn Program,
        limits: Limits,
        levels: Option<usize>,
    ) -> Self {
        let mut derivation = Derivation {
            info,
            judgements: Vec::new(),
            levels: levels.unwrap_or(usize::MAX),
            open: Vec::new(),
            outcome: Outcome::default(),
        };
        let options =
            RunOptions { engine: Some(Engine::Recursive), limits, ..RunOptions::default() };
        derivation.outcome = program.run(&options, Some(&mut derivation));
        derivation.mark_failure();
        derivation.mark_last_premises();
        derivation
    }

    fn mark_failure(&mut self) {
        let error = self.outcome.errors().last().filter(|_| self.outcome.status() == Status::Error);
        if let (Some(error), Some(&Some(innermost))) = (error, self.open.last()) {
            self.judgements[innermost].standing =
                Standing::Fails { rule: error.rule, message: error.message.clone() };
        }
    }

    fn mark_last_premises(&mut self) {
        let mut seen_at_depth: Vec<bool> = Vec::new();
        for judgement in self.judgements.iter_mut().rev() {
            seen_at_depth.resize(judgement.depth + 1, false);
            judgement.last = !std::mem::replace(&mut seen_at_depth[judgement.depth], true);
        }
    }

    /// Whether the premises of this judgement were too deep to keep.
    fn is_elided(&self, judgement: &Judgement) -> bool {
        judgement.premises > 0 && judgement.depth + 1 == self.levels
    }

    fn was_cut(&self) -> bool {
        self.outcome.status() == Status::Limit
    }
}

impl Judgement {
    fn subject(&self, sources: &Sources, width: usize) -> String {
        abridged(sources.text(self.span), width)
    }
}

impl Watcher for Derivation {
    fn open(&mut self, span: Span) {
        if let Some(&Some(conclusion)) = self.open.last() {
            self.judgements[conclusion].premises += 1;
        }
        let depth = self.open.len();
        self.open.push((depth < self.levels).then_some(self.judgements.len()));
        if depth < self.levels {
            let standing = Standing::Open;
            self.judgements.push(Judgement { span, depth, premises: 0, last: true, standing });
        }
    }

    fn conclude(&mut self, rule: usize, result: &dyn Fn() -> String) {
        if let Some(Some(index)) = self.open.pop() {
            let (rule, result) = (self.info.rules[rule].name, abridged(&result(), 60));
            self.judgements[index].standing = Standing::Holds { rule, result };
        }
    }
}
