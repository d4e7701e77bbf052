//! Running a program on either engine, and on both.

use super::compare::{Entries, FinalState, Journal, Open, difference};
use super::core::{Code, Emitter, Lowering, Op};
use super::error::Failure;
use super::language::{Frontend, SyntaxOf};
use super::machine::{self, Machine, Painter};
use super::names::NAMELESS;
use super::reference::{Env, Memory, Run};
use super::syntax::ExpId;
use super::value::{Entity, Value};
use crate::lang::{Comparison, Engine, Outcome, Program, RunOptions, Status, Verdict, Watcher};
use crate::limits::{Budget, Limits};
use crate::source::{Diagnostic, Sources, Span, Symbol};
use crate::tree::Tree;

/// A program's syntax. At a prompt it grows phrase by phrase.
pub struct Unit<F: Frontend> {
    pub syntax: SyntaxOf<F>,
    globals: Vec<(Symbol, i64)>,
    /// The expression that the last text ends in, or else the end of that text.
    written: Result<ExpId, Span>,
    body: Option<ExpId>,
}

/// Code, and a machine that has run all of it.
#[derive(Clone)]
pub struct Loaded {
    pub code: Code,
    pub machine: Machine,
}

impl<F: Frontend> Default for Unit<F> {
    fn default() -> Self {
        let mut syntax = SyntaxOf::<F>::default();
        let globals = F::GLOBALS.iter().map(|&(name, value)| (syntax.symbols.intern(name), value));
        Unit { globals: globals.collect(), syntax, written: Err(Span::default()), body: None }
    }
}

impl<F: Frontend> Unit<F> {
    pub fn read(
        sources: &Sources,
        submission: Option<Span>,
        text: Span,
        limits: &Limits,
    ) -> Result<Self, Diagnostic> {
        let mut unit = Self::default();
        let mut read = |text| F::read(&mut unit.syntax, sources, text, limits);
        let submission = submission.map(&mut read).transpose()?.flatten();
        let written = read(text)?;
        let end = text.start as usize + sources.text(text).trim_end().len();
        let body = F::body(&mut unit.syntax, submission, written);
        let written = written.and(body).ok_or(Span::new(end, end));
        Ok(Unit { written, body, ..unit })
    }

    /// The limits that hold for this program, given those that were asked for.
    pub fn limits(&self, asked: &Limits) -> Limits {
        asked.for_term(F::largest_term(&self.syntax))
    }

    /// A machine in the state in which every program starts.
    pub fn load(&self) -> Loaded {
        let mut loaded = Loaded { code: Code::default(), machine: Machine::default() };
        let mut out = Emitter::new(&mut loaded.code);
        F::prelude(&mut out);
        out.globals(&self.globals);
        // These few steps are not the program's, and cannot fail.
        let _ = self.resume(&mut loaded, &mut Budget::iterative(&Limits::default()), None);
        loaded
    }

    /// Runs the code that has been added since the machine last halted.
    pub fn resume(
        &self,
        Loaded { code, machine }: &mut Loaded,
        budget: &mut Budget,
        watcher: Option<&mut dyn Watcher>,
    ) -> Result<machine::Value, Failure> {
        Emitter::new(code).emit(Op::Halt);
        match watcher {
            Some(watcher) => machine.run_watched(&self.painter(code), budget, watcher),
            None => machine.run(code, budget),
        }
    }

    pub fn painter<'a>(&'a self, code: &'a Code) -> Painter<'a> {
        let symbols = &self.syntax.symbols;
        let has_store = F::HAS_REFERENCES || code.ops.iter().any(|op| matches!(op, Op::Reference));
        Painter { code, symbols, style: F::STYLE, has_store }
    }

    /// Lowers the whole program, and runs it on a machine that `load` has given.
    pub fn run_loaded(
        &self,
        loaded: &mut Loaded,
        options: &RunOptions,
        watcher: Option<&mut dyn Watcher>,
    ) -> Ending<machine::Handle> {
        F::adopt(&mut loaded.code, options.mistakes);
        let out = Emitter::new(&mut loaded.code);
        Lowering::new(&self.syntax, out, options.mistakes).program(0, self.body);
        let budget = &mut Budget::iterative(&self.limits(&options.limits));
        self.ending(self.resume(loaded, budget, watcher), budget)
    }

    fn run_recursively(
        &self,
        body: ExpId,
        memory: &mut Memory<F::Entity>,
        limits: &Limits,
        watcher: Option<&mut dyn Watcher>,
    ) -> Ending<F::Entity> {
        let mut run = Run::new(&self.limits(limits), watcher.map(|watcher| watcher as _), F::STYLE);
        let result =
            F::evaluate(&self.syntax, body, &Env::initial(&self.globals), &mut run, memory);
        self.ending(result, &mut run.budget)
    }

    pub fn ending<X: Entity>(
        &self,
        result: Result<Value<X>, Failure>,
        budget: &mut Budget,
    ) -> Ending<X> {
        let text = result.clone().and_then(|value| Ok(F::STYLE.show(&value, budget)?));
        let outcome = match text {
            // A string may hold line breaks.
            Ok(text) => Outcome {
                output: text.split('\n').map(String::from).collect(),
                ..Outcome::default()
            },
            Err(failure) => Outcome::failure(self.diagnostic(&failure)),
        };
        Ending { outcome, value: result.ok() }
    }

    fn diagnostic(&self, failure: &Failure) -> Diagnostic {
        let error = failure.fault().diagnostic(&self.syntax.symbols, F::STYLE);
        let error = error.maybe_hint(F::advise(failure.fault(), &self.syntax));
        match failure.site() {
            Some(site) => error.at(site.span).in_rule(F::INFO.rules[site.rule].name),
            None => error,
        }
    }

    fn runnable(&self) -> Result<ExpId, Outcome> {
        self.body.ok_or_else(|| {
            let end = self.written.err().unwrap_or_default();
            let error = Diagnostic::syntax(end, "expected an expression, but the text ends here");
            Outcome::failure(error.hint("a program ends in the expression whose value it prints"))
        })
    }

    /// The first difference between what two runs with the same result leave behind.
    fn state_difference(
        &self,
        (recursive, memory): (&Ending<F::Entity>, &Memory<F::Entity>),
        (iterative, Loaded { code, machine }): (&Ending<machine::Handle>, &Loaded),
    ) -> Option<String> {
        if recursive.outcome.error() != iterative.outcome.error() {
            return Some("the engines report the same kind of error differently".to_owned());
        }
        let open = |entity: &_| machine.contents(entity, code);
        let left = FinalState { entries: recursive.after(&memory.journal), open: &Open::contents };
        let right = FinalState { entries: iterative.after(&machine.journal), open: &open };
        difference(left, right, &self.syntax.symbols, F::STYLE)
    }

    /// `check`, on a machine that `load` has given.
    pub fn check_loaded(
        &self,
        mut loaded: Loaded,
        options: &RunOptions,
        watcher: Option<&mut dyn Watcher>,
    ) -> Comparison {
        let body = match self.runnable() {
            Ok(body) => body,
            Err(outcome) => return Comparison::of_engines(outcome.clone(), outcome, || None),
        };
        let mut memory = Memory::new(Journal::kept());
        let recursive = self.run_recursively(body, &mut memory, &options.limits, None);
        if recursive.outcome.status() == Status::Limit {
            // Nothing can follow, and a second run would take as much memory again.
            return Comparison { outcome: recursive.outcome, verdict: Verdict::Inconclusive };
        }
        loaded.machine.journal = Journal::kept();
        let iterative = self.run_loaded(&mut loaded, options, watcher);
        Comparison::of_engines(recursive.outcome.clone(), iterative.outcome.clone(), || {
            self.state_difference((&recursive, &memory), (&iterative, &loaded))
        })
    }
}

/// How a run ended, and its value if it has one.
pub struct Ending<X: Entity> {
    pub outcome: Outcome,
    value: Option<Value<X>>,
}

impl<X: Entity> Ending<X> {
    /// The run's journal, with its value as the last entry.
    fn after(&self, journal: &Journal<X>) -> Entries<X> {
        let result = self.value.clone().map(|value| (NAMELESS, value));
        journal.entries().iter().cloned().chain(result).collect()
    }
}

impl<F: Frontend> Program for Unit<F> {
    fn run(&self, options: &RunOptions, watcher: Option<&mut dyn Watcher>) -> Outcome {
        // The machine is faster, but a limit on steps counts those of the reference unless asked.
        let usual =
            if options.limits.steps.is_some() { Engine::Recursive } else { Engine::Iterative };
        match (self.runnable(), options.engine_or(usual)) {
            (Err(outcome), _) => outcome,
            (Ok(body), Engine::Recursive) => {
                let mut memory = Memory::new(Journal::default());
                self.run_recursively(body, &mut memory, &options.limits, watcher).outcome
            }
            (Ok(_), Engine::Iterative | Engine::Compiled) => {
                self.run_loaded(&mut self.load(), options, watcher).outcome
            }
        }
    }

    fn check(&self, limits: &Limits, watcher: Option<&mut dyn Watcher>) -> Comparison {
        let options = RunOptions { limits: limits.clone(), ..RunOptions::default() };
        self.check_loaded(self.load(), &options, watcher)
    }

    fn tree(&self, _notation: &str) -> Result<Tree, Diagnostic> {
        Ok(F::tree(&self.syntax, self.written.ok()))
    }
}
