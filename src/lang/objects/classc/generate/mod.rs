//! Random programs of the class language.
//!
//! A name's pool fixes what it holds, so programs are well typed. They terminate because a method
//! sends to `(self)` only messages of a lower rank, a class sees only earlier classes, and a
//! recursive function counts down from a literal.

mod classes;
mod expressions;

use super::forms::{DEFINE, LET, PROGRAM, REF};
use crate::lang::objects::sampler::{Generate, Make, Sampler, Scope};
use crate::lang::{Rng, Subset};
use crate::tree::Tree;

const NUMBERS: [&str; 2] = ["a", "b"];
const FUNCTIONS: [&str; 2] = ["f", "g"];
const REFERENCES: [&str; 2] = ["r", "s"];
const OBJECTS: [&str; 2] = ["o", "p"];
const CLASSES: [&str; 3] = ["C1", "C2", "C3"];
const FIELDS: [&str; 2] = ["n", "k"];
/// By rank.
const METHODS: [&str; 3] = ["m1", "m2", "m3"];

pub const NAME_POOLS: &[&[&str]] =
    &[&NUMBERS, &FUNCTIONS, &REFERENCES, &OBJECTS, &CLASSES, &FIELDS, &METHODS];

/// Every function and method takes a number and gives one. References and fields hold numbers.
#[derive(Clone, Copy, PartialEq)]
enum Holds {
    Number,
    Function,
    /// A function that reads the first field of whichever object is current when it is called.
    Helper,
    Reference,
    Class(Interface),
    Object(Interface),
    /// A defined name.
    Term,
}

/// Which of [`FIELDS`] and of [`METHODS`] may be used.
#[derive(Clone, Copy, Default, PartialEq)]
struct Interface {
    fields: [bool; 2],
    methods: [bool; 3],
}

struct Generator<'a> {
    sampler: Sampler<'a>,
    scope: Scope<Holds>,
    /// What the current object offers, if there is one.
    current: Option<Interface>,
}

/// A name, what it holds, and the expression for that.
type Bound = (&'static str, Holds, Tree);
type Layer<G> = fn(&mut G) -> Option<Bound>;

impl<'a> Generate<'a> for Generator<'a> {
    type Holds = Holds;

    fn parts(&mut self) -> (&mut Sampler<'a>, &mut Scope<Holds>) {
        (&mut self.sampler, &mut self.scope)
    }
}

pub fn program(rng: &mut Rng, subset: &Subset) -> Tree {
    let sampler = Sampler::new(rng, subset, 25);
    Generator { sampler, scope: Scope::default(), current: None }.program()
}

impl Generator<'_> {
    fn program(mut self) -> Tree {
        let mut definitions = Vec::new();
        let mut layers: Vec<Layer<Self>> = Vec::new();
        if self.sampler.maybe(4, &["define", "letC", "var"]) {
            // The term's free variable is bound only where the term is used.
            self.sampler.refuel(4);
            let term = self.within([(NUMBERS[0], Holds::Number)], Self::number);
            definitions.push(DEFINE.of([Tree::name("t"), term]));
            layers.push(|generator| {
                generator.scope.bind("t", Holds::Term);
                Some((NUMBERS[0], Holds::Number, generator.literal()))
            });
        }
        let has_classes = self.sampler.maybe(70, &["classC", "newC", "fun", "voidC"]);
        let on_classes = usize::from(has_classes);
        let plan: [(usize, Layer<Self>); 8] = [
            (40, Self::bound_number),
            (60, Self::bound_reference),
            (15 * on_classes, Self::helper),
            (100 * on_classes, |generator| generator.class(CLASSES[0])),
            (70 * on_classes, |generator| generator.class(CLASSES[1])),
            (25 * on_classes, |generator| generator.class(CLASSES[2])),
            (90 * on_classes, Self::bound_object),
            (40, Self::any_binding),
        ];
        let chosen =
            plan.into_iter().filter(|(chance, _)| self.sampler.maybe(*chance, &["letC", "var"]));
        layers.extend(chosen.map(|(_, layer)| layer));
        PROGRAM.of([Tree::list("", definitions), self.main_expression(&layers)])
    }

    /// Some layers of bindings, and a report on them.
    fn main_expression(&mut self, layers: &[Layer<Self>]) -> Tree {
        let Some((layer, inner)) = layers.split_first() else { return self.report() };
        self.sampler.refuel(3);
        match layer(self) {
            Some(bound) => self.let_in(bound, |generator| generator.main_expression(inner)),
            None => self.main_expression(inner),
        }
    }

    fn let_in(
        &mut self,
        (name, holds, value): Bound,
        body: impl FnOnce(&mut Self) -> Tree,
    ) -> Tree {
        LET.of([Tree::name(name), value, self.within([(name, holds)], body)])
    }

    /// A few values, in pairs if there may be any, and otherwise in a difference.
    fn report(&mut self) -> Tree {
        self.sampler.refuel(6);
        let choices: [Make<Self>; 4] = [
            (12, &[], |_| None),
            (1, &[], Self::boolean),
            (12, &["pair-e"], |generator| {
                generator.primitive("pair-e", |inner| Some(vec![inner.number(), inner.report()]))
            }),
            (6, &[], |generator| {
                let first = generator.number();
                generator.sampler.refuel(6);
                generator.primitive("-", |inner| Some(vec![first, inner.number()]))
            }),
        ];
        self.one_of(&choices).unwrap_or_else(|| self.number())
    }

    fn any_binding(&mut self) -> Option<Bound> {
        let layers: [Layer<Self>; 5] = [
            Self::bound_number,
            Self::bound_number,
            Self::bound_function,
            Self::bound_reference,
            Self::bound_object,
        ];
        self.sampler.rng.one_of(layers)(self)
    }

    fn bound_number(&mut self) -> Option<Bound> {
        Some((self.sampler.rng.one_of(NUMBERS), Holds::Number, self.number()))
    }

    fn bound_function(&mut self) -> Option<Bound> {
        // It may be called with any current object, or none.
        let current = self.current.take();
        let function = self.sampler.allows(&["fun", "call"]).then(|| self.function());
        self.current = current;
        Some((self.sampler.rng.one_of(FUNCTIONS), Holds::Function, function?))
    }

    fn bound_reference(&mut self) -> Option<Bound> {
        let content = self.sampler.allows(&["ref", "deref"]).then(|| self.number())?;
        Some((self.sampler.rng.one_of(REFERENCES), Holds::Reference, REF.of([content])))
    }

    fn bound_object(&mut self) -> Option<Bound> {
        let (object, interface) = self.new_object()?;
        Some((self.sampler.rng.one_of(OBJECTS), Holds::Object(interface), object))
    }
}
