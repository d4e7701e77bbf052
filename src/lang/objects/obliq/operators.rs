//! Obliq's operators.

use crate::lang::objects::number::Arithmetic::{Add, Divide, Multiply, Subtract};
use crate::lang::objects::primitives::{Operator, Primitive, Relation, prefix_operator};
use crate::tree::Form;

pub static OPERATORS: &[&Operator] = &[
    &prefix_operator!("+", Primitive::FoldRight(Add)),
    &prefix_operator!("-", Primitive::FoldRight(Subtract)),
    &prefix_operator!("*", Primitive::FoldRight(Multiply)),
    &prefix_operator!("/", Primitive::FoldRight(Divide)),
    &Operator {
        name: "%",
        primitive: Primitive::Remainder,
        form: Form::new("%", "exp", "@%(@[@,%@])"),
    },
    &prefix_operator!("&", Primitive::Concatenate),
    &prefix_operator!("add1", Primitive::Offset(1)),
    &prefix_operator!("sub1", Primitive::Offset(-1)),
    &prefix_operator!("list", Primitive::List),
    &prefix_operator!("<", Primitive::Compare(Relation::Less)),
    &prefix_operator!("<=", Primitive::Compare(Relation::AtMost)),
    &prefix_operator!(">", Primitive::Compare(Relation::Greater)),
    &prefix_operator!(">=", Primitive::Compare(Relation::AtLeast)),
    &prefix_operator!("is", Primitive::Is),
    &prefix_operator!("not", Primitive::Not),
    &prefix_operator!("and", Primitive::And),
    &prefix_operator!("or", Primitive::Or),
];

/// Whether it gives a boolean.
pub fn is_test(operator: &Operator) -> bool {
    use Primitive::{And, Compare, Is, Not, Or};
    matches!(operator.primitive, Compare(_) | Is | Not | And | Or)
}
