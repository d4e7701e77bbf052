//! Random uses of references and comparisons.

use super::{Generator, Holds};
use crate::lang::objects::eopl::forms::{BEGIN, DEREF, FALSE, IF, NEWREF, SETREF, TRUE, VARIABLE};
use crate::lang::objects::sampler::{Generate, Make, named};
use crate::lang::objects::syntax::STEPS;
use crate::tree::Tree;

impl Generator<'_> {
    /// Now and then, an expression whose value is a number.
    pub(super) fn extension(&mut self) -> Option<Tree> {
        let choices: [Make<Self>; 4] = [
            (2, &["let", "variable", "newref", "deref", "setref", "begin"], |generator| {
                let bound = vec![("q", Holds::Reference, generator.reference())];
                Some(generator.let_in(bound, Self::write_and_read))
            }),
            (2, &["newref", "deref"], |generator| Some(DEREF.of([generator.reference()]))),
            (1, &["newref", "deref", "setref", "begin"], |generator| {
                Some(generator.write_and_read())
            }),
            (2, &["if"], |generator| {
                Some(IF.of([generator.comparison()?, generator.number(), generator.number()]))
            }),
        ];
        (self.has_extensions && self.sampler.rng.percent(12)).then(|| self.compound(&choices))?
    }

    fn reference(&mut self) -> Tree {
        match self.choose(|holds| holds == Holds::Reference) {
            _ if self.sampler.errs(3) => self.literal(),
            Some((name, _)) if self.sampler.rng.percent(85) => named(&VARIABLE, name),
            _ => NEWREF.of([self.number()]),
        }
    }

    fn write_and_read(&mut self) -> Tree {
        let write = SETREF.of([self.reference(), self.number()]);
        BEGIN.of([Tree::list(STEPS, [write, DEREF.of([self.reference()])])])
    }

    fn comparison(&mut self) -> Option<Tree> {
        if self.sampler.maybe(15, &["boolean"]) {
            return Some(self.sampler.rng.one_of([&TRUE, &FALSE]).of([]));
        }
        let sign = self.sampler.rng.one_of(["<", "<=", ">", ">=", "=="]);
        self.primitive(sign, |generator| Some(generator.operands(2)))
    }
}
