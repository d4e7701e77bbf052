//! One execution, run from one state with choices to the next.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::fingerprint::fingerprint;
use super::history::{History, Step};
use super::races::Races;
use crate::lang::oz::error::Site;
use crate::lang::oz::kernel::{Kernel, Statement};
use crate::lang::oz::machine::replay::LONGEST_PIECE;
use crate::lang::oz::machine::threads::Thread;
use crate::lang::oz::machine::{Entry, Halt, Machine};
use crate::lang::oz::store::{Access, Shared};
use crate::lang::oz::syntax::Operator;
use crate::lang::oz::world::Line;
use crate::lang::{Execution, Outcome, Progress, RacingStep, Schedule, Turn};
use crate::limits::{Budget, Exceeded, Limits};

const STEPS_BETWEEN_REPORTS: u64 = 1 << 16;
/// Copying so many places of the store takes about as long as a step.
const PLACES_PER_STEP: usize = 16;

/// Nobody reads more racing steps than this.
const MOST_DESCRIBED: usize = 60;

/// What all the executions of a search share.
pub struct Context<'p> {
    pub races: Races,
    pub progress: Progress,
    budget: Budget,
    report: &'p mut dyn FnMut(Progress),
    is_lazy: bool,
    reads_clock: bool,
}

impl<'p> Context<'p> {
    pub fn new(
        races: Races,
        kernel: &Kernel,
        limits: &Limits,
        report: &'p mut dyn FnMut(Progress),
    ) -> Self {
        Context {
            races,
            progress: Progress::default(),
            budget: Budget::iterative(limits),
            report,
            is_lazy: kernel.uses("WaitNeeded"),
            reads_clock: kernel.uses("clock.read"),
        }
    }

    /// Copying and comparing states count as steps, so that the limit on steps bounds the time.
    pub fn pay(&mut self, steps: usize) -> Result<(), Exceeded> {
        for _ in 0..steps {
            self.budget.step()?;
            self.progress.steps += 1;
            if self.progress.steps.is_multiple_of(STEPS_BETWEEN_REPORTS) {
                (self.report)(self.progress);
            }
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub enum Choice {
    /// The thread at this place in the queue takes its racing step.
    Thread(usize),
    Wait,
}

/// Why an execution does not come to a state with choices.
pub enum Halted {
    Ended(Outcome),
    /// The search must start again, and this execution might never end.
    NewRaces,
    Limit(Exceeded),
}

impl From<Exceeded> for Halted {
    fn from(limit: Exceeded) -> Self {
        Halted::Limit(limit)
    }
}

#[derive(Clone)]
pub struct Running<'a> {
    machine: Machine<'a>,
    /// There is none until there are two threads. Until then the store can be collected.
    history: Option<History>,
    turns: Vec<Turn>,
    racing_steps: Vec<Rc<RacingStep>>,
    /// The thread of the last turn could have gone on, so its next turn may extend that one.
    is_turn_open: bool,
    /// A fingerprint that is not needed for a choice waits until this many more steps have been
    /// taken, which keeps its cost in proportion to the run.
    steps_until_fingerprint: usize,
}

impl<'a> Running<'a> {
    pub fn new(machine: Machine<'a>) -> Self {
        Running {
            machine,
            history: None,
            turns: Vec::new(),
            racing_steps: Vec::new(),
            is_turn_open: false,
            steps_until_fingerprint: 0,
        }
    }

    pub fn turns(&self) -> usize {
        self.turns.len()
    }

    pub fn execution(&self, outcome: Outcome, is_endless: bool) -> Execution {
        let steps = self.racing_steps.iter().map(|step| RacingStep::clone(step)).collect();
        Execution { outcome, is_endless, schedule: Schedule(self.turns.clone()), steps }
    }

    /// The thread that has waited longest comes first, so the first execution is a fair one.
    pub fn choices(&self) -> impl DoubleEndedIterator<Item = Choice> + use<> {
        (0..self.machine.threads.runnable().len()).map(Choice::Thread)
    }

    pub fn has_sleepers(&self) -> bool {
        self.machine.threads.alarms().next().is_some()
    }

    pub fn cost_of_copy(&self) -> usize {
        let events = self.history.as_ref().map_or(0, |history| history.events.len());
        let (world, threads) = (&self.machine.world, &self.machine.threads);
        let places = world.store.weight() + 4 * events + self.turns.len();
        places / PLACES_PER_STEP + threads.all.len() + world.lines.len()
    }

    pub fn outcome_so_far(&mut self) -> Outcome {
        self.machine.outcome(Err(Halt))
    }

    pub fn fingerprint(&mut self, context: &mut Context) -> Result<Option<u128>, Exceeded> {
        let (fingerprint, size) =
            fingerprint(&self.machine, self.history.as_mut(), context.reads_clock);
        self.steps_until_fingerprint = 2 * size;
        context.pay(size).map(|()| fingerprint)
    }

    /// Makes a choice, and describes its first step in `step`, even if the execution ends there.
    pub fn choose(
        &mut self,
        choice: Choice,
        step: &mut RacingStep,
        context: &mut Context,
    ) -> Result<(), Halted> {
        let taken = match choice {
            Choice::Thread(position) => self.take_turn(position, Some(step), context).map(drop),
            Choice::Wait => {
                self.machine.threads.skip_to_alarm();
                self.turns.push(Turn::Wait);
                step.effect = Some("time passes".to_owned());
                Ok(())
            }
        };
        if self.racing_steps.len() < MOST_DESCRIBED {
            self.racing_steps.push(Rc::new(step.clone()));
        }
        taken
    }

    /// Takes every step that does not race, until each runnable thread is at one that does.
    pub fn advance(&mut self, context: &mut Context) -> Result<(), Halted> {
        let (mut met, mut give_up_at) = (FxHashSet::default(), None);
        let first_step = context.progress.steps;
        loop {
            self.start_units()?;
            let (kernel, threads) = (self.machine.kernel, &mut self.machine.threads);
            let is_free = |thread: &Thread| {
                next_site(thread, kernel).is_none_or(|it| !context.races.contains(it))
            };
            let free = threads.runnable().position(is_free);
            let runnable = threads.runnable().len();
            match (free, runnable) {
                (Some(position), _) => {
                    if let Some(site) = self.take_turn(position, None, context)? {
                        self.look_for_circle(site, &mut met, context)?;
                    }
                }
                (None, 0) if threads.skip_to_alarm() => {
                    self.history.iter_mut().for_each(History::synchronise_all)
                }
                (None, 0) => return Err(Halted::Ended(self.machine.outcome(Ok(())))),
                (None, 1) if self.steps_until_fingerprint > 0 => {
                    self.choose(Choice::Thread(0), &mut RacingStep::default(), context)?;
                }
                (None, _) => return Ok(()),
            }
            // Going on for a while finds more races, and so saves rounds.
            let now = context.progress.steps;
            if context.races.has_new()
                && now > *give_up_at.get_or_insert(2 * now - first_step + u64::from(LONGEST_PIECE))
            {
                return Err(Halted::NewRaces);
            }
        }
    }

    /// Steps that lead back to an earlier state would keep the search from all else, so one of
    /// them must become a choice.
    fn look_for_circle(
        &mut self,
        site: Site,
        met: &mut FxHashSet<u128>,
        context: &mut Context,
    ) -> Result<(), Exceeded> {
        if self.steps_until_fingerprint == 0
            && self.fingerprint(context)?.is_some_and(|state| !met.insert(state))
        {
            context.races.add(site);
        }
        Ok(())
    }

    fn start_units(&mut self) -> Result<(), Halted> {
        let machine = &mut self.machine;
        let (created, was_silent) = (machine.threads.created, machine.is_silent());
        let has_waited = machine.threads.has_main();
        if machine.start_units().is_err() {
            return Err(Halted::Ended(machine.outcome(Err(Halt))));
        }
        match &mut self.history {
            Some(history) if machine.threads.created > created => {
                if has_waited || was_silent != machine.is_silent() {
                    history.synchronise_all();
                }
                history.add_main(machine.threads.created, machine.next_unit);
            }
            Some(_) => {}
            None => {
                let has_threads = machine.threads.all.len() > 1;
                if (has_threads || machine.is_collection_due()) && machine.collect().is_err() {
                    return Err(Halted::Ended(machine.outcome(Err(Halt))));
                }
                if machine.threads.all.len() > 1 {
                    self.history = Some(History::new(machine.threads.iter().map(|it| it.number)));
                    machine.world.store.accesses = Some(RefCell::default());
                }
            }
        }
        Ok(())
    }

    /// Runs a thread until it stops or comes to a racing step. With `racing` to describe it in, the
    /// first step is taken although it races. Gives the next statement if the turn was only cut.
    fn take_turn(
        &mut self,
        position: usize,
        mut racing: Option<&mut RacingStep>,
        context: &mut Context,
    ) -> Result<Option<Site>, Halted> {
        self.machine.begin_turn(position);
        let (kernel, number) = (self.machine.kernel, self.machine.thread.number);
        if !(self.is_turn_open
            && matches!(self.turns.last(), Some(Turn::Run { thread, .. }) if *thread == number))
        {
            self.turns.push(Turn::Run { thread: number, steps: 0 });
        }
        let (mut taken, mut cut_at) = (0, None);
        while let Some(&e) = self.machine.thread.stack.last().filter(|_| self.machine.can_go_on()) {
            let needs_history = self.history.is_none() && self.machine.threads.all.len() > 1;
            if needs_history || (racing.is_none() && context.races.contains(e.site(kernel))) {
                break;
            }
            if taken == LONGEST_PIECE {
                cut_at = Some(e.site(kernel));
                break;
            }
            taken += 1;
            self.step(e, racing.take(), context)?;
        }
        self.is_turn_open = self.machine.can_go_on();
        if let Some(history) = self
            .history
            .as_mut()
            .filter(|_| self.machine.thread.stack.is_empty() && self.machine.thread.is_runnable())
        {
            history.end_thread(number, self.machine.thread.unit.is_some());
        }
        self.machine.end_turn();
        Ok(cut_at)
    }

    fn step(
        &mut self,
        e: Entry,
        racing: Option<&mut RacingStep>,
        context: &mut Context,
    ) -> Result<(), Halted> {
        context.pay(1)?;
        self.steps_until_fingerprint = self.steps_until_fingerprint.saturating_sub(1);
        if let Some(Turn::Run { steps, .. }) = self.turns.last_mut() {
            *steps += 1;
        }
        let (site, created) = (e.site(self.machine.kernel), self.machine.threads.created);
        let has_rivals = self.machine.threads.runnable().len() > 0;
        self.note_operands(e, context);
        let has_halted = self.machine.run_slowly(1, &mut None).is_err();
        if let Some(racing) = racing {
            (racing.thread, racing.span) =
                (Some(self.machine.thread.number), self.machine.kernel.span(site.cause));
            racing.effect = self.effect();
        }
        if has_halted {
            self.note_halt();
            if has_rivals {
                context.races.add(site);
            }
        }
        let (thread, store) = (self.machine.thread.number, &self.machine.world.store);
        if let (Some(history), Some(accesses)) = (&mut self.history, &store.accesses) {
            let mut step = Step { thread, site, has_rivals, store, races: &mut context.races };
            accesses.borrow_mut().drain(..).for_each(|access| history.record(access, &mut step));
            if self.machine.threads.created > created {
                history.add_thread(thread, self.machine.threads.created);
            }
        }
        if has_halted { Err(Halted::Ended(self.machine.outcome(Err(Halt)))) } else { Ok(()) }
    }

    /// The machine's shortcuts for operators log nothing, so their operands are logged here.
    fn note_operands(&mut self, e: Entry, context: &Context) {
        let (machine, Some(_)) = (&mut self.machine, &self.history) else { return };
        let Statement::Operate(_, operator, y, z) = machine.code.at(e.statement).statement else {
            return;
        };
        let (left, right) = (machine.lookup(e, y), machine.lookup(e, z));
        let store = &mut machine.world.store;
        // The step itself meets the same stops, and deals with them.
        let _ = match operator {
            Operator::Equal | Operator::Unequal => {
                store.note_comparison(left, right, context.is_lazy)
            }
            _ => store.need(left).and_then(|_| store.need(right)).map(drop),
        };
    }

    /// The end of the run fixes the output, with each browsed value as it is now.
    fn note_halt(&self) {
        let world = &self.machine.world;
        world.store.note(Access::Write(Shared::Output));
        for line in &world.lines {
            if let Line::Browsed(value) = line {
                world.store.observe_deeply(*value);
            }
        }
    }

    /// What the step that has just been taken did with a cell, in words.
    fn effect(&self) -> Option<String> {
        let store = &self.machine.world.store;
        let accesses = store.accesses.as_ref()?.borrow();
        // Sending on a port writes a place too, but only to hold the new end of its stream.
        let content =
            |place| Some(store.brief(store[place])).filter(|text| text != "_" && text.len() < 40);
        accesses.iter().rev().find_map(|access| match *access {
            Access::Read(Shared::Place(place)) => Some(format!("reads {}", content(place)?)),
            Access::Write(Shared::Place(place)) => Some(format!("writes {}", content(place)?)),
            _ => None,
        })
    }
}

fn next_site(thread: &Thread, kernel: &Kernel) -> Option<Site> {
    thread.stack.last().map(|top| top.site(kernel))
}
