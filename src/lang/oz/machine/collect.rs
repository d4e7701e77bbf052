//! The roots of a collection.
//!
//! An identifier counts only while some statement that is still to come uses it, so a consumer
//! lets go of the start of its stream. A suspended thread counts only while something can still
//! reach a variable that it waits for, so a lazy value that nobody wants is reclaimed too.

use slotmap::SecondaryMap;

use super::code::Code;
use super::threads::{Status, Thread, Threads};
use super::{Halt, Machine};
use crate::lang::oz::domains::Value;
use crate::lang::oz::store::Marker;
use crate::lang::oz::world::{Line, World};
use crate::limits::Exceeded;

/// In places. A store this small stays in the processor's cache, and is not worth collecting.
pub const SMALLEST_STORE: usize = 1 << 16;

impl Machine<'_> {
    pub(super) fn is_collection_due(&self) -> bool {
        self.settings.collects_always
            || (!self.is_literal && self.world.store.weight() >= self.next_collection)
    }

    /// The running thread, if there is one, must not be suspended.
    #[inline(never)]
    pub(super) fn collect(&mut self) -> Result<(), Halt> {
        let (code, keeps_scopes) = (self.code, self.settings.keeps_scopes);
        let is_all_declared = self.next_unit == self.kernel.units.len() && !keeps_scopes;
        let World { store, globals, raised, lines, .. } = &mut self.world;
        if is_all_declared {
            *globals = Default::default();
        }
        let mut roots = globals.len() + lines.len();
        let browsed = lines.iter_mut().filter_map(|line| match line {
            Line::Browsed(value) => Some(value),
            Line::Written(_) => None,
        });
        let exception = raised.iter_mut().map(|raised| &mut raised.exception);
        let mut outside: Vec<_> = globals.values_mut().chain(exception).chain(browsed).collect();
        let frames = Frames { code, keeps_scopes };

        let mut marker = Marker::start(store);
        outside.iter_mut().for_each(|value| marker.keep(value));
        frames.visit(&mut self.thread, |value| marker.keep(value));
        frames.keep_threads(&mut self.threads, &mut marker);

        let mut mover = marker.compact();
        outside.into_iter().for_each(|value| mover.update(value));
        for thread in self.threads.all.values_mut().chain([&mut self.thread]) {
            frames.visit(thread, |value| mover.update(value));
            roots += thread.bytes() / size_of::<Value>();
        }
        self.plan_collection(roots)
    }

    /// The store may grow by as much as this collection had to look at, so that the cost of
    /// collecting stays in proportion to the allocation.
    fn plan_collection(&mut self, roots: usize) -> Result<(), Halt> {
        let store = &mut self.world.store;
        let (live, most) = (store.weight(), store.most_places());
        // Without room to allocate in, the run would do nothing but collect.
        if live > most / 5 * 4 {
            let limit = Exceeded::Memory(store.budget.limits().memory_bytes);
            self.world.diagnostics.push(limit.into());
            return Err(Halt);
        }
        self.next_collection = (2 * live + roots).min(most / 8 * 7).max(SMALLEST_STORE);
        store.make_room(self.next_collection);
        Ok(())
    }
}

/// What it takes to find the values that threads hold.
struct Frames<'a> {
    code: &'a Code,
    keeps_scopes: bool,
}

impl Frames<'_> {
    /// Keeps the values of the threads that may yet run, and drops the other threads.
    fn keep_threads(&self, threads: &mut Threads, marker: &mut Marker) {
        let is_root = |thread: &Thread| {
            thread.unit.is_some() || !matches!(thread.status, Status::Suspended { .. })
        };
        let mut reached: Vec<_> =
            threads.all.iter().filter(|(_, t)| is_root(t)).map(|(key, _)| key).collect();
        let mut kept = SecondaryMap::new();
        loop {
            for key in reached.drain(..).filter(|&key| kept.insert(key, ()).is_none()) {
                self.visit(&mut threads.all[key], |value| marker.keep(value));
            }
            reached.extend(
                marker.follow(|waiter| threads.is_current(waiter)).iter().map(|w| w.thread),
            );
            if reached.is_empty() {
                break;
            }
        }
        threads.all.retain(|key, _| kept.contains_key(key));
    }

    /// Visits each value that the thread can still use, and forgets the others.
    fn visit(&self, thread: &mut Thread, mut visit: impl FnMut(&mut Value)) {
        if let Status::Suspended { on, .. } = &mut thread.status {
            visit(on);
        }
        for entry in &thread.stack {
            let position = self.code.position(entry.statement);
            for binding in self.code.scope(entry.statement) {
                let slot = &mut thread.slots[(entry.base + binding.slot) as usize];
                if self.keeps_scopes || binding.last_use >= position {
                    visit(slot)
                } else {
                    *slot = Value::UNBOUND
                }
            }
        }
    }
}
