//! Why a statement does not simply complete, and what is said if nothing deals with that.

use super::domains::{Address, Value};
use super::exceptions::{self, NO_MATCH, UNCAUGHT, failure_shape};
use super::kernel::{CAUGHT, Ident, Kernel, Origin, Statement, StatementId};
use super::rules::Rule;
use super::spelling;
use super::store::Store;
use crate::lang::ParseOptions;
use crate::limits::Exceeded;
use crate::source::{Diagnostic, Span, counted};

pub const UNBOUND: &str = "unbound";
pub const UNSUPPORTED: &str = "unsupported";

/// The stop is boxed so that the usual result stays small.
pub type StepResult<T = ()> = Result<T, Box<Stop>>;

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
    /// Something that this engine, or Denota, leaves out. It cannot be caught.
    Unsupported(Diagnostic),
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
    NoField,
    DivisionByZero,
}

impl Fault {
    pub fn kind(self) -> &'static str {
        match self {
            Fault::Unification => "unification",
            Fault::Type | Fault::Condition => "type",
            Fault::Arity => "arity",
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
        let cause = match self {
            Fault::Unification => {
                let shape = failure_shape(&mut store.tables);
                return store.record(shape, [Value::UNIT]);
            }
            Fault::Type => "type",
            Fault::Condition => "boolCaseType",
            Fault::Arity => "arity",
            Fault::NoField => ".",
            Fault::DivisionByZero => "div0",
        };
        store.error("kernel", cause, &[])
    }
}

pub fn unsupported(span: Span, features: &str) -> Diagnostic {
    left_out(features).at(span)
}

pub fn left_out(features: &str) -> Diagnostic {
    Diagnostic::error(UNSUPPORTED, format!("{features} are unsupported in Denota's Oz"))
        .hint("it leaves out constraints and search, windows, files and distribution")
}

/// The hint for an error in a file whose other units could still run. The grader, which confines
/// a submission to its folder, has no such flag.
pub fn keep_going_hint(has_several_units: bool, options: &ParseOptions) -> Option<&'static str> {
    (has_several_units && !options.keep_going && options.confine_to.is_none())
        .then_some("this file has several units; `--keep-going` runs the others after an error")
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    pub statement: StatementId,
    /// The same statement, unless that is the library's.
    pub cause: StatementId,
}

impl Site {
    pub fn at_limit(self, limit: Exceeded, kernel: &Kernel) -> Diagnostic {
        self.place(limit.into(), kernel)
    }

    pub fn locate(self, error: Diagnostic, kernel: &Kernel) -> Diagnostic {
        let inside = (self.statement != self.cause && self.helper(kernel).is_none())
            .then_some("this happened inside the library procedure; check the call's arguments");
        self.place(error, kernel).maybe_hint(inside)
    }

    fn place(self, error: Diagnostic, kernel: &Kernel) -> Diagnostic {
        kernel.span(self.cause).into_iter().fold(error, Diagnostic::at)
    }

    /// The library's procedure that the cause calls, if only the translation wrote that call.
    fn helper(self, kernel: &Kernel) -> Option<&str> {
        let Statement::Call(procedure, _) = kernel[self.cause] else { return None };
        let Origin::Library(name) = kernel[procedure].origin else { return None };
        Some(kernel.tables.symbols.name(name)).filter(|name| name.starts_with(char::is_lowercase))
    }

    /// The warning that a main thread waits for ever, for the variable of this identifier.
    pub fn suspension(self, waited: Option<Ident>, kernel: &Kernel) -> Diagnostic {
        let statement = match &kernel[self.cause] {
            Statement::If(..) => "this `if`".to_owned(),
            Statement::Case(..) => "this `case`".to_owned(),
            Statement::Operate(_, operator, ..) => format!("this `{}`", operator.spelling()),
            Statement::Negate(..) => "this `~`".to_owned(),
            Statement::Call(..) => "this call".to_owned(),
            _ => "this binding of a read-only view".to_owned(),
        };
        let name = waited.and_then(|ident| kernel.written(ident));
        let variable = name.map_or("a variable".to_owned(), |name| {
            format!("`{}`", spelling::identifier(kernel.tables.symbols.name(name)))
        });
        let message = match self.helper(kernel) {
            Some("lock.hold") => {
                "suspended: this `lock` waits for a thread that never leaves it".to_owned()
            }
            _ => format!("suspended: {statement} waits for {variable}, which nothing binds"),
        };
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
        let statement = &kernel[self.site.statement];
        let is_fault = self.fault.is_some();
        let error = self.fault.unwrap_or_else(|| exceptions::describe(self.exception, store));
        let rule = if error.kind == NO_MATCH { Rule::Raise } else { Rule::of(statement) };
        let hint = (error.kind == Fault::Unification.kind())
            .then(|| redefinition_hint(statement, kernel))
            .flatten();
        // The library's own exceptions have messages that need no word on where they came from.
        let is_explained = !is_fault && ![NO_MATCH, UNCAUGHT].contains(&error.kind);
        let locate = if is_explained { Site::place } else { Site::locate };
        locate(self.site, error.maybe_hint(hint), kernel).in_rule(rule.name())
    }
}

/// For a binding that fails, and looks like a new definition of a name that has one.
fn redefinition_hint(statement: &Statement, kernel: &Kernel) -> Option<String> {
    let target = *statement.operands().first().filter(|_| Rule::of(statement).binds())?;
    let (name, owner) = match (kernel[target].origin, statement) {
        (Origin::Library(name), _) => (name, "the library"),
        (Origin::Written(name), Statement::BindProcedure(..)) => (name, "the program"),
        _ => return None,
    };
    let name = spelling::identifier(kernel.tables.symbols.name(name));
    Some(format!("{owner} has defined `{name}` already; write `declare` before the new definition"))
}
