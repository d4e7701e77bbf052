//! Primitives on characters, strings and virtual strings.

use super::arguments::character;
use super::{Primitive, function, procedure};
use crate::lang::oz::domains::{CONS, Feature, HASH, NIL, Value};
use crate::lang::oz::error::StepResult;
use crate::lang::oz::read::literals;
use crate::lang::oz::spelling;
use crate::lang::oz::store::Store;
use crate::lang::oz::world::World;
use crate::limits::Exceeded;

pub const PRIMITIVES: &[Primitive] = &[
    procedure("System.showInfo", 1, |world, x| show_info(world, x[0], "\n")),
    procedure("System.printInfo", 1, |world, x| show_info(world, x[0], "")),
    function("VirtualString.toString", 1, |store, x| {
        let text = virtual_string(store, x[0])?;
        store.string(&text)
    }),
    function("Value.toVirtualString", 3, |store, x| {
        let text = store.show(x[0])?;
        store.string(&text)
    }),
    function("IntToString", 1, |store, x| {
        store.string(&spelling::integer(store.read_integer(x[0])?))
    }),
    function("FloatToString", 1, |store, x| {
        store.string(&spelling::float(store.read_float(x[0])?))
    }),
    function("AtomToString", 1, |store, x| {
        let text = store.read(x[0], "an atom", |value| match value {
            Value::Atom(atom) => Some(store.tables.symbols.name(atom).to_owned()),
            _ => None,
        })?;
        store.string(&text)
    }),
    function("StringToAtom", 1, |store, x| {
        let text = store.read_string(x[0])?;
        store.budget.reserve(text.len())?;
        Ok(store.tables.atom(&text).into())
    }),
    function("StringToInt", 1, |store, x| {
        parse_integer(store, x[0])?.ok_or_else(|| store.kernel_error("stringNoInt", &x[..1]))
    }),
    function("StringToFloat", 1, |store, x| {
        // As C's `strtod`, which skips spaces at the start and reads no text as zero.
        let text = virtual_string(store, x[0])?.replace('~', "-");
        let number = if text.is_empty() { Ok(0.0) } else { text.trim_start().parse() };
        number.map(Value::Float).map_err(|_| store.kernel_error("stringNoFloat", &x[..1]))
    }),
    function("IsChar", 1, |store, x| store.test(x[0], |value| character(value).is_some())),
];

fn show_info(world: &mut World, value: Value, ending: &str) -> StepResult {
    let text = virtual_string(&mut world.store, value)? + ending;
    world.write(&text)
}

fn virtual_string(store: &mut Store, whole: Value) -> StepResult<String> {
    let mut text = String::new();
    let mut waiting = vec![whole];
    let mut visited = 0_usize;
    while let Some(part) = waiting.pop() {
        let before = text.len();
        match store.need(part)? {
            Value::Atom(NIL | HASH) => {}
            Value::Atom(atom) => text.push_str(store.tables.symbols.name(atom)),
            string @ Value::Record(CONS, _) => text.push_str(&store.read_string(string)?),
            number @ (Value::Int(_) | Value::Big(_) | Value::Float(_)) => {
                text.push_str(&store.show(number)?.replace('~', "-"));
            }
            tuple @ Value::Record(shape, _)
                if store.label(tuple) == Some(Feature::Atom(HASH))
                    && store.tables.shape(shape).is_tuple() =>
            {
                waiting.extend(store.parts(tuple).iter().rev());
            }
            other => return Err(store.wrong_type("a virtual string", other)),
        }
        // Shared or cyclic parts can go on for ever, even without adding any text.
        visited += size_of::<Value>();
        if visited > store.budget.limits().memory_bytes {
            return Err(Exceeded::Memory(store.budget.limits().memory_bytes).into());
        }
        store.budget.reserve(text.len() - before + size_of::<Value>())?;
    }
    Ok(text)
}

fn parse_integer(store: &mut Store, string: Value) -> StepResult<Option<Value>> {
    let text = virtual_string(store, string)?.replace('-', "~");
    let (negative, radix, digits) = literals::integer_parts(&text);
    if digits.len() > store.budget.limits().digits {
        return Err(Exceeded::Digits(store.budget.limits().digits).into());
    }
    Ok(literals::integer(negative, radix, digits).map(|number| store.constant(&number)))
}
