//! Random expressions other than those of objects.

use super::{Generator, Holds, NUMBERS};
use crate::lang::objects::classc::forms::{
    ASSIGN, BOOL, CALL, DEREF, FUN, IF, NO_NAME, NUL, NUM, QUOTED, SEQ, TERM, VAR, VOID,
};
use crate::lang::objects::classc::operators::operator;
use crate::lang::objects::sampler::{ASSIGNMENT_VALUES, FLOATS, Generate, Make, named};
use crate::tree::Tree;

fn num(spelling: &'static str) -> Tree {
    NUM.of([Tree::text(spelling)])
}

impl Generator<'_> {
    /// An expression whose value is a number.
    pub(super) fn number(&mut self) -> Tree {
        let choices: [Make<Self>; 12] = [
            (8, &[], Self::arithmetic),
            (2, &["if-e"], |generator| {
                Some(IF.of([generator.boolean()?, generator.number(), generator.number()]))
            }),
            (5, &["letC", "var"], |generator| {
                let bound = generator.any_binding()?;
                Some(generator.let_in(bound, Self::number))
            }),
            (8, &["seq"], |generator| Some(SEQ.of([generator.effect()?, generator.number()]))),
            (1, &[ASSIGNMENT_VALUES], Self::effect),
            (4, &["fun", "call"], Self::call),
            (8, &["call"], Self::call_helper),
            (1, &["fun", "call", "var", "if-e", "comp", "arith"], Self::recursion),
            (3, &["deref"], Self::deref),
            (12, &["disp"], Self::dispatch),
            (8, &["getC"], Self::get),
            (1, &[], Self::part_of_pair),
        ];
        let fault = self.sampler.errs(3).then(|| self.fault()).flatten();
        fault.or_else(|| self.compound(&choices)).unwrap_or_else(|| self.leaf())
    }

    fn leaf(&mut self) -> Tree {
        let choices: [Make<Self>; 4] = [
            (6, &["var"], |generator| {
                match generator.choose(|holds| matches!(holds, Holds::Number | Holds::Term))? {
                    (name, Holds::Term) => Some(named(&TERM, name)),
                    (name, _) => Some(named(&VAR, name)),
                }
            }),
            (2, &["deref"], Self::deref),
            (2, &["getC"], Self::get),
            (2, &[], |_| None),
        ];
        self.one_of(&choices).unwrap_or_else(|| self.literal())
    }

    pub(super) fn literal(&mut self) -> Tree {
        let choices: [Make<Self>; 4] = [
            (50, &[], |_| None),
            (2, &[], |_| Some(num("-2"))),
            (1, &["fractions"], |_| Some(num("1/2"))),
            (1, &[FLOATS], |_| Some(num("2.5"))),
        ];
        self.one_of(&choices).unwrap_or_else(|| NUM.of([self.sampler.digit()]))
    }

    /// An application of an operator, if the subset has its constructor.
    pub(super) fn primitive(
        &mut self,
        name: &str,
        operands: impl FnOnce(&mut Self) -> Option<Vec<Tree>>,
    ) -> Option<Tree> {
        let form = &operator(name)?.form;
        Some(form.of(self.sampler.allows(&[form.construct]).then(|| operands(self))??))
    }

    fn arithmetic(&mut self) -> Option<Tree> {
        let sign = self.sampler.rng.one_of(["+", "+", "+", "-", "-", "-", "*", "/"]);
        self.primitive(sign, |generator| {
            // A literal keeps a chain of calls from squaring, and a divisor from being zero.
            let left = generator.number();
            Some(vec![left, if "*/".contains(sign) { num("3") } else { generator.number() }])
        })
    }

    pub(super) fn boolean(&mut self) -> Option<Tree> {
        match self.sampler.rng.one_of(["<", "<=", ">", ">=", "eq-e", "eq-e", "isnul", "#t", "#f"]) {
            "isnul" => self.primitive("isnul", |generator| Some(vec![generator.structure()?])),
            "eq-e" if self.sampler.rng.percent(30) => self.primitive("eq-e", |generator| {
                Some(vec![generator.structure()?, generator.structure()?])
            }),
            truth @ ("#t" | "#f") => {
                self.sampler.allows(&["bool"]).then(|| BOOL.of([Tree::text(truth)]))
            }
            name => {
                self.primitive(name, |generator| Some(vec![generator.number(), generator.number()]))
            }
        }
    }

    /// The empty list or a pair.
    fn structure(&mut self) -> Option<Tree> {
        if self.sampler.maybe(40, &["nul"]) { Some(NUL.of([])) } else { self.pair() }
    }

    fn pair(&mut self) -> Option<Tree> {
        self.primitive("pair-e", |generator| Some(vec![generator.number(), generator.number()]))
    }

    fn part_of_pair(&mut self) -> Option<Tree> {
        let part = self.sampler.rng.one_of(["fst", "snd"]);
        self.primitive(part, |generator| Some(vec![generator.pair()?]))
    }

    pub(super) fn function(&mut self) -> Tree {
        let parameter = self.sampler.rng.one_of(NUMBERS);
        let body = self.within([(parameter, Holds::Number)], Self::number);
        FUN.of([NO_NAME.of([]), named(&QUOTED, parameter), body])
    }

    fn call(&mut self) -> Option<Tree> {
        let function = match self.choose(|holds| holds == Holds::Function) {
            Some((name, _)) => named(&VAR, name),
            None if self.sampler.maybe(50, &["letC", "var"]) => {
                let bound = self.bound_number()?;
                self.let_in(bound, Self::function)
            }
            None => self.function(),
        };
        Some(CALL.of([function, self.number()]))
    }

    /// A function that calls itself by its name until its counter is zero.
    fn recursion(&mut self) -> Option<Tree> {
        let counter = || named(&VAR, "i");
        let spent = self.primitive("<=", |_| Some(vec![counter(), num("0")]))?;
        let less = self.primitive("-", |_| Some(vec![counter(), num("1")]))?;
        let again = CALL.of([named(&VAR, "loop"), less]);
        let step = self.primitive("-", |generator| Some(vec![generator.number(), again]))?;
        let body = IF.of([spent, self.number(), step]);
        let rounds = num(self.sampler.rng.one_of(["1", "2", "3"]));
        Some(CALL.of([FUN.of([named(&QUOTED, "loop"), named(&QUOTED, "i"), body]), rounds]))
    }

    pub(super) fn reference(&mut self) -> Option<Tree> {
        Some(named(&VAR, self.choose(|holds| holds == Holds::Reference)?.0))
    }

    fn deref(&mut self) -> Option<Tree> {
        Some(DEREF.of([self.reference()?]))
    }

    pub(super) fn effect(&mut self) -> Option<Tree> {
        let choices: [Make<Self>; 2] = [
            (1, &["assign"], |generator| {
                Some(ASSIGN.of([generator.reference()?, generator.number()]))
            }),
            (1, &["setC"], Self::set),
        ];
        self.one_of(&choices).or_else(|| self.one_of(&choices))
    }

    fn fault(&mut self) -> Option<Tree> {
        let choices: [Make<Self>; 5] = [
            (3, &["var"], |_| Some(named(&VAR, "z"))),
            (2, &[], |generator| {
                generator.primitive("/", |inner| Some(vec![inner.number(), num("0")]))
            }),
            (1, &["voidC"], |generator| {
                generator.primitive("+", |inner| Some(vec![VOID.of([]), inner.number()]))
            }),
            (1, &["call"], |generator| Some(CALL.of([generator.literal(), generator.number()]))),
            (1, &["deref"], |generator| Some(DEREF.of([generator.literal()]))),
        ];
        self.one_of(&choices)
    }
}
