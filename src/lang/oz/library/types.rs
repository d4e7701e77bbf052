//! Primitives that tell what a value is, and whether it is there yet.

use super::{Primitive, function};
use crate::lang::oz::domains::{Chunk, Value};
use crate::lang::oz::error::StepResult;
use crate::lang::oz::store::{Access, Store};

pub const PRIMITIVES: &[Primitive] = &[
    function("IsDet", 1, |store, x| Ok((status(store, x[0]) == "det").into())),
    function("IsFree", 1, |store, x| Ok((status(store, x[0]) == "free").into())),
    function("IsFuture", 1, |store, x| Ok((status(store, x[0]) == "future").into())),
    function("IsFailed", 1, |store, x| Ok((status(store, x[0]) == "failed").into())),
    function("Value.status", 1, |store, x| match status(store, x[0]) {
        "det" => type_atom(store, x[0]).map(|name| store.tuple("det", &[name])),
        other => Ok(store.tables.atom(other).into()),
    }),
    function("IsNeeded", 1, |store, x| {
        store.note(Access::ObserveNeed);
        match store.deref(x[0]) {
            Value::Variable(unbound) => Ok(store.is_needed(unbound).into()),
            _ => Ok(true.into()),
        }
    }),
    function("Value.type", 1, |store, x| type_atom(store, x[0])),
    function("IsInt", 1, |store, x| has_type(store, x[0], "int")),
    function("IsFloat", 1, |store, x| has_type(store, x[0], "float")),
    function("IsAtom", 1, |store, x| has_type(store, x[0], "atom")),
    function("IsName", 1, |store, x| has_type(store, x[0], "name")),
    function("IsCell", 1, |store, x| has_type(store, x[0], "cell")),
    function("IsPort", 1, |store, x| has_type(store, x[0], "port")),
    function("IsProcedure", 1, |store, x| has_type(store, x[0], "procedure")),
    function("IsThread", 1, |store, x| has_type(store, x[0], "thread")),
    function("IsArray", 1, |store, x| has_type(store, x[0], Chunk::Array.name())),
    function("IsDictionary", 1, |store, x| has_type(store, x[0], Chunk::Dictionary.name())),
    function("IsLock", 1, |store, x| has_type(store, x[0], Chunk::Lock.name())),
    function("IsClass", 1, |store, x| has_type(store, x[0], Chunk::Class.name())),
    function("IsObject", 1, |store, x| has_type(store, x[0], Chunk::Object.name())),
    function("Functor.is", 1, |store, x| has_type(store, x[0], Chunk::Functor.name())),
    function("IsChunk", 1, |store, x| {
        store.test(x[0], |v| matches!(v, Value::Chunk(..) | Value::Port(_)))
    }),
    function("IsBool", 1, |store, x| store.test(x[0], |v| v.boolean().is_some())),
    function("ProcedureArity", 1, |store, x| {
        store.read(x[0], "a procedure", |value| match value {
            Value::Procedure(code, _) => Some(Value::Int(store.signature(code).parameters as i64)),
            Value::Primitive(primitive) => Some(Value::Int(primitive.get().arity as i64)),
            _ => None,
        })
    }),
    function("System.eq", 2, |store, x| {
        Ok(store.are_identical(store.observe(x[0]), store.observe(x[1])).into())
    }),
];

fn status(store: &Store, value: Value) -> &'static str {
    store.observe(value);
    match store.deref_to_view(value) {
        Value::Variable(view) if store.is_view(view) => "future",
        Value::Variable(_) => "free",
        Value::Failed(_) => "failed",
        _ => "det",
    }
}

fn type_name(store: &Store, value: Value) -> StepResult<&'static str> {
    Ok(match store.need(value)? {
        Value::Int(_) | Value::Big(_) => "int",
        Value::Float(_) => "float",
        Value::Atom(_) => "atom",
        Value::Name(_) => "name",
        Value::Record(shape, _) if store.tables.shape(shape).is_tuple() => "tuple",
        Value::Record(..) => "record",
        Value::Procedure(..) | Value::Primitive(_) => "procedure",
        Value::Cell(_) => "cell",
        Value::Port(_) => "port",
        Value::Chunk(kind, _) => kind.name(),
        Value::Thread(_) => "thread",
        Value::Failed(_) | Value::Variable(_) | Value::Unbound(_) | Value::View(_) => "variable",
    })
}

fn type_atom(store: &mut Store, value: Value) -> StepResult<Value> {
    let name = type_name(store, value)?;
    Ok(store.tables.atom(name).into())
}

fn has_type(store: &Store, value: Value, name: &str) -> StepResult<Value> {
    Ok((type_name(store, value)? == name).into())
}
