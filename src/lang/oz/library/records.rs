//! Primitives on records.

use indexmap::IndexMap;

use super::{Primitive, function};
use crate::lang::oz::domains::{Feature, Shape, Value};
use crate::lang::oz::error::{Fault, StepResult};
use crate::lang::oz::store::Store;

pub const PRIMITIVES: &[Primitive] = &[
    function("IsRecord", 1, |store, x| store.test(x[0], |value| store.label(value).is_some())),
    function("IsTuple", 1, |store, x| {
        store.test(x[0], |value| match value {
            Value::Record(shape, _) => store.tables.shape(shape).is_tuple(),
            other => other.literal().is_some(),
        })
    }),
    function("Label", 1, |store, x| Ok(store.read_shape(x[0])?.label.into())),
    function("Width", 1, |store, x| Ok(Value::Int(store.read_shape(x[0])?.width as i64))),
    function("Arity", 1, |store, x| {
        let shape = store.read_shape(x[0])?;
        store.list(shape.features().map(Value::from))
    }),
    function("HasFeature", 2, |store, x| Ok(field(store, x[0], x[1])?.is_some().into())),
    function("CondSelect", 3, |store, x| Ok(field(store, x[0], x[1])?.unwrap_or(x[2]))),
    function("MakeTuple", 2, make_tuple),
    function("MakeRecord", 2, make_record),
    function("Adjoin", 2, |store, x| {
        let (old, new) = (fields(store, x[0])?, fields(store, x[1])?);
        adjoined(store, store.read_shape(x[1])?.label, old, new)
    }),
    function("AdjoinAt", 3, adjoin_at),
];

/// The field of a record or a chunk, if it has the feature.
fn field(store: &Store, container: Value, feature: Value) -> StepResult<Option<Value>> {
    match store.need(container)? {
        Value::Chunk(kind, start) => store.chunk_field(kind, start, feature),
        record @ Value::Record(..) => Ok(store.field(record, store.read_feature(feature)?)),
        other => store.read_shape(other).and(store.read_feature(feature)).map(|_| None),
    }
}

fn fields(store: &Store, record: Value) -> StepResult<Vec<(Feature, Value)>> {
    let shape = store.read_shape(record)?;
    Ok(shape.features().zip(store.parts(store.deref(record)).iter().copied()).collect())
}

fn make_tuple(store: &mut Store, arguments: &[Value]) -> StepResult<Value> {
    let label = store.read_literal(arguments[0])?;
    let width = usize::try_from(store.read_small(arguments[1])?)
        .map_err(|_| store.wrong_type("a width that is not negative", arguments[1]))?;
    store.reserve(width.saturating_mul(2))?;
    let fields: Vec<_> = (0..width).map(|_| store.new_variable()).collect();
    Ok(store.record_of(Shape::tuple(label, width), fields))
}

fn make_record(store: &mut Store, arguments: &[Value]) -> StepResult<Value> {
    let label = store.read_literal(arguments[0])?;
    let mut fields = Vec::new();
    for feature in store.read_list(arguments[1])? {
        fields.push((store.read_feature(feature)?, store.new_variable()));
    }
    build(store, label, fields)
}

fn adjoin_at(store: &mut Store, arguments: &[Value]) -> StepResult<Value> {
    let label = store.read_shape(arguments[0])?.label;
    let (mut fields, feature) = (fields(store, arguments[0])?, store.read_feature(arguments[1])?);
    fields.retain(|field| field.0 != feature);
    fields.push((feature, arguments[2]));
    build(store, label, fields)
}

/// The new fields win where a feature is among both.
fn adjoined(
    store: &mut Store,
    label: Feature,
    old: Vec<(Feature, Value)>,
    new: Vec<(Feature, Value)>,
) -> StepResult<Value> {
    let fields: IndexMap<Feature, Value> = old.into_iter().chain(new).collect();
    build(store, label, fields.into_iter().collect())
}

fn build(
    store: &mut Store,
    label: Feature,
    mut fields: Vec<(Feature, Value)>,
) -> StepResult<Value> {
    store.reserve(2 * fields.len())?;
    let shape = store.tables.arrange(label, &mut fields).map_err(|twice| {
        Fault::Type
            .because(format!("a record cannot have the feature `{}` twice", store.spell(twice)))
    })?;
    Ok(store.record_of(shape, fields.into_iter().map(|field| field.1)))
}
