//! Random Obliq programs.
//!
//! A name's pool fixes what it holds, so programs are well typed. They terminate because a method
//! sends to its receiver only messages of a lower rank, a method that replaces another calls
//! nothing, and loops and recursions have literal bounds.

mod data;
mod objects;
mod statements;

use super::Obliq;
use super::forms::{BINDING, LET, VAR};
use crate::lang::objects::language::Frontend;
use crate::lang::objects::sampler::{
    ASSIGNMENT_VALUES, Generate, INITIAL_VARIABLES, Make, REPEATED_NAMES, Sampler, Scope,
};
use crate::lang::objects::syntax::COMMA;
use crate::lang::{Rng, Subset};
use crate::tree::Tree;

const NUMBERS: [&str; 3] = ["u", "v", "w"];
const PROCEDURES: [&str; 2] = ["f", "g"];
const OBJECTS: [&str; 3] = ["o", "p", "q"];
const RECEIVER: &str = "s";
/// Two that hold numbers, and then the methods by rank.
const FIELDS: [&str; 4] = ["n", "k", "m1", "m2"];
const FIRST_METHOD: usize = 2;

pub const NAME_POOLS: &[&[&str]] = &[&NUMBERS, &PROCEDURES, &OBJECTS, &["n", "k"], &["m1", "m2"]];

/// Some of [`FIELDS`], a bit for each.
type Fields = u8;

#[derive(Clone, Copy, PartialEq)]
enum Holds {
    Constant,
    Variable,
    /// From so many numbers to a number.
    Procedure(usize),
    /// An object, and those of its fields that may be used.
    Object(Fields),
}

struct Generator<'a> {
    sampler: Sampler<'a>,
    scope: Scope<Holds>,
    /// The number of arguments of each method.
    arities: [usize; 4],
    may_call: bool,
}

/// A name, what it holds, and the expression for that.
type Bound = (&'static str, Holds, Tree);

impl<'a> Generate<'a> for Generator<'a> {
    type Holds = Holds;

    fn parts(&mut self) -> (&mut Sampler<'a>, &mut Scope<Holds>) {
        (&mut self.sampler, &mut self.scope)
    }
}

pub fn program(rng: &mut Rng, subset: &Subset) -> Tree {
    let arities = [0, 0, rng.below(2), rng.below(3)];
    let sampler = Sampler::new(rng, subset, 25);
    let mut generator = Generator { sampler, scope: Scope::default(), arities, may_call: true };
    if generator.sampler.maybe(15, &[INITIAL_VARIABLES]) {
        Obliq::GLOBALS.iter().for_each(|(name, _)| generator.scope.bind(name, Holds::Variable));
    }
    let layers = generator.sampler.rng.below(4);
    generator.main_expression(layers)
}

impl Generator<'_> {
    /// Some layers of bindings, and a report on them.
    fn main_expression(&mut self, layers: usize) -> Tree {
        self.sampler.refuel(8);
        let inside = |generator: &mut Self| generator.main_expression(layers - 1);
        (layers > 0).then(|| self.local(inside)).flatten().unwrap_or_else(|| self.report())
    }

    fn report(&mut self) -> Tree {
        let count = self.sampler.rng.between(2, 4);
        let items =
            |generator: &mut Self| Some((0..count).map(|_| generator.observation()).collect());
        self.operation("list", items).unwrap_or_else(|| self.observation())
    }

    fn observation(&mut self) -> Tree {
        self.sampler.refuel(7);
        let choices: [Make<Self>; 6] = [
            (14, &[], |_| None),
            (3, &[], Self::boolean),
            (1, &["var", "variable", "begin", "set"], Self::logic_with_effect),
            (1, &[], Self::string),
            (1, &[], Self::atom),
            (1, &[ASSIGNMENT_VALUES], Self::effect),
        ];
        self.one_of(&choices).unwrap_or_else(|| self.number())
    }

    /// A `let` or a `var` around what `body` makes.
    fn local(&mut self, body: impl FnOnce(&mut Self) -> Tree) -> Option<Tree> {
        let kinds = [(2, &["var", "variable"][..], true), (2, &["let", "variable"], false)];
        let is_var = self.sampler.pick(&kinds)?;
        let outer = self.scope.open([]);
        let mut bound = Vec::new();
        for _ in 0..self.sampler.rng.between(1, 3) {
            let binding = self.binding(is_var);
            let earlier = bound.iter().find(|(name, ..): &&Bound| *name == binding.0);
            if let Some(&(_, holds, _)) = earlier
                && !(holds == binding.1 && self.sampler.maybe(30, &[REPEATED_NAMES]))
            {
                continue;
            }
            if is_var {
                self.scope.bind(binding.0, binding.1);
            }
            bound.push(binding);
        }
        let names: Vec<_> = bound.iter().map(|(name, holds, _)| (*name, *holds)).collect();
        let body = self.within(names, body);
        self.scope.close(outer);
        let bindings =
            bound.into_iter().map(|(name, _, value)| BINDING.of([Tree::name(name), value]));
        Some(if is_var { &VAR } else { &LET }.of([Tree::list(COMMA, bindings), body]))
    }

    fn binding(&mut self, is_var: bool) -> Bound {
        if self.sampler.maybe(35, &["object"]) {
            let (fields, object) = self.object();
            (self.sampler.rng.one_of(OBJECTS), Holds::Object(fields), object)
        } else if self.sampler.maybe(30, &["proc", "apply"]) {
            let arity = self.sampler.rng.below(3);
            (
                self.sampler.rng.one_of(PROCEDURES),
                Holds::Procedure(arity),
                self.procedure(arity, None),
            )
        } else {
            let holds = if is_var { Holds::Variable } else { Holds::Constant };
            (self.sampler.rng.one_of(NUMBERS), holds, self.number())
        }
    }
}
