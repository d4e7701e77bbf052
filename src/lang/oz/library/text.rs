//! Primitives on characters, strings and virtual strings.

use super::arguments::character;
use super::{Primitive, function, procedure};
use crate::lang::oz::domains::{CONS, Feature, HASH, NIL, Value};
use crate::lang::oz::error::Acted;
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
        parse_integer(store, x[0])?.ok_or_else(|| store.wrong_type("the text of an integer", x[0]))
    }),
    function("String.isInt", 1, |store, x| Ok(parse_integer(store, x[0])?.is_some().into())),
    function("StringToFloat", 1, |store, x| {
        let number = literals::float(&signed(store, x[0])?);
        number.map(Value::Float).ok_or_else(|| store.wrong_type("the text of a float", x[0]))
    }),
    function("String.isFloat", 1, |store, x| {
        Ok(literals::float(&signed(store, x[0])?).is_some().into())
    }),
    function("IsChar", 1, |store, x| store.test(x[0], |value| character(value).is_some())),
    function("Char.isLower", 1, |store, x| class(store, x, char::is_lowercase)),
    function("Char.isUpper", 1, |store, x| class(store, x, char::is_uppercase)),
    function("Char.isDigit", 1, |store, x| class(store, x, |c| c.is_ascii_digit())),
    function("Char.isAlpha", 1, |store, x| class(store, x, char::is_alphabetic)),
    function("Char.isAlNum", 1, |store, x| class(store, x, char::is_alphanumeric)),
    function("Char.isSpace", 1, |store, x| class(store, x, char::is_whitespace)),
    function("Char.isPunct", 1, |store, x| class(store, x, |c| c.is_ascii_punctuation())),
    function("Char.toLower", 1, |store, x| recased(store, x, char::to_lowercase)),
    function("Char.toUpper", 1, |store, x| recased(store, x, char::to_uppercase)),
];

fn show_info(world: &mut World, value: Value, ending: &str) -> Acted {
    let text = virtual_string(&mut world.store, value)? + ending;
    world.write(&text)
}

fn virtual_string(store: &mut Store, whole: Value) -> Acted<String> {
    let mut text = String::new();
    let mut waiting = vec![whole];
    let mut visited = 0_usize;
    while let Some(part) = waiting.pop() {
        let before = text.len();
        match store.need(part)? {
            Value::Atom(NIL) => {}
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

/// A string that should be a number, where either sign will do.
fn signed(store: &Store, string: Value) -> Acted<String> {
    Ok(store.read_string(string)?.replace('-', "~"))
}

fn parse_integer(store: &mut Store, string: Value) -> Acted<Option<Value>> {
    let text = signed(store, string)?;
    let (negative, radix, digits) = literals::integer_parts(&text);
    if digits.len() > store.budget.limits().digits {
        return Err(Exceeded::Digits(store.budget.limits().digits).into());
    }
    Ok(literals::integer(negative, radix, digits).map(|number| store.constant(&number)))
}

fn class(store: &Store, arguments: &[Value], test: fn(char) -> bool) -> Acted<Value> {
    Ok(test(store.read(arguments[0], "a character", character)?).into())
}

fn recased<C: ExactSizeIterator<Item = char>>(
    store: &Store,
    arguments: &[Value],
    change: fn(char) -> C,
) -> Acted<Value> {
    let original = store.read(arguments[0], "a character", character)?;
    let single =
        Some(change(original)).filter(|changed| changed.len() == 1).and_then(|mut one| one.next());
    Ok(Value::Int(single.unwrap_or(original) as i64))
}
