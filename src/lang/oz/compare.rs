//! `check`: the machine against the recursive engine, against the program's printed translation,
//! and against itself under other schedules.

use rustc_hash::{FxHashMap, FxHashSet};

use super::domains::{Address, Value};

use super::kernel::{Kernel, Printer, Spellings};
use super::machine::{self, Scheduler, Settings, State};
use super::translate::{Compiler, Purpose};
use super::world::World;
use super::{recursive, spelling};
use crate::lang::{Comparison, Outcome, ParseOptions, Rng, Status, Verdict, Watcher};
use crate::limits::Limits;
use crate::source::{Diagnostic, Sources, abridged};

/// For each seeded schedule, its longest slice. Short slices find races within a few statements,
/// and long ones let a thread run far ahead.
const LONGEST_SLICES: [usize; 8] = [1, 3, 10, 30, 100, 1_000, 1_000, 10_000];

/// Why a check ends early.
type EarlyEnd = Box<Comparison>;

pub fn check(kernel: &Kernel, limits: &Limits, watcher: Option<&mut dyn Watcher>) -> Comparison {
    let settings =
        Settings { keeps_scopes: kernel.first_thread().is_none(), ..Settings::default() };
    let (outcome, state) = machine::run(kernel, State::new(limits), settings, watcher);
    if outcome.status() == Status::Limit {
        return Comparison { outcome, verdict: Verdict::Inconclusive };
    }
    let checker = Checker { kernel, limits, outcome };
    let compared = checker.engines_or_schedules(state);
    match compared.and_then(|engines| checker.translation().map(|()| engines)) {
        Ok(engines) => {
            let has_skipped = kernel.units.iter().any(|unit| unit.error().is_some());
            let verdict = match engines {
                1 => one_engine_ran(kernel, has_skipped),
                _ if has_skipped => Verdict::Partial,
                _ => Verdict::Agree,
            };
            Comparison { outcome: checker.outcome, verdict }
        }
        Err(finding) => *finding,
    }
}

fn one_engine_ran(kernel: &Kernel, has_skipped: bool) -> Verdict {
    let is_timed = kernel.first_thread().is_none() && kernel.uses("clock.read");
    let cause = if is_timed { "the clock" } else { "the threads" };
    Verdict::Incomplete(format!(
        "only the iterative engine ran, because of {cause}; the schedules that were tried agree{}",
        if has_skipped { ", but a unit was skipped" } else { "" }
    ))
}

struct Checker<'a> {
    kernel: &'a Kernel,
    limits: &'a Limits,
    /// On the machine, with the usual schedule.
    outcome: Outcome,
}

impl Checker<'_> {
    /// Gives the number of engines that ran.
    fn engines_or_schedules(&self, state: State) -> Result<usize, EarlyEnd> {
        let Ok((recursive, world)) = recursive::run(self.kernel, self.limits, 0, None) else {
            drop(state);
            return self.schedules().map(|()| 1);
        };
        let stores = || store_difference(self.kernel, &world, &state.world);
        match Comparison::of_engines(recursive, self.outcome.clone(), stores) {
            Comparison { verdict: Verdict::Agree, .. } => Ok(2),
            finding => Err(Box::new(finding)),
        }
    }

    fn schedules(&self) -> Result<(), EarlyEnd> {
        LONGEST_SLICES.into_iter().zip(1..).try_for_each(|(longest, seed)| {
            let scheduler = Scheduler::Random(Rng::new(seed, 0), longest);
            let settings = Settings { scheduler, ..Settings::default() };
            let other = machine::run(self.kernel, State::new(self.limits), settings, None).0;
            self.compare(other, |line, usual, other| {
                format!(
                    "the result depends on the schedule: line {line} is {usual} with the usual \
                     schedule and {other} with seeded schedule {seed}; `denota explore` lists every result"
                )
            })
        })
    }

    /// The translation is printed, read again and run. It takes the very same steps, so even a
    /// program with races must give the same result.
    fn translation(&self) -> Result<(), EarlyEnd> {
        if let Err(limit) = self.kernel.admit_printing(self.limits) {
            let outcome = Outcome::failure(limit);
            return Err(Box::new(Comparison { outcome, verdict: Verdict::Inconclusive }));
        }
        // No text stands for a rejected unit, or for a unit whose output is left out.
        let printed = Printer::new(self.kernel, &Spellings::of(self.kernel)).program();
        let (Ok(text), 0) = (printed.map(|tree| tree.flat()), self.kernel.silent_units) else {
            return Ok(());
        };
        let mut compiler = Compiler::default();
        let (mut sources, file) = Sources::single("translation.oz", &text);
        let limits =
            Limits { nesting: usize::MAX, source_bytes: usize::MAX, ..self.limits.clone() };
        let options = ParseOptions { limits, keep_going: self.kernel.keep_going, confine_to: None };
        let mut other = match compiler.add(&mut sources, file, Purpose::Program, &options).map(drop)
        {
            Ok(()) => {
                machine::run(&compiler.kernel, State::new(self.limits), Settings::default(), None).0
            }
            Err(error) => Outcome::failure(error),
        };
        if other.status() == Status::Limit {
            // Its places are in a text that the user does not have.
            other.diagnostics =
                other.errors().map(|e| Diagnostic::error(e.kind, &e.message)).collect();
        }
        self.compare(other, |line, own, other| {
            format!(
                "line {line} of the result is {own} for the program and {other} for its translation"
            )
        })
    }

    fn compare(
        &self,
        other: Outcome,
        describe: impl Fn(usize, String, String) -> String,
    ) -> Result<(), EarlyEnd> {
        if other.status() == Status::Limit {
            return Err(Box::new(Comparison { outcome: other, verdict: Verdict::Inconclusive }));
        }
        let Some((line, own, other)) = self.outcome.first_difference(&other) else { return Ok(()) };
        let verdict = Verdict::Differ(describe(line, own, other));
        Err(Box::new(Comparison { outcome: self.outcome.clone(), verdict }))
    }
}

/// A declared identifier whose value differs between the two final stores, up to addresses.
fn store_difference(kernel: &Kernel, left: &World, right: &World) -> Option<String> {
    let mut declared: Vec<_> =
        left.globals.keys().filter_map(|&x| Some((x, kernel.written(x)?))).collect();
    declared.sort_unstable();
    let mut isomorphism = Isomorphism::default();
    declared.into_iter().find_map(|(ident, name)| {
        let (one, other) =
            (left.globals[&ident], right.globals.get(&ident).copied().unwrap_or(Value::UNBOUND));
        (!isomorphism.holds(left, one, right, other)).then(|| {
            format!(
                "`{}` ends as `{}` on the recursive engine and as `{}` on the iterative one",
                abridged(&spelling::identifier(kernel.tables.symbols.name(name)), 40),
                left.store.brief(one),
                right.store.brief(other)
            )
        })
    })
}

#[derive(Default)]
struct Isomorphism {
    /// Whatever has an identity corresponds to one thing on the other side, and that to it.
    partners: [FxHashMap<Address, Address>; 2],
    records: FxHashSet<(Address, Address)>,
}

impl Isomorphism {
    fn holds(&mut self, left: &World, one: Value, right: &World, other: Value) -> bool {
        let (left, right) = (&left.store, &right.store);
        let mut waiting = vec![(one, other)];
        while let Some((one, other)) = waiting.pop() {
            let (one, other) = (left.deref(one), right.deref(other));
            // `None` if the two differ, and otherwise whether their parts are still to be compared.
            let is_new = match (one, other) {
                (Value::Record(s, a), Value::Record(t, b)) => (left.tables.shape(s)
                    == right.tables.shape(t))
                .then(|| self.records.insert((a, b))),
                (Value::Procedure(p, a), Value::Procedure(q, b)) if p == q => self.pair(a, b),
                (Value::Variable(a), Value::Variable(b))
                | (Value::Cell(a), Value::Cell(b))
                | (Value::Port(a), Value::Port(b))
                | (Value::Failed(a), Value::Failed(b)) => self.pair(a, b),
                (Value::Chunk(s, a), Value::Chunk(t, b)) if s == t => self.pair(a, b),
                (Value::Big(m), Value::Big(n)) => (left.big(m) == right.big(n)).then_some(false),
                (Value::Big(_), _) | (_, Value::Big(_)) => None,
                _ => left.are_identical(one, other).then_some(false),
            };
            match is_new {
                None => return false,
                Some(true) => waiting.extend(
                    left.parts(one).iter().copied().zip(right.parts(other).iter().copied()),
                ),
                Some(false) => {}
            }
        }
        true
    }

    fn pair(&mut self, one: Address, other: Address) -> Option<bool> {
        match (self.partners[0].insert(one, other), self.partners[1].insert(other, one)) {
            (None, None) => Some(true),
            known => (known == (Some(other), Some(one))).then_some(false),
        }
    }
}
