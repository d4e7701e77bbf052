//! All that differs between the two editions.

use super::mistakes::MISTAKES;
use super::rules::RULES;
use super::{Book, generate};
use crate::lang::Info;
use crate::lang::objects::language::info;
use crate::lang::objects::names::Winner;
use crate::lang::objects::number::Arithmetic::{Add, Multiply, Subtract};
use crate::lang::objects::primitives::{Operator, Primitive, Relation, Truth, prefix_operator};
use crate::lang::objects::sampler::{
    ASSIGNMENT_VALUES, ERRORS, INITIAL_VARIABLES, REPEATED_NAMES, UNSET_FIELDS,
};

pub struct Edition {
    pub info: Info,
    /// How a message speaks of it.
    pub title: &'static str,
    pub operators: &'static [&'static Operator],
    pub truth: Truth,
    pub negative_literals: bool,
    pub globals: &'static [(&'static str, i64)],
    pub set_gives: i64,
    pub self_is_keyword: bool,
    /// What a field holds until it is set, if it holds anything.
    pub blank_field: Option<i64>,
    pub winner: Winner,
}

pub struct Second;
pub struct Third;

impl Book for Second {
    const EDITION: &'static Edition = &SECOND;
}

impl Book for Third {
    const EDITION: &'static Edition = &THIRD;
}

/// The catalogue of an edition with these topics of its own, and these primitives.
macro_rules! edition_info {
    ($name:literal, $topics:literal: $($primitive:literal),*) => {
        info! {
            name: $name,
            extension: $name,
            rules: RULES,
            mistakes: MISTAKES,
            name_pools: generate::NAME_POOLS,
            topics: concat!(include_str!($topics), include_str!("topics/both.toml")),
            tiers: {
                "expressions": ["number", "variable", $($primitive,)* "if", "let", ERRORS],
                "procedures": ["proc", "call", "letrec"],
                "state": ["set", "begin"],
                "objects": ["class", "field", "method", "new", "send", "self"],
                "inheritance": ["extends", "super"],
                "details": [ASSIGNMENT_VALUES, REPEATED_NAMES, UNSET_FIELDS, INITIAL_VARIABLES],
                "extensions": [
                    "newref", "deref", "setref", "boolean", "<", "<=", ">", ">=", "==",
                ],
            }
        }
    };
}

pub static PLUS: Operator = prefix_operator!("+", Primitive::Binary(Add));
pub static MINUS: Operator = prefix_operator!("-", Primitive::Binary(Subtract));
pub static LIST: Operator = prefix_operator!("list", Primitive::List);

/// Both editions have the comparisons of the lecture's interpreter.
static COMPARISONS: &[&Operator] = &[
    &prefix_operator!("<", Primitive::CompareTwo(Relation::Less)),
    &prefix_operator!("<=", Primitive::CompareTwo(Relation::AtMost)),
    &prefix_operator!(">", Primitive::CompareTwo(Relation::Greater)),
    &prefix_operator!(">=", Primitive::CompareTwo(Relation::AtLeast)),
    &prefix_operator!("==", Primitive::CompareTwo(Relation::Equal)),
];

/// The value of `setref`, as in the book.
pub const SETREF_GIVES: i64 = 23;

pub static SECOND: Edition = Edition {
    info: edition_info!(
        "eopl", "topics/second.toml":
        "+", "-", "*", "add1", "sub1", "zero?", "list", "cons", "nil", "car", "cdr", "null?"
    ),
    title: "the 2nd edition's dialect (--lang eopl, or a file ending in .eopl)",
    operators: &[
        &PLUS,
        &MINUS,
        &LIST,
        &prefix_operator!("*", Primitive::Binary(Multiply)),
        &prefix_operator!("add1", Primitive::Offset(1)),
        &prefix_operator!("sub1", Primitive::Offset(-1)),
        &prefix_operator!("zero?", Primitive::IsZero(Truth::Numeric)),
        &prefix_operator!("cons", Primitive::Cons),
        &prefix_operator!("nil", Primitive::Nil),
        &prefix_operator!("car", Primitive::Car),
        &prefix_operator!("cdr", Primitive::Cdr),
        &prefix_operator!("null?", Primitive::IsNull(Truth::Numeric)),
    ],
    truth: Truth::Numeric,
    negative_literals: false,
    globals: &[],
    set_gives: 1,
    self_is_keyword: false,
    blank_field: Some(0),
    winner: Winner::Last,
};

pub static THIRD: Edition = Edition {
    info: edition_info!("eopl3", "topics/third.toml": "+", "-", "zero?", "list"),
    title: "the 3rd edition's dialect (--lang eopl3, or a file ending in .eopl3)",
    operators: &[
        &PLUS,
        &MINUS,
        &LIST,
        &prefix_operator!("zero?", Primitive::IsZero(Truth::Boolean)),
    ],
    truth: Truth::Boolean,
    negative_literals: true,
    globals: &[("i", 1), ("v", 5), ("x", 10)],
    set_gives: 27,
    self_is_keyword: true,
    blank_field: None,
    winner: Winner::First,
};

impl Edition {
    pub fn other(&self) -> &'static Edition {
        if self.info.name == SECOND.info.name { &THIRD } else { &SECOND }
    }

    pub fn operator(&self, name: &str) -> Option<&'static Operator> {
        self.operators.iter().chain(COMPARISONS).copied().find(|operator| operator.name == name)
    }
}
