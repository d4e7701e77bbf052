//! The roots of a collection.
//!
//! An identifier counts only while some statement that is still to come uses it, so a consumer
//! lets go of the start of its stream. A suspended thread counts only while something can still
//! reach a variable that it waits for, so a lazy value that nobody wants is reclaimed too.

use slotmap::SecondaryMap;

use super::code::Code;
use super::threads::{Status, Thread};
use super::{Halt, Machine};
use crate::lang::oz::domains::Value;
use crate::lang::oz::store::Collector;
use crate::lang::oz::world::Line;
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
        let world = &mut self.world;
        if is_all_declared {
            world.globals = Default::default();
        }
        let mut collector = Collector::start(&mut world.store);
        world.globals.values_mut().for_each(|value| collector.keep(value));
        world.raised.iter_mut().for_each(|raised| collector.keep(&mut raised.exception));
        for line in &mut world.lines {
            if let Line::Browsed(value) = line {
                collector.keep(value);
            }
        }
        let mut roots = world.globals.len() + world.lines.len();
        roots += keep_thread(&mut self.thread, code, keeps_scopes, &mut collector);

        let is_root = |thread: &Thread| {
            thread.unit.is_some() || !matches!(thread.status, Status::Suspended { .. })
        };
        let mut reached: Vec<_> =
            self.threads.all.iter().filter(|(_, t)| is_root(t)).map(|(key, _)| key).collect();
        let mut kept = SecondaryMap::new();
        loop {
            for key in reached.drain(..).filter(|&key| kept.insert(key, ()).is_none()) {
                roots +=
                    keep_thread(&mut self.threads.all[key], code, keeps_scopes, &mut collector);
            }
            reached.extend(
                collector.follow(|waiter| self.threads.is_current(waiter)).iter().map(|w| w.thread),
            );
            if reached.is_empty() {
                break;
            }
        }
        collector.finish();
        self.threads.all.retain(|key, _| kept.contains_key(key));
        self.plan_collection(roots)
    }

    /// The store may grow by as much as this collection had to look at, so that the cost of
    /// collecting stays in proportion to the allocation.
    fn plan_collection(&mut self, roots: usize) -> Result<(), Halt> {
        let store = &self.world.store;
        let limit = store.budget.limits().memory_bytes;
        let (live, most) = (store.weight(), limit / size_of::<Value>());
        // Copying needs room beside the old store, so the live part cannot have all the memory.
        if live > most / 3 * 2 {
            self.world.diagnostics.push(Exceeded::Memory(limit).into());
            return Err(Halt);
        }
        self.next_collection = (2 * live + roots).min(most / 4 * 3).max(SMALLEST_STORE);
        Ok(())
    }
}

/// Gives the thread's size, in places.
fn keep_thread(
    thread: &mut Thread,
    code: &Code,
    keeps_scopes: bool,
    collector: &mut Collector,
) -> usize {
    if let Status::Suspended { on, .. } = &mut thread.status {
        collector.keep(on);
    }
    for entry in &thread.stack {
        let position = code.position(entry.statement);
        for binding in code.scope(entry.statement) {
            let slot = &mut thread.slots[(entry.base + binding.slot) as usize];
            if keeps_scopes || binding.last_use >= position {
                collector.keep(slot)
            } else {
                *slot = Value::UNBOUND
            }
        }
    }
    thread.bytes() / size_of::<Value>()
}
