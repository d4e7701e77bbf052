//! Primitives for output, waiting, cells and ports, and the type tests.

use super::{Primitive, function, procedure};
use crate::lang::oz::domains::{CONS, Value};
use crate::lang::oz::error::{Acted, Stop};
use crate::lang::oz::store::Store;
use crate::lang::oz::world::World;

pub const PRIMITIVES: &[Primitive] = &[
    procedure("Browse", 1, |world, x| world.browse(x[0])),
    procedure("Inspect", 1, |world, x| world.browse(x[0])),
    procedure("Show", 1, |world, x| show(world, x[0], "\n")),
    procedure("Print", 1, |world, x| show(world, x[0], "")),
    procedure("Wait", 1, |world, x| world.store.need(x[0]).map(drop)),
    procedure("WaitOr", 2, wait_or),
    procedure("WaitNeeded", 1, |world, x| match world.store.deref(x[0]) {
        Value::Variable(unbound) if !world.store.is_needed(unbound) => {
            stop(Stop::WaitForNeed(unbound))
        }
        _ => Ok(()),
    }),
    procedure("Delay", 1, |world, x| {
        stop(Stop::Sleep(world.store.read_small(x[0])?.max(0) as u64))
    }),
    procedure("Application.exit", 1, |world, x| stop(Stop::Exit(world.store.read_small(x[0])?))),
    function("NewName", 0, |store, _| Ok(store.new_name())),
    function("NewCell", 1, |store, x| Ok(Value::Cell(store.push(x[0])))),
    function("Access", 1, |store, x| Ok(store[store.read_cell(x[0])?])),
    procedure("Assign", 2, |world, x| swap(&mut world.store, x[0], x[1]).map(drop)),
    procedure("Exchange", 3, |world, x| {
        let old = swap(&mut world.store, x[0], x[2])?;
        world.store.unify(x[1], old)
    }),
    function("NewPort", 1, |store, x| Ok(Value::Port(store.push(x[0])))),
    procedure("Send", 2, send),
    function("IsDet", 1, |store, x| Ok((!is_free(store, x[0])).into())),
    function("IsFree", 1, |store, x| Ok(is_free(store, x[0]).into())),
    function("IsNeeded", 1, |store, x| match store.deref(x[0]) {
        Value::Variable(unbound) => Ok(store.is_needed(unbound).into()),
        _ => Ok(true.into()),
    }),
    function("IsInt", 1, |store, x| {
        store.test(x[0], |v| matches!(v, Value::Int(_) | Value::Big(_)))
    }),
    function("IsFloat", 1, |store, x| store.test(x[0], |v| matches!(v, Value::Float(_)))),
    function("IsAtom", 1, |store, x| store.test(x[0], |v| matches!(v, Value::Atom(_)))),
    function("IsName", 1, |store, x| store.test(x[0], |v| matches!(v, Value::Name(_)))),
    function("IsBool", 1, |store, x| store.test(x[0], |v| v.boolean().is_some())),
    function("IsCell", 1, |store, x| store.test(x[0], |v| matches!(v, Value::Cell(_)))),
    function("IsPort", 1, |store, x| store.test(x[0], |v| matches!(v, Value::Port(_)))),
    function("IsProcedure", 1, |store, x| store.test(x[0], |v| arity(store, v).is_some())),
    function("ProcedureArity", 1, |store, x| store.read(x[0], "a procedure", |v| arity(store, v))),
];

fn stop(stop: Stop) -> Acted {
    Err(Box::new(stop))
}

fn show(world: &mut World, value: Value, ending: &str) -> Acted {
    let text = world.store.show(value)?;
    world.write(&text)?;
    world.write(ending)
}

fn wait_or(world: &mut World, arguments: &[Value]) -> Acted {
    match [arguments[0], arguments[1]].map(|value| world.store.deref(value)) {
        [Value::Variable(one), Value::Variable(other)] => {
            stop(Stop::WaitForChange(vec![one, other]))
        }
        _ => Ok(()),
    }
}

/// Gives a cell a new content, and gives back the old.
fn swap(store: &mut Store, cell: Value, new: Value) -> Acted<Value> {
    let content = store.read_cell(cell)?;
    Ok(std::mem::replace(&mut store[content], new))
}

fn send(World { store, .. }: &mut World, arguments: &[Value]) -> Acted {
    let end = store.read(arguments[0], "a port", |value| match value {
        Value::Port(end) => Some(end),
        _ => None,
    })?;
    let tail = store.new_variable();
    let extended = store.record(CONS, [arguments[1], tail]);
    let stream = std::mem::replace(&mut store[end], tail);
    store.unify(stream, extended)
}

fn is_free(store: &Store, value: Value) -> bool {
    matches!(store.deref(value), Value::Variable(_))
}

fn arity(store: &Store, value: Value) -> Option<Value> {
    match value {
        Value::Procedure(code, _) => Some(Value::Int(store.signature(code).parameters as i64)),
        Value::Primitive(primitive) => Some(Value::Int(primitive.get().arity as i64)),
        _ => None,
    }
}
