//! The constructors that evaluate their parts and apply a primitive to them.

use crate::lang::objects::number::Arithmetic::{Add, Divide, Multiply, Subtract};
use crate::lang::objects::primitives::{Operator, Primitive, Relation, Truth};
use crate::tree::Form;

macro_rules! operator {
    ($constructor:literal $sign:literal, $primitive:expr) => {
        Operator {
            name: $sign,
            primitive: $primitive,
            form: Form::new(
                $constructor,
                "exp",
                concat!("(", $constructor, " ", $sign, "@[@ %@ %@])"),
            ),
        }
    };
    ($constructor:literal, $holes:literal, $primitive:expr) => {
        Operator {
            name: $constructor,
            primitive: $primitive,
            form: Form::new($constructor, "exp", concat!("(", $constructor, "@[", $holes, "@])")),
        }
    };
}

pub static OPERATORS: &[Operator] = &[
    operator!("arith" "+", Primitive::Binary(Add)),
    operator!("arith" "-", Primitive::Binary(Subtract)),
    operator!("arith" "*", Primitive::Binary(Multiply)),
    operator!("arith" "/", Primitive::Binary(Divide)),
    operator!("comp" "<", Primitive::Compare(Relation::Less)),
    operator!("comp" "<=", Primitive::Compare(Relation::AtMost)),
    operator!("comp" ">", Primitive::Compare(Relation::Greater)),
    operator!("comp" ">=", Primitive::Compare(Relation::AtLeast)),
    operator!("eq-e", "@ %@ %", Primitive::Equal),
    operator!("pair-e", "@ %@ %", Primitive::Cons),
    operator!("isnul", " %", Primitive::IsNull(Truth::Boolean)),
    operator!("fst", " %", Primitive::Car),
    operator!("snd", " %", Primitive::Cdr),
];

/// The operator of a sign, or of a constructor that takes none.
pub fn operator(name: &str) -> Option<&'static Operator> {
    OPERATORS.iter().find(|operator| operator.name == name)
}
