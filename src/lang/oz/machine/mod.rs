//! The abstract machine: stacks of semantic statements `(s, E)` over one store.
//!
//! [`step`] has the lecture's rules, [`threads`] the scheduler, and [`stops`] what happens when a
//! statement suspends or raises. Nothing here recurses on the host's stack.
//!
//! The machine has two optimisations that no program can observe. An unbound variable lives in its
//! slot until something else has to refer to it, and most never need a place in the store. And
//! [`collect`] reclaims what is unreachable. A run that is watched, or that makes a mistake, is
//! *literal* and uses neither, so that a trace shows each variable of the lecture's store.

mod code;
mod collect;
mod explore;
mod hooks;
mod observer;
mod picture;
mod replay;
mod step;
mod stops;
mod threads;

pub use explore::explore;
pub use threads::Scheduler;

use self::code::{Code, Slot};
use self::hooks::Hooks;
use self::observer::Observer;
use self::threads::{Thread, Threads};
use super::domains::Value;
use super::error::Site;
use super::kernel::{Kernel, Statement, StatementId, Unit};
use super::world::World;
use crate::lang::{MistakeSet, Outcome, Rng, RunOptions, Schedule, Watcher};
use crate::limits::{Budget, Limits};

/// A semantic statement `(s, E)`, with the rest of its call's pairs implied (see [`code`]).
#[derive(Clone, Copy, Debug)]
struct Entry {
    statement: StatementId,
    /// Where the frame that holds `E` starts, among the thread's slots.
    base: u32,
    /// In the library, the program's own call that led there.
    caller: StatementId,
}

impl Entry {
    /// Another statement in the same environment.
    #[inline(always)]
    fn with(self, statement: StatementId) -> Entry {
        Entry { statement, ..self }
    }

    fn site(self, kernel: &Kernel) -> Site {
        let cause =
            if kernel.span(self.statement).is_some() { self.statement } else { self.caller };
        Site { statement: self.statement, cause }
    }
}

/// All that lasts from one phrase of a session to the next.
#[derive(Clone)]
pub struct State {
    pub world: World,
    threads: Threads,
    /// The first unit that has not been started.
    next_unit: usize,
}

impl State {
    pub fn new(limits: &Limits) -> Self {
        State {
            world: World::new(Budget::iterative(limits)),
            threads: Threads::default(),
            next_unit: 0,
        }
    }

    fn seeded(limits: &Limits, seed: u64) -> Self {
        let mut state = State::new(limits);
        state.world.random = Rng::new(seed, 0);
        state
    }
}

#[derive(Clone, Default)]
pub struct Settings {
    pub mistakes: MistakeSet,
    /// The turns to take before the scheduler decides.
    pub schedule: Schedule,
    pub scheduler: Scheduler,
    /// Someone will look at the state afterwards, so all that is in scope counts as reachable.
    pub keeps_scopes: bool,
    /// Collects after every step, to test the collector.
    pub collects_always: bool,
}

#[derive(Clone)]
struct Machine<'a> {
    kernel: &'a Kernel,
    code: &'a Code,
    settings: Settings,
    is_literal: bool,
    world: World,
    threads: Threads,
    /// The running thread, which is out of `threads` for its slice.
    thread: Thread,
    first_unit: usize,
    next_unit: usize,
    /// The arguments of a primitive, kept here to save allocating them.
    arguments: Vec<Value>,
    /// The store's weight at which to collect.
    next_collection: usize,
    hooks: Hooks,
}

/// Nothing more may run.
struct Halt;

/// Runs a whole program.
pub fn run_with(
    kernel: &Kernel,
    options: &RunOptions,
    watcher: Option<&mut dyn Watcher>,
) -> Outcome {
    let schedule = options.schedule.clone().unwrap_or_default();
    let settings = Settings { mistakes: options.mistakes, schedule, ..Settings::default() };
    run(kernel, State::seeded(&options.limits, options.seed), settings, watcher).0
}

/// Runs the units that the state has not yet seen.
pub fn run(
    kernel: &Kernel,
    state: State,
    settings: Settings,
    watcher: Option<&mut dyn Watcher>,
) -> (Outcome, State) {
    let code = Code::of(kernel);
    let is_literal = watcher.is_some() || !settings.mistakes.is_empty();
    let mut machine = Machine::new(kernel, &code, state, settings, is_literal);
    let mut observer = watcher.map(|watcher| Observer::new(watcher, &mut machine));
    let ending = machine.run_to_end(&mut observer);
    let outcome = machine.outcome(ending);
    let Machine { world, threads, next_unit, .. } = machine;
    (outcome, State { world, threads, next_unit })
}

impl<'a> Machine<'a> {
    fn new(
        kernel: &'a Kernel,
        code: &'a Code,
        state: State,
        settings: Settings,
        is_literal: bool,
    ) -> Self {
        let State { mut world, threads, next_unit } = state;
        world.load(kernel);
        Machine {
            kernel,
            code,
            settings,
            is_literal,
            world,
            threads,
            thread: Thread::default(),
            first_unit: next_unit,
            next_unit,

            arguments: Vec::new(),
            next_collection: collect::SMALLEST_STORE,
            hooks: Hooks::default(),
        }
    }

    /// Takes the output and the diagnostics of a run that has ended.
    fn outcome(&mut self, ending: Result<(), Halt>) -> Outcome {
        let suspensions = ending.map_or(Vec::new(), |()| self.suspensions());
        if self.is_silent() {
            self.world.lines.clear();
        }
        self.world.outcome(suspensions)
    }

    fn run_to_end(&mut self, observer: &mut Option<Observer>) -> Result<(), Halt> {
        self.replay(observer)?;
        loop {
            self.start_units()?;
            let Some((thread, slice)) = self.threads.take_next(&mut self.settings.scheduler) else {
                if self.threads.skip_to_alarm() {
                    continue;
                }
                return Ok(());
            };
            self.thread = thread;
            let steps = self.run_turn(slice, observer)?;
            self.threads.put_back(std::mem::take(&mut self.thread), steps);
            if self.is_collection_due() {
                self.collect()?;
            }
        }
    }

    /// Runs the current thread for a slice, or for several if no other is there to have a turn.
    fn run_turn(&mut self, slice: u32, observer: &mut Option<Observer>) -> Result<u64, Halt> {
        let is_plain = !self.is_literal && !self.settings.collects_always;
        let mut steps = 0;
        loop {
            self.tell_world(steps);
            steps += u64::from(if is_plain && self.world.store.budget.has_ready(slice) {
                self.run_quickly(slice)?
            } else {
                self.run_slowly(slice, observer)?
            });
            let goes_on = self.thread.is_runnable()
                && !self.thread.stack.is_empty()
                && !self.is_collection_due();
            if !(goes_on && self.threads.is_quiet() && self.next_unit == self.kernel.units.len()) {
                return Ok(steps);
            }
        }
    }

    /// Tells the primitives which thread runs, and the time after so many steps of its turn.
    fn tell_world(&mut self, steps: u64) {
        self.world.thread = self.thread.number;
        self.world.clock = Some(self.threads.clock + u128::from(steps));
    }

    /// Runs the current thread for at most a slice, and gives the number of steps.
    #[inline(never)]
    fn run_quickly(&mut self, slice: u32) -> Result<u32, Halt> {
        let (code, mut left) = (self.code, slice);
        let mut top = self.thread.stack.pop();
        while let Some(mut e) = top
            && left > 0
        {
            let mut instruction = code.at(e.statement);
            // Nearly every second step is a sequence's, which is too small to be worth a turn.
            if let Statement::Sequence(first, _) = instruction.statement
                && left > 1
            {
                (e.statement, instruction, left) = (first, code.at(first), left - 1);
            }
            left -= 1;
            top = match self.step(e, instruction) {
                Ok(next) => next,
                Err(stop) => {
                    self.stop(e, *stop)?;
                    if self.thread.is_runnable() { self.thread.stack.pop() } else { None }
                }
            };
        }
        self.thread.stack.extend(top);
        self.world.store.budget.spend(slice - left);
        Ok(slice - left)
    }

    /// The same, with the limit on steps, mistakes, a watcher or the collector at every step.
    fn run_slowly(&mut self, slice: u32, observer: &mut Option<Observer>) -> Result<u32, Halt> {
        for steps in 0..slice {
            if let Some(observer) = observer {
                observer.before_step(self);
            }
            let Some(e) = self.thread.stack.pop() else { return Ok(steps) };
            let paid = self.world.store.pay_for_step().map_err(Box::from);
            let rule = match paid.and_then(|()| self.mistaken_step(e)) {
                Ok(next) => {
                    self.thread.stack.extend(next);
                    None
                }
                Err(stop) => self.stop(e, *stop)?,
            };
            if let Some(observer) = observer {
                observer.after_step(self, e, rule);
            }
            if !self.thread.is_runnable() {
                return Ok(steps + 1);
            }
            if self.settings.collects_always {
                self.collect()?;
            }
        }
        Ok(slice)
    }

    #[inline(always)]
    fn wake_threads(&mut self) {
        if !self.world.store.woken.is_empty() {
            self.threads.wake(&mut self.world.store.woken);
        }
    }

    /// Whether only units that are definitions for the rest have been started.
    fn is_silent(&self) -> bool {
        self.next_unit <= self.kernel.silent_units && self.kernel.silent_units > 0
    }

    /// Starts the next unit if its time has come, and reports those that cannot run.
    fn start_units(&mut self) -> Result<(), Halt> {
        while self.threads.is_ready_for_unit() {
            if self.is_silent() && self.next_unit == self.kernel.silent_units {
                if !self.threads.is_quiet() {
                    break;
                }
                self.world.discard_output();
            }
            let Some(unit) = self.kernel.units.get(self.next_unit) else { break };
            self.next_unit += 1;
            match unit {
                Unit::Rejected(error) => self.fail(error.clone())?,
                Unit::Main(main) => {
                    let free = self.kernel[*main].free.iter().map(|x| self.world.globals[x]);
                    let routine = self.code.routine(*main);
                    let thread = Thread::new(routine, free.collect(), routine.body);
                    self.threads.add_main(thread, self.next_unit - 1);
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn slot(&mut self, entry: Entry, slot: Slot) -> &mut Value {
        &mut self.thread.slots[(entry.base + slot) as usize]
    }

    /// `E(X)`, in a form that something else may refer to.
    #[inline(always)]
    fn lookup(&mut self, entry: Entry, slot: Slot) -> Value {
        let place = &mut self.thread.slots[(entry.base + slot) as usize];
        if let Value::Unbound(_) = place {
            *place = self.world.store.new_variable();
        }
        *place
    }
}
