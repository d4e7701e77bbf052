//! What can go wrong while a program runs, and how it is put into words.

use super::names::{NAMELESS, SUPER};
use super::value::{Entity, Kind, Style, Value};
use crate::limits::Exceeded;
use crate::source::{Diagnostic, Span, Symbol, Symbols, counted, nearest};

/// A premise that does not hold. Each `known` lists the names that would have done.
#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    Unbound {
        name: Symbol,
        known: Vec<Symbol>,
    },
    Immutable(Symbol),
    /// What plays `role` is of the wrong kind.
    Type {
        role: &'static str,
        wanted: Kind,
        found: Kind,
    },
    Operand {
        operator: &'static str,
        position: usize,
        wanted: &'static str,
        found: Kind,
    },
    NotWhole(&'static str),
    /// `super` was called after `self` had been given an object of an unrelated class.
    ForeignSelf {
        host: Symbol,
    },
    /// Two operands of `clone` have this field.
    SharedField(Symbol),
    Operands {
        operator: &'static str,
        wanted: Count,
        given: usize,
    },
    Arguments {
        wanted: usize,
        given: usize,
        callee: Span,
    },
    MethodCount {
        names: usize,
        methods: usize,
    },
    NoMethod {
        name: Symbol,
        class: Option<Symbol>,
        known: Vec<Symbol>,
    },
    NoField {
        name: Symbol,
        known: Vec<Symbol>,
    },
    NoClass {
        name: Symbol,
        known: Vec<Symbol>,
    },
    Uninitialized(Symbol),
    DivisionByZero,
    /// Something that the language has, and that a mistaken interpreter does not accept.
    Refused(&'static str),
    Limit(Exceeded),
}

/// The parts that a value of the wrong kind can be given.
pub mod role {
    pub const CONDITION: &str = "the condition";
    pub const CALLEE: &str = "what is called";
    pub const RECEIVER: &str = "the receiver of a message";
    pub const OWNER: &str = "the owner of a field";
    pub const METHOD: &str = "a method";
    pub const INITIALIZER: &str = "the initializer";
    pub const INSTANTIATED: &str = "what `newC` is given";
    pub const DEREFERENCED: &str = "what `deref` is given";
    pub const ASSIGNED: &str = "the target of the assignment";
    pub const CLONED: &str = "what is cloned";
    pub const BOUND: &str = "a bound of `for`";
}

/// How many operands an operator takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    Exactly(usize),
    AtLeast(usize),
}

/// A construct, and the rule that gives it its meaning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Site {
    pub span: Span,
    /// An index into the language's rules.
    pub rule: usize,
}

/// A fault and where it arose. It is boxed so that a `Result` that holds one stays small.
#[derive(Clone, Debug)]
pub struct Failure(Box<(Fault, Option<Site>)>);

impl Count {
    pub fn admits(self, given: usize) -> bool {
        match self {
            Count::Exactly(wanted) => given == wanted,
            Count::AtLeast(wanted) => given >= wanted,
        }
    }
}

impl Failure {
    /// Places the failure, unless a construct further in has done so.
    pub fn within(mut self, site: Site) -> Self {
        self.0.1.get_or_insert(site);
        self
    }

    pub fn fault(&self) -> &Fault {
        &self.0.0
    }

    pub fn site(&self) -> Option<Site> {
        self.0.1
    }
}

impl<T: Into<Fault>> From<T> for Failure {
    #[cold]
    fn from(fault: T) -> Self {
        Failure(Box::new((fault.into(), None)))
    }
}

impl From<Exceeded> for Fault {
    fn from(exceeded: Exceeded) -> Self {
        Fault::Limit(exceeded)
    }
}

impl Fault {
    #[cold]
    pub fn wrong<X: Entity>(role: &'static str, wanted: Kind, value: &Value<X>) -> Self {
        Fault::Type { role, wanted, found: value.kind() }
    }

    pub fn kind(&self) -> &'static str {
        match self {
            Fault::Unbound { .. } => "unbound",
            Fault::Immutable(_) => "immutable",
            Fault::Operand { found: Kind::Unset, .. } | Fault::Uninitialized(_) => "uninitialized",
            Fault::Type { .. }
            | Fault::Operand { .. }
            | Fault::NotWhole(_)
            | Fault::ForeignSelf { .. }
            | Fault::Refused(_)
            | Fault::SharedField(_) => "type",
            Fault::Operands { .. } | Fault::Arguments { .. } | Fault::MethodCount { .. } => "arity",
            Fault::NoMethod { .. } => "no-method",
            Fault::NoField { .. } => "no-field",
            Fault::NoClass { .. } => "no-class",
            Fault::DivisionByZero => "division-by-zero",
            Fault::Limit(_) => crate::source::LIMIT,
        }
    }

    /// The error, with a guess at the name that was meant.
    pub fn diagnostic(&self, symbols: &Symbols, style: Style) -> Diagnostic {
        let error = Diagnostic::error(self.kind(), self.message(symbols, style));
        match self {
            Fault::Limit(exceeded) => Diagnostic::from(*exceeded),
            Fault::Arguments { callee, .. } => error.label(*callee, "defined here"),
            Fault::Unbound { name, known }
            | Fault::NoMethod { name, known, .. }
            | Fault::NoField { name, known }
            | Fault::NoClass { name, known } => {
                let spelled = known.iter().filter(|known| ![SUPER, NAMELESS].contains(known));
                let known = spelled.map(|&known| symbols.name(known));
                let meant = nearest(symbols.name(*name), known);
                error.maybe_hint(
                    meant.map(|meant| format!("there is `{meant}`; is one of the two misspelt?")),
                )
            }
            _ => error,
        }
    }

    fn message(&self, symbols: &Symbols, style: Style) -> String {
        let spelled =
            |name: &Symbol| format!("`{}`", crate::source::abridged(symbols.name(*name), 60));
        match self {
            Fault::Unbound { name, .. } => format!("{} is not bound here", spelled(name)),
            Fault::Immutable(name) => format!("{} is a constant and cannot be set", spelled(name)),
            Fault::Type { role, wanted, found } => {
                let (wanted, found) = (style.describe(*wanted), style.describe(*found));
                format!("{role} must be {wanted}, but it is {found}")
            }
            Fault::Operand { operator, position, wanted, found } => {
                let found = style.describe(*found);
                format!("`{operator}` needs {wanted}, but operand {position} is {found}")
            }
            Fault::NotWhole(operator) => format!("`{operator}` needs whole numbers"),
            Fault::ForeignSelf { host } => {
                format!("`super` needs `self` to be an instance of {}", spelled(host))
            }
            Fault::SharedField(name) => {
                format!("two of the objects to clone have a field {}", spelled(name))
            }
            Fault::Operands { operator, wanted, given } => {
                let wanted = match *wanted {
                    Count::Exactly(count) => counted(count, "operand"),
                    Count::AtLeast(count) => format!("at least {}", counted(count, "operand")),
                };
                format!("`{operator}` takes {wanted}, but is given {given}")
            }
            Fault::Arguments { wanted, given, .. } => {
                let (given, wanted) = (counted(*given, "argument"), counted(*wanted, "parameter"));
                format!("this call passes {given} for {wanted}")
            }
            Fault::MethodCount { names, methods } => {
                let (names, methods) =
                    (counted(*names, "method name"), counted(*methods, "method"));
                format!("this class has {names} for {methods}")
            }
            Fault::NoMethod { name, class: Some(class), .. } => {
                format!(
                    "class {} neither declares nor inherits a method {}",
                    spelled(class),
                    spelled(name)
                )
            }
            Fault::NoMethod { name, .. } => format!("the object has no method {}", spelled(name)),
            Fault::NoField { name, .. } => format!("the object has no field {}", spelled(name)),
            Fault::NoClass { name, .. } => format!("no class {} has been declared", spelled(name)),
            Fault::Uninitialized(name) => format!("the field {} was never set", spelled(name)),
            Fault::DivisionByZero => "division by zero".to_owned(),
            Fault::Refused(what) => format!("the mistaken interpreter refuses {what}"),
            Fault::Limit(exceeded) => exceeded.to_string(),
        }
    }
}
