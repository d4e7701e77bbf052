//! Why a statement does not simply complete, and what is said if nothing deals with that.

use super::domains::{Address, Feature, Shape, ShapeId, Tables, Value};
use super::kernel::{CAUGHT, Ident, Kernel, Origin, Statement, StatementId};
use super::rules::Rule;
use super::spelling;
use super::store::Store;
use crate::limits::Exceeded;
use crate::source::{Diagnostic, Span, counted};

pub const UNBOUND: &str = "unbound";
pub const UNSUPPORTED: &str = "unsupported";
const UNCAUGHT: &str = "uncaught";
/// The cause in the exception for a missing `else`.
pub const NO_ELSE: &str = "noElse";

/// The stop is boxed so that the usual result stays small.
pub type Acted<T = ()> = Result<T, Box<Stop>>;

#[derive(Debug)]
pub enum Stop {
    /// The statement must be tried again when this variable is bound.
    Wait(Address),
    /// The same, when one of these is bound or merged with another.
    WaitForChange(Vec<Address>),
    /// The same, when this variable is needed.
    WaitForNeed(Address),
    /// The statement is done, and its thread goes on after so many milliseconds.
    Sleep(u64),
    Exit(i64),
    Raise(Value),
    /// An error of the language, which is raised as an exception.
    Fault(Fault, Diagnostic),
    Limit(Exceeded),
}

impl From<Exceeded> for Box<Stop> {
    #[cold]
    fn from(exceeded: Exceeded) -> Self {
        Box::new(Stop::Limit(exceeded))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Unification,
    Type,
    Condition,
    Arity,
    NoMatch,
    NoField,
    DivisionByZero,
}

impl Fault {
    /// Those raised as `error(kernel(Cause …) debug:unit)`, with their causes.
    const CAUSES: [(Fault, &str); 6] = [
        (Fault::Type, "type"),
        (Fault::Condition, "boolCaseType"),
        (Fault::Arity, "arity"),
        (Fault::NoMatch, NO_ELSE),
        (Fault::NoField, "."),
        (Fault::DivisionByZero, "div0"),
    ];

    pub fn kind(self) -> &'static str {
        match self {
            Fault::Unification => "unification",
            Fault::Type | Fault::Condition => "type",
            Fault::Arity => "arity",
            Fault::NoMatch => "no-match",
            Fault::NoField => "no-field",
            Fault::DivisionByZero => "division-by-zero",
        }
    }

    #[cold]
    pub fn with_hint(
        self,
        message: impl Into<String>,
        hint: Option<impl Into<String>>,
    ) -> Box<Stop> {
        Box::new(Stop::Fault(self, Diagnostic::error(self.kind(), message).maybe_hint(hint)))
    }

    pub fn because(self, message: impl Into<String>) -> Box<Stop> {
        self.with_hint(message, None::<String>)
    }

    fn exception(self, store: &mut Store) -> Value {
        let Some((_, cause)) = Self::CAUSES.iter().find(|(fault, _)| *fault == self) else {
            let shape = failure_shape(&mut store.tables);
            return store.record(shape, [Value::UNIT]);
        };
        let (cause, kernel) = (store.tables.atom(cause), store.tables.atom("kernel"));
        let cause = store.record_of(Shape::tuple(kernel, 1), [cause.into()]);
        let shape = error_shape(&mut store.tables);
        store.record(shape, [cause, Value::UNIT])
    }

    /// The fault that an exception stands for, with the value at fault if it names one.
    fn of(exception: Value, store: &mut Store) -> Option<(Fault, Option<Value>)> {
        let Value::Record(shape, fields) = store.deref(exception) else { return None };
        if shape == failure_shape(&mut store.tables) {
            return Some((Fault::Unification, None));
        }
        let is_error = shape == error_shape(&mut store.tables);
        let cause = Some(store.deref(store[fields])).filter(|_| is_error)?;
        let Value::Atom(name) = store.deref(store.field(cause, Feature::Int(1))?) else {
            return None;
        };
        let (fault, _) =
            Self::CAUSES.iter().find(|(_, cause)| *cause == store.tables.symbols.name(name))?;
        Some((*fault, store.field(cause, Feature::Int(2))))
    }
}

/// `error(_ debug:_)`
pub fn error_shape(tables: &mut Tables) -> ShapeId {
    let shape = Shape::new(tables.atom("error"), vec![Feature::Int(1), tables.atom("debug")]);
    tables.intern(shape)
}

/// `failure(debug:_)`
fn failure_shape(tables: &mut Tables) -> ShapeId {
    let shape = Shape::new(tables.atom("failure"), vec![tables.atom("debug")]);
    tables.intern(shape)
}

pub fn unsupported(span: Span, features: &str) -> Diagnostic {
    Diagnostic::error(UNSUPPORTED, format!("{features} are unsupported in Denota's Oz"))
        .at(span)
        .hint("it has the kernel language, functions, loops, threads, laziness, exceptions, cells and ports")
}

pub fn exit_note(status: i64) -> Option<Diagnostic> {
    (status != 0).then(|| Diagnostic::note(format!("the program exits with status {status}")))
}

impl Store {
    #[cold]
    pub fn wrong_type(&self, wanted: &str, found: Value) -> Box<Stop> {
        Fault::Type.because(format!("expected {wanted}, found `{}`", self.brief(found)))
    }

    #[cold]
    pub fn not_a_condition(&self, found: Value) -> Box<Stop> {
        Fault::Condition.because(format!("the condition is `{}`, not a boolean", self.brief(found)))
    }

    #[cold]
    pub fn wrong_arity(&self, procedure: Value, wanted: usize, given: usize) -> Box<Stop> {
        let hint = (wanted.abs_diff(given) == 1).then_some(
            "a function's result counts as an argument, which a call gets where it is an expression",
        );
        let (procedure, wanted) = (self.brief(procedure), counted(wanted, "argument"));
        Fault::Arity.with_hint(format!("`{procedure}` takes {wanted}, but is given {given}"), hint)
    }
}

/// A statement, and the program's own statement on whose behalf it runs.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub statement: StatementId,
    /// The same statement, unless that is the library's.
    pub cause: StatementId,
}

impl Site {
    pub fn at_limit(self, limit: Exceeded, kernel: &Kernel) -> Diagnostic {
        kernel.span(self.cause).into_iter().fold(limit.into(), Diagnostic::at)
    }

    fn locate(self, error: Diagnostic, kernel: &Kernel) -> Diagnostic {
        let error = match kernel.span(self.cause) {
            Some(span) => error.at(span),
            None => error,
        };
        let inside = (self.statement != self.cause)
            .then_some("this happened inside the library procedure; check the call's arguments");
        error.maybe_hint(inside)
    }

    /// The warning that a main thread waits for ever, for the variable of this identifier.
    pub fn suspension(self, waited: Option<Ident>, kernel: &Kernel) -> Diagnostic {
        let statement = match &kernel[self.cause] {
            Statement::If(..) => "this `if`".to_owned(),
            Statement::Case(..) => "this `case`".to_owned(),
            Statement::Operate(_, operator, ..) => format!("this `{}`", operator.spelling()),
            Statement::Negate(..) => "this `~`".to_owned(),
            _ => "this call".to_owned(),
        };
        let name = waited.and_then(|ident| kernel.written(ident));
        let variable = name.map_or("a variable".to_owned(), |name| {
            format!("`{}`", spelling::identifier(kernel.tables.symbols.name(name)))
        });
        let message = format!("suspended: {statement} waits for {variable}, which nothing binds");
        let warning =
            self.locate(Diagnostic::warning(message), kernel).in_rule(Rule::Suspend.name());
        match waited.and_then(|ident| kernel[ident].span) {
            Some(span) if name.is_some() => warning.label(span, "introduced here"),
            Some(span) => warning.label(span, "the value of this is unbound"),
            None => warning,
        }
    }
}

/// An exception on its way, with where it first came from.
#[derive(Clone, Debug)]
pub struct Raised {
    pub exception: Value,
    site: Site,
    /// What the machine had to say, if the exception is its own.
    fault: Option<Diagnostic>,
}

impl Raised {
    pub fn fault(fault: Fault, error: Diagnostic, site: Site, store: &mut Store) -> Self {
        Raised { exception: fault.exception(store), site, fault: Some(error) }
    }

    /// What a `raise` raises. An exception that is only passed on keeps its first place.
    pub fn by_program(exception: Value, site: Site, last: Option<Raised>, kernel: &Kernel) -> Self {
        let is_passed_on = matches!(exception, Value::Record(..))
            || kernel[kernel[site.statement].operands()[0]].origin == Origin::Fresh(CAUGHT);
        let same = last.filter(|last| is_passed_on && last.exception == exception);
        same.unwrap_or(Raised { exception, site, fault: None })
    }

    pub fn uncaught(self, kernel: &Kernel, store: &mut Store) -> Diagnostic {
        let error = self.fault.unwrap_or_else(|| match Fault::of(self.exception, store) {
            Some((Fault::NoMatch, Some(subject))) => Diagnostic::error(
                Fault::NoMatch.kind(),
                format!("no pattern matches `{}`, and there is no `else`", store.brief(subject)),
            ),
            Some((Fault::NoMatch, None)) => Diagnostic::error(
                Fault::NoMatch.kind(),
                "the condition is false, and there is no `else`",
            )
            .hint("an `if` that gives a value needs an `else`"),
            other => Diagnostic::error(
                other.map_or(UNCAUGHT, |(fault, _)| fault.kind()),
                format!("nothing catches the exception `{}`", store.brief(self.exception)),
            ),
        });
        self.site.locate(error, kernel).in_rule(Rule::of(&kernel[self.site.statement]).name())
    }
}
