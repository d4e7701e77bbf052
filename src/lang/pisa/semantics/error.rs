//! How a rule can fail.

use super::domains::Kind;
use crate::lang::pisa::syntax::{Exp, Id, Site};
use crate::limits::Exceeded;
use crate::source::{LIMIT, Symbol, counted};

pub type Result<T> = std::result::Result<T, Error>;

/// Why a program stopped. [`Error::kind`] is stable, and the wording is not.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", .0.0)]
pub struct Error(Box<(Fault, Option<Site>)>);

#[derive(Clone, Debug, thiserror::Error)]
pub enum Fault {
    #[error("expected {wanted}, found {found}")]
    Type { wanted: Kind, found: Kind, operand: usize },
    #[error("{0} cannot be the value of an expression")]
    Nonexpressible(Kind),
    #[error("only integers, booleans and objects can be stored, and this gives {0}")]
    Nonstorable(Kind),
    #[error("expected a variable, found {0}")]
    NotAVariable(Kind),
    #[error("this variable's location is not in the store that the phrase was given")]
    ForeignLocation,
    #[error("expected an object, found {0}")]
    NotAnObject(Kind),
    #[error("expected {wanted} to call, found {found}")]
    NotCallable { wanted: Kind, found: Kind },
    #[error("expected a class, found {0}")]
    NoClass(Kind),
    #[error("expected {}, found {arguments}", counted(*.parameters, "argument"))]
    Arity { parameters: usize, arguments: usize },
    #[error("only the class's own parameters can be passed to its superclass")]
    NoSuchParameter(Symbol),
    #[error("this class inherits from itself")]
    CyclicInheritance,
    #[error("{0} can be named or passed, but cannot be made where a value is expected")]
    OnlyDenotable(Kind),
    #[error("only a function can be recursive")]
    RecOfNoFunction,
    #[error("a recursive declaration must be a function, a procedure or a literal")]
    RecursiveNonValue(Id<Exp>),
    #[error("this name is not bound")]
    UnboundName(Id<Exp>),
    #[error("only a name can be applied")]
    OperatorIsNoName,
    #[error("one branch gives {0} and the other {1}")]
    BranchesDiffer(Kind, Kind),
    #[error(transparent)]
    Limit(Exceeded),
}

impl Error {
    /// The name of this kind of error, as `type` or `not-a-variable`; spec/pisa.md lists them.
    pub fn kind(&self) -> &'static str {
        match self.fault() {
            Fault::Type { .. } | Fault::BranchesDiffer(..) => "type",
            Fault::Nonexpressible(_) => "nonexpressible",
            Fault::Nonstorable(_) => "nonstorable",
            Fault::NotAVariable(_) | Fault::ForeignLocation => "not-a-variable",
            Fault::NotAnObject(_) => "not-an-object",
            Fault::NotCallable { .. } | Fault::OperatorIsNoName => "not-callable",
            Fault::NoClass(_) => "no-class",
            Fault::Arity { .. } => "arity",
            Fault::NoSuchParameter(_) | Fault::UnboundName(_) => "unbound",
            Fault::CyclicInheritance => "cyclic-inheritance",
            Fault::OnlyDenotable(_) | Fault::RecOfNoFunction | Fault::RecursiveNonValue(_) => {
                "illegal"
            }
            Fault::Limit(_) => LIMIT,
        }
    }

    pub(crate) fn fault(&self) -> &Fault {
        &self.0.0
    }

    pub(crate) fn site(&self) -> Option<Site> {
        self.0.1
    }

    /// The innermost construct is the one that failed, so the first site stays.
    #[cold]
    pub(crate) fn at(mut self, site: Site) -> Error {
        self.0.1.get_or_insert(site);
        self
    }
}

impl From<Fault> for Error {
    #[cold]
    fn from(fault: Fault) -> Self {
        Error(Box::new((fault, None)))
    }
}

impl From<Exceeded> for Error {
    #[cold]
    fn from(limit: Exceeded) -> Self {
        Fault::Limit(limit).into()
    }
}

/// Gives the error of a result its place.
pub trait At {
    fn at(self, site: impl Into<Site>) -> Self;
}

impl<T> At for Result<T> {
    fn at(self, site: impl Into<Site>) -> Self {
        self.map_err(|error| error.at(site.into()))
    }
}
