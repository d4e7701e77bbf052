//! What a submission's value means, whatever its representation.

use std::collections::{BTreeMap, BTreeSet};

use super::code::words::{ENVIRONMENT, STORE, has_part};
use super::code::{Code, Datum, Structure};
use crate::grade::adapters::value::Value;
use crate::limits::deep;

const FUNCTION: &str = "clos proc fun lambda lam. thunk meth metod cont cierre clausura chiusura";
const OBJECT: &str = "obj ogget instan part.";
const CLASS: &str = "class clase";
const LOCATION: &str = "ref loc box addr pointer cell celda";
const PAIR: &str = "pair cons. cell node link list par. nodo celda coppia";
const EMPTY: &str = "nul nil empty vaci vuot end. list";
const WITH_STORE: &str = "res. result answer";

/// How the evaluator's result holds the value. The programs of the course show which it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packing {
    Plain,
    /// A list that begins with a symbol stands for a structure, as `(num 7)` does.
    Tagged,
    /// It is the first of a list, before a store or an environment.
    First,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Opaque(&'static str),
    WithStore,
    /// A constructor of the course's language, which has the same name in every submission.
    Syntax,
    Other,
}

pub struct Values {
    kinds: BTreeMap<String, Kind>,
}

/// A procedure, an object or a location, whose fields the interpreter may choose freely.
fn opaque_kind(structure: &Structure) -> Option<&'static str> {
    let has_field = |words| {
        structure.fields.iter().any(|field| {
            let predicate = field.predicate.iter().flat_map(Datum::symbols);
            predicate.chain([field.name.as_str()]).any(|name| has_part(name, words))
        })
    };
    match kind_by_name(&structure.name, structure.fields.len()) {
        None if holds_store(structure) => None,
        None if has_field(ENVIRONMENT) || has_field("body cuerpo corpo") => Some("function"),
        None if has_field("loc. location reference") => Some("location"),
        named => named,
    }
}

fn kind_by_name(name: &str, fields: usize) -> Option<&'static str> {
    let kinds =
        [(FUNCTION, "function"), (OBJECT, "object"), (CLASS, "class"), (LOCATION, "location")];
    let is_pair = fields == 2 && has_part(name, PAIR);
    kinds.iter().find(|(words, _)| has_part(name, words) && !is_pair).map(|(_, kind)| *kind)
}

fn holds_store(structure: &Structure) -> bool {
    let [first, second] = &structure.fields[..] else { return false };
    let is_state = has_part(&second.name, STORE) || has_part(&second.name, ENVIRONMENT);
    has_part(&structure.name, WITH_STORE) || (is_state && has_part(&first.name, "v. val res"))
}

impl Values {
    /// `syntax` are the constructors of the course's language.
    pub fn new(code: &Code, syntax: &BTreeSet<&str>) -> Values {
        let kind = |structure: &Structure| match opaque_kind(structure) {
            Some("function") => Kind::Opaque("function"),
            _ if syntax.contains(&*structure.constructor) => Kind::Syntax,
            Some(kind) => Kind::Opaque(kind),
            None if holds_store(structure) => Kind::WithStore,
            None => Kind::Other,
        };
        let kinds = code.structures.iter().map(|it| (it.name.clone(), kind(it))).collect();
        Values { kinds }
    }

    pub fn is_structure(&self, name: &str) -> bool {
        self.kinds.contains_key(name)
    }

    /// The structures that the driver need not look into.
    pub fn opaque(&self) -> Datum {
        let opaque = self.kinds.iter().filter(|(_, kind)| matches!(kind, Kind::Opaque(_)));
        Datum::List(opaque.map(|(name, _)| Datum::named(name)).collect())
    }

    /// Reads what the driver wrote for a result. A symbol becomes `Data` without fields.
    pub fn read(&self, result: &Datum, packing: Packing) -> Value {
        match (packing, result.head(), result.after(1).first()) {
            (Packing::First, Some("list" | "dotted"), Some(first)) => self.value(first, packing),
            _ => self.value(result, packing),
        }
    }

    fn value(&self, datum: &Datum, packing: Packing) -> Value {
        let all = |items: &[Datum]| {
            items.iter().map(|it| deep(|| self.value(it, packing))).collect::<Vec<_>>()
        };
        match (datum, datum.head().unwrap_or_default(), datum.after(1)) {
            (Datum::Number(text), ..) if text.contains(['.', 'e']) => {
                text.parse().map_or_else(|_| Value::Integer(text.clone()), Value::Float)
            }
            (Datum::Number(digits), ..) => Value::Integer(digits.clone()),
            (Datum::Boolean(truth), ..) => Value::Boolean(*truth),
            // SLLGEN leaves the quotes in a string's token.
            (Datum::String(text), ..) => Value::Text(text.replace('"', "")),
            (Datum::Char(letter), ..) => Value::Text(letter.to_string()),
            (Datum::Symbol(name), ..) => Value::Data(name.clone(), Vec::new()),
            (_, "list" | "dotted", [Datum::Symbol(tag), fields @ ..])
                if packing == Packing::Tagged =>
            {
                self.structure(tag, all(fields))
            }
            (_, "list", items) => Value::List(all(items)),
            // A longer chain would be too deep a value to print.
            (_, "dotted", items) if items.len() <= 100 => all(items)
                .into_iter()
                .rev()
                .reduce(|tail, head| pair(head, tail))
                .unwrap_or(Value::Unit),
            (_, "hash", entries) => {
                let mut entries = all(entries);
                entries.sort_by_cached_key(Value::to_string);
                Value::List(entries)
            }
            (_, "struct" | "opaque", [Datum::Symbol(name), fields @ ..])
                if datum.head() == Some("struct") || self.kinds.contains_key(name) =>
            {
                self.structure(name, all(fields))
            }
            (_, "void", _) => Value::Unit,
            (_, "procedure", _) => Value::Function,
            (_, "box", _) => Value::Opaque("location".to_owned()),
            _ => Value::Opaque("value".to_owned()),
        }
    }

    fn structure(&self, name: &str, mut fields: Vec<Value>) -> Value {
        let by_name = || kind_by_name(name, fields.len()).map_or(Kind::Other, Kind::Opaque);
        let kind = self.kinds.get(name).copied().unwrap_or_else(by_name);
        let is_tag = |inner: &Value| !matches!(inner, Value::Data(_, inner) if !inner.is_empty());
        match (kind, &fields[..]) {
            (Kind::Opaque("function"), _) => Value::Function,
            (Kind::Opaque(kind), _) => Value::Opaque(kind.to_owned()),
            (Kind::WithStore, [_, _]) => fields.swap_remove(0),
            (Kind::Syntax, [Value::Data(..)]) => Value::Data(name.to_owned(), fields),
            (_, [inner]) if is_tag(inner) || has_part(name, PAIR) => fields.swap_remove(0),
            (Kind::Syntax, _) => Value::Data(name.to_owned(), fields),
            (_, [head, tail]) if has_part(name, PAIR) => pair(head.clone(), tail.clone()),
            (_, []) if has_part(name, EMPTY) => Value::List(Vec::new()),
            (_, []) if has_part(name, "void unit ok.") => Value::Unit,
            (_, []) if has_part(name, "true verdad vero") => Value::Boolean(true),
            (_, []) if has_part(name, "false falso") => Value::Boolean(false),
            _ => Value::Data(name.to_owned(), fields),
        }
    }
}

/// The name of a pair whose second part is no list.
pub const IMPROPER: &str = "pair";

fn pair(head: Value, tail: Value) -> Value {
    match tail {
        Value::List(mut items) => {
            items.insert(0, head);
            Value::List(items)
        }
        other => Value::Data(IMPROPER.to_owned(), vec![head, other]),
    }
}

/// The value as a built-in language prints it, with its words for true, false and no value.
pub fn as_built_in(value: &Value, words: [&str; 3]) -> String {
    let text = |value| deep(|| as_built_in(value, words));
    match value {
        Value::Integer(digits) => digits.clone(),
        Value::Float(number) => format!("{number:?}"),
        Value::Boolean(truth) => words[usize::from(!truth)].to_owned(),
        Value::Unit if words[2].is_empty() => "void".to_owned(),
        Value::Unit => words[2].to_owned(),
        Value::Text(string) => format!("\"{string}\""),
        Value::Function => "#<procedure>".to_owned(),
        Value::List(items) => format!("({})", items.iter().map(text).collect::<Vec<_>>().join(" ")),
        Value::Data(name, fields) => match &fields[..] {
            [] => name.clone(),
            [head, tail] if name == IMPROPER => match text(tail) {
                pair if pair.starts_with('(') => format!("({} {}", text(head), &pair[1..]),
                last => format!("({} . {last})", text(head)),
            },
            _ => format!("#<{name}>"),
        },
        Value::Opaque(kind) => format!("#<{kind}>"),
    }
}

/// The names of the structures in a value that were not understood as anything simpler.
pub fn structures_in(value: &Value) -> Vec<&str> {
    let (mut names, mut waiting) = (Vec::new(), vec![value]);
    while let Some(next) = waiting.pop() {
        if let Value::List(parts) | Value::Data(_, parts) = next {
            waiting.extend(parts);
        }
        if let Value::Data(name, _) = next {
            names.push(name.as_str());
        }
    }
    names
}
