//! How an evaluator tells a watcher what it does.

use super::Picture;
use crate::source::Span;

/// Follows a run. Machines report steps, and recursive evaluators report judgements.
///
/// Pictures and texts are drawn only when asked for, so a watcher that counts rules is cheap.
pub trait Watcher {
    /// How the pictures are to write a state.
    fn notation(&self) -> Notation {
        Notation::default()
    }

    /// The machine is loaded and has taken no step.
    fn start(&mut self, _picture: &dyn Fn() -> Picture) {}

    /// The machine took a step, and `picture` draws the state after it. A step that fails is
    /// not reported: the outcome's error names its rule.
    fn step(&mut self, _step: Step, _picture: &dyn Fn() -> Picture) {}

    /// The recursive evaluator starts on a construct. The judgements that open and close before
    /// this one closes are its premises. After a failure, those still open are never closed.
    fn open(&mut self, _span: Span) {}

    /// The judgement opened last holds by `rule`, an index into the language's rules.
    fn conclude(&mut self, _rule: usize, _result: &dyn Fn() -> String) {}
}

/// Choices for a language whose states have a notation on paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Notation {
    /// A longer statement is cut.
    pub statement_width: usize,
    /// Writes `E1 = E0 + {X → x}` once, and `E1` in each pair.
    pub names_environments: bool,
    /// Environments show the library's identifiers that the program uses.
    pub shows_library: bool,
}

impl Default for Notation {
    fn default() -> Self {
        Notation { statement_width: 60, names_environments: false, shows_library: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// An index into the language's rules.
    pub rule: usize,
    /// The construct worked on; `None` in code that the program did not write.
    pub span: Option<Span>,
    pub event: Event,
}

/// What a step means to someone who looks at a coarser grain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Other,
    Call,
    Return,
    Assignment,
    Instantiation,
}
