//! Random EOPL programs.
//!
//! A name's pool fixes what it holds, so programs are well typed. They terminate because a method
//! sends to `self` only messages of a lower rank, instantiates only earlier classes, and a
//! `letrec` counts down a variable that nothing assigns.

mod classes;
mod expressions;
mod extensions;

use super::edition::{Edition, LIST};
use super::forms::{BINDING, LET, PROGRAM};
use crate::lang::objects::sampler::{Generate, INITIAL_VARIABLES, Sampler, Scope};
use crate::lang::objects::syntax::{COMMA, SPACE};
use crate::lang::{Rng, Subset};
use crate::tree::Tree;

const NUMBERS: [&str; 3] = ["a", "b", "c"];
const PROCEDURES: [&str; 2] = ["f", "g"];
const OBJECTS: [&str; 2] = ["o", "p"];
const CLASSES: [&str; 4] = ["c1", "c2", "c3", "c4"];
/// By rank. The last gives a procedure, and the others numbers.
const METHODS: [&str; 4] = ["m1", "m2", "m3", "m4"];
const MAKER: usize = 3;

pub const NAME_POOLS: &[&[&str]] = &[&NUMBERS, &PROCEDURES, &OBJECTS, &CLASSES, &METHODS];

#[derive(Clone, Copy, PartialEq)]
enum Holds {
    Number,
    /// A number that a recursion counts down.
    Counter,
    /// From so many numbers to a number.
    Procedure(usize),
    Object(usize),
    /// A reference to a number.
    Reference,
}

/// What an instance of a class has, inherited or not.
#[derive(Clone, Default)]
struct Interface {
    fields: Vec<&'static str>,
    methods: Vec<usize>,
    initialize_arity: usize,
}

/// The method that is being written.
#[derive(Clone, Copy)]
struct Host {
    parent: Option<usize>,
    rank: usize,
}

struct Generator<'a> {
    edition: &'static Edition,
    sampler: Sampler<'a>,
    scope: Scope<Holds>,
    /// The finished classes.
    classes: Vec<Interface>,
    /// The unfinished one.
    own: Interface,
    host: Option<Host>,
    /// The number of parameters of each method.
    arities: [usize; 4],
    /// Whether to use references and comparisons. Without them, a seed gives the released programs.
    has_extensions: bool,
}

impl<'a> Generate<'a> for Generator<'a> {
    type Holds = Holds;

    fn parts(&mut self) -> (&mut Sampler<'a>, &mut Scope<Holds>) {
        (&mut self.sampler, &mut self.scope)
    }
}

pub fn program(
    edition: &'static Edition,
    rng: &mut Rng,
    subset: &Subset,
    has_extensions: bool,
) -> Tree {
    let arities = [rng.below(2), rng.below(2), rng.below(3), 0];
    let (sampler, scope, own) =
        (Sampler::new(rng, subset, 25), Scope::default(), Interface::default());
    Generator {
        edition,
        sampler,
        scope,
        classes: Vec::new(),
        own,
        host: None,
        arities,
        has_extensions,
    }
    .program()
}

impl Generator<'_> {
    fn program(mut self) -> Tree {
        let has_classes = self.sampler.maybe(75, &["class", "method", "new", "send"]);
        let count = if has_classes { self.sampler.rng.between(1, CLASSES.len()) } else { 0 };
        let classes: Vec<Tree> = (0..count).map(|_| self.class()).collect();
        if self.sampler.maybe(20, &[INITIAL_VARIABLES, "variable"]) {
            self.edition.globals.iter().for_each(|(name, _)| self.scope.bind(name, Holds::Number));
        }
        let body = if self.sampler.maybe(85, &["let", "variable"]) {
            self.main_expression()
        } else {
            self.report()
        };
        PROGRAM.of([Tree::list("", classes), body])
    }

    /// Makes a variable and some objects, and reports on them.
    fn main_expression(&mut self) -> Tree {
        let mut bound = vec![(NUMBERS[0], Holds::Number, self.literal())];
        if let Some(last) = self.classes.len().checked_sub(1) {
            for name in self.sampler.some_of(&OBJECTS, 1, 2) {
                let class = if self.sampler.rng.percent(60) { last } else { self.any_class() };
                bound.push((name, Holds::Object(class), self.new_object(class)));
            }
        }
        self.let_in(bound, Self::report)
    }

    /// The values of a few expressions, in a list if there may be one.
    fn report(&mut self) -> Tree {
        let count = if self.sampler.allows(&["list"]) { self.sampler.rng.between(1, 4) } else { 1 };
        let mut items: Vec<Tree> = (0..count).map(|_| self.observation()).collect();
        if count == 1 { items.remove(0) } else { LIST.form.of([Tree::list(COMMA, items)]) }
    }

    fn observation(&mut self) -> Tree {
        self.sampler.refuel(if self.classes.is_empty() { 12 } else { 5 });
        let special = match self.sampler.rng.below(20) {
            0 => self.list(),
            1 => self.zero_test(),
            2..12 => self.send(),
            _ => None,
        };
        special.unwrap_or_else(|| self.number())
    }

    fn let_in(
        &mut self,
        bound: Vec<(&'static str, Holds, Tree)>,
        body: impl FnOnce(&mut Self) -> Tree,
    ) -> Tree {
        let names: Vec<_> = bound.iter().map(|(name, holds, _)| (*name, *holds)).collect();
        let bindings = bound.into_iter().map(|(name, _, rhs)| BINDING.of([Tree::name(name), rhs]));
        LET.of([Tree::list(SPACE, bindings), self.within(names, body)])
    }
}
