//! Random numbers, booleans and strings.

use super::{Generator, Holds};
use crate::lang::objects::obliq::forms::{
    ARM, ARMS, CHARACTER, FALSE, IF, NUMBER, OK, STRING, TRUE, VARIABLE, operation,
};
use crate::lang::objects::obliq::operators::OPERATORS;
use crate::lang::objects::sampler::{FLOATS, Generate, Make, named};
use crate::tree::Tree;

impl Generator<'_> {
    pub(super) fn number(&mut self) -> Tree {
        let choices: [Make<Self>; 9] = [
            (10, &[], Self::arithmetic),
            (3, &["if"], Self::conditional),
            (5, &[], |generator| generator.local(Self::number)),
            (9, &["begin"], Self::after_effects),
            (6, &["apply"], Self::apply),
            (1, &["letrec", "apply", "if", "variable", "<=", "-"], Self::recursion),
            (6, &["get"], Self::get),
            (8, &["send"], Self::send),
            (2, &["let", "clone", "begin", "update", "get"], Self::clone_and_change),
        ];
        let fault = self.sampler.errs(4).then(|| self.fault()).flatten();
        fault.or_else(|| self.compound(&choices)).unwrap_or_else(|| self.leaf())
    }

    fn leaf(&mut self) -> Tree {
        match self.choose(|holds| matches!(holds, Holds::Constant | Holds::Variable)) {
            Some((name, _)) if self.sampler.maybe(70, &["variable"]) => named(&VARIABLE, name),
            _ if self.sampler.maybe(3, &[FLOATS]) => {
                number(self.sampler.rng.one_of(["0.5", "2.0"]))
            }
            _ if self.sampler.rng.percent(5) => number("-3"),
            _ => self.digit(),
        }
    }

    pub(super) fn digit(&mut self) -> Tree {
        NUMBER.of([self.sampler.digit()])
    }

    /// An application of an operator, if the subset has it.
    pub(super) fn operation(
        &mut self,
        name: &str,
        operands: impl FnOnce(&mut Self) -> Option<Vec<Tree>>,
    ) -> Option<Tree> {
        let operator = OPERATORS.iter().find(|known| known.name == name)?;
        Some(operation(operator, self.sampler.allows(&[name]).then(|| operands(self))??))
    }

    fn count(&mut self) -> usize {
        self.sampler.rng.one_of([2, 2, 2, 3])
    }

    pub(super) fn numbers(&mut self, count: usize) -> Vec<Tree> {
        (0..count).map(|_| self.number()).collect()
    }

    fn arithmetic(&mut self) -> Option<Tree> {
        let name =
            self.sampler.rng.one_of(["+", "+", "+", "-", "-", "-", "*", "/", "%", "add1", "sub1"]);
        let count =
            if self.sampler.rng.percent(4) { self.sampler.rng.below(2) } else { self.count() };
        self.operation(name, |generator| {
            let factor =
                |generator: &mut Self| number(generator.sampler.rng.one_of(["2", "3", "-4"]));
            Some(match name {
                "add1" | "sub1" => generator.numbers(1),
                "%" => {
                    vec![number(generator.sampler.rng.one_of(["7", "-7", "9"])), factor(generator)]
                }
                // Literal factors keep a loop from squaring, and a divisor from being zero.
                "*" | "/" => (0..count)
                    .map(|at| if at == 0 { generator.number() } else { factor(generator) })
                    .collect(),
                _ => generator.numbers(count),
            })
        })
    }

    fn conditional(&mut self) -> Option<Tree> {
        let count = self.count() - 1;
        let arms = (0..count).map(|_| Some(ARM.of([self.boolean()?, self.number()])));
        let arms = arms.collect::<Option<Vec<_>>>()?;
        Some(IF.of([Tree::list(ARMS, arms), self.number()]))
    }

    /// One that the lecture's grammar takes for a boolean expression.
    pub(super) fn boolean(&mut self) -> Option<Tree> {
        let count = self.count();
        let booleans =
            |generator: &mut Self, count| (0..count).map(|_| generator.boolean()).collect();
        let goes_on = self.sampler.goes_on();
        let compound = match self
            .sampler
            .rng
            .one_of(["<", "<=", ">", ">=", "is", "not", "and", "or", "and", "or"])
        {
            "not" | "and" | "or" if !goes_on => None,
            "not" => self.operation("not", |generator| booleans(generator, 1)),
            name @ ("and" | "or") => self.operation(name, |generator| booleans(generator, count)),
            "is" if self.sampler.rng.percent(30) => {
                self.operation("is", |generator| Some(vec![generator.atom()?, generator.atom()?]))
            }
            name => self.operation(name, |generator| Some(generator.numbers(count))),
        };
        compound.or_else(|| {
            self.sampler
                .allows(&["boolean"])
                .then(|| self.sampler.rng.one_of([&TRUE, &FALSE]).of([]))
        })
    }

    pub(super) fn string(&mut self) -> Option<Tree> {
        let count = self.count();
        if self.sampler.goes_on() {
            return self
                .operation("&", |generator| (0..count).map(|_| generator.string()).collect());
        }
        let text = Tree::text(self.sampler.rng.one_of(["\"a\"", "\"b\"", "\"ab\""]));
        self.sampler.allows(&["string"]).then(|| STRING.of([text]))
    }

    /// Something to compare that is no number.
    pub(super) fn atom(&mut self) -> Option<Tree> {
        let choices: [Make<Self>; 4] = [
            (2, &[], Self::string),
            (1, &["character"], |_| Some(CHARACTER.of([Tree::text("'a'")]))),
            (1, &["ok"], |_| Some(OK.of([]))),
            (1, &[], |generator| generator.operation("list", |inner| Some(inner.numbers(1)))),
        ];
        self.one_of(&choices)
    }

    fn fault(&mut self) -> Option<Tree> {
        let choices: [Make<Self>; 7] = [
            (2, &["variable"], |_| Some(named(&VARIABLE, "none"))),
            (1, &[], |generator| {
                generator.operation("+", |inner| Some(vec![inner.number(), inner.atom()?]))
            }),
            (1, &[], |generator| generator.operation("add1", |inner| Some(inner.numbers(2)))),
            (1, &[], |generator| {
                generator.operation("/", |inner| Some(vec![inner.number(), number("0")]))
            }),
            (1, &["if"], |generator| {
                let arm = ARM.of([generator.digit(), generator.digit()]);
                Some(IF.of([Tree::list(ARMS, [arm]), generator.digit()]))
            }),
            (4, &["let", "set", "begin"], Self::set_constant),
            (3, &["let", "object", "update", "begin"], Self::update_absent),
        ];
        self.one_of(&choices)
    }
}

pub fn number(spelling: &'static str) -> Tree {
    NUMBER.of([Tree::text(spelling)])
}
