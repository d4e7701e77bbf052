//! Primitives on cells, arrays, dictionaries and other chunks.

use super::{Primitive, function, procedure};
use crate::lang::oz::domains::{Address, Chunk, Feature, HASH, Shape, Value};
use crate::lang::oz::error::{StepResult, Stop};
use crate::lang::oz::store::Store;
use crate::lang::oz::syntax::Operator;

pub const PRIMITIVES: &[Primitive] = &[
    function("NewCell", 1, |store, x| Ok(Value::Cell(store.push(x[0])))),
    function("Access", 1, |store, x| Location::of(store, x[0])?.get(store)),
    procedure("Assign", 2, |world, x| {
        Location::of(&mut world.store, x[0])?.set(&mut world.store, x[1])
    }),
    procedure("Exchange", 3, |world, x| {
        Location::of(&mut world.store, x[0])?.exchange(&mut world.store, x[1], x[2])
    }),
    procedure("field.assign", 3, |world, x| {
        Location::of_field(&mut world.store, x[0], x[1])?.set(&mut world.store, x[2])
    }),
    procedure("field.exchange", 4, |world, x| {
        Location::of_field(&mut world.store, x[0], x[1])?.exchange(&mut world.store, x[2], x[3])
    }),
    function("NewArray", 3, |store, x| {
        let (low, high) = (store.read_small(x[0])?, store.read_small(x[1])?);
        let length = (i128::from(high) - i128::from(low) + 1).clamp(0, i128::from(u32::MAX));
        store.new_array(low, std::iter::repeat_n(x[2], length as usize))
    }),
    function("Get", 2, |store, x| store.element(x[0], x[1]).map(|place| store.content(place))),
    procedure("Put", 3, |world, x| {
        Location::Place(world.store.element(x[0], x[1])?).set(&mut world.store, x[2])
    }),
    procedure("Array.exchange", 4, |world, x| {
        Location::Place(world.store.element(x[0], x[1])?).exchange(&mut world.store, x[2], x[3])
    }),
    function("Array.low", 1, |store, x| Ok(Value::Int(store.array(x[0])?.0))),
    function("Array.high", 1, |store, x| {
        let (low, cells) = store.array(x[0])?;
        Ok(Value::Int(low.saturating_add(cells.len() as i64 - 1)))
    }),
    function("NewDictionary", 0, |store, _| Ok(store.new_dictionary(Value::NIL))),
    function("Dictionary.get", 2, |store, x| store.item(x[0], x[1])),
    function("Dictionary.condGet", 3, |store, x| Ok(store.look_up(x[0], x[1])?.unwrap_or(x[2]))),
    function("Dictionary.member", 2, |store, x| Ok(store.look_up(x[0], x[1])?.is_some().into())),
    procedure("Dictionary.put", 3, |world, x| world.store.set_item(x[0], x[1], Some(x[2]))),
    procedure("Dictionary.remove", 2, |world, x| world.store.set_item(x[0], x[1], None)),
    procedure("Dictionary.exchange", 4, |world, x| {
        Location::Item(x[0], x[1]).exchange(&mut world.store, x[2], x[3])
    }),
    procedure("Dictionary.condExchange", 5, |world, x| {
        let old = world.store.look_up(x[0], x[1])?.unwrap_or(x[2]);
        Location::Item(x[0], x[1]).replace(&mut world.store, (x[3], old), x[4])
    }),
    procedure("Dictionary.removeAll", 1, |world, x| {
        Location::Place(world.store.tree_place(x[0])?).set(&mut world.store, Value::NIL)
    }),
    function("Dictionary.isEmpty", 1, |store, x| {
        Ok((store.content(store.tree_place(x[0])?) == Value::NIL).into())
    }),
    function("Dictionary.clone", 1, |store, x| {
        let tree = store.content(store.tree_place(x[0])?);
        Ok(store.new_dictionary(tree))
    }),
    function("Dictionary.entries", 1, |store, x| {
        let entries = store.entries(x[0])?;
        store.reserve(2 * entries.len())?;
        let pairs = entries.into_iter().map(|(key, item)| store.tuple("#", &[key.into(), item]));
        let pairs: Vec<_> = pairs.collect();
        store.list(pairs.into_iter())
    }),
    function("NewChunk", 1, |store, x| wrap(store, Chunk::Plain, x[0], Value::UNIT)),
    function("object.wrap", 2, |store, x| wrap(store, Chunk::Object, x[0], x[1])),
    function("class.wrap", 1, |store, x| wrap(store, Chunk::Class, Value::UNIT, x[0])),
    function("lock.wrap", 1, |store, x| wrap(store, Chunk::Lock, Value::UNIT, x[0])),
    function("functor.new", 1, |store, x| wrap(store, Chunk::Functor, Value::UNIT, x[0])),
    function("object.inside", 1, |store, x| store.inside(x[0], Chunk::Object)),
    function("class.inside", 1, |store, x| store.inside(x[0], Chunk::Class)),
    function("lock.inside", 1, |store, x| store.inside(x[0], Chunk::Lock)),
    function("functor.inside", 1, |store, x| store.inside(x[0], Chunk::Functor)),
];

fn wrap(store: &mut Store, kind: Chunk, features: Value, inside: Value) -> StepResult<Value> {
    store.read_shape(features)?;
    Ok(store.chunk(kind, store.deref(features), inside))
}

/// What `@` reads and `:=` changes.
#[derive(Clone, Copy)]
enum Location {
    Place(Address),
    /// A dictionary and a key.
    Item(Value, Value),
}

impl Location {
    /// A cell, or `Container#Key` for an array or a dictionary.
    fn of(store: &mut Store, value: Value) -> StepResult<Self> {
        match store.need(value)? {
            Value::Cell(place) => Ok(Location::Place(place)),
            Value::Record(shape, fields)
                if *store.tables.shape(shape) == Shape::tuple(Feature::Atom(HASH), 2) =>
            {
                let (container, key) = (store[fields], store[fields + 1]);
                Self::in_container(store, container, key)?
                    .ok_or_else(|| store.wrong_type("a cell", value))
            }
            other => Err(store.wrong_type("a cell", other)),
        }
    }

    /// `Container.Key`, where a record's field must hold a cell.
    fn of_field(store: &mut Store, container: Value, key: Value) -> StepResult<Self> {
        match Self::in_container(store, container, key)? {
            Some(location) => Ok(location),
            None => {
                let cell = store.operate(Operator::Select, container, key)?;
                store.read_cell(cell).map(Location::Place)
            }
        }
    }

    fn in_container(store: &mut Store, container: Value, key: Value) -> StepResult<Option<Self>> {
        Ok(match store.need(container)? {
            Value::Chunk(Chunk::Array, _) => Some(Location::Place(store.element(container, key)?)),
            Value::Chunk(Chunk::Dictionary, _) => Some(Location::Item(container, key)),
            _ => None,
        })
    }

    fn get(self, store: &mut Store) -> StepResult<Value> {
        match self {
            Location::Place(place) => Ok(store.content(place)),
            Location::Item(dictionary, key) => store.item(dictionary, key),
        }
    }

    fn set(self, store: &mut Store, new: Value) -> StepResult {
        match self {
            Location::Place(place) => drop(store.replace(place, new)),
            Location::Item(dictionary, key) => store.set_item(dictionary, key, Some(new))?,
        }
        Ok(())
    }

    fn exchange(self, store: &mut Store, wanted: Value, new: Value) -> StepResult {
        let old = self.get(store)?;
        self.replace(store, (wanted, old), new)
    }

    /// Unifies the pair and sets the content, unless a read-only view makes the call wait.
    fn replace(self, store: &mut Store, (wanted, old): (Value, Value), new: Value) -> StepResult {
        match store.unify(wanted, old) {
            Err(stop) if matches!(*stop, Stop::Wait(_)) => Err(stop),
            unified => self.set(store, new).and(unified),
        }
    }
}
