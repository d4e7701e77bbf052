//! From a front end to a full [`Language`].

use std::marker::PhantomData;

use super::compare::Open;
use super::core::{Code, Emitter, Lower};
use super::error::{Failure, Fault};
use super::program::Unit;
use super::reference::{Env, Memory, Run};
use super::session::Prompt;
use super::syntax::{ExpId, Syntax};
use super::value::{Style, Value};
use crate::lang::{Info, Language, MistakeSet, ParseOptions, Parsed, Rng, Session, Subset};
use crate::limits::Limits;
use crate::source::{Diagnostic, Sources, Span};
use crate::tree::Tree;

/// The catalogue of a language with one notation, whose constructs are those of its tiers.
macro_rules! info {
    (
        name: $name:literal, extension: $extension:literal, rules: $rules:expr,
        mistakes: $mistakes:expr, name_pools: $pools:expr, topics: $topics:expr,
        tiers: { $($tier:literal: [$($construct:expr),* $(,)?],)* }
    ) => {
        $crate::lang::Info {
            name: $name,
            extensions: &[$extension],
            notations: &[$extension],
            rules: $rules,
            mistakes: $mistakes,
            constructs: &[$($($construct,)*)*],
            tiers: &[$(($tier, &[$($construct),*])),*],
            topics: $topics,
            name_pools: $pools,
        }
    };
}
pub(crate) use info;

pub type SyntaxOf<F> = Syntax<<F as Frontend>::Exp, <F as Frontend>::Definition>;

/// The parts that differ from one language to the next.
pub trait Frontend: Sized + Sync + 'static {
    type Exp: Clone + Lower<Self::Definition>;
    /// What may stand before a program's expression.
    type Definition: Clone;
    /// Procedures and objects, as the recursive evaluator represents them.
    type Entity: Open;

    const INFO: &'static Info;
    const STYLE: Style;
    /// The variables with which every program starts.
    const GLOBALS: &'static [(&'static str, i64)];
    /// Whether the language keeps its state in references. Then it has no assignable variables.
    const HAS_REFERENCES: bool = false;
    /// Words that have a meaning of their own until a program uses them as names.
    const UNRESERVED_WORDS: &'static [&'static str] = &[];

    /// Adds a text to the syntax, and gives its expression if it has one.
    fn read(
        syntax: &mut SyntaxOf<Self>,
        sources: &Sources,
        text: Span,
        limits: &Limits,
    ) -> Result<Option<ExpId>, Diagnostic>;

    /// Where the tokens of a text are.
    fn token_spans(sources: &Sources, text: Span) -> Vec<Span>;

    /// Whether a phrase at the prompt goes on with the definition in the phrase before.
    fn continues(_phrase: &str) -> bool {
        false
    }

    /// The expression to run, given that of a submission, if there is one, and that of the last text.
    fn body(
        _: &mut SyntaxOf<Self>,
        _submission: Option<ExpId>,
        last: Option<ExpId>,
    ) -> Option<ExpId> {
        last
    }

    /// The most constructs that the use of one name stands for.
    fn largest_term(_: &SyntaxOf<Self>) -> u64 {
        0
    }

    /// The recursive evaluator.
    fn evaluate(
        syntax: &SyntaxOf<Self>,
        body: ExpId,
        initial: &Env<Self::Entity>,
        run: &mut Run,
        memory: &mut Memory<Self::Entity>,
    ) -> Result<Value<Self::Entity>, Failure>;

    /// Sets the machine's conventions, for the semantics with these mistakes.
    fn adopt(code: &mut Code, mistakes: MistakeSet);

    /// Emits what precedes every program, other than its variables.
    fn prelude(_out: &mut Emitter) {}

    /// A hint that only this language can give.
    fn advise(fault: &Fault, syntax: &SyntaxOf<Self>) -> Option<String>;

    fn tree(syntax: &SyntaxOf<Self>, body: Option<ExpId>) -> Tree;

    fn generate(rng: &mut Rng, subset: &Subset) -> Tree;

    fn generate_varied(rng: &mut Rng, subset: &Subset) -> Tree {
        Self::generate(rng, subset)
    }

    fn simplest(sort: &str) -> Vec<Tree>;
}

pub struct Objects<F>(PhantomData<F>);

impl<F> Objects<F> {
    pub const NEW: Self = Objects(PhantomData);
}

impl<F: Frontend> Language for Objects<F> {
    fn info(&self) -> &'static Info {
        F::INFO
    }

    fn parse(&self, sources: &mut Sources, file: Span, options: &ParseOptions) -> Parsed {
        Ok(Box::new(Unit::<F>::read(sources, None, file, &options.limits)?))
    }

    fn join(
        &self,
        sources: &mut Sources,
        definitions: Span,
        test_program: Span,
        options: &ParseOptions,
    ) -> Parsed {
        Ok(Box::new(Unit::<F>::read(sources, Some(definitions), test_program, &options.limits)?))
    }

    fn tokens(&self, sources: &Sources, file: Span) -> Vec<Span> {
        F::token_spans(sources, file)
    }

    fn generate(&self, rng: &mut Rng, subset: &Subset) -> Tree {
        F::generate(rng, subset)
    }

    fn generate_varied(&self, rng: &mut Rng, subset: &Subset) -> Tree {
        F::generate_varied(rng, subset)
    }

    fn simplest(&self, sort: &str) -> Vec<Tree> {
        F::simplest(sort)
    }

    fn constant_words(&self) -> Option<[&'static str; 3]> {
        Some([F::STYLE.truth, F::STYLE.falsehood, F::STYLE.unit])
    }

    fn session(&self) -> Box<dyn Session> {
        Box::new(Prompt::<F>::default())
    }
}
