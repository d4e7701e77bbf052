//! The single-assignment store, and the cells and ports beside it.
//!
//! All of it is one vector of values. A variable, a cell and a port take one place each; a record
//! takes a place for each field, and a closure one for each free identifier.

mod accesses;
mod chunks;
mod collect;
mod dictionary;
mod show;
mod unify;
mod waiting;

use std::cell::RefCell;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use slotmap::SlotMap;

pub use accesses::{Access, Shared};
pub use collect::Marker;
pub use waiting::{ThreadKey, Unbound, Waiter};

use self::waiting::{WaitKey, Waiters};
use super::domains::{Address, CONS, Feature, SPELLED_NAMES, Shape, ShapeId, Tables, Value};
use super::error::{StepResult, Stop};
use super::kernel::{Kernel, ProcedureId};
use super::syntax::Constant;
use crate::limits::{Budget, Exceeded};
use crate::source::Symbol;

const PLACE_BYTES: usize = size_of::<Value>();
/// The budget is told of new places this many at a time.
const UNCOUNTED_PLACES: usize = 1 << 16;

/// What the store must know about a procedure to move and to print its closures.
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    pub name: Option<Symbol>,
    pub parameters: usize,
    pub free: usize,
}

#[derive(Clone, Debug)]
pub struct Store {
    pub tables: Tables,
    pub budget: Budget,
    /// The threads that have been woken since the machine last looked.
    pub woken: Vec<Waiter>,
    /// What steps have done that other threads could affect; kept only while schedules are explored.
    pub accesses: Option<RefCell<Vec<Access>>>,
    places: Vec<Value>,
    bigs: Vec<Rc<BigInt>>,
    waiting: SlotMap<WaitKey, Waiters>,
    signatures: Vec<Signature>,
    names: u64,
    /// The shapes that the program's text refers to, which are never collected.
    fixed_shapes: usize,
    /// What has been allocated outside `places` since the last collection, counted in places.
    external: usize,
    /// How many places the budget has been told of.
    counted: usize,
}

impl Store {
    pub fn new(budget: Budget) -> Self {
        Store {
            tables: Tables::default(),
            budget,
            woken: Vec::new(),
            accesses: None,
            places: Vec::new(),
            bigs: Vec::new(),
            waiting: SlotMap::with_key(),
            signatures: Vec::new(),
            names: SPELLED_NAMES.len() as u64,
            fixed_shapes: 0,
            external: 0,
            counted: 0,
        }
    }

    /// Makes ready for a program, whose tables must extend the store's own.
    pub fn load(&mut self, kernel: &Kernel) {
        self.tables = kernel.tables.clone();
        self.fixed_shapes = self.tables.shapes.len();
        self.signatures.extend(kernel.procedures[self.signatures.len()..].iter().map(
            |procedure| {
                let (parameters, free) = (procedure.parameters.len(), procedure.free.len());
                Signature { name: procedure.name, parameters, free }
            },
        ));
    }

    pub fn signature(&self, procedure: ProcedureId) -> Signature {
        self.signatures[procedure.0 as usize]
    }

    /// How much is in use, counted in places.
    pub fn weight(&self) -> usize {
        self.places.len() + self.external
    }

    /// Accounts for memory outside the store that the next collection may free.
    pub fn add_external(&mut self, bytes: usize) -> Result<(), Exceeded> {
        self.external += bytes / PLACE_BYTES;
        self.budget.reserve(bytes)
    }

    /// Asks before a step takes as many places as the program likes.
    pub fn reserve(&mut self, places: usize) -> Result<(), Exceeded> {
        if self.places.len().saturating_add(places) > Address::MAX as usize / 2 {
            return Err(Exceeded::Memory(self.budget.limits().memory_bytes));
        }
        self.budget.reserve(places * PLACE_BYTES)
    }

    /// Pays for a step, and for the places of earlier ones: the text sets no bound on those.
    #[inline(always)]
    pub fn pay_for_step(&mut self) -> Result<(), Exceeded> {
        if self.places.len() > self.counted + UNCOUNTED_PLACES {
            self.count_places()?;
        }
        self.budget.step()
    }

    #[cold]
    fn count_places(&mut self) -> Result<(), Exceeded> {
        let new = self.places.len() - std::mem::replace(&mut self.counted, self.places.len());
        self.make_room(self.counted);
        self.reserve(new)
    }

    /// How many places the memory limit allows.
    pub fn most_places(&self) -> usize {
        (self.budget.limits().memory_bytes / PLACE_BYTES).min(Address::MAX as usize / 2)
    }

    /// Makes ready to hold so many places. A vector that grows is in memory twice while it moves,
    /// so a large store gets all its room at once, which costs nothing until it is written.
    pub fn make_room(&mut self, places: usize) {
        let most = self.most_places();
        if places > most / 32 {
            // If that is refused, the vector grows by the usual steps.
            let _ =
                self.places.try_reserve_exact((most + most / 8).saturating_sub(self.places.len()));
        } else if self.places.capacity() > most {
            self.places.shrink_to(places);
        }
    }

    /// Where the next value that is pushed will be.
    #[inline(always)]
    pub fn next_address(&self) -> Address {
        self.places.len() as Address
    }

    #[inline(always)]
    pub fn push(&mut self, value: Value) -> Address {
        let address = self.next_address();
        self.places.push(value);
        address
    }

    #[inline(always)]
    pub fn new_variable(&mut self) -> Value {
        Value::Variable(self.push(Value::UNBOUND))
    }

    pub fn new_name(&mut self) -> Value {
        self.names += 1;
        Value::Name(self.names - 1)
    }

    /// What a value stands for: a `Variable` only if that is unbound, and then its class's own.
    #[inline(always)]
    pub fn deref(&self, mut value: Value) -> Value {
        while let Value::Variable(address) = value {
            match self[address] {
                Value::Unbound(_) => break,
                Value::View(viewed) => value = Value::Variable(viewed),
                bound => value = bound,
            }
        }
        value
    }

    /// The same, but it stops at a read-only view of an unbound variable.
    #[inline(always)]
    pub fn deref_to_view(&self, mut value: Value) -> Value {
        while let Value::Variable(address) = value {
            match self[address] {
                Value::Unbound(_) => break,
                Value::View(_) => return self.unless_unbound(value),
                bound => value = bound,
            }
        }
        value
    }

    #[cold]
    fn unless_unbound(&self, view: Value) -> Value {
        match self.deref(view) {
            Value::Variable(_) => view,
            determined => determined,
        }
    }

    /// `!!X`
    pub fn view(&mut self, value: Value) -> Value {
        match value {
            Value::Variable(viewed) => Value::Variable(self.push(Value::View(viewed))),
            determined => determined,
        }
    }

    /// The value, which a statement cannot do without.
    #[inline(always)]
    pub fn need(&self, value: Value) -> StepResult<Value> {
        match self.deref(value) {
            Value::Variable(unbound) => Err(Box::new(Stop::Wait(unbound))),
            Value::Failed(exception) => {
                self.note(Access::Need(value));
                Err(Box::new(Stop::Raise(self.deref(self[exception]))))
            }
            determined => {
                self.note(Access::Need(value));
                Ok(determined)
            }
        }
    }

    #[inline(always)]
    pub fn constant(&mut self, constant: &Constant) -> Value {
        match constant {
            Constant::Simple(simple) => (*simple).into(),
            Constant::Float(number) => Value::Float(*number),
            Constant::Big(number) => self.keep_big(number.clone()),
        }
    }

    /// Whether a determined value is this constant.
    #[inline(always)]
    pub fn is_constant(&self, value: Value, constant: &Constant) -> bool {
        match (constant, value) {
            (Constant::Simple(simple), _) => value.feature() == Some(*simple),
            (Constant::Float(wanted), Value::Float(found)) => *wanted == found,
            (Constant::Big(wanted), Value::Big(found)) => **wanted == *self.big(found),
            (Constant::Float(_) | Constant::Big(_), _) => false,
        }
    }

    pub fn big(&self, index: u32) -> &BigInt {
        &self.bigs[index as usize]
    }

    /// An integer has one representation: it is `Big` only if it must be.
    pub fn integer(&mut self, number: BigInt) -> Result<Value, Exceeded> {
        if let Some(small) = number.to_i64() {
            return Ok(Value::Int(small));
        }
        self.add_external(number.bits() as usize / 8)?;
        Ok(self.keep_big(Rc::new(number)))
    }

    fn keep_big(&mut self, number: Rc<BigInt>) -> Value {
        self.external += size_of::<BigInt>() / PLACE_BYTES + 1;
        self.bigs.push(number);
        Value::Big(self.bigs.len() as u32 - 1)
    }

    /// The fields must be in feature order.
    pub fn record(&mut self, shape: ShapeId, fields: impl IntoIterator<Item = Value>) -> Value {
        let address = self.next_address();
        self.places.extend(fields);
        Value::Record(shape, address)
    }

    /// The same for a shape that may be new, and may have no fields.
    pub fn record_of(&mut self, shape: Shape, fields: impl IntoIterator<Item = Value>) -> Value {
        if shape.width == 0 {
            return shape.label.into();
        }
        self.external += shape.width;
        let shape = self.tables.intern(shape);
        self.record(shape, fields)
    }

    /// `label(fields)`
    pub fn tuple(&mut self, label: &str, fields: &[Value]) -> Value {
        let shape = Shape::tuple(self.tables.atom(label), fields.len());
        self.record_of(shape, fields.iter().copied())
    }

    pub fn closure(&mut self, code: ProcedureId, contextual: impl Iterator<Item = Value>) -> Value {
        let start = self.next_address();
        self.places.extend(contextual);
        self.end_closure(code, start)
    }

    /// Ends a closure whose contextual environment has been pushed from `start` on.
    #[inline]
    pub fn end_closure(&mut self, procedure: ProcedureId, start: Address) -> Value {
        // The address is the closure's identity, so even an empty environment takes a place.
        if start == self.next_address() {
            self.push(Value::UNIT);
        }
        Value::Procedure(procedure, start)
    }

    pub fn list(&mut self, items: impl DoubleEndedIterator<Item = Value>) -> StepResult<Value> {
        self.reserve(2 * items.size_hint().0)?;
        Ok(items.rfold(Value::NIL, |tail, head| self.record(CONS, [head, tail])))
    }

    #[inline(always)]
    pub fn places(&self, start: Address, count: usize) -> &[Value] {
        &self.places[start as usize..][..count]
    }

    /// What is directly inside a determined value.
    pub fn parts(&self, value: Value) -> &[Value] {
        match value {
            Value::Record(shape, start) => self.places(start, self.tables.shape(shape).width),
            Value::Procedure(code, start) => self.places(start, self.signature(code).free),
            Value::Cell(address) | Value::Port(address) | Value::Failed(address) => {
                self.places(address, 1)
            }
            Value::Chunk(_, start) => self.places(start, 2),
            _ => &[],
        }
    }

    /// The label of a determined value, if that is a record or a literal.
    pub fn label(&self, value: Value) -> Option<Feature> {
        match value {
            Value::Record(shape, _) => Some(self.tables.shape(shape).label),
            _ => value.literal(),
        }
    }

    #[inline]
    pub fn field(&self, record: Value, feature: Feature) -> Option<Value> {
        let Value::Record(shape, start) = record else { return None };
        Some(self[start + self.tables.position(shape, feature)? as Address])
    }

    /// The fields that a pattern ending in `...` names, if a determined value matches it.
    pub fn open_match(&self, value: Value, pattern: ShapeId) -> Option<Vec<Value>> {
        let pattern = self.tables.shape(pattern);
        self.label(value).filter(|&label| label == pattern.label)?;
        pattern.features().map(|feature| self.field(value, feature)).collect()
    }
}

impl Index<Address> for Store {
    type Output = Value;

    #[inline(always)]
    fn index(&self, address: Address) -> &Value {
        &self.places[address as usize]
    }
}

impl IndexMut<Address> for Store {
    #[inline(always)]
    fn index_mut(&mut self, address: Address) -> &mut Value {
        &mut self.places[address as usize]
    }
}
