//! The threads, the queue of those that can run, and the virtual clock.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use slotmap::SlotMap;

use super::Entry;
use super::code::{Code, Routine};
use crate::lang::Rng;
use crate::lang::oz::domains::Value;
use crate::lang::oz::kernel::{Ident, StatementId};
use crate::lang::oz::store::{ThreadKey, Waiter};
use crate::lang::oz::world::STEPS_PER_MILLISECOND;

/// The steps that a thread may take before the next has its turn.
const SLICE: u32 = 100;

#[derive(Clone, Default)]
pub enum Scheduler {
    #[default]
    InTurn,
    /// Any runnable thread may be next, for up to so many steps.
    Random(Rng, usize),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Status {
    #[default]
    Runnable,
    Suspended {
        ticket: u64,
        on: Value,
    },
    /// For so many milliseconds.
    Asleep(u64),
}

#[derive(Clone, Default)]
pub struct Thread {
    /// An entry for each call in progress.
    pub(super) stack: Vec<Entry>,
    /// The frames of the entries on the stack.
    pub slots: Vec<Value>,
    pub status: Status,
    pub key: ThreadKey,
    /// From 1, in order of creation.
    pub number: u64,
    /// The unit whose main thread it is.
    pub unit: Option<usize>,
}

impl Thread {
    /// `slots` holds the values of the routine's free identifiers.
    pub fn new(routine: &Routine, mut slots: Vec<Value>, caller: StatementId) -> Self {
        slots.resize(routine.size as usize, Value::UNBOUND);
        Thread {
            stack: vec![Entry { statement: routine.body, base: 0, caller }],
            slots,
            ..Thread::default()
        }
    }

    pub fn is_runnable(&self) -> bool {
        matches!(self.status, Status::Runnable)
    }

    pub fn bytes(&self) -> usize {
        size_of::<Thread>() + size_of_val(&self.slots[..]) + size_of_val(&self.stack[..])
    }

    /// `E`, innermost identifier first.
    pub(super) fn environment(
        &self,
        e: Entry,
        code: &Code,
    ) -> impl Iterator<Item = (Ident, Value)> {
        code.scope(e.statement)
            .map(move |binding| (binding.ident, self.slots[(e.base + binding.slot) as usize]))
    }

    /// All that is in scope anywhere on the stack.
    pub fn in_scope(&self, code: &Code) -> impl Iterator<Item = (Ident, Value)> {
        self.stack.iter().rev().flat_map(|&e| self.environment(e, code))
    }
}

#[derive(Clone, Default)]
pub struct Threads {
    /// The running thread's place holds an empty one.
    pub all: SlotMap<ThreadKey, Thread>,
    queue: VecDeque<ThreadKey>,
    /// By the time to wake, in steps, and then in order of falling asleep.
    sleepers: BinaryHeap<Reverse<(u128, u64, ThreadKey)>>,
    /// In steps.
    pub clock: u128,
    tickets: u64,
    pub created: u64,
    latest_main: ThreadKey,
}

impl Threads {
    pub fn iter(&self) -> impl Iterator<Item = &Thread> {
        self.all.values().filter(|thread| !thread.stack.is_empty())
    }

    pub fn add(&mut self, thread: Thread) -> ThreadKey {
        self.created += 1;
        let key = self.all.insert_with_key(|key| Thread { key, number: self.created, ..thread });
        self.queue.push_back(key);
        key
    }

    pub fn add_main(&mut self, thread: Thread, unit: usize) {
        self.latest_main = self.add(Thread { unit: Some(unit), ..thread });
    }

    /// The last main thread has terminated, or is suspended while nothing can run.
    pub fn is_ready_for_unit(&self) -> bool {
        let main = self.all.get(self.latest_main);
        main.is_none_or(|main| {
            self.queue.is_empty() && matches!(main.status, Status::Suspended { .. })
        })
    }

    pub fn is_quiet(&self) -> bool {
        self.queue.is_empty() && self.sleepers.is_empty()
    }

    pub fn next_ticket(&mut self) -> u64 {
        self.tickets += 1;
        self.tickets
    }

    /// The thread to run, and for how many steps at most.
    pub fn take_next(&mut self, scheduler: &mut Scheduler) -> Option<(Thread, u32)> {
        let (key, slice) = match scheduler {
            Scheduler::InTurn => (self.queue.pop_front()?, SLICE),
            Scheduler::Random(rng, longest) => (
                self.queue.swap_remove_back(rng.below(self.queue.len()))?,
                rng.between(1, *longest) as u32,
            ),
        };
        Some((std::mem::take(&mut self.all[key]), slice))
    }

    /// The threads that can run, in the order of the queue.
    pub fn runnable(&self) -> impl ExactSizeIterator<Item = &Thread> {
        self.queue.iter().map(|&key| &self.all[key])
    }

    /// The thread at this place in the queue, to run out of turn.
    pub fn take(&mut self, position: usize) -> Option<Thread> {
        Some(std::mem::take(&mut self.all[self.queue.remove(position)?]))
    }

    /// Each sleeping thread, with the time until it wakes.
    pub fn alarms(&self) -> impl Iterator<Item = (ThreadKey, u128)> {
        self.sleepers.iter().map(|&Reverse((time, _, key))| (key, time.saturating_sub(self.clock)))
    }

    pub fn has_main(&self) -> bool {
        self.all.contains_key(self.latest_main)
    }

    /// Ends a thread's slice of so many steps.
    pub fn put_back(&mut self, thread: Thread, steps: u64) {
        self.clock += u128::from(steps);
        self.wake_sleepers();
        let key = thread.key;
        match thread.status {
            Status::Runnable if thread.stack.is_empty() => return drop(self.all.remove(key)),
            Status::Runnable => self.queue.push_back(key),
            Status::Suspended { .. } => {}
            Status::Asleep(time) => {
                let tick = STEPS_PER_MILLISECOND;
                let alarm =
                    ((self.clock / tick + u128::from(time)) * tick, self.next_ticket(), key);
                self.sleepers.push(Reverse(alarm));
            }
        }
        self.all[key] = thread;
    }

    /// Moves the clock to the earliest sleeper, and says whether there is one.
    pub fn skip_to_alarm(&mut self) -> bool {
        let Some(&Reverse((time, ..))) = self.sleepers.peek() else { return false };
        self.clock = self.clock.max(time);
        self.wake_sleepers();
        true
    }

    pub fn wake_sleepers(&mut self) {
        while let Some(&Reverse((time, _, key))) = self.sleepers.peek()
            && time <= self.clock
        {
            self.sleepers.pop();
            self.make_runnable(key);
        }
    }

    /// Whether the thread is still in the suspension that left this waiter.
    pub fn is_current(&self, waiter: &Waiter) -> bool {
        let status = self.all.get(waiter.thread).map(|thread| thread.status);
        matches!(status, Some(Status::Suspended { ticket, .. }) if ticket == waiter.ticket)
    }

    /// Woken threads join the queue in the order in which they suspended.
    pub fn wake(&mut self, woken: &mut Vec<Waiter>) {
        woken.sort_unstable_by_key(|waiter| waiter.ticket);
        for waiter in woken.drain(..) {
            if self.is_current(&waiter) {
                self.make_runnable(waiter.thread);
            }
        }
    }

    fn make_runnable(&mut self, key: ThreadKey) {
        self.all[key].status = Status::Runnable;
        self.queue.push_back(key);
    }
}
