//! A file that has been read: running it, checking it and printing it.

use super::compare::difference;
use super::engine::Evaluator;
use super::report::Reporter;
use super::toplevel::{Results, Toplevel};
use crate::lang::pisa::notation::readable::{self, Unit};
use crate::lang::pisa::notation::separate_runs;
use crate::lang::pisa::notation::{Notation, ml};
use crate::lang::pisa::script::{Goal, Prints, Script};
use crate::lang::pisa::semantics::glance::Glances;
use crate::lang::pisa::syntax::{Prog, Syntax};
use crate::lang::{Comparison, Engine, Outcome, Program, RunOptions, Status, Verdict, Watcher};
use crate::limits::Limits;
use crate::source::{Diagnostic, SYNTAX, Sources, Span};
use crate::tree::Tree;

/// What a run may save; spec/pisa.md describes both. A watched run saves nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Savings {
    None,
    /// Glances.
    Time,
    /// Also reclaiming from every store, which the script must be unable to tell.
    TimeAndMemory,
}

#[derive(Default)]
pub struct Loaded {
    pub syntax: Syntax,
    pub script: Script,
    pub names: ml::Names,
    pub notation: Notation,
    pub glances: Glances,
    limits: Limits,
    /// The text of a script that says more than its terms do, for `fmt`.
    written: Option<(Sources, Span)>,
}

impl Loaded {
    pub fn read(sources: &Sources, file: Span, limits: &Limits) -> Result<Loaded, Diagnostic> {
        let mut loaded = Loaded { limits: limits.clone(), ..Loaded::default() };
        loaded.add_driver(sources, file, &Unit::default())?;
        loaded.glances.catch_up(&loaded.syntax);
        match &loaded.script.phrases[..] {
            [Err(error)] if loaded.script.notes.is_empty() => Err(error.clone()),
            _ => Ok(loaded),
        }
    }

    /// Classes and declarations reach a driver in either notation, and `let` names reach one in OCaml's.
    pub fn join(
        sources: &Sources,
        definitions: Span,
        driver: Span,
        limits: &Limits,
    ) -> Result<Loaded, Diagnostic> {
        let mut loaded = Loaded { limits: limits.clone(), ..Loaded::default() };
        let mut prelude = Unit::default();
        if Notation::of(sources, definitions) == Notation::Readable {
            for unit in readable::parse(&mut loaded.syntax, sources, definitions, limits)? {
                prelude.classes.extend(unit.classes);
                prelude.goals.extend(unit.goals);
            }
        } else if let Some(prog) = loaded.add_ml_definitions(sources, definitions)? {
            prelude.classes.extend(&loaded.syntax[prog.classes]);
            prelude.goals.push(Goal::block(prog.main));
        }
        loaded.add_driver(sources, driver, &prelude)?;
        loaded.glances.catch_up(&loaded.syntax);
        loaded.written = None;
        Ok(loaded)
    }

    fn ml_reader<'a>(&'a mut self, sources: &'a Sources) -> ml::Reader<'a> {
        ml::Reader::new(&mut self.syntax, &mut self.script, &mut self.names, sources, &self.limits)
    }

    /// Keeps the names that the text defines, and drops the phrases that only print.
    fn add_ml_definitions(
        &mut self,
        sources: &Sources,
        file: Span,
    ) -> Result<Option<Prog>, Diagnostic> {
        let mut reader = self.ml_reader(sources);
        reader.read(file);
        let definitions = reader.last_definitions()?;
        if let Some(error) = self.script.first_error() {
            return Err(error.clone());
        }
        self.script.phrases.retain(|phrase| {
            phrase.iter().flatten().all(|statement| matches!(statement.prints, Prints::Nothing))
        });
        self.script.notes.clear();
        Ok(definitions)
    }

    fn add_driver(
        &mut self,
        sources: &Sources,
        file: Span,
        prelude: &Unit,
    ) -> Result<(), Diagnostic> {
        self.notation = Notation::of(sources, file);
        if self.notation == Notation::Readable {
            for unit in readable::parse(&mut self.syntax, sources, file, &self.limits)? {
                self.script.add_steps(unit.steps(prelude, &mut self.syntax), unit.span);
            }
            return Ok(());
        }
        if !prelude.is_empty() {
            self.script.ambient =
                self.script.add_steps(Unit::default().steps(prelude, &mut self.syntax), file);
        }
        let mut reader = self.ml_reader(sources);
        reader.read(file);
        reader.fall_back_on_last_term();
        self.written = (!reader.only_bare_terms).then(|| (sources.clone(), file));
        Ok(())
    }

    pub fn toplevel<'a>(
        &'a self,
        options: &RunOptions,
        savings: Savings,
        watcher: Option<&'a mut (dyn Watcher + '_)>,
    ) -> Toplevel<'a> {
        let limits = options.limits.for_term(self.largest_goal() as u64);
        let is_endless = limits.steps != options.limits.steps;
        let options = RunOptions { limits, ..options.clone() };
        let savings = if watcher.is_some() { Savings::None } else { savings };
        let watcher = watcher.map(|watcher| watcher as &mut dyn Watcher);
        let mut evaluator = Evaluator::new(&self.syntax, self.notation, &options, watcher);
        evaluator.cx.reclaims = savings == Savings::TimeAndMemory;
        // Glances are no steps, so they would put off the limit that an endless term gets.
        if savings != Savings::None && !is_endless {
            evaluator.cx.glances = self.glances.all();
        }
        Toplevel::new(evaluator, Reporter { syntax: &self.syntax, notation: self.notation })
    }

    fn largest_goal(&self) -> usize {
        let goals = self.script.statements().filter_map(|statement| statement.operation.goal());
        goals.map(|goal| goal.unfolded_size(&self.syntax)).max().unwrap_or(0)
    }

    /// Runs the script, and gives the last results of each phrase if they are `compared`.
    fn run_script(
        &self,
        compared: bool,
        options: &RunOptions,
        watcher: Option<&mut dyn Watcher>,
    ) -> (Outcome, Vec<Results>) {
        let is_watched = watcher.is_some();
        let prepared = |savings, watcher| {
            let mut toplevel = self.toplevel(options, savings, watcher);
            toplevel.finals = compared.then(Vec::new);
            toplevel.shortens = compared || !is_watched;
            toplevel
        };
        // The reference is compared as it is written, so the engines have no shortcut in common.
        let is_rule_by_rule = compared && options.engine == Some(Engine::Recursive);
        let safe = if is_rule_by_rule { Savings::None } else { Savings::Time };
        // Only a hopeful run may reclaim: a failure can bring back an older store.
        let reclaims = !compared && self.script.follows_its_stores();
        let most = if reclaims { Savings::TimeAndMemory } else { safe };
        let hoped = (!is_watched).then(|| prepared(most, None).run_hopefully(&self.script));
        let mut toplevel = hoped.flatten().unwrap_or_else(|| {
            let mut toplevel = prepared(safe, watcher);
            toplevel.run(&self.script, |_| false);
            toplevel
        });
        if options.ends_process {
            toplevel.abandon_state();
        }
        if self.script.phrases.is_empty() {
            let error = Diagnostic::error(SYNTAX, "there is nothing to run in this file");
            toplevel.outcome.diagnostics.push(
                error.hint("it needs an expression, a program, or a call of `sem` or `eval`"),
            );
        }
        (toplevel.outcome, toplevel.finals.unwrap_or_default())
    }
}

impl Program for Loaded {
    fn run(&self, options: &RunOptions, watcher: Option<&mut dyn Watcher>) -> Outcome {
        self.run_script(false, options, watcher).0
    }

    fn check(&self, limits: &Limits, watcher: Option<&mut dyn Watcher>) -> Comparison {
        let on = |engine| RunOptions {
            engine: Some(engine),
            limits: limits.clone(),
            ..RunOptions::default()
        };
        let (recursive, left) = self.run_script(true, &on(Engine::Recursive), None);
        if recursive.status() == Status::Limit {
            return Comparison { outcome: recursive, verdict: Verdict::Inconclusive };
        }
        let (iterative, right) = self.run_script(true, &on(Engine::Iterative), watcher);
        Comparison::of_engines(recursive, iterative, || difference(&self.syntax, &left, &right))
    }

    fn tree(&self, notation: &str) -> Result<Tree, Diagnostic> {
        let notation = if notation == "ml" { Notation::Ml } else { Notation::Readable };
        match &self.written {
            Some((sources, file)) if notation == Notation::Ml => {
                ml::as_written(sources, *file, &self.limits)
            }
            _ => notation
                .spell(&self.syntax, &separate_runs(&self.script, &self.syntax, &self.limits)?),
        }
    }
}
