//! A teaching subset of Obliq: objects without classes, made by writing them out or by cloning.

mod domains;
mod error;
mod forms;
mod generate;
mod lexer;
mod lower;
mod mistakes;
mod operators;
mod parser;
mod recursive;
mod rules;
mod spellings;
pub mod syntax;

use std::convert::Infallible;

use self::syntax::{Exp, Syntax};
use super::core::Code;
use super::error::{Failure, Fault};
use super::language::{Frontend, info};
use super::names::Winner;
use super::reference::{Env, Memory, Run};
use super::sampler::{ASSIGNMENT_VALUES, ERRORS, FLOATS, INITIAL_VARIABLES, REPEATED_NAMES};
use super::syntax::{Bindings, ExpId};
use super::value::{Literal, Style, Value};
use crate::lang::{Info, MistakeSet, Rng, Subset};
use crate::limits::Limits;
use crate::source::{Diagnostic, Sources, Span};
use crate::tree::Tree;

pub struct Obliq;

static INFO: Info = info! {
    name: "obliq",
    extension: "obl",
    rules: rules::RULES,
    mistakes: mistakes::MISTAKES,
    name_pools: generate::NAME_POOLS,
    topics: include_str!("topics.toml"),
    tiers: {
        "expressions": [
            "number", "boolean", "string", "character", "ok", "variable", "+", "-", "*", "/", "%",
            "&", "add1", "sub1", "list", "<", "<=", ">", ">=", "is", "not", "and", "or", "if",
            "let", ERRORS,
        ],
        "state": ["var", "set", "begin", "for"],
        "procedures": ["proc", "apply", "letrec"],
        "objects": ["object", "meth", "get", "update", "send", "clone"],
        "details": [ASSIGNMENT_VALUES, REPEATED_NAMES, INITIAL_VARIABLES, FLOATS],
    }
};

impl Frontend for Obliq {
    type Exp = Exp;
    type Definition = Infallible;
    type Entity = domains::Entity;

    const INFO: &'static Info = &INFO;
    const STYLE: Style = Style { truth: "true", falsehood: "false", unit: "ok" };
    const GLOBALS: &'static [(&'static str, i64)] =
        &[("x", 4), ("y", 2), ("z", 5), ("a", 4), ("b", 5), ("c", 6)];

    fn read(
        syntax: &mut Syntax,
        sources: &Sources,
        text: Span,
        limits: &Limits,
    ) -> Result<Option<ExpId>, Diagnostic> {
        parser::read(syntax, sources, text, limits)
    }

    /// Obliq has no definitions, so a test program sees a submission's value as the constant `program`.
    fn body(syntax: &mut Syntax, submission: Option<ExpId>, last: Option<ExpId>) -> Option<ExpId> {
        let (Some(submission), Some(test_program)) = (submission, last) else { return last };
        let binding =
            Bindings::new(vec![(syntax.symbols.intern("program"), submission)], Winner::First);
        Some(syntax.add(Exp::Let(binding, test_program), syntax.span(test_program)))
    }

    fn evaluate(
        syntax: &Syntax,
        body: ExpId,
        initial: &Env<Self::Entity>,
        run: &mut Run,
        memory: &mut Memory<Self::Entity>,
    ) -> Result<Value<Self::Entity>, Failure> {
        recursive::Evaluator { syntax, run, memory }.evaluate(body, initial)
    }

    fn adopt(code: &mut Code, mistakes: MistakeSet) {
        let gives_value = mistakes.contains(mistakes::MistakeId::SetGivesValue as usize);
        code.assignment_gives = (!gives_value).then_some(Literal::Unit);
        code.mistakes = mistakes::for_the_machine(mistakes);
    }

    fn token_spans(sources: &Sources, text: Span) -> Vec<Span> {
        super::token::spans::<lexer::Lexeme>(sources, text)
    }

    fn advise(fault: &Fault, syntax: &Syntax) -> Option<String> {
        error::advise(fault, syntax)
    }

    fn tree(syntax: &Syntax, body: Option<ExpId>) -> Tree {
        body.map_or(Tree::text(""), |body| forms::expression(syntax, body))
    }

    fn generate(rng: &mut Rng, subset: &Subset) -> Tree {
        generate::program(rng, subset)
    }

    fn simplest(sort: &str) -> Vec<Tree> {
        forms::simplest(sort)
    }
}
