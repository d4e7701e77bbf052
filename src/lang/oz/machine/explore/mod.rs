//! The search through every schedule.
//!
//! Most steps give the same result in any order: a variable is bound only once, and a thread that
//! needs a variable waits for it. Such steps are taken at once, in one order. The search branches
//! only when every runnable thread has come to a *racing* statement, and then tries each thread.
//!
//! Nothing races at first. A [`history`] of each execution finds two steps that conflict and that
//! no dataflow puts in order. Their statements race from then on, and the search starts again. A
//! search that finds no new race has covered every schedule.
//!
//! States with equal [`fingerprint`]s are explored once. The states form a graph, and a part of
//! that graph which cannot be left is an execution that never ends.

mod execution;
mod fingerprint;
mod history;
mod races;
#[cfg(test)]
mod tests;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use self::execution::{Choice, Context, Halted, Running};
use self::races::Races;
use super::code::Code;
use super::{Machine, Settings, State};
use crate::lang::oz::kernel::Kernel;
use crate::lang::{
    Branch, Execution, Exploration, Outcome, Progress, RacingStep, RunOptions, Status, Target,
};
use crate::limits::{Exceeded, Limits};
use crate::source::Diagnostic;

/// The branches of later states are not kept, since no page could draw them.
const MOST_KEPT_STATES: usize = 20_000;

pub fn explore(
    kernel: &Kernel,
    options: &RunOptions,
    progress: &mut dyn FnMut(Progress),
) -> Exploration {
    explore_from(Races::default(), kernel, options, progress)
}

/// Searches with these races known from the start.
fn explore_from(
    races: Races,
    kernel: &Kernel,
    options: &RunOptions,
    progress: &mut dyn FnMut(Progress),
) -> Exploration {
    let code = Code::of(kernel);
    let limits = Limits { steps: None, ..options.limits.clone() };
    let state = State::seeded(&limits, options.seed);
    let start = Running::new(Machine::new(kernel, &code, state, Settings::default(), false));
    let mut search = Search {
        context: Context::new(races, kernel, &options.limits, progress),
        outcomes: IndexMap::new(),
        limit: None,
        graph: Graph::default(),
    };
    if let Err(limit) = search.until_no_new_race(&start) {
        search.limit = Some(limit.into());
    }
    // The usual schedule has a short name, and is the only one in which steps take time.
    let usual = super::run_with(
        kernel,
        &RunOptions { limits: options.limits.clone(), seed: options.seed, ..RunOptions::default() },
        None,
    );
    if usual.status() != Status::Limit {
        // The start has taken no turns, which is how the usual schedule is written.
        search.record(usual, false, &start);
    }
    search.finish()
}

/// What tells outcomes apart: the output, the kinds of error, suspension and endlessness.
type OutcomeKey = (Vec<String>, Vec<&'static str>, bool, bool);

struct Search<'a, 'p> {
    context: Context<'p>,
    outcomes: IndexMap<OutcomeKey, Execution>,
    limit: Option<Diagnostic>,
    graph: Graph<'a>,
}

/// The states of one round of the search, numbered in the order in which they were found.
#[derive(Default)]
struct Graph<'a> {
    numbers: FxHashMap<u128, usize>,
    count: usize,
    start: Target,
    branchings: Vec<Vec<Branch>>,
    /// The path from the start to the state at hand.
    path: Vec<Point<'a>>,
    /// The states whose strongly connected component is not finished, as in Tarjan's algorithm.
    open: Vec<usize>,
}

/// A state on the path.
struct Point<'a> {
    running: Running<'a>,
    number: usize,
    /// The choices still to try; the next is last.
    choices: Vec<Choice>,
    /// The earliest open state that it is known to lead back to.
    earliest: usize,
    /// Whether its component is known to lead anywhere else.
    has_exit: bool,
    has_waited: bool,
}

impl<'a> Search<'a, '_> {
    fn until_no_new_race(&mut self, start: &Running<'a>) -> Result<(), Exceeded> {
        loop {
            (self.graph, self.limit) = (Graph::default(), None);
            self.graph.start = self.follow(start.clone(), None, &mut RacingStep::default())?;
            while !self.graph.path.is_empty() && !self.context.races.has_new() {
                self.take_next_choice()?;
            }
            if !self.context.races.adopt_new() {
                return Ok(());
            }
        }
    }

    fn take_next_choice(&mut self) -> Result<(), Exceeded> {
        let Some(point) = self.graph.path.last_mut() else { return Ok(()) };
        let Some(choice) = point.choices.pop() else {
            self.leave_state();
            return Ok(());
        };
        let (number, running) = (point.number, point.running.clone());
        self.context.pay(running.cost_of_copy())?;
        let mut branch = Branch::default();
        branch.target = self.follow(running, Some(choice), &mut branch.step)?;
        if let Some(branches) = self.graph.branchings.get_mut(number) {
            branches.push(branch);
        }
        Ok(())
    }

    /// Makes the choice, and runs on to the next state that has choices, or to the end.
    fn follow(
        &mut self,
        mut running: Running<'a>,
        choice: Option<Choice>,
        step: &mut RacingStep,
    ) -> Result<Target, Exceeded> {
        let chosen =
            choice.map_or(Ok(()), |choice| running.choose(choice, step, &mut self.context));
        match chosen.and_then(|()| running.advance(&mut self.context)) {
            Ok(()) => self.enter_state(running),
            Err(Halted::Ended(outcome)) => {
                self.graph.path.last_mut().into_iter().for_each(|point| point.has_exit = true);
                Ok(Target::Outcome(self.record(outcome, false, &running)))
            }
            Err(Halted::NewRaces) => Ok(Target::Unexplored),
            Err(Halted::Limit(limit)) => Err(limit),
        }
    }

    fn enter_state(&mut self, mut running: Running<'a>) -> Result<Target, Exceeded> {
        let graph = &mut self.graph;
        let number = match running.fingerprint(&mut self.context)? {
            Some(fingerprint) => *graph.numbers.entry(fingerprint).or_insert(graph.count),
            None => graph.count,
        };
        if number == graph.count {
            graph.count += 1;
            graph.open.push(number);
            graph.branchings.extend((number < MOST_KEPT_STATES).then(Vec::new));
            let choices = running.choices().rev().collect();
            let (earliest, has_exit, has_waited) = (number, false, false);
            graph.path.push(Point { running, number, choices, earliest, has_exit, has_waited });
            self.context.progress.states = graph.count;
        } else if let Some(point) = graph.path.last_mut() {
            match graph.open.binary_search(&number) {
                Ok(_) => point.earliest = point.earliest.min(number),
                Err(_) => point.has_exit = true,
            }
        }
        Ok(Target::State(number))
    }

    /// Goes back from a state whose choices have all been tried.
    fn leave_state(&mut self) {
        let Some(mut point) = self.graph.path.pop() else { return };
        if point.earliest == point.number && !point.has_exit {
            // The threads go round in a circle. That takes time, so a sleeper wakes in the end.
            if point.running.has_sleepers() && !point.has_waited {
                self.graph.path.push(Point {
                    choices: vec![Choice::Wait],
                    has_waited: true,
                    ..point
                });
                return;
            }
            let outcome = point.running.outcome_so_far();
            let target = Target::Outcome(self.record(outcome, true, &point.running));
            if let Some(branches) = self.graph.branchings.get_mut(point.number) {
                *branches = vec![Branch { target, ..Branch::default() }];
            }
        }
        if point.earliest == point.number {
            let open = &mut self.graph.open;
            open.truncate(open.partition_point(|&number| number < point.number));
            point.has_exit = true;
        }
        if let Some(parent) = self.graph.path.last_mut() {
            parent.earliest = parent.earliest.min(point.earliest);
            parent.has_exit |= point.has_exit;
        }
    }

    /// Gives the outcome's index. Of its schedules, one with the fewest turns is kept.
    fn record(&mut self, outcome: Outcome, is_endless: bool, running: &Running) -> usize {
        if outcome.status() == Status::Limit {
            self.limit = outcome.errors().last().cloned();
        }
        let kinds = outcome.errors().map(|error| error.kind).collect();
        let key = (outcome.output.clone(), kinds, outcome.suspended, is_endless);
        let index = match self.outcomes.get_full(&key) {
            Some((index, _, known)) if known.schedule.0.len() <= running.turns() => index,
            _ => self.outcomes.insert_full(key, running.execution(outcome, is_endless)).0,
        };
        self.context.progress.outcomes = self.outcomes.len();
        index
    }

    /// Puts the outcomes in an order that does not depend on the search.
    fn finish(self) -> Exploration {
        let mut numbered: Vec<_> = self.outcomes.into_iter().enumerate().collect();
        numbered.sort_by_cached_key(|(_, ((output, kinds, suspended, is_endless), _))| {
            // Shorter lines first, which puts numbers in their order.
            let lines: Vec<_> = output.iter().map(|line| (line.len(), line.clone())).collect();
            (*is_endless, kinds.clone(), *suspended, lines)
        });
        let mut new_index = vec![0; numbered.len()];
        numbered.iter().enumerate().for_each(|(new, (old, _))| new_index[*old] = new);
        let Graph { mut start, mut branchings, .. } = self.graph;
        for target in branchings.iter_mut().flatten().map(|it| &mut it.target).chain([&mut start]) {
            if let Target::Outcome(index) = target {
                *index = new_index[*index];
            }
        }
        for point in self.graph.path.iter().filter(|point| !point.choices.is_empty()) {
            branchings.get_mut(point.number).into_iter().for_each(|it| it.push(Branch::default()));
        }
        Exploration {
            executions: numbered.into_iter().map(|(_, (_, execution))| execution).collect(),
            limit: self.limit,
            start,
            branchings,
            progress: self.context.progress,
        }
    }
}
