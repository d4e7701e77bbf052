//! Reclaiming the locations and objects that the machine can no longer reach.

use rustc_hash::FxHashSet;
use slotmap::SecondaryMap;

use super::{Label, Machine};
use crate::lang::pisa::semantics::domains::{Dval, Mval, evaltodval};
use crate::lang::pisa::semantics::env::{Env, Frame, SameEnv};
use crate::lang::pisa::semantics::state::{Heap, HeapKey, Loc, Pointer, State, Store, StoreKey};

/// Fewer allocations than this are not worth a collection.
const LEAST_INTERVAL: usize = 1 << 17;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Collection {
    /// For a run whose garbage is drawn, or could be looked at afterwards.
    Never,
    WhenWorthwhile,
}

pub struct Collector {
    /// Allocations until the next collection.
    countdown: usize,
    /// The locations and objects that are older than the machine. They stay, since other phrases
    /// may lead to them.
    older_locations: u64,
    older_objects: u64,
}

impl Collector {
    pub fn new(collection: Collection, start: &State) -> Self {
        Collector {
            countdown: if collection == Collection::Never { usize::MAX } else { LEAST_INTERVAL },
            older_locations: start.store.0.allocated(),
            older_objects: start.heap.0.allocated(),
        }
    }
}

impl Machine<'_, '_> {
    /// Called after each allocation, once the new location or object is on the stacks.
    pub(super) fn collect_if_due(&mut self) {
        self.collector.countdown -= 1;
        if self.collector.countdown == 0 {
            self.collect();
        }
    }

    #[cold]
    pub fn collect(&mut self) {
        let Reached { locations, objects, work, .. } =
            self.roots().with_older(&self.collector).traced();
        self.stacks.topstore_mut().0.retain(|l| locations.contains_key(l));
        self.currentheap.0.retain(|n| objects.contains_key(n));
        // Waiting as long as the marking took keeps its cost to a constant for each allocation.
        self.collector.countdown = work.max(LEAST_INTERVAL);
    }

    pub fn reached(&self) -> Reached<'_> {
        self.roots().traced()
    }

    fn roots(&self) -> Reached<'_> {
        let stacks = &self.stacks;
        let mut reached = Reached::new(stacks.topstore(), &self.currentheap);
        reached.waiting_envs.extend(stacks.envstack.iter().cloned());
        stacks.tempdvalstack.all().iter().for_each(|d| reached.dval(d));
        stacks.tempvalstack.all().iter().for_each(|v| reached.dval(&evaltodval(v.clone())));
        for label in &stacks.labelstack {
            if let Label::Ogg(instantiation) = label {
                instantiation.apars.iter().for_each(|d| reached.dval(d));
                reached.waiting_objects.extend(instantiation.this);
            }
        }
        reached
    }
}

/// The part of a store and a heap that some roots lead to.
pub struct Reached<'a> {
    pub locations: SecondaryMap<StoreKey, ()>,
    pub objects: SecondaryMap<HeapKey, ()>,
    work: usize,
    store: &'a Store,
    heap: &'a Heap,
    seen_envs: FxHashSet<SameEnv>,
    waiting_envs: Vec<Env>,
    waiting_objects: Vec<Pointer>,
}

impl<'a> Reached<'a> {
    fn new(store: &'a Store, heap: &'a Heap) -> Self {
        let (locations, objects, seen_envs, waiting_envs, waiting_objects) = Default::default();
        Reached {
            locations,
            objects,
            work: 0,
            store,
            heap,
            seen_envs,
            waiting_envs,
            waiting_objects,
        }
    }

    fn with_older(mut self, collector: &Collector) -> Self {
        for (l, ..) in self.store.0.iter().filter(|entry| entry.1 < collector.older_locations) {
            self.location(l);
        }
        let older = self.heap.0.iter().filter(|entry| entry.1 < collector.older_objects);
        self.waiting_objects.extend(older.map(|(n, ..)| n));
        self
    }

    fn traced(mut self) -> Self {
        loop {
            if let Some(r) = self.waiting_envs.pop() {
                self.env(&r);
            } else if let Some(n) = self.waiting_objects.pop() {
                self.object(n);
            } else {
                return self;
            }
        }
    }

    fn env(&mut self, r: &Env) {
        self.work += 1;
        if !self.seen_envs.insert(SameEnv(r.clone())) {
            return;
        }
        for (frame, rest) in r.layers().filter_map(Env::split) {
            self.work += 1;
            match frame {
                Frame::Bind(_, d) => self.dval(d),
                Frame::Overlay(obj) => self.waiting_envs.push(obj.env().clone()),
                Frame::Rec(..) | Frame::Fix(_) | Frame::Filter(_) => {}
            }
            // A frame that is not shared can be reached in no other way, so it needs no mark.
            if rest.is_shared() {
                self.waiting_envs.push(rest.clone());
                break;
            }
        }
    }

    fn object(&mut self, n: Pointer) {
        self.work += 1;
        if let Some(obj) = self.heap.applyheap(n)
            && self.objects.insert(n.key(), ()).is_none()
        {
            obj.members(usize::MAX).iter().for_each(|member| self.dval(&member.value));
        }
    }

    fn dval(&mut self, d: &Dval) {
        self.work += 1;
        match d {
            Dval::Dloc(l) => self.location(*l),
            Dval::Dobject(n) => self.waiting_objects.push(*n),
            Dval::Dfunval(_) | Dval::Dprocval(_) | Dval::Classval(_) => {
                self.waiting_envs.extend(d.captured().cloned())
            }
            Dval::Dint(_) | Dval::Dbool(_) | Dval::Unbound(_) => {}
        }
    }

    fn location(&mut self, l: Loc) {
        self.work += 1;
        self.locations.insert(l.key(), ());
        if let Mval::Mobject(n) = self.store.applystore(l) {
            self.waiting_objects.push(n);
        }
    }
}
