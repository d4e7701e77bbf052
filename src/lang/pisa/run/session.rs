//! The state behind a prompt.

use super::interpreter::Interpreter;
use super::picture::Painter;
use super::program::Loaded;
use crate::lang::pisa::notation::readable::{self, Unit};
use crate::lang::pisa::notation::{Notation, ml};
use crate::lang::pisa::script::{Operation, Slot};
use crate::lang::pisa::semantics::context::Context;
use crate::lang::pisa::semantics::domains::Dval;
use crate::lang::pisa::semantics::env::Env;
use crate::lang::pisa::semantics::recursive::semclasslist;
use crate::lang::pisa::semantics::state::Results;
use crate::lang::pisa::syntax::{Class, Id};
use crate::lang::{Engine, Outcome, Picture, RunOptions, Session, Watcher};
use crate::source::{Diagnostic, Sources, Span};

/// Where each phrase finds the state that the phrases before it left.
const CURRENT: Slot = Slot(1);

pub struct Prompt {
    loaded: Loaded,
    kept: Kept,
}

/// What a failed phrase must leave as it was.
#[derive(Clone)]
struct Kept {
    slots: Vec<Option<Results>>,
    classes: Vec<Id<Class>>,
}

impl Kept {
    fn current(&mut self) -> &mut Results {
        self.slots[CURRENT.0].get_or_insert_default()
    }
}

impl Prompt {
    pub fn new() -> Self {
        let mut loaded = Loaded::default();
        loaded.script.ambient = loaded.script.fresh_slot();
        Prompt {
            loaded,
            kept: Kept { slots: vec![None, Some(Results::default())], classes: Vec::new() },
        }
    }

    fn read(
        &mut self,
        sources: &Sources,
        phrase: Span,
        options: &RunOptions,
    ) -> Result<(), Diagnostic> {
        let Loaded { syntax, script, names, notation, .. } = &mut self.loaded;
        *notation = Notation::of(sources, phrase);
        script.phrases.clear();
        script.notes.clear();
        if *notation == Notation::Ml {
            ml::Reader::new(syntax, script, names, sources, &options.limits).read(phrase);
            return script
                .first_error()
                .filter(|error| error.unfinished)
                .cloned()
                .map_or(Ok(()), Err);
        }
        let known = self.kept.classes.len();
        for mut unit in readable::parse(syntax, sources, phrase, &options.limits)? {
            self.kept.classes.append(&mut unit.classes);
            script.add_steps(unit.steps(&Unit::default(), syntax), unit.span);
        }
        if self.kept.classes.len() > known {
            self.bind_classes(known);
        }
        Ok(())
    }

    /// As in a file, all classes see one another and no variable, whenever they were typed. So the
    /// `known` ones are bound again, unless a declaration has hidden them since.
    fn bind_classes(&mut self, known: usize) {
        let syntax = &mut self.loaded.syntax;
        let all = syntax.class_lists.add_all(self.kept.classes.iter().copied());
        let classes = semclasslist(all, &Env::default(), &Context::new(syntax));
        let current = self.kept.current();
        for (at, &class) in syntax[all].iter().enumerate() {
            let name = syntax[class].name;
            let is_visible =
                matches!(current.env.applyenv(name), Dval::Classval(it) if it.code() == class);
            if at >= known || is_visible {
                current.env = current.env.clone().bind(name, classes.applyenv(name));
            }
        }
    }

    /// The slot of the last result that goes on from the current state.
    fn next_current(&self) -> Slot {
        self.loaded.script.statements().fold(CURRENT, |latest, statement| {
            match statement.operation {
                Operation::Evaluate { env, .. } if env == latest || env == CURRENT => {
                    statement.into
                }
                _ => latest,
            }
        })
    }

    fn run(&mut self, options: &RunOptions, watcher: Option<&mut dyn Watcher>) -> Outcome {
        let (next, older) = (self.next_current(), self.kept.slots.len());
        let named = self.loaded.notation == Notation::Ml;
        let limits = self.loaded.limits_for(&options.limits);
        let options = RunOptions { engine: Some(Engine::Iterative), limits, ..options.clone() };
        let watcher = watcher.map(|watcher| watcher as &mut dyn Watcher);
        let machine =
            Interpreter::new(&self.loaded.syntax, self.loaded.notation, &options, watcher);
        let mut toplevel = self.loaded.toplevel(machine);
        toplevel.slots = std::mem::take(&mut self.kept.slots);
        toplevel.run(&self.loaded.script, |slot| named || slot.0 < older || slot == next);
        self.kept.slots = toplevel.slots;
        let latest = &mut self.kept.slots[next.0];
        self.kept.slots[CURRENT.0] = if named { latest.clone() } else { latest.take() };
        toplevel.outcome
    }
}

impl Session for Prompt {
    fn enter(
        &mut self,
        sources: &mut Sources,
        phrase: Span,
        options: &RunOptions,
        watcher: Option<&mut dyn Watcher>,
    ) -> Outcome {
        let before = (self.kept.clone(), self.loaded.names.clone());
        let outcome = match self.read(sources, phrase, options) {
            Ok(()) => self.run(options, watcher),
            Err(error) => Outcome::failure(error),
        };
        if outcome.error().is_some() {
            (self.kept, self.loaded.names) = before;
        }
        outcome
    }

    fn picture(&self) -> Picture {
        let current = self.kept.slots[CURRENT.0].clone().unwrap_or_default();
        Painter { notation: self.loaded.notation, output: &[] }
            .at_rest(&self.loaded.syntax, &current)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn answers(phrases: &[&str]) -> Vec<String> {
        let (mut prompt, mut sources) = (Prompt::new(), Sources::default());
        let enter = |text: &&str| {
            let phrase = sources.add("<prompt>", text);
            prompt.enter(&mut sources, phrase, &RunOptions::default(), None).summary()
        };
        phrases.iter().map(enter).collect()
    }

    #[test]
    fn a_failed_phrase_leaves_the_state_as_it_was() {
        let answers = answers(&["var x = 1", "x := 2; x := true + 1", "!x"]);
        assert_eq!(answers, ["x = Int 1", "error: type", "Int 1"]);
    }

    #[test]
    fn a_class_sees_later_classes_and_no_variable() {
        let answers = answers(&[
            "const k = 1",
            "class b extends a {}",
            "class a { const k = 2; }",
            "new b().k + k",
        ]);
        assert_eq!(answers[3], "Int 3");
    }

    #[test]
    fn a_new_class_does_not_bring_back_a_hidden_one() {
        let answers =
            answers(&["class a {}", "const a = 5;", "class b extends a {}", "a", "new b()"]);
        assert_eq!(answers[3..], ["Int 5", "Object 0"]);
    }

    #[test]
    fn the_notations_share_one_state() {
        let answers = answers(&["const k = 4", "let e = Sum(Den \"k\", Eint 1);;", "e;;", "k"]);
        assert_eq!(answers[2..], ["Int 5", "Int 4"]);
    }
}
