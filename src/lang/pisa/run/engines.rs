//! Choosing an engine for a script, and running the script on all three.

use super::compare::state_difference;
use super::compiling::Compiling;
use super::interpreter::Interpreter;
use super::program::Loaded;
use super::report::Reporter;
use super::toplevel::{Evaluator, Toplevel};
use crate::lang::pisa::compiled::Compiled;
use crate::lang::{Comparison, Engine, Outcome, RunOptions, Status, Verdict, Watcher};
use crate::limits::Limits;
use crate::source::{Diagnostic, SYNTAX};

const TOO_LARGE: &str = "the terms that it shares through names are too large to compile";

impl Loaded {
    /// The compiled engine counts no steps, has no mistakes and shows nothing to a watcher.
    pub(super) fn run_script(
        &self,
        options: &RunOptions,
        watcher: Option<&mut dyn Watcher>,
    ) -> Outcome {
        let options = RunOptions { limits: self.limits_for(&options.limits), ..options.clone() };
        let compiles = options.engine_or(Engine::Compiled) == Engine::Compiled
            && options.limits.steps.is_none()
            && watcher.is_none();
        if !compiles {
            return self.interpreted(&options, watcher, false).0;
        }
        self.compiled(&options, false).map(|(outcome, _)| outcome).unwrap_or_else(|| {
            let on_the_machine = RunOptions { engine: Some(Engine::Iterative), ..options.clone() };
            let mut outcome = self.interpreted(&on_the_machine, None, false).0;
            let note = Diagnostic::note(format!("this ran on the iterative engine: {TOO_LARGE}"));
            outcome.diagnostics.extend(options.engine.map(|_| note));
            outcome
        })
    }

    /// Each engine runs as it does for `run`. A watcher follows a run of its own.
    pub(super) fn compare_engines(
        &self,
        limits: &Limits,
        watcher: Option<&mut dyn Watcher>,
    ) -> Comparison {
        let limits = self.limits_for(limits);
        let on = |engine| RunOptions {
            engine: Some(engine),
            limits: limits.clone(),
            ..RunOptions::default()
        };
        let inconclusive = |outcome| Comparison { outcome, verdict: Verdict::Inconclusive };
        let (outcome, reference) = self.interpreted(&on(Engine::Recursive), None, true);
        if outcome.status() == Status::Limit {
            return inconclusive(outcome);
        }
        if watcher.is_some() {
            self.interpreted(&on(Engine::Iterative), watcher, false);
        }
        let (iterative, machine) = self.interpreted(&on(Engine::Iterative), None, true);
        let (compiled, compiling) = self.compiled(&on(Engine::Compiled), true).unzip();
        let others = [(Engine::Iterative, Some(iterative)), (Engine::Compiled, compiled)];
        for (engine, other) in others.into_iter().filter_map(|(engine, it)| Some((engine, it?))) {
            if other.status() == Status::Limit {
                return inconclusive(other);
            }
            if let Some(difference) = outcome_difference(&outcome, &other, engine) {
                return Comparison { outcome, verdict: Verdict::Differ(difference) };
            }
        }
        let snapshots = compiling.as_ref().map(|compiling| &compiling.kept[..]);
        let verdict =
            match state_difference(&self.syntax, &reference.kept, &machine.kept, snapshots) {
                Some(difference) => Verdict::Differ(difference),
                None if snapshots.is_none() => Verdict::Incomplete(format!(
                    "agree, but the compiled engine did not run: {TOO_LARGE}"
                )),
                None => Verdict::Agree,
            };
        Comparison { outcome, verdict }
    }

    pub(super) fn limits_for(&self, asked: &Limits) -> Limits {
        let goals = self.script.statements().filter_map(|statement| statement.operation.goal());
        asked.for_term(goals.map(|goal| goal.unfolded_size(&self.syntax)).max().unwrap_or(0) as u64)
    }

    pub(super) fn toplevel<E: Evaluator>(&self, evaluator: E) -> Toplevel<'_, E> {
        Toplevel::new(evaluator, Reporter { syntax: &self.syntax, notation: self.notation })
    }

    fn interpreted<'a>(
        &'a self,
        options: &RunOptions,
        watcher: Option<&'a mut (dyn Watcher + '_)>,
        keeps_results: bool,
    ) -> (Outcome, Interpreter<'a>) {
        let watcher = watcher.map(|watcher| watcher as &mut dyn Watcher);
        let mut interpreter = Interpreter::new(&self.syntax, self.notation, options, watcher);
        interpreter.always_collects = self.script.is_single_threaded();
        self.run_on(interpreter, options, keeps_results)
    }

    /// `None` if the script is too large to compile.
    fn compiled(
        &self,
        options: &RunOptions,
        keeps_results: bool,
    ) -> Option<(Outcome, Compiling<'_>)> {
        let engine = Compiled::new(&self.syntax, &options.limits, self.script.is_single_threaded());
        let ended = self.run_on(Compiling { engine, kept: Vec::new() }, options, keeps_results);
        (!ended.1.engine.has_given_up()).then_some(ended)
    }

    fn run_on<E: Evaluator>(
        &self,
        evaluator: E,
        options: &RunOptions,
        keeps_results: bool,
    ) -> (Outcome, E) {
        let mut toplevel = self.toplevel(evaluator);
        toplevel.keeps_results = keeps_results;
        toplevel.run(&self.script, |_| false);
        if options.ends_process {
            toplevel.abandon_state();
        }
        if self.script.phrases.is_empty() {
            let error = Diagnostic::error(SYNTAX, "there is nothing to run in this file");
            toplevel.outcome.diagnostics.push(
                error.hint("it needs an expression, a program, or a call of `sem` or `eval`"),
            );
        }
        (toplevel.outcome, toplevel.evaluator)
    }
}

/// The engines must also give the same errors and warnings, with their places and hints.
fn outcome_difference(recursive: &Outcome, other: &Outcome, engine: Engine) -> Option<String> {
    recursive.difference_on(engine, other).or_else(|| {
        (recursive.diagnostics != other.diagnostics).then(|| {
            format!("the recursive and the {} engine give different messages", engine.name())
        })
    })
}
