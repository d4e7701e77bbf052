//! The class language: classes as values, written as the Racket expression that builds the tree.

pub mod data;
mod domains;
mod error;
mod forms;
mod generate;
mod lexer;
mod lower;
mod mistakes;
mod operators;
mod parser;
mod reader;
mod recursive;
mod rules;
mod syntax;
mod syntax_errors;

use self::syntax::{Definition, Exp, Syntax};
use super::core::Code;
use super::error::{Failure, Fault};
use super::language::{Frontend, info};
use super::reference::{Env, Memory, Run};
use super::sampler::{ASSIGNMENT_VALUES, ERRORS, FLOATS, REPEATED_NAMES, UNSET_FIELDS};
use super::syntax::ExpId;
use super::value::{Literal, Style, Value};
use crate::lang::{Info, MistakeSet, Rng, Subset};
use crate::limits::Limits;
use crate::source::{Diagnostic, Sources, Span};
use crate::tree::Tree;

pub struct ClassC;

static INFO: Info = info! {
    name: "classc",
    extension: "rkt",
    rules: rules::RULES,
    mistakes: mistakes::MISTAKES,
    name_pools: generate::NAME_POOLS,
    topics: include_str!("topics.toml"),
    tiers: {
        "expressions": ["num", "var", "arith", "letC", "voidC", ERRORS],
        "functions": ["fun", "call"],
        "state": ["ref", "deref", "assign", "seq"],
        "objects": ["classC", "newC", "self", "disp", "getC", "setC"],
        "companions": ["bool", "if-e", "eq-e", "comp", "nul", "isnul", "pair-e", "fst", "snd"],
        "details": [ASSIGNMENT_VALUES, REPEATED_NAMES, UNSET_FIELDS, "fractions", FLOATS, "define"],
    }
};

impl Frontend for ClassC {
    type Exp = Exp;
    type Definition = Definition;
    type Entity = domains::Entity;

    const INFO: &'static Info = &INFO;
    const STYLE: Style = Style { truth: "true", falsehood: "false", unit: "void" };
    const GLOBALS: &'static [(&'static str, i64)] = &[];
    const HAS_REFERENCES: bool = true;

    fn read(
        syntax: &mut Syntax,
        sources: &Sources,
        text: Span,
        limits: &Limits,
    ) -> Result<Option<ExpId>, Diagnostic> {
        let (data, forms) = parser::parse(sources, text, limits)?;
        reader::Reader::new(syntax, &data, limits).program(&forms)
    }

    /// Without a final expression, the last definition is the program.
    fn body(syntax: &mut Syntax, _: Option<ExpId>, last: Option<ExpId>) -> Option<ExpId> {
        last.or_else(|| Some(syntax.definitions.last()?.body))
    }

    fn largest_term(syntax: &Syntax) -> u64 {
        syntax.definitions.iter().map(|term| term.unfolded_size).max().unwrap_or(0)
    }

    fn evaluate(
        syntax: &Syntax,
        body: ExpId,
        initial: &Env<Self::Entity>,
        run: &mut Run,
        memory: &mut Memory<Self::Entity>,
    ) -> Result<Value<Self::Entity>, Failure> {
        let mut interpreter = recursive::Interpreter { syntax, run };
        Ok(interpreter.interp(&Value::Unit, initial, domains::Store(memory), body)?.0)
    }

    fn adopt(code: &mut Code, mistakes: MistakeSet) {
        let gives_void = mistakes.contains(mistakes::MistakeId::AssignGivesVoid as usize);
        code.assignment_gives = gives_void.then_some(Literal::Unit);
        let fields_start_void =
            mistakes.contains(mistakes::MistakeId::UnsetFieldOtherValue as usize);
        code.blank_field = fields_start_void.then_some(Literal::Unit);
        code.mistakes = mistakes::for_the_machine(mistakes);
    }

    fn token_spans(sources: &Sources, text: Span) -> Vec<Span> {
        super::token::spans::<lexer::Lexeme>(sources, text)
    }

    fn advise(fault: &Fault, syntax: &Syntax) -> Option<String> {
        error::advise(fault, syntax).map(String::from)
    }

    fn tree(syntax: &Syntax, body: Option<ExpId>) -> Tree {
        forms::program(syntax, body)
    }

    fn generate(rng: &mut Rng, subset: &Subset) -> Tree {
        generate::program(rng, subset)
    }

    fn simplest(sort: &str) -> Vec<Tree> {
        forms::simplest(sort)
    }
}
