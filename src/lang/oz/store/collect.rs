//! Reclaiming what is unreachable, by marking the rest and sliding it to the start of the store.
//!
//! That takes no second store, so the live data may fill most of the memory limit. A bound variable
//! is not kept: whatever referred to it refers to its value afterwards.

use std::ops::Range;
use std::rc::Rc;

use indexmap::IndexSet;
use num_bigint::BigInt;
use rustc_hash::FxBuildHasher;
use slotmap::SecondaryMap;

use super::waiting::{WaitKey, Waiter};
use super::{PLACE_BYTES, Store};
use crate::lang::oz::domains::{Address, Shape, ShapeId, Value};

/// The first half of a collection, which finds the live places.
pub struct Marker<'a> {
    store: &'a mut Store,
    /// A bit for each place.
    live: Vec<u64>,
    /// Live places whose contents have not been followed. Only the first of each is marked yet.
    unscanned: Vec<Range<Address>>,
    reached_waiters: SecondaryMap<WaitKey, ()>,
}

/// The second half, which knows where each live place has gone.
pub struct Mover<'a> {
    store: &'a mut Store,
    /// Each word of marks, with the number of live places before it.
    live: Vec<(u64, Address)>,
    /// Each with its new index, once it has one.
    old_bigs: Vec<(Rc<BigInt>, Option<u32>)>,
    /// The shapes that the run made, and their new ids.
    old_shapes: IndexSet<Shape, FxBuildHasher>,
    new_shapes: Vec<Option<ShapeId>>,
}

/// The word that holds a place's mark, and the mark within it.
#[inline]
fn mark_of(address: Address) -> (usize, u64) {
    ((address / u64::BITS) as usize, 1 << (address % u64::BITS))
}

impl<'a> Marker<'a> {
    /// Every value outside the store must now be given to [`keep`](Self::keep), or be forgotten.
    pub fn start(store: &'a mut Store) -> Self {
        let live = vec![0; store.places.len().div_ceil(u64::BITS as usize)];
        Marker { store, live, unscanned: Vec::new(), reached_waiters: SecondaryMap::new() }
    }

    #[inline]
    pub fn keep(&mut self, value: &mut Value) {
        *value = match *value {
            Value::View(viewed) => match self.store.deref(Value::Variable(viewed)) {
                Value::Variable(unbound) => Value::View(unbound),
                determined => determined,
            },
            other => self.store.deref_to_view(other),
        };
        let (start, count) = match *value {
            Value::Record(shape, start) => (start, self.store.tables.shape(shape).width),
            Value::Procedure(code, start) => (start, self.store.signature(code).free.max(1)),
            Value::Chunk(_, start) => (start, 2),
            Value::Variable(place)
            | Value::View(place)
            | Value::Cell(place)
            | Value::Port(place)
            | Value::Failed(place) => (place, 1),
            Value::Int(_)
            | Value::Big(_)
            | Value::Float(_)
            | Value::Atom(_)
            | Value::Name(_)
            | Value::Primitive(_)
            | Value::Thread(_)
            | Value::Unbound(_) => return,
        };
        let (word, mark) = mark_of(start);
        if self.live[word] & mark == 0 {
            self.live[word] |= mark;
            self.unscanned.push(start..start + count as Address);
        }
    }

    /// Marks all that can be reached from what has been kept, and gives the threads that wait for
    /// those variables. They may yet run, so their values must be kept in turn.
    pub fn follow(&mut self, is_current: impl Fn(&Waiter) -> bool) -> Vec<Waiter> {
        let mut waiters = Vec::new();
        while let Some(places) = self.unscanned.pop() {
            // From the end, so that a list's heads are followed before its tail and do not pile up.
            for address in places.rev() {
                let (word, mark) = mark_of(address);
                self.live[word] |= mark;
                let mut value = self.store[address];
                if let Value::Unbound(unbound) = value
                    && let Some(key) = unbound.waiters
                {
                    self.reached_waiters.insert(key, ());
                    self.store.waiting[key].retain(|waiter| is_current(waiter));
                    waiters.extend(&self.store.waiting[key]);
                }
                self.keep(&mut value);
                self.store[address] = value;
            }
        }
        waiters
    }

    /// Every value that was kept must then be given to [`Mover::update`], exactly once.
    pub fn compact(self) -> Mover<'a> {
        let Marker { store, live, reached_waiters, .. } = self;
        store.waiting.retain(|key, _| reached_waiters.contains_key(key));
        store.external = 0;
        let counted = live.into_iter().scan(0, |before: &mut Address, marks| {
            Some((marks, std::mem::replace(before, *before + marks.count_ones())))
        });
        let old_shapes = store.tables.shapes.split_off(store.fixed_shapes);
        let mut mover = Mover {
            live: counted.collect(),
            old_bigs: store.bigs.drain(..).map(|big| (big, None)).collect(),
            new_shapes: vec![None; old_shapes.len()],
            old_shapes,
            store,
        };
        mover.slide();
        mover
    }
}

impl Mover<'_> {
    fn slide(&mut self) {
        let mut next = 0;
        for word in 0..self.live.len() {
            let mut marks = self.live[word].0;
            while marks != 0 {
                let mut value = self.store[word as Address * u64::BITS + marks.trailing_zeros()];
                self.update(&mut value);
                self.store.places[next] = value;
                (next, marks) = (next + 1, marks & (marks - 1));
            }
        }
        self.store.places.truncate(next);
        self.store.counted = next;
    }

    #[inline]
    pub fn update(&mut self, value: &mut Value) {
        match value {
            Value::Record(shape, start) => {
                (*shape, *start) = (self.moved_shape(*shape), self.moved(*start));
            }
            Value::Procedure(_, place)
            | Value::Variable(place)
            | Value::Cell(place)
            | Value::View(place)
            | Value::Chunk(_, place)
            | Value::Failed(place)
            | Value::Port(place) => *place = self.moved(*place),
            Value::Big(index) => *index = self.moved_big(*index),
            Value::Int(_)
            | Value::Float(_)
            | Value::Atom(_)
            | Value::Name(_)
            | Value::Primitive(_)
            | Value::Thread(_)
            | Value::Unbound(_) => {}
        }
    }

    #[inline]
    fn moved(&self, address: Address) -> Address {
        let (word, mark) = mark_of(address);
        let (marks, before) = self.live[word];
        before + (marks & (mark - 1)).count_ones()
    }

    #[inline]
    fn moved_shape(&mut self, shape: ShapeId) -> ShapeId {
        let Some(index) = (shape.0 as usize).checked_sub(self.store.fixed_shapes) else {
            return shape;
        };
        *self.new_shapes[index]
            .get_or_insert_with(|| self.store.tables.intern(self.old_shapes[index].clone()))
    }

    fn moved_big(&mut self, index: u32) -> u32 {
        let (number, new) = &mut self.old_bigs[index as usize];
        *new.get_or_insert_with(|| {
            self.store.external += number.bits() as usize / 8 / PLACE_BYTES;
            self.store.bigs.push(number.clone());
            self.store.bigs.len() as u32 - 1
        })
    }
}
