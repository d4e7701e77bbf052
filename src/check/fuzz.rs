//! Running many random programs in search of a difference.

use rayon::prelude::*;

use super::shrink;
use crate::lang::{
    Comparison, Engine, Language, MistakeSet, Outcome, Picture, Rng, RunOptions, Status, Step,
    Subset, Verdict, Watcher,
};
use crate::limits::Limits;
use crate::source::SYNTAX;
use crate::tree::Tree;

/// Programs are tried a batch at a time and counted in order, so the report is the same for any
/// number of threads.
const LARGEST_BATCH: u64 = 2048;

pub struct Search<'a> {
    pub language: &'a dyn Language,
    pub seed: u64,
    pub count: u64,
    pub subset: Subset,
    /// With none, the engines are compared; otherwise the mistaken semantics with the right one.
    pub mistakes: MistakeSet,
    pub limits: Limits,
}

#[derive(Debug, Default)]
pub struct Report {
    pub programs: u64,
    /// Programs that reached a limit.
    pub inconclusive: u64,
    /// How many programs ended in an error of each kind.
    pub error_kinds: std::collections::BTreeMap<&'static str, u64>,
    pub uncovered_rules: Vec<&'static str>,
    pub counterexample: Option<Counterexample>,
}

#[derive(Debug)]
pub struct Counterexample {
    pub tree: Tree,
    pub difference: String,
}

/// Which rules a run used.
struct Coverage(Vec<bool>);

impl Watcher for Coverage {
    fn step(&mut self, step: Step, _picture: &dyn Fn() -> Picture) {
        self.0[step.rule] = true;
    }
}

impl Report {
    pub fn errors(&self) -> u64 {
        self.error_kinds.values().sum()
    }

    fn count(&mut self, comparison: &Comparison) {
        self.programs += 1;
        if comparison.verdict == Verdict::Inconclusive {
            self.inconclusive += 1;
        } else if let Some(error) = comparison.outcome.error() {
            *self.error_kinds.entry(error.kind).or_default() += 1;
        }
    }
}

impl Search<'_> {
    /// Ample for a generated program, and soon over for one that a mistake sends round in circles.
    pub const STEPS: u64 = 50_000;

    /// Runs until the first difference, calling `progress` with the number of programs so far.
    pub fn run(&self, progress: impl Fn(u64)) -> Report {
        let rules = self.language.info().rules;
        let mut report = Report::default();
        let mut covered = vec![false; rules.len()];
        while report.programs < self.count && report.counterexample.is_none() {
            for (comparison, coverage) in self.batch(report.programs) {
                covered.iter_mut().zip(coverage.0).for_each(|(all, used)| *all |= used);
                report.count(&comparison);
                if let Verdict::Differ(difference) = comparison.verdict {
                    report.counterexample = Some(self.shrunk(report.programs - 1, difference));
                    break;
                }
            }
            progress(report.programs);
        }
        let uncovered = rules.iter().zip(covered).filter(|(_, covered)| !covered);
        Report { uncovered_rules: uncovered.map(|(rule, _)| rule.name).collect(), ..report }
    }

    pub fn program(&self, index: u64) -> Tree {
        self.language.generate(&mut Rng::new(self.seed, index), &self.subset)
    }

    /// Batches start small, since most mistakes show at once.
    fn batch(&self, first: u64) -> Vec<(Comparison, Coverage)> {
        let end = self.count.min(first + first.clamp(32, LARGEST_BATCH));
        (first..end).into_par_iter().map(|index| self.try_program(index)).collect()
    }

    fn try_program(&self, index: u64) -> (Comparison, Coverage) {
        let mut coverage = Coverage(vec![false; self.language.info().rules.len()]);
        let mut comparison = self.compare(&self.program(index), Some(&mut coverage));
        if let Some(error) = comparison.outcome.errors().find(|error| error.kind == SYNTAX) {
            comparison.verdict =
                Verdict::Differ(format!("a generated program does not parse: {error}"));
        }
        (comparison, coverage)
    }

    fn compare(&self, tree: &Tree, watcher: Option<&mut dyn Watcher>) -> Comparison {
        let program = match self.language.parse_text(&tree.flat()) {
            Ok(program) => program,
            Err(error) => {
                return Comparison { outcome: Outcome::failure(error), verdict: Verdict::Agree };
            }
        };
        if self.mistakes.is_empty() {
            return program.check(&self.limits, watcher);
        }
        let options = |mistakes| RunOptions {
            engine: Some(Engine::Iterative),
            mistakes,
            limits: self.limits.clone(),
            ..RunOptions::default()
        };
        let right = program.run(&options(MistakeSet::NONE), watcher);
        let verdict = verdict(&right, &program.run(&options(self.mistakes), None));
        Comparison { outcome: right, verdict }
    }

    fn shrunk(&self, index: u64, mut difference: String) -> Counterexample {
        let tree = shrink(self.language, self.program(index), |candidate| {
            let Verdict::Differ(now) = self.compare(candidate, None).verdict else { return false };
            difference = now;
            true
        });
        Counterexample { tree, difference }
    }
}

fn verdict(right: &Outcome, mistaken: &Outcome) -> Verdict {
    if right.status() == Status::Limit || mistaken.status() == Status::Limit {
        Verdict::Inconclusive
    } else if right.same_result(mistaken) {
        Verdict::Agree
    } else {
        let (right, mistaken) = (right.summary(), mistaken.summary());
        Verdict::Differ(format!("the reference gives `{right}` and the mistake gives `{mistaken}`"))
    }
}
