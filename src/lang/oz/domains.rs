//! Values, and the shapes of records.

use std::cmp::Ordering;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::kernel::ProcedureId;
use super::library::PrimitiveId;
use super::store::Unbound;
use crate::source::{Symbol, Symbols};

/// A place in the store.
pub type Address = u32;

// A plain tag is quicker to test than one that the compiler hides in a payload.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u32)]
pub enum Value {
    Int(i64),
    /// An integer beyond 64 bits, by its place among the store's big integers.
    Big(u32),
    Float(f64),
    Atom(Symbol),
    Name(u64),
    /// A record with at least one field. The fields start at the address, in feature order.
    Record(ShapeId, Address),
    /// A closure. Its contextual environment starts at the address, in the order of
    /// [`Procedure::free`](super::kernel::Procedure::free).
    Procedure(ProcedureId, Address),
    Primitive(PrimitiveId),
    /// The address holds the cell's content.
    Cell(Address),
    /// The address holds the end of the port's stream.
    Port(Address),
    /// The address holds the record of its features, and the next place what only the library sees.
    Chunk(Chunk, Address),
    /// By its number.
    Thread(u64),
    /// A value that raises the exception at the address when it is needed.
    Failed(Address),
    /// A store variable. The address holds what it is bound to, or `Unbound`.
    Variable(Address),
    /// What an unbound variable holds.
    Unbound(Unbound),
    /// What a read-only view holds: the variable that it is a view of.
    View(Address),
}

/// The kinds of value that have an identity and features, but are not records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Chunk {
    Plain,
    Array,
    Dictionary,
    Lock,
    Class,
    Object,
    Functor,
}

impl Chunk {
    /// As `Value.type` gives it.
    pub fn name(self) -> &'static str {
        match self {
            Chunk::Plain => "chunk",
            Chunk::Array => "array",
            Chunk::Dictionary => "dictionary",
            Chunk::Lock => "lock",
            Chunk::Class => "class",
            Chunk::Object => "object",
            Chunk::Functor => "functor",
        }
    }
}

pub const FALSE: u64 = 0;
pub const TRUE: u64 = 1;
pub const UNIT: u64 = 2;
/// The names that have a spelling, by their numbers.
pub const SPELLED_NAMES: [&str; 3] = ["false", "true", "unit"];

pub const NIL: Symbol = Symbol::reserved(0);
pub const BAR: Symbol = Symbol::reserved(1);
pub const HASH: Symbol = Symbol::reserved(2);

impl Value {
    pub const NIL: Value = Value::Atom(NIL);
    pub const UNIT: Value = Value::Name(UNIT);

    pub fn feature(self) -> Option<Feature> {
        match self {
            Value::Int(number) => Some(Feature::Int(number)),
            _ => self.literal(),
        }
    }

    pub fn literal(self) -> Option<Feature> {
        match self {
            Value::Atom(atom) => Some(Feature::Atom(atom)),
            Value::Name(name) => Some(Feature::Name(name)),
            _ => None,
        }
    }

    #[inline]
    pub fn boolean(self) -> Option<bool> {
        match self {
            Value::Name(TRUE) => Some(true),
            Value::Name(FALSE) => Some(false),
            _ => None,
        }
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(truth: bool) -> Self {
        Value::Name(if truth { TRUE } else { FALSE })
    }
}

/// What names a field or, integers apart, labels a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Feature {
    Int(i64),
    Atom(Symbol),
    Name(u64),
}

impl From<Feature> for Value {
    #[inline]
    fn from(feature: Feature) -> Self {
        match feature {
            Feature::Int(number) => Value::Int(number),
            Feature::Atom(atom) => Value::Atom(atom),
            Feature::Name(name) => Value::Name(name),
        }
    }
}

/// A label and an arity. Shapes are interned, so records match exactly when their ids are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    pub label: Feature,
    pub width: usize,
    /// In order; `None` for a tuple.
    features: Option<Rc<[Feature]>>,
}

impl Shape {
    pub fn tuple(label: Feature, width: usize) -> Self {
        Shape { label, width, features: None }
    }

    /// The features must be in order and distinct.
    pub fn new(label: Feature, features: Vec<Feature>) -> Self {
        let is_tuple = features.iter().zip(1..).all(|(&feature, n)| feature == Feature::Int(n));
        Shape { label, width: features.len(), features: (!is_tuple).then(|| features.into()) }
    }

    pub fn is_tuple(&self) -> bool {
        self.features.is_none()
    }

    pub fn feature(&self, index: usize) -> Feature {
        self.features.as_ref().map_or(Feature::Int(index as i64 + 1), |features| features[index])
    }

    pub fn features(&self) -> impl DoubleEndedIterator<Item = Feature> + ExactSizeIterator {
        (0..self.width).map(|index| self.feature(index))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShapeId(pub u32);

/// The shape of `H|T`.
pub const CONS: ShapeId = ShapeId(0);

/// The spellings and shapes of one program, to which a run adds its own.
#[derive(Clone, Debug)]
pub struct Tables {
    pub symbols: Symbols,
    pub shapes: IndexSet<Shape, FxBuildHasher>,
}

impl Default for Tables {
    fn default() -> Self {
        Tables {
            symbols: Symbols::starting_with(&["nil", "|", "#"]),
            shapes: [Shape::tuple(Feature::Atom(BAR), 2)].into_iter().collect(),
        }
    }
}

impl Tables {
    /// Up to this width, comparing ids one by one beats comparing spellings in a binary search.
    const NARROW: usize = 16;

    pub fn atom(&mut self, spelling: &str) -> Feature {
        Feature::Atom(self.symbols.intern(spelling))
    }

    pub fn intern(&mut self, shape: Shape) -> ShapeId {
        ShapeId(self.shapes.insert_full(shape).0 as u32)
    }

    #[inline]
    pub fn shape(&self, id: ShapeId) -> &Shape {
        &self.shapes[id.0 as usize]
    }

    /// Integers ascending, then atoms by character code, then names.
    pub fn order(&self, left: Feature, right: Feature) -> Ordering {
        let key = |feature| match feature {
            Feature::Int(number) => (0, i128::from(number), ""),
            Feature::Atom(atom) => (1, 0, self.symbols.name(atom)),
            Feature::Name(name) => (2, i128::from(name), ""),
        };
        key(left).cmp(&key(right))
    }

    /// Puts fields in feature order and gives their shape, or a feature that is there twice.
    pub fn arrange<T>(
        &self,
        label: Feature,
        fields: &mut [(Feature, T)],
    ) -> Result<Shape, Feature> {
        fields.sort_by(|left, right| self.order(left.0, right.0));
        match fields.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            Some(pair) => Err(pair[0].0),
            None => Ok(Shape::new(label, fields.iter().map(|field| field.0).collect())),
        }
    }

    /// Which field of such a record has this feature.
    pub fn position(&self, shape: ShapeId, feature: Feature) -> Option<usize> {
        let shape = self.shape(shape);
        match (&shape.features, feature) {
            (None, Feature::Int(number)) => {
                usize::try_from(number).ok()?.checked_sub(1).filter(|&index| index < shape.width)
            }
            (None, _) => None,
            (Some(all), _) if all.len() <= Self::NARROW => all.iter().position(|&f| f == feature),
            (Some(all), _) => all.binary_search_by(|&other| self.order(other, feature)).ok(),
        }
    }
}
