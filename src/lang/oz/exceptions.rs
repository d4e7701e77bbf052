//! The exceptions of the form `error(Group(Cause Detail …) debug:unit)`, and what is said about an
//! exception that nothing catches.

use super::domains::{Feature, Shape, ShapeId, Tables, Value};
use super::error::Stop;
use super::store::Store;
use crate::source::Diagnostic;

pub const UNCAUGHT: &str = "uncaught";
pub const NO_MATCH: &str = "no-match";

/// A group, a cause, the kind of error, and a message in which `$1` and `$2` are the details. The
/// first entry that fits, and whose details the exception has, is used.
#[rustfmt::skip]
const CAUSES: &[(&str, &str, &str, &str)] = &[
    ("kernel", "noElse", NO_MATCH, "no pattern matches `$1`, and there is no `else`"),
    ("kernel", "noElse", NO_MATCH, "the condition is false, and there is no `else`; an `if` that gives a value needs one"),
    ("kernel", "type", "type", ""),
    ("kernel", "boolCaseType", "type", ""),
    ("kernel", "arity", "arity", ""),
    ("kernel", ".", "no-field", ""),
    ("kernel", "div0", "division-by-zero", ""),
    ("kernel", "stringNoInt", "type", "`$1` is not the text of an integer"),
    ("kernel", "stringNoFloat", "type", "`$1` is not the text of a float"),
    ("kernel", "array", "no-field", "the index `$2` is outside the bounds of the array"),
    ("kernel", "dict", "no-field", "the dictionary has no key `$2`"),
    ("object", "lookup", "no-method", "there is no method for the message `$2`"),
    ("object", "arityMismatch", "arity", "the fields of the message `$1` do not fit the head of its method"),
    ("object", "@", "no-field", "the object has no attribute `$2`"),
    ("object", "locking", "type", "the object has no lock, since its class lacks `prop locking`"),
    ("object", "conflicts", "class", "two parents define `$1` differently, and the class does not override that"),
    ("object", "final", "class", "a parent of this class has `prop final`"),
    ("object", "inheritanceFromNonClass", "class", "`$1` is not a class, so it cannot be a parent"),
    ("object", "illegalProp", "class", "`$1` holds a property other than `locking`, `final` and `sited`"),
    ("for", "noDefaultValue", NO_MATCH, "the loop ends without a result, and has no `default:`"),
];

impl Store {
    /// `error(group(cause details) debug:unit)`
    pub fn error(&mut self, group: &str, cause: &str, details: &[Value]) -> Value {
        let cause = self.tables.atom(cause).into();
        let inner = self.tuple(group, &[&[cause], details].concat());
        let shape = error_shape(&mut self.tables);
        self.record(shape, [inner, Value::UNIT])
    }

    #[cold]
    pub fn kernel_error(&mut self, cause: &str, details: &[Value]) -> Box<Stop> {
        Box::new(Stop::Raise(self.error("kernel", cause, details)))
    }
}

/// `error(_ debug:_)`
fn error_shape(tables: &mut Tables) -> ShapeId {
    let shape = Shape::new(tables.atom("error"), vec![Feature::Int(1), tables.atom("debug")]);
    tables.intern(shape)
}

/// `failure(debug:_)`
pub fn failure_shape(tables: &mut Tables) -> ShapeId {
    let shape = Shape::new(tables.atom("failure"), vec![tables.atom("debug")]);
    tables.intern(shape)
}

/// The error for an exception that nothing catches.
pub fn describe(exception: Value, store: &mut Store) -> Diagnostic {
    let (failure, error) = (failure_shape(&mut store.tables), error_shape(&mut store.tables));
    let known = match store.deref(exception) {
        Value::Record(shape, _) if shape == failure => Some(("unification", String::new())),
        Value::Record(shape, fields) if shape == error => {
            cause_of(store.deref(store[fields]), store)
        }
        _ => None,
    };
    match known.unwrap_or((UNCAUGHT, String::new())) {
        (kind, message) if message.is_empty() => {
            let exception = store.brief(exception);
            Diagnostic::error(kind, format!("nothing catches the exception `{exception}`"))
        }
        (kind, message) => Diagnostic::error(kind, message),
    }
}

/// The kind and the message for `Group(Cause Detail …)`.
fn cause_of(inner: Value, store: &Store) -> Option<(&'static str, String)> {
    let field = |position| store.field(inner, Feature::Int(position));
    let (Feature::Atom(group), Value::Atom(cause)) = (store.label(inner)?, store.deref(field(1)?))
    else {
        return None;
    };
    let names = (store.tables.symbols.name(group), store.tables.symbols.name(cause));
    CAUSES.iter().filter(|entry| (entry.0, entry.1) == names).find_map(|&(.., kind, template)| {
        let Some((before, rest)) = template.split_once('$') else {
            return Some((kind, template.to_owned()));
        };
        let detail = field(if rest.starts_with('1') { 2 } else { 3 })?;
        Some((kind, format!("{before}{}{}", store.brief(detail), &rest[1..])))
    })
}
