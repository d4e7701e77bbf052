//! Reclaiming what is unreachable, by copying the rest to a new store (Cheney's algorithm).
//!
//! A bound variable is not copied: whatever referred to it refers to its value afterwards.

use std::rc::Rc;

use indexmap::IndexSet;
use num_bigint::BigInt;
use rustc_hash::FxBuildHasher;
use slotmap::SecondaryMap;

use super::waiting::{WaitKey, Waiter};
use super::{PLACE_BYTES, Store};
use crate::lang::oz::domains::{Address, Shape, ShapeId, Value};

pub struct Collector<'a> {
    store: &'a mut Store,
    old: Vec<Value>,
    /// Each with its new index, once it has one.
    old_bigs: Vec<(Rc<BigInt>, Option<u32>)>,
    /// The shapes that the run made, and their new ids.
    old_shapes: IndexSet<Shape, FxBuildHasher>,
    new_shapes: Vec<Option<ShapeId>>,
    /// The new places below this hold no old address any more.
    scanned: usize,
    reached_waiters: SecondaryMap<WaitKey, ()>,
}

impl<'a> Collector<'a> {
    /// Every value outside the store must now be given to [`keep`](Self::keep), or be forgotten.
    pub fn start(store: &'a mut Store) -> Self {
        let room = Vec::with_capacity(store.places.len());
        let old_shapes = store.tables.shapes.split_off(store.fixed_shapes);
        store.ballast = 0;
        Collector {
            old: std::mem::replace(&mut store.places, room),
            old_bigs: store.bigs.drain(..).map(|big| (big, None)).collect(),
            new_shapes: vec![None; old_shapes.len()],
            old_shapes,
            scanned: 0,
            reached_waiters: SecondaryMap::new(),
            store,
        }
    }

    #[inline]
    pub fn keep(&mut self, value: &mut Value) {
        *value = self.moved(*value);
    }

    #[inline]
    fn moved(&mut self, mut value: Value) -> Value {
        while let Value::Variable(address) = value {
            match self.old[address as usize] {
                Value::Unbound(_) | Value::Moved(_) => {
                    return Value::Variable(self.copy(address, 1));
                }
                bound => value = bound,
            }
        }
        match value {
            Value::Record(shape, start) => {
                let shape = self.moved_shape(shape);
                Value::Record(shape, self.copy(start, self.store.tables.shape(shape).width))
            }
            Value::Procedure(code, start) => {
                Value::Procedure(code, self.copy(start, self.store.signature(code).free.max(1)))
            }
            Value::Cell(content) => Value::Cell(self.copy(content, 1)),
            Value::Port(end) => Value::Port(self.copy(end, 1)),
            Value::Big(index) => Value::Big(self.moved_big(index)),
            Value::Int(_)
            | Value::Float(_)
            | Value::Atom(_)
            | Value::Name(_)
            | Value::Primitive(_)
            | Value::Variable(_)
            | Value::Unbound(_)
            | Value::Moved(_) => value,
        }
    }

    #[inline]
    fn copy(&mut self, start: Address, count: usize) -> Address {
        let places = &mut self.old[start as usize..][..count];
        if let Value::Moved(new) = places[0] {
            return new;
        }
        let new = self.store.next_address();
        self.store.places.extend(places.iter().copied());
        places[0] = Value::Moved(new);
        new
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
            self.store.ballast += number.bits() as usize / 8 / PLACE_BYTES;
            self.store.bigs.push(number.clone());
            self.store.bigs.len() as u32 - 1
        })
    }

    /// Copies all that can be reached from what has been kept, and gives the threads that wait for
    /// those variables. They may yet run, so their values must be kept in turn.
    pub fn follow(&mut self, is_current: impl Fn(&Waiter) -> bool) -> Vec<Waiter> {
        let mut waiters = Vec::new();
        while let Some(&value) = self.store.places.get(self.scanned) {
            if let Value::Unbound(unbound) = value
                && let Some(key) = unbound.waiters
            {
                self.reached_waiters.insert(key, ());
                self.store.waiting[key].retain(|waiter| is_current(waiter));
                waiters.extend(&self.store.waiting[key]);
            }
            self.store.places[self.scanned] = self.moved(value);
            self.scanned += 1;
        }
        waiters
    }

    pub fn finish(self) {
        self.store.waiting.retain(|key, _| self.reached_waiters.contains_key(key));
    }
}
