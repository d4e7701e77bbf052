//! Random effects, loops and procedures.

use super::data::number;
use super::{Fields, Generator, Holds, NUMBERS, RECEIVER};
use crate::lang::objects::obliq::forms::{
    APPLY, ARM, ARMS, BEGIN, BINDING, DEFINITION, FOR, IF, LET, LETREC, METH, PROC, SET, VAR,
    VARIABLE,
};
use crate::lang::objects::sampler::{Generate, Make, named, names};
use crate::lang::objects::syntax::{COMMA, SPACE, STEPS};
use crate::tree::Tree;

impl Generator<'_> {
    pub(super) fn effect(&mut self) -> Option<Tree> {
        let choices: [Make<Self>; 3] = [
            (4, &["set"], Self::set),
            (3, &["update"], Self::update),
            (2, &["for"], Self::for_loop),
        ];
        self.one_of(&choices)
    }

    pub(super) fn after_effects(&mut self) -> Option<Tree> {
        let count = self.sampler.rng.between(1, 2);
        let mut steps: Vec<Tree> = (0..count).filter_map(|_| self.effect()).collect();
        steps.push(self.number());
        Some(if steps.len() == 1 { steps.remove(0) } else { BEGIN.of([Tree::list(STEPS, steps)]) })
    }

    fn set(&mut self) -> Option<Tree> {
        let variable = self.choose(|holds| holds == Holds::Variable);
        let (name, _) = variable.filter(|_| self.sampler.allows(&["set"]))?;
        Some(SET.of([Tree::name(name), self.number()]))
    }

    pub(super) fn set_constant(&mut self) -> Option<Tree> {
        let name = self.sampler.rng.one_of(NUMBERS);
        let (value, set) = (self.digit(), SET.of([Tree::name(name), self.digit()]));
        Some(self.let_then(name, value, set))
    }

    /// A `let` whose body has an effect and then gives a number.
    pub(super) fn let_then(&mut self, name: &'static str, value: Tree, effect: Tree) -> Tree {
        let body = BEGIN.of([Tree::list(STEPS, [effect, self.digit()])]);
        LET.of([Tree::list(COMMA, [BINDING.of([Tree::name(name), value])]), body])
    }

    /// Shows whether the last operand of an `and` or an `or` was evaluated.
    pub(super) fn logic_with_effect(&mut self) -> Option<Tree> {
        let name = self.sampler.rng.one_of(NUMBERS);
        let binding = BINDING.of([Tree::name(name), self.digit()]);
        let connective = self.sampler.rng.one_of(["and", "or"]);
        let logic = self.within([(name, Holds::Variable)], |generator| {
            let set = SET.of([Tree::name(name), generator.number()]);
            let operands =
                vec![BEGIN.of([Tree::list(STEPS, [set, number("0")])]), generator.digit()];
            let last = generator.operation("<", |_| Some(operands))?;
            generator.operation(connective, |inner| Some(vec![inner.boolean()?, last]))
        })?;
        let body = BEGIN.of([Tree::list(STEPS, [logic, named(&VARIABLE, name)])]);
        Some(VAR.of([Tree::list(COMMA, [binding]), body]))
    }

    fn for_loop(&mut self) -> Option<Tree> {
        let [from, to] = [(); 2].map(|()| number(self.sampler.rng.one_of(["0", "1", "2", "3"])));
        let body = self.within([("i", Holds::Variable)], |generator| {
            if generator.sampler.goes_on() { generator.effect() } else { generator.set() }
        });
        Some(FOR.of([Tree::name("i"), from, to, body?]))
    }

    /// A `proc`; or a `meth`, if it is told which fields of its receiver it may use.
    pub(super) fn procedure(&mut self, arity: usize, receiver: Option<Fields>) -> Tree {
        let numbers = self.sampler.parameters(&NUMBERS, arity).into_iter();
        let receiver_parameter = receiver.map(|fields| (RECEIVER, Holds::Object(fields)));
        let parameters: Vec<_> = receiver_parameter
            .into_iter()
            .chain(numbers.map(|name| (name, Holds::Variable)))
            .collect();
        let spelled: Vec<_> = parameters.iter().map(|(name, _)| *name).collect();
        let form = if receiver.is_some() { &METH } else { &PROC };
        form.of([names(COMMA, &spelled), self.within(parameters, Self::number)])
    }

    pub(super) fn arguments(&mut self, arity: usize) -> Tree {
        let count = self.sampler.miscount(arity, 12);
        Tree::list(COMMA, self.numbers(count))
    }

    pub(super) fn apply(&mut self) -> Option<Tree> {
        match self.choose(|holds| matches!(holds, Holds::Procedure(_))) {
            Some((name, Holds::Procedure(arity))) if self.may_call => {
                Some(APPLY.of([Tree::name(name), self.arguments(arity)]))
            }
            _ => None,
        }
    }

    /// One or two procedures that call each other in turn until their counter is zero.
    pub(super) fn recursion(&mut self) -> Option<Tree> {
        let procedures = self.sampler.some_of(&["r", "t"], 1, 2);
        let counter = || named(&VARIABLE, "j");
        let call = |name, argument| APPLY.of([Tree::name(name), Tree::list(COMMA, [argument])]);
        let mut definitions = Vec::new();
        for (&name, &next) in procedures.iter().zip(procedures.iter().rev()) {
            let spent = self.operation("<=", |_| Some(vec![counter(), number("0")]))?;
            let less = self.operation("-", |_| Some(vec![counter(), number("1")]))?;
            let (base, term) = (self.number(), counter());
            let step = self.operation("-", |_| Some(vec![term, call(next, less)]))?;
            let body = IF.of([Tree::list(ARMS, [ARM.of([spent, base])]), step]);
            definitions.push(DEFINITION.of([Tree::name(name), names(COMMA, &["j"]), body]));
        }
        let rounds = number(self.sampler.rng.one_of(["1", "2", "3"]));
        Some(LETREC.of([Tree::list(SPACE, definitions), call(procedures[0], rounds)]))
    }
}
