//! Which steps of one execution must come before which, and which pairs race.
//!
//! A step *knows* the earlier steps of its thread, the step that made its thread, the bindings
//! that it waited for, the write whose value it read, and all that those know. Two steps race if
//! they conflict and the later does not know the earlier. A missing edge only makes the search
//! branch more often; an edge that some schedule could avoid would lose outcomes.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::races::Races;
use crate::lang::oz::domains::{Address, Value};
use crate::lang::oz::error::Site;
use crate::lang::oz::store::{Access, Shared, Store};

/// An index into the events. Whatever an event knows has a lower index.
pub type EventId = usize;

/// Stands for all that happened before the history began.
const START: EventId = 0;

#[derive(Clone, Copy)]
pub struct Event {
    thread: u64,
    /// The thread's event before this one, or that of its creator.
    pub previous: EventId,
    /// Another thread's event that this one waited for or read from.
    pub source: EventId,
    /// The statement, unless it is known to race or cannot race.
    pub site: Option<Site>,
}

/// The last write of a piece of shared state, and each thread's last read since.
#[derive(Clone, Default)]
struct Uses {
    write: EventId,
    reads: Vec<EventId>,
}

#[derive(Clone, Default)]
pub struct ThreadHistory {
    pub latest: EventId,
    /// Tells the thread from others in a way that does not depend on the schedule.
    pub identity: u64,
    children: u64,
    /// For each thread, the last of its events that this one knows. It is brought up to date only
    /// when asked, since most threads of a dataflow program never ask.
    vector_clock: FxHashMap<u64, EventId>,
}

#[derive(Clone)]
pub struct History {
    pub events: Vec<Event>,
    /// Every thread knows the events below this one.
    horizon: EventId,
    /// By their numbers.
    pub threads: FxHashMap<u64, ThreadHistory>,
    /// The last event of the main thread that ended last, where the next unit starts.
    last_main: EventId,
    /// For a variable, what it was made equal to, and by which event. Unlike the store's own
    /// chains, these lead from each variable through just the bindings that gave it its value.
    bindings: FxHashMap<Address, (Value, EventId)>,
    shared: FxHashMap<Shared, Uses>,
}

/// The step whose accesses are being recorded.
pub struct Step<'a> {
    pub thread: u64,
    pub site: Site,
    /// Whether another thread could have taken a step in its place.
    pub has_rivals: bool,
    pub store: &'a Store,
    pub races: &'a mut Races,
}

impl History {
    /// The store must have just been collected, so that it has no chains of variables.
    pub fn new(threads: impl Iterator<Item = u64>) -> Self {
        let thread = |number| (number, ThreadHistory { identity: number, ..Default::default() });
        History {
            events: vec![Event { thread: 0, previous: START, source: START, site: None }],
            horizon: START + 1,
            threads: threads.map(thread).collect(),
            last_main: START,
            bindings: FxHashMap::default(),
            shared: FxHashMap::default(),
        }
    }

    pub fn add_thread(&mut self, parent: u64, child: u64) {
        let parent = self.threads.entry(parent).or_default();
        parent.children += 1;
        let identity = FxBuildHasher.hash_one((parent.identity, parent.children));
        let history = ThreadHistory { latest: parent.latest, identity, ..Default::default() };
        self.threads.insert(child, history);
    }

    pub fn add_main(&mut self, number: u64, unit: usize) {
        let identity = FxBuildHasher.hash_one(unit);
        self.threads.insert(
            number,
            ThreadHistory { latest: self.last_main, identity, ..Default::default() },
        );
    }

    pub fn end_thread(&mut self, number: u64, is_main: bool) {
        if let Some(ended) = self.threads.remove(&number).filter(|_| is_main) {
            self.last_main = ended.latest;
        }
    }

    /// Notes that what comes next had to wait until no thread could run.
    pub fn synchronise_all(&mut self) {
        self.horizon = self.events.len();
    }

    pub fn record(&mut self, access: Access, step: &mut Step) {
        match access {
            Access::Need(value) => {
                let bindings: Vec<_> = self.bindings_of(value, step.store).collect();
                for source in bindings {
                    if self.events[source].thread != step.thread {
                        self.add_event(step.thread, source, None);
                    }
                }
            }
            Access::Observe(value) => {
                let bindings: Vec<_> = self.bindings_of(value, step.store).collect();
                bindings.into_iter().for_each(|binding| self.check(binding, step));
                if step.has_rivals && matches!(step.store.deref(value), Value::Variable(_)) {
                    step.races.add(step.site);
                }
            }
            Access::ObserveNeed => step.races.add_everything(),
            Access::Bind(variable, value) => {
                let event = self.add_access(START, step);
                self.bind(variable, value, event);
            }
            Access::Read(shared) => {
                let mut uses = self.shared.remove(&shared).unwrap_or_default();
                self.check(uses.write, step);
                uses.reads.retain(|&read| {
                    self.events[read].thread != step.thread || step.races.contains(step.site)
                });
                let read = self.add_access(uses.write, step);
                uses.reads.extend(self.events[read].site.map(|_| read));
                self.shared.insert(shared, uses);
            }
            Access::Write(shared) => {
                let Uses { write, reads } = self.shared.remove(&shared).unwrap_or_default();
                reads.into_iter().chain([write]).for_each(|earlier| self.check(earlier, step));
                let write = self.add_access(write, step);
                self.shared.insert(shared, Uses { write, reads: Vec::new() });
            }
        }
    }

    /// The variable becomes the root of its class, so the bindings on the way there turn round.
    fn bind(&mut self, mut variable: Value, mut value: Value, mut event: EventId) {
        while let Value::Variable(address) = variable {
            let Some((next, earlier)) = self.bindings.insert(address, (value, event)) else {
                break;
            };
            (variable, value, event) = (next, variable, earlier);
        }
    }

    /// The recent events without which the value would not be what it is.
    pub fn bindings_of<'a>(
        &'a self,
        mut value: Value,
        store: &'a Store,
    ) -> impl Iterator<Item = EventId> {
        let chain = std::iter::from_fn(move || {
            let Value::Variable(address) = value else { return None };
            let (next, event) = match (self.bindings.get(&address), store[address]) {
                (Some(&binding), _) => binding,
                (None, Value::View(viewed)) => (Value::Variable(viewed), START),
                (None, _) => return None,
            };
            value = next;
            Some(event)
        });
        chain.filter(|&event| event >= self.horizon)
    }

    /// The recent events that a later use of this state could race with, or read from.
    pub fn uses_of(&self, shared: Shared) -> impl Iterator<Item = EventId> {
        let uses = self.shared.get(&shared).into_iter();
        let events =
            uses.flat_map(|uses| std::iter::once(uses.write).chain(uses.reads.iter().copied()));
        events.filter(|&event| event >= self.horizon)
    }

    fn add_access(&mut self, source: EventId, step: &Step) -> EventId {
        self.add_event(step.thread, source, Some(step.site).filter(|&it| !step.races.contains(it)))
    }

    fn add_event(&mut self, thread: u64, source: EventId, site: Option<Site>) -> EventId {
        let id = self.events.len();
        let previous = std::mem::replace(&mut self.threads.entry(thread).or_default().latest, id);
        self.events.push(Event { thread, previous, source, site });
        id
    }

    /// Notes a race, unless the step knows this earlier event that it conflicts with.
    fn check(&mut self, earlier: EventId, step: &mut Step) {
        if let Some(site) = self.events[earlier].site
            && !self.knows(step.thread, earlier)
        {
            step.races.add(site);
            step.races.add(step.site);
        }
    }

    pub fn knows(&mut self, thread: u64, event: EventId) -> bool {
        let (events, owner) = (&self.events, self.events[event].thread);
        if event < self.horizon || owner == thread {
            return true;
        }
        let ThreadHistory { latest, vector_clock, .. } = self.threads.entry(thread).or_default();
        let mut waiting = vec![*latest];
        while let Some(mut id) = waiting.pop() {
            let thread = events[id].thread;
            let known = vector_clock.entry(thread).or_default();
            let before = std::mem::replace(known, id.max(*known));
            while id > before && id >= self.horizon && events[id].thread == thread {
                waiting.push(events[id].source);
                id = events[id].previous;
            }
            waiting.extend((events[id].thread != thread).then_some(id));
        }
        vector_clock.get(&owner).is_some_and(|&known| known >= event)
    }
}
