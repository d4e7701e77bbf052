//! Primitives for output, waiting, cells and ports.

use super::{Primitive, function, procedure};
use crate::lang::oz::domains::{CONS, Value};
use crate::lang::oz::error::{StepResult, Stop};
use crate::lang::oz::store::Store;
use crate::lang::oz::world::World;

pub const PRIMITIVES: &[Primitive] = &[
    procedure("Browse", 1, |world, x| world.browse(x[0])),
    procedure("Inspect", 1, |world, x| world.browse(x[0])),
    procedure("Show", 1, |world, x| show(world, x[0], "\n")),
    procedure("Print", 1, |world, x| show(world, x[0], "")),
    procedure("Wait", 1, |world, x| world.store.need(x[0]).map(drop)),
    procedure("WaitOr", 2, |world, x| first_determined(&world.store, x).map(drop)),
    function("Record.waitOr", 1, |store, x| {
        let shape = store.read_shape(x[0])?;
        match store.parts(store.deref(x[0])) {
            [] => Err(store.wrong_type("a record with a field", x[0])),
            fields => Ok(shape.feature(first_determined(store, fields)?).into()),
        }
    }),
    procedure("WaitNeeded", 1, |world, x| match world.store.deref(x[0]) {
        Value::Variable(unbound) if !world.store.is_needed(unbound) => {
            stop(Stop::WaitForNeed(unbound))
        }
        _ => Ok(()),
    }),
    procedure("Value.makeNeeded", 1, |world, x| {
        if let Value::Variable(unbound) = world.store.deref(x[0]) {
            world.store.make_needed(unbound);
        }
        Ok(())
    }),
    procedure("Delay", 1, |world, x| {
        stop(Stop::Sleep(world.store.read_small(x[0])?.max(0) as u64))
    }),
    procedure("Application.exit", 1, |world, x| stop(Stop::Exit(world.store.read_small(x[0])?))),
    procedure("NoMatch", 1, |world, x| Err(world.store.kernel_error("noElse", x))),
    procedure("NoElse", 0, |world, x| Err(world.store.kernel_error("noElse", x))),
    function("NewName", 0, |store, _| Ok(store.new_name())),
    function("Value.!!", 1, |store, x| Ok(store.view(x[0]))),
    function("Value.failed", 1, |store, x| Ok(Value::Failed(store.push(x[0])))),
    function("NewPort", 1, |store, x| Ok(Value::Port(store.push(x[0])))),
    procedure("Send", 2, send),
];

fn stop(stop: Stop) -> StepResult {
    Err(Box::new(stop))
}

fn show(world: &mut World, value: Value, ending: &str) -> StepResult {
    let text = world.store.show(value)?;
    world.write(&text)?;
    world.write(ending)
}

/// The position of the first value that is not an unbound variable.
fn first_determined(store: &Store, values: &[Value]) -> StepResult<usize> {
    let mut unbound = Vec::new();
    for &value in values {
        let Value::Variable(variable) = store.observe(value) else { return Ok(unbound.len()) };
        unbound.push(variable);
    }
    Err(Box::new(Stop::WaitForChange(unbound)))
}

fn send(World { store, .. }: &mut World, arguments: &[Value]) -> StepResult {
    let end = store.read(arguments[0], "a port", |value| match value {
        Value::Port(end) => Some(end),
        _ => None,
    })?;
    let tail = store.new_variable();
    let extended = store.record(CONS, [arguments[1], tail]);
    let stream = store.replace(end, tail);
    let sent = store.unify(stream, extended);
    if sent.as_ref().is_err_and(|stop| matches!(**stop, Stop::Wait(_))) {
        // The stream is a read-only view, and this call will be made again.
        store[end] = stream;
    }
    sent
}
