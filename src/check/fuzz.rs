//! Running many random programs in search of a difference.

use std::ops::Range;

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
/// How long a search for a better example goes on after the first that shows a mistake.
const FURTHER_PROGRAMS: u64 = 2000;
/// Shrinking can end at a large program. Above this size, a few more programs are shrunk.
const SMALL_NODES: usize = 18;
const MOST_SHRUNK: usize = 8;

pub struct Search<'a> {
    pub language: &'a dyn Language,
    pub seed: u64,
    pub count: u64,
    pub subset: Subset,
    /// With none, the engines are compared; otherwise the mistaken semantics with the right one.
    pub mistakes: MistakeSet,
    pub limits: Limits,
}

#[derive(Clone, Debug, Default)]
pub struct Report {
    pub programs: u64,
    /// Programs that reached a limit.
    pub inconclusive: u64,
    /// How many programs ended in an error of each kind.
    pub error_kinds: std::collections::BTreeMap<&'static str, u64>,
    pub uncovered_rules: Vec<&'static str>,
    pub counterexample: Option<Counterexample>,
}

#[derive(Clone, Debug)]
pub struct Counterexample {
    pub tree: Tree,
    pub difference: String,
    /// How many of the right and the mistaken run end without an error.
    results: usize,
}

/// What came of one program.
struct Trial {
    comparison: Comparison,
    /// How many of the right and the mistaken run end without an error.
    results: usize,
    covered: Vec<bool>,
}

/// The report with the best counterexample so far: the most results, and then the fewest nodes.
#[derive(Default)]
struct Best {
    report: Option<Report>,
    results: usize,
    nodes: usize,
    offers: usize,
}

impl Best {
    /// Whether a program with so many results is worth shrinking.
    fn may_be_beaten_by(&self, results: usize) -> bool {
        let is_large = self.nodes > SMALL_NODES && self.offers < MOST_SHRUNK;
        self.report.is_none() || results > self.results || (results == self.results && is_large)
    }

    fn offer(&mut self, found: Counterexample, counts: &Report) {
        self.offers += 1;
        let (results, nodes) = (found.results, found.tree.nodes());
        if self.report.is_none() || (results, self.nodes) > (self.results, nodes) {
            (self.results, self.nodes) = (results, nodes);
            self.report = Some(Report { counterexample: Some(found), ..counts.clone() });
        }
    }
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
    /// Enough for a generated program, and soon reached when a mistake makes it loop.
    pub const STEPS: u64 = 50_000;

    /// Runs until the first difference, calling `progress` with the number of programs so far.
    ///
    /// A mistake is best shown by a small program with two results. Until it has one, the search
    /// looks a little further; the report counts up to the program that it keeps.
    pub fn run(&self, progress: impl Fn(u64)) -> Report {
        let rules = self.language.info().rules;
        let (mut report, mut covered) = (Report::default(), vec![false; rules.len()]);
        let (mut best, mut end) = (Best::default(), self.count);
        while report.programs < end {
            for trial in self.batch(report.programs..end, covered.contains(&false)) {
                covered.iter_mut().zip(&trial.covered).for_each(|(all, used)| *all |= used);
                report.count(&trial.comparison);
                if let Verdict::Differ(difference) = trial.comparison.verdict
                    && best.may_be_beaten_by(trial.results)
                {
                    best.offer(
                        self.shrunk(report.programs - 1, difference, trial.results),
                        &report,
                    );
                    let goes_on = !self.mistakes.is_empty() && best.may_be_beaten_by(2);
                    end = end.min(report.programs + if goes_on { FURTHER_PROGRAMS } else { 0 });
                }
                if report.programs == end {
                    break;
                }
            }
            progress(report.programs);
        }
        let report = best.report.unwrap_or(report);
        let uncovered = rules.iter().zip(covered).filter(|(_, covered)| !covered);
        Report { uncovered_rules: uncovered.map(|(rule, _)| rule.name).collect(), ..report }
    }

    /// A mistake is looked for in the programs that an assignment would use.
    pub fn program(&self, index: u64) -> Tree {
        let rng = &mut Rng::new(self.seed, index);
        match self.mistakes.is_empty() {
            true => self.language.generate_varied(rng, &self.subset),
            false => self.language.generate(rng, &self.subset),
        }
    }

    /// Batches start small, since most mistakes show at once. The machine is watched only until
    /// every rule has been reached, and from then on runs exactly as it does for `run`.
    fn batch(&self, Range { start, end }: Range<u64>, is_watched: bool) -> Vec<Trial> {
        let end = end.min(start + start.clamp(32, LARGEST_BATCH));
        (start..end).into_par_iter().map(|index| self.try_program(index, is_watched)).collect()
    }

    fn try_program(&self, index: u64, is_watched: bool) -> Trial {
        let mut coverage = Coverage(vec![false; self.language.info().rules.len()]);
        let watcher = is_watched.then_some(&mut coverage as &mut dyn Watcher);
        let (mut comparison, results) = self.compare(&self.program(index), watcher);
        if let Some(error) = comparison.outcome.errors().find(|error| error.kind == SYNTAX) {
            comparison.verdict =
                Verdict::Differ(format!("a generated program does not parse: {error}"));
        }
        Trial { comparison, results, covered: coverage.0 }
    }

    /// Also gives how many of the right and the mistaken run end without an error.
    fn compare(&self, tree: &Tree, watcher: Option<&mut dyn Watcher>) -> (Comparison, usize) {
        let program = match self.language.parse_text(&tree.flat()) {
            Ok(program) => program,
            Err(error) => {
                return (
                    Comparison { outcome: Outcome::failure(error), verdict: Verdict::Agree },
                    0,
                );
            }
        };
        if self.mistakes.is_empty() {
            return (program.check(&self.limits, watcher), 0);
        }
        let options = |mistakes| RunOptions {
            engine: Some(Engine::Iterative),
            mistakes,
            limits: self.limits.clone(),
            ..RunOptions::default()
        };
        let right = program.run(&options(MistakeSet::NONE), watcher);
        let mistaken = program.run(&options(self.mistakes), None);
        let results = [&right, &mistaken].iter().filter(|it| it.status() == Status::Ok).count();
        (Comparison { verdict: verdict(&right, &mistaken), outcome: right }, results)
    }

    /// Shrinking never turns a program that gives a result into a program that fails.
    fn shrunk(
        &self,
        index: u64,
        mut difference: String,
        mut least_results: usize,
    ) -> Counterexample {
        let tree = shrink(self.language, self.program(index), |candidate| {
            match self.compare(candidate, None) {
                (Comparison { verdict: Verdict::Differ(now), .. }, results)
                    if results >= least_results =>
                {
                    (difference, least_results) = (now, results);
                    true
                }
                _ => false,
            }
        });
        Counterexample { tree, difference, results: least_results }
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
