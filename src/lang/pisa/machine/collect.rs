//! Reclaiming the locations and objects that the machine can no longer reach.

use rustc_hash::FxHashSet;
use slotmap::SecondaryMap;

use super::{Label, Machine};
use crate::lang::pisa::semantics::domains::{Dval, Eval, Mval};
use crate::lang::pisa::semantics::env::{Env, Frame};
use crate::lang::pisa::semantics::state::{Heap, HeapKey, Loc, Moment, Pointer, Store, StoreKey};

/// Fewer allocations than this are not worth a collection.
const LEAST_INTERVAL: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Collection {
    /// For a run whose whole store or heap is looked at afterwards.
    Never,
    WhenWorthwhile,
}

pub struct Collector {
    /// Allocations until the next collection.
    countdown: usize,
    /// What is older than the machine stays, since other phrases may lead to it.
    start: Moment,
}

impl Collector {
    pub fn new(collection: Collection, start: Moment) -> Self {
        Collector {
            countdown: if collection == Collection::Never { usize::MAX } else { LEAST_INTERVAL },
            start,
        }
    }
}

impl Machine<'_, '_> {
    /// Called after each allocation, once the new location or object is on the stacks.
    #[inline(always)]
    pub(super) fn allocated(&mut self) {
        self.collector.countdown -= 1;
        if self.collector.countdown == 0 {
            self.collect();
        }
    }

    #[cold]
    pub fn collect(&mut self) {
        let Reached { locations, objects, work, .. } =
            self.roots().with_all_before(self.collector.start).close();
        self.stacks.storestack.top.0.retain(|l| locations.contains_key(l));
        self.currentheap.0.retain(|n| objects.contains_key(n));
        // Waiting as long as the marking took keeps its cost to a constant for each allocation.
        self.collector.countdown = work.max(LEAST_INTERVAL);
    }

    pub fn reached(&self) -> Reached<'_> {
        self.roots().close()
    }

    fn roots(&self) -> Reached<'_> {
        let stacks = &self.stacks;
        let mut reached = Reached::new(&stacks.storestack.top, &self.currentheap);
        reached.waiting_envs.extend(stacks.envstack.below.iter().chain([&stacks.envstack.top]));
        stacks.tempdvalstack.items.iter().for_each(|d| reached.dval(d));
        stacks.tempvalstack.items.iter().for_each(|v| reached.eval(v));
        for label in stacks.labelstack.below.iter().chain([&stacks.labelstack.top]) {
            if let Label::Ogg(instantiation) = label {
                instantiation.arguments.iter().for_each(|d| reached.dval(d));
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
    seen_envs: FxHashSet<usize>,
    waiting_envs: Vec<&'a Env>,
    waiting_objects: Vec<Pointer>,
}

impl<'a> Reached<'a> {
    fn new(store: &'a Store, heap: &'a Heap) -> Self {
        Reached {
            locations: SecondaryMap::new(),
            objects: SecondaryMap::new(),
            work: 0,
            store,
            heap,
            seen_envs: FxHashSet::default(),
            waiting_envs: Vec::new(),
            waiting_objects: Vec::new(),
        }
    }

    fn with_all_before(mut self, start: Moment) -> Self {
        for (l, ..) in self.store.0.iter().filter(|&(_, number, _)| number < start.locations) {
            self.location(l);
        }
        let older = self.heap.0.iter().filter(|&(_, number, _)| number < start.objects);
        self.waiting_objects.extend(older.map(|(n, ..)| n));
        self
    }

    fn close(mut self) -> Self {
        loop {
            if let Some(r) = self.waiting_envs.pop() {
                self.env(r);
            } else if let Some(n) = self.waiting_objects.pop() {
                self.object(n);
            } else {
                return self;
            }
        }
    }

    fn env(&mut self, r: &'a Env) {
        self.work += 1;
        let Some((frame, rest)) = r.split() else { return };
        if !self.seen_envs.insert(r.identity()) {
            return;
        }
        self.waiting_envs.push(rest);
        match frame {
            Frame::One(_, d) => self.dval(d),
            Frame::Gathered(values) => values.iter().for_each(|(_, d)| self.dval(d)),
            Frame::Inherited { members, .. } => {
                members.iter().for_each(|(_, member)| self.dval(&member.value))
            }
            Frame::Itself(..) | Frame::Code(_) | Frame::Tied(_) => {}
        }
    }

    fn object(&mut self, n: Pointer) {
        self.work += 1;
        if let Some(obj) = self.heap.applyheap(n)
            && self.objects.insert(n.key(), ()).is_none()
        {
            obj.members().for_each(|(_, member)| self.dval(&member.value));
        }
    }

    fn dval(&mut self, d: &'a Dval) {
        self.work += 1;
        match d {
            Dval::Dloc(l) => self.location(*l),
            Dval::Dobject(n) => self.waiting_objects.push(*n),
            Dval::Dfunval(_) | Dval::Dprocval(_) | Dval::Classval(_) => {
                self.waiting_envs.extend(d.captured())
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

    fn eval(&mut self, v: &'a Eval) {
        match v {
            Eval::Object(n) => self.waiting_objects.push(*n),
            Eval::Funval(closure) => self.waiting_envs.push(closure.env()),
            Eval::Int(_) | Eval::Bool(_) | Eval::Novalue(_) => {}
        }
    }
}
