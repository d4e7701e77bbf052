//! What the generator knows about each name, so that most programs run to the end.

use std::rc::Rc;

pub type Name = &'static str;

/// Forty names that start with a letter, after any others.
macro_rules! numbered {
    ($letter:literal $(, after $($first:literal),*)?) => {
        numbered!($letter [$($($first)*)?]
            0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19
            20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39)
    };
    ($letter:literal [$($first:literal)*] $($number:literal)*) => {
        &[$($first,)* $(concat!("\"", $letter, $number, "\""),)*]
    };
}

/// Spelled with their quotes. There are few, so that one often hides another.
pub const VALUES: &[Name] = &["\"x\"", "\"y\"", "\"z\""];
pub const OBJECTS: &[Name] = &["\"o\"", "\"u\""];
/// A method calls only those before it here, so no overriding can close a loop.
pub const FUNCTIONS: &[Name] = &["\"f\"", "\"g\"", "\"h\""];
pub const PROCEDURES: &[Name] = &["\"p\"", "\"q\""];
pub const CLASSES: &[Name] = numbered!("c", after "\"a\"", "\"b\"", "\"c\"", "\"d\"");
/// The further fields and methods of a wide class.
pub const MORE_FIELDS: &[Name] = numbered!("v");
pub const MORE_METHODS: &[Name] = numbered!("m");
pub const PARAMETERS: &[Name] = &["\"i\"", "\"j\"", "\"t\""];
pub const COUNTERS: &[Name] = &["\"n\"", "\"m\""];
/// A parameter or constant that holds a class.
pub const MAKER: Name = "\"k\"";
/// A name that is never read where it is bound.
pub const FREE: Name = "\"w\"";
pub const OBJECT: Name = "\"Object\"";

pub static NAME_POOLS: &[&[Name]] =
    &[VALUES, OBJECTS, FUNCTIONS, PROCEDURES, CLASSES.split_at(4).0, PARAMETERS, COUNTERS];

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Int,
    Bool,
    /// An integer from 0 to 3, which a recursion may count down from.
    Small,
    /// An object of the class with this index.
    Object(usize),
    Class(usize),
    Variable(Rc<Type>),
    Function(Rc<[Type]>, Rc<Type>),
    Procedure(Rc<[Type]>),
    /// In scope, but to be left alone: a loop's counter, or a function that is being written.
    Reserved,
}

pub type Bindings = Vec<(Name, Type)>;

pub struct Shape {
    pub parameters: Bindings,
    pub members: Bindings,
    /// Whether making an object writes to a variable that is passed in.
    pub has_effects: bool,
}

impl Type {
    pub fn variable(content: Type) -> Type {
        Type::Variable(Rc::new(content))
    }

    pub fn is_int_variable(&self) -> bool {
        matches!(self, Type::Variable(content) if **content == Type::Int)
    }

    pub fn fits(&self, wanted: &Type) -> bool {
        self == wanted || (*self == Type::Small && *wanted == Type::Int)
    }

    pub fn pool(&self) -> &'static [Name] {
        match self {
            Type::Int | Type::Bool | Type::Reserved => VALUES,
            Type::Small => COUNTERS,
            Type::Object(_) => OBJECTS,
            Type::Class(_) => &[MAKER],
            Type::Variable(content) => content.pool(),
            Type::Function(..) => FUNCTIONS,
            Type::Procedure(_) => PROCEDURES,
        }
    }
}

/// The bindings that no later one hides.
pub fn visible(bindings: &[(Name, Type)]) -> impl Iterator<Item = &(Name, Type)> {
    let is_newest = |&(at, binding): &(usize, &(Name, Type))| {
        bindings[at + 1..].iter().all(|later| later.0 != binding.0)
    };
    bindings.iter().enumerate().filter(is_newest).map(|(_, binding)| binding)
}
