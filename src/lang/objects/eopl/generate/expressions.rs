//! Random expressions other than those of objects.

use super::{Generator, Holds, NUMBERS, OBJECTS, PROCEDURES};
use crate::lang::objects::eopl::forms::{
    BEGIN, DEFINITION, IF, LETREC, NUMBER, PROC, SET, VARIABLE, call,
};
use crate::lang::objects::primitives::Truth;
use crate::lang::objects::sampler::{ASSIGNMENT_VALUES, Generate, Make, named, names};
use crate::lang::objects::syntax::{COMMA, SPACE, STEPS};
use crate::tree::Tree;

impl Generator<'_> {
    /// An expression whose value is a number.
    pub(super) fn number(&mut self) -> Tree {
        let in_method = if self.host.is_some() { 12 } else { 0 };
        let choices: [Make<Self>; 12] = [
            (10, &[], Self::arithmetic),
            (3, &["if"], Self::conditional),
            (6, &["let", "variable"], Self::local),
            (1, &["letrec", "call", "if", "zero?", "-", "variable"], Self::recursion),
            (6, &["call"], Self::call),
            (7, &["begin", "set"], |generator| {
                let value = generator.number();
                Some(generator.after_effect(value))
            }),
            (1, &["set", ASSIGNMENT_VALUES], Self::assignment),
            (1, &[], Self::list_query),
            (if in_method > 0 { 1 } else { 8 }, &["send"], Self::send),
            (in_method, &["send", "self"], Self::send_to_self),
            (in_method, &["super"], Self::super_call),
            (1, &[], |generator| generator.zero_test().filter(|_| generator.has_numeric_truth())),
        ];
        let fault = self.sampler.errs(3).then(|| self.fault()).flatten();
        let special = fault.or_else(|| self.extension());
        special.or_else(|| self.compound(&choices)).unwrap_or_else(|| self.leaf())
    }

    fn leaf(&mut self) -> Tree {
        match self.choose(|holds| matches!(holds, Holds::Number | Holds::Counter)) {
            Some((name, _)) if self.sampler.maybe(70, &["variable"]) => named(&VARIABLE, name),
            _ => self.literal(),
        }
    }

    pub(super) fn literal(&mut self) -> Tree {
        let negative = self.edition.negative_literals && self.sampler.rng.percent(5);
        NUMBER.of([if negative { Tree::text("-2") } else { self.sampler.digit() }])
    }

    fn has_numeric_truth(&self) -> bool {
        self.edition.truth == Truth::Numeric
    }

    /// An application of a primitive, if the edition and the subset have it.
    pub(super) fn primitive(
        &mut self,
        name: &str,
        rands: impl FnOnce(&mut Self) -> Option<Vec<Tree>>,
    ) -> Option<Tree> {
        let operator = self.edition.operator(name).filter(|_| self.sampler.allows(&[name]))?;
        Some(operator.form.of([Tree::list(COMMA, rands(self)?)]))
    }

    fn arithmetic(&mut self) -> Option<Tree> {
        let name = self.sampler.rng.one_of(["+", "+", "-", "-", "-", "*", "add1", "sub1"]);
        let name = if self.edition.operator(name).is_some() { name } else { "+" };
        self.primitive(name, |generator| {
            Some(match name {
                // A literal factor keeps a chain of calls from squaring its way to huge numbers.
                "*" => vec![generator.number(), generator.literal()],
                "add1" | "sub1" => generator.operands(1),
                _ => generator.operands(2),
            })
        })
    }

    /// So many numbers, unless the program's error is a wrong count.
    pub(super) fn operands(&mut self, count: usize) -> Vec<Tree> {
        let count = self.sampler.miscount(count, 4);
        (0..count).map(|_| self.number()).collect()
    }

    pub(super) fn zero_test(&mut self) -> Option<Tree> {
        self.primitive("zero?", |generator| Some(vec![generator.number()]))
    }

    fn conditional(&mut self) -> Option<Tree> {
        let plain = self.has_numeric_truth() && self.sampler.rng.percent(40);
        let test = if plain { self.number() } else { self.zero_test()? };
        Some(IF.of([test, self.number(), self.number()]))
    }

    pub(super) fn list(&mut self) -> Option<Tree> {
        match self.sampler.rng.below(5) {
            0 => self.primitive("nil", |_| Some(Vec::new())),
            1 => self
                .primitive("cons", |generator| Some(vec![generator.number(), generator.list()?])),
            2 => self.primitive("cdr", |generator| Some(vec![generator.full_list()?])),
            _ => self.full_list(),
        }
    }

    fn full_list(&mut self) -> Option<Tree> {
        let count = self.sampler.rng.between(1, 2);
        self.primitive("list", |generator| Some((0..count).map(|_| generator.number()).collect()))
    }

    fn list_query(&mut self) -> Option<Tree> {
        match self.sampler.rng.percent(60) {
            true => self.primitive("car", |generator| Some(vec![generator.full_list()?])),
            false => self.primitive("null?", |generator| Some(vec![generator.list()?])),
        }
    }

    fn local(&mut self) -> Option<Tree> {
        let numbers = self.sampler.rng.between(0, 2);
        let names = self.sampler.parameters(&NUMBERS, numbers).into_iter();
        let mut bound: Vec<_> = names.map(|name| (name, Holds::Number, self.number())).collect();
        if self.sampler.maybe(45, &["proc", "call"]) {
            let arity = self.sampler.rng.below(3);
            bound.push((
                self.sampler.rng.one_of(PROCEDURES),
                Holds::Procedure(arity),
                self.proc(arity),
            ));
        } else if self.sampler.rng.percent(25)
            && let Some((object, class)) = self.object()
        {
            bound.push((self.sampler.rng.one_of(OBJECTS), Holds::Object(class), object));
        }
        Some(self.let_in(bound, Self::number))
    }

    pub(super) fn proc(&mut self, arity: usize) -> Tree {
        let parameters = self.sampler.parameters(&NUMBERS, arity);
        let body = self.within(parameters.iter().map(|&name| (name, Holds::Number)), Self::number);
        PROC.of([names(COMMA, &parameters), body])
    }

    fn call(&mut self) -> Option<Tree> {
        let known = self.choose(|holds| matches!(holds, Holds::Procedure(_)));
        if let Some((name, Holds::Procedure(arity))) = known {
            return Some(self.call_of(named(&VARIABLE, name), arity));
        }
        let arity = self.sampler.allows(&["proc"]).then(|| self.sampler.rng.below(3))?;
        let rator = if self.sampler.maybe(50, &["let", "variable"]) {
            let bound = vec![(self.sampler.rng.one_of(NUMBERS), Holds::Number, self.number())];
            self.let_in(bound, |generator| generator.proc(arity))
        } else {
            self.proc(arity)
        };
        Some(self.call_of(rator, arity))
    }

    pub(super) fn call_of(&mut self, rator: Tree, arity: usize) -> Tree {
        call(rator, self.operands(arity))
    }

    /// One or two procedures that call each other in turn until their counter is zero.
    fn recursion(&mut self) -> Option<Tree> {
        let procedures = self.sampler.some_of(&["r", "s"], 1, 2);
        let counter = || named(&VARIABLE, "n");
        let mut definitions = Vec::new();
        for (name, next) in procedures.iter().zip(procedures.iter().rev()) {
            let test = self.primitive("zero?", |_| Some(vec![counter()]))?;
            let less =
                self.primitive("-", |_| Some(vec![counter(), NUMBER.of([Tree::text("1")])]))?;
            let outer = self.scope.open([("n", Holds::Counter)]);
            let (base, term) = (self.number(), self.number());
            self.scope.close(outer);
            let step = self
                .primitive("-", |_| Some(vec![term, call(named(&VARIABLE, next), vec![less])]))?;
            let body = IF.of([test, base, step]);
            definitions.push(DEFINITION.of([Tree::name(*name), names(COMMA, &["n"]), body]));
        }
        let rounds = NUMBER.of([Tree::text(self.sampler.rng.one_of(["1", "2", "3"]))]);
        let start = call(named(&VARIABLE, procedures[0]), vec![rounds]);
        Some(LETREC.of([Tree::list(SPACE, definitions), start]))
    }

    fn assignment(&mut self) -> Option<Tree> {
        let (name, _) = self.choose(|holds| holds == Holds::Number)?;
        Some(SET.of([Tree::name(name), self.number()]))
    }

    /// The expression after an assignment, if there can be one.
    pub(super) fn after_effect(&mut self, value: Tree) -> Tree {
        match self.sampler.allows(&["begin", "set"]).then(|| self.assignment()).flatten() {
            Some(effect) => BEGIN.of([Tree::list(STEPS, [effect, value])]),
            None => value,
        }
    }

    fn fault(&mut self) -> Option<Tree> {
        let choices: [Make<Self>; 5] = [
            (3, &["variable"], |_| Some(named(&VARIABLE, "z"))),
            (1, &["set"], |generator| Some(SET.of([Tree::name("z"), generator.number()]))),
            (1, &["call"], |generator| Some(call(generator.literal(), Vec::new()))),
            (1, &["if"], |generator| {
                Some(IF.of([generator.list()?, generator.leaf(), generator.leaf()]))
            }),
            (2, &[], |generator| {
                generator.primitive("+", |inner| Some(vec![inner.number(), inner.list()?]))
            }),
        ];
        self.one_of(&choices)
    }
}
