//! The object language of *Essentials of Programming Languages*, in its 2nd and 3rd editions.

mod domains;
mod edition;
mod error;
mod forms;
mod generate;
mod lexer;
mod lower;
mod mistakes;
mod parser;
mod recursive;
mod rules;
pub mod syntax;

use std::marker::PhantomData;
use std::rc::Rc;

use self::edition::Edition;
use self::syntax::{ClassDecl, Exp, Syntax};
use super::core::{Code, Emitter};
use super::error::{Failure, Fault};
use super::language::Frontend;
use super::reference::{Env, Memory, Run};
use super::syntax::ExpId;
use super::value::{Literal, Style, Value};
use crate::lang::{Info, MistakeSet, Rng, Subset};
use crate::limits::Limits;
use crate::source::{Diagnostic, Sources, Span};
use crate::tree::Tree;

pub use self::edition::{Second, Third};

/// Chooses an edition at compile time.
pub trait Book: Sync + 'static {
    const EDITION: &'static Edition;
}

pub struct Eopl<B>(PhantomData<B>);

impl<B: Book> Frontend for Eopl<B> {
    type Exp = Exp;
    type Definition = Rc<ClassDecl>;
    type Entity = domains::Entity;

    const INFO: &'static Info = &B::EDITION.info;
    const STYLE: Style = Style { truth: "#t", falsehood: "#f", unit: "" };
    const GLOBALS: &'static [(&'static str, i64)] = B::EDITION.globals;
    const UNRESERVED_WORDS: &'static [&'static str] = &lexer::UNRESERVED_WORDS;

    fn read(
        syntax: &mut Syntax,
        sources: &Sources,
        text: Span,
        limits: &Limits,
    ) -> Result<Option<ExpId>, Diagnostic> {
        parser::read(B::EDITION, syntax, sources, text, limits)
    }

    fn continues(phrase: &str) -> bool {
        matches!(phrase.split_whitespace().next(), Some("field" | "method"))
    }

    fn evaluate(
        syntax: &Syntax,
        body: ExpId,
        initial: &Env<Self::Entity>,
        run: &mut Run,
        memory: &mut Memory<Self::Entity>,
    ) -> Result<Value<Self::Entity>, Failure> {
        recursive::Evaluator::new(B::EDITION, syntax, run, memory).eval_program(body, initial)
    }

    fn adopt(code: &mut Code, mistakes: MistakeSet) {
        let gives_value = mistakes.contains(mistakes::MistakeId::SetGivesValue as usize);
        code.assignment_gives =
            (!gives_value).then(|| mistakes::assignment_value(B::EDITION.set_gives, mistakes));
        code.blank_field =
            mistakes::blank_field(B::EDITION.blank_field, mistakes).map(Literal::integer);
        code.truth = B::EDITION.truth;
        code.mistakes = mistakes::for_the_machine(mistakes);
    }

    fn prelude(out: &mut Emitter) {
        lower::root_class(out);
    }

    fn token_spans(sources: &Sources, text: Span) -> Vec<Span> {
        super::token::spans::<lexer::Lexeme>(sources, text)
    }

    fn advise(fault: &Fault, syntax: &Syntax) -> Option<String> {
        error::advise(fault, syntax).or_else(|| error::dialect(B::EDITION, fault, &syntax.symbols))
    }

    fn tree(syntax: &Syntax, body: Option<ExpId>) -> Tree {
        forms::program(syntax, body)
    }

    fn generate(rng: &mut Rng, subset: &Subset) -> Tree {
        generate::program(B::EDITION, rng, subset, false)
    }

    fn generate_varied(rng: &mut Rng, subset: &Subset) -> Tree {
        generate::program(B::EDITION, rng, subset, true)
    }

    fn simplest(sort: &str) -> Vec<Tree> {
        forms::simplest(sort)
    }
}
