//! Values and states without the representation that an engine gives them, for printing and
//! for comparing one engine with another.

use std::fmt;

use super::domains::{Dval, Truth, evaltodval, mvaltoeval};
use super::state::{Heap, Store};
use crate::lang::pisa::syntax::{Class, Fun, Id, Proc};
use crate::source::Symbol;

/// A closure is its code. A location or an object is its number in order of allocation, which is
/// `None` for one of another store or heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shown {
    Int(i64),
    Bool(bool),
    Unbound,
    Location(Option<u64>),
    Object(Option<u64>),
    Function(Id<Fun>),
    Procedure(Id<Proc>),
    Class(Id<Class>),
}

/// What a goal leaves. Locations and objects that have been reclaimed are missing.
pub struct Snapshot {
    pub value: Shown,
    /// The names that the goal declares.
    pub names: Vec<(Symbol, Shown)>,
    pub locations: Vec<(u64, Shown)>,
    pub objects: Vec<(u64, Vec<(Symbol, Shown)>)>,
    pub allocated_locations: u64,
    pub allocated_objects: u64,
}

impl Shown {
    pub fn of(d: &Dval, s: &Store, h: &Heap) -> Shown {
        match d {
            Dval::Dint(n) => Shown::Int(*n),
            Dval::Dbool(b) => Shown::Bool(*b == Truth::True),
            Dval::Unbound(_) => Shown::Unbound,
            Dval::Dloc(l) => Shown::Location(s.0.number(*l)),
            Dval::Dobject(n) => Shown::Object(h.0.number(*n)),
            Dval::Dfunval(closure) => Shown::Function(closure.code()),
            Dval::Dprocval(closure) => Shown::Procedure(closure.code()),
            Dval::Classval(closure) => Shown::Class(closure.code()),
        }
    }

    /// As a program's result prints it.
    pub fn as_result(self) -> String {
        if self == Shown::Unbound { "Novalue".to_owned() } else { self.to_string() }
    }
}

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Shown::Int(n) if *n < 0 => write!(f, "Int ({n})"),
            Shown::Int(n) => write!(f, "Int {n}"),
            Shown::Bool(b) => write!(f, "Bool {b}"),
            Shown::Unbound => f.write_str("Unbound"),
            Shown::Location(Some(n)) => write!(f, "loc {n}"),
            Shown::Location(None) => f.write_str("loc ?"),
            Shown::Object(Some(n)) => write!(f, "Object {n}"),
            Shown::Object(None) => f.write_str("Object ?"),
            Shown::Function(_) => f.write_str("<fun>"),
            Shown::Procedure(_) => f.write_str("<proc>"),
            Shown::Class(_) => f.write_str("<class>"),
        }
    }
}

/// A value as a program's result prints it. A location prints as its content.
pub fn show(d: &Dval, s: &Store, h: &Heap) -> String {
    match d {
        Dval::Dloc(l) => show(&evaltodval(mvaltoeval(s.applystore(*l))), s, h),
        other => Shown::of(other, s, h).as_result(),
    }
}

/// As [`show`], except that a location is named and not read.
pub fn show_denoted(d: &Dval, s: &Store, h: &Heap) -> String {
    Shown::of(d, s, h).to_string()
}
