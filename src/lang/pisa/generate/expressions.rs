//! Expressions of a wanted type.

use super::types::{Bindings, COUNTERS, FREE, Name, Type, VALUES};
use super::{Generator, den, names};
use crate::lang::pisa::notation::ml::forms::*;
use crate::tree::{Form, Tree};

type Maker<'a> = fn(&mut Generator<'a>, &Type, usize) -> Option<Tree>;

impl<'a> Generator<'a> {
    /// An expression for `sem`.
    pub fn exp(&mut self, wanted: &Type, depth: usize) -> Tree {
        if let Some(fault) = self.faulty_expression(wanted, depth) {
            return fault;
        }
        if depth == 0 || self.fuel == 0 || self.rng.percent(18) {
            self.simple(wanted, depth)
        } else {
            self.compound(wanted, depth)
        }
    }

    /// An expression for `semden`.
    pub fn denoted(&mut self, wanted: &Type, depth: usize) -> Tree {
        let existing =
            |generator: &mut Self| generator.place(|of| of == wanted, 0).map(|(place, _)| place);
        match wanted {
            Type::Variable(content) => {
                let alias = self.rng.percent(90).then(|| existing(self)).flatten();
                alias.unwrap_or_else(|| NEWLOC.of([self.exp(content, depth.min(1))]))
            }
            Type::Procedure(types) => existing(self).unwrap_or_else(|| self.procedure(types, None)),
            Type::Class(class) => den(self.class_name(*class)),
            _ => self.exp(wanted, depth),
        }
    }

    pub fn arguments(&mut self, types: &[Type], depth: usize) -> Tree {
        let mut arguments: Vec<Tree> = types.iter().map(|of| self.denoted(of, depth)).collect();
        self.miscount(&mut arguments);
        list(arguments)
    }

    fn simple(&mut self, wanted: &Type, depth: usize) -> Tree {
        let can_read = self.allows("Val");
        let reads =
            |of: &Type| can_read && matches!(of, Type::Variable(content) if **content == *wanted);
        match self
            .rng
            .percent(80)
            .then(|| self.place(|of| of.fits(wanted) || reads(of), depth.min(1)))
            .flatten()
        {
            Some((place, Type::Variable(_))) => VAL.of([place]),
            Some((place, _)) => place,
            None => self.literal(wanted, depth),
        }
    }

    fn literal(&mut self, wanted: &Type, depth: usize) -> Tree {
        match wanted {
            Type::Bool if self.allows("Ebool") => bool(self.rng.percent(50)),
            Type::Bool if self.allows("Iszero") => ISZERO.of([int(self.rng.below(2) as i64)]),
            Type::Bool => EQ.of([int(self.rng.below(2) as i64), int(0)]),
            Type::Small => int(self.rng.below(4) as i64),
            Type::Object(class) => self.instance(*class, depth.saturating_sub(1)),
            Type::Function(types, result) => self.function(types, result, depth),
            _ => match self.rng.below(200) {
                0 => int(i64::MAX >> 1),
                1..12 => int(-(self.rng.between(1, 9) as i64)),
                _ => int(self.rng.below(10) as i64),
            },
        }
    }

    pub fn compound(&mut self, wanted: &Type, depth: usize) -> Tree {
        self.fuel = self.fuel.saturating_sub(1);
        let (int, bool) = (usize::from(*wanted == Type::Int), usize::from(*wanted == Type::Bool));
        let general = usize::from(*wanted != Type::Small);
        let choices: [(usize, Maker<'a>); 16] = [
            (self.weight(10 * int, &["Sum"]), |g, _, depth| g.binary(&SUM, Type::Int, depth)),
            (self.weight(10 * int, &["Diff"]), |g, _, depth| g.binary(&DIFF, Type::Int, depth)),
            (self.weight(5 * int, &["Prod"]), |g, _, depth| g.binary(&PROD, Type::Int, depth)),
            (self.weight(2 * int, &["Minus"]), |g, _, depth| {
                Some(MINUS.of([g.exp(&Type::Int, depth)]))
            }),
            (self.weight(12 * bool, &["Eq"]), |g, _, depth| g.binary(&EQ, Type::Int, depth)),
            (self.weight(8 * bool, &["Iszero"]), |g, _, depth| {
                Some(ISZERO.of([g.exp(&Type::Int, depth)]))
            }),
            (self.weight(9 * bool, &["And"]), |g, _, depth| g.binary(&AND, Type::Bool, depth)),
            (self.weight(9 * bool, &["Or"]), |g, _, depth| g.binary(&OR, Type::Bool, depth)),
            (self.weight(5 * bool, &["Not"]), |g, _, depth| {
                Some(NOT.of([g.exp(&Type::Bool, depth)]))
            }),
            (self.weight(9 * general, &["Ifthenelse"]), Self::conditional),
            (self.weight(if depth > 2 { 30 } else { 7 } * general, &["Let", "Den"]), Self::binding),
            (self.weight(40 * general, &["Appl"]), Self::call_of_known),
            (self.weight(6 * general, &["Appl", "Fun"]), Self::call_of_any),
            (self.weight(14 * general, &["Let"]), Self::after_an_effect),
            (self.weight(5 * int, &["Let", "Appl", "Fun", "Diff", "Val"]), |g, _, _| {
                g.contested_call()
            }),
            (20 * (general - int - bool), |g, wanted, depth| Some(g.literal(wanted, depth + 1))),
        ];
        let made = (0..4).find_map(|_| self.rng.weighted(&choices)?(self, wanted, depth - 1));
        made.unwrap_or_else(|| self.simple(wanted, depth))
    }

    fn binary(&mut self, form: &'static Form, operand: Type, depth: usize) -> Option<Tree> {
        Some(form.of([self.exp(&operand, depth), self.exp(&operand, depth)]))
    }

    fn conditional(&mut self, wanted: &Type, depth: usize) -> Option<Tree> {
        Some(IFTHENELSE.of([
            self.exp(&Type::Bool, depth.max(1)),
            self.exp(wanted, depth),
            self.exp(wanted, depth),
        ]))
    }

    fn binding(&mut self, wanted: &Type, depth: usize) -> Option<Tree> {
        if self.allows("unbound-names") && self.rng.percent(3) {
            let name = self.name_for(&Type::Int);
            return Some(LET.of([
                Tree::name(name),
                den(FREE),
                self.within([(name, Type::Reserved)], |g| g.exp(wanted, depth)),
            ]));
        }
        let of = self.denotable(2);
        let (name, value) = (self.name_for(&of), self.denoted(&of, depth.min(2)));
        Some(LET.of([Tree::name(name), value, self.within([(name, of)], |g| g.exp(wanted, depth))]))
    }

    /// A call of a function in reach, or of the function that such a call gives.
    pub fn call_of_known(&mut self, wanted: &Type, depth: usize) -> Option<Tree> {
        fn gives(of: &Type, wanted: &Type) -> bool {
            matches!(of, Type::Function(_, result) if **result == *wanted || gives(result, wanted))
        }
        let (mut call, mut of) = self.place(|of| gives(of, wanted), depth)?;
        while let Type::Function(types, result) = of.clone() {
            (call, of) = (APPL.of([call, self.arguments(&types, depth)]), (*result).clone());
            if of == *wanted {
                break;
            }
        }
        Some(call)
    }

    fn call_of_any(&mut self, wanted: &Type, depth: usize) -> Option<Tree> {
        let types = self.parameter_types(1);
        let operator =
            self.exp(&Type::Function(types.clone(), wanted.clone().into()), depth.max(1));
        Some(APPL.of([operator, self.arguments(&types, depth)]))
    }

    pub fn after_an_effect(&mut self, wanted: &Type, depth: usize) -> Option<Tree> {
        let class = self.class_with_effects()?;
        let (of, object) = (Type::Object(class), self.instance(class, 0));
        let name = self.name_for(&of);
        Some(LET.of([
            Tree::name(name),
            object,
            self.within([(name, of)], |g| g.exp(wanted, depth)),
        ]))
    }

    /// A call whose operator and arguments all change one variable and read it, so that the order
    /// in which they run shows in the result.
    fn contested_call(&mut self) -> Option<Tree> {
        let class = self.class_with_effects()?;
        let (variable, _) = self.place(Type::is_int_variable, 0)?;
        let count = if self.allows("several-parameters") { self.rng.between(1, 2) } else { 1 };
        let mut contender =
            || LET.of([Tree::name(FREE), self.instance(class, 0), VAL.of([variable.clone()])]);
        let (early, parameters) = (COUNTERS[0], &VALUES[..count]);
        let body = parameters
            .iter()
            .fold(den(early), |so_far, parameter| DIFF.of([den(parameter), so_far]));
        let fun = FUN.of([list(parameters.iter().copied().map(Tree::name)), body]);
        Some(APPL.of([
            LET.of([Tree::name(early), contender(), fun]),
            list((0..count).map(|_| contender())),
        ]))
    }

    fn function(&mut self, types: &[Type], result: &Type, depth: usize) -> Tree {
        let counts_down = types.first() == Some(&Type::Small);
        if !self.allows("Rec") || !(counts_down || self.rng.percent(12)) {
            return self.fun(types, result, None, depth);
        }
        let name = self.name_for(&Type::Function([].into(), Type::Int.into()));
        let fun = self.within([(name, Type::Reserved)], |g| match (counts_down, types) {
            (false, [first, rest @ ..]) => {
                let mut parameters = vec![(name, first.clone())];
                parameters.extend(g.parameters(rest));
                FUN.of([names(&parameters), g.within(parameters.clone(), |g| g.exp(result, depth))])
            }
            _ => g.fun(types, result, Some(name), depth),
        });
        REC.of([Tree::name(name), fun])
    }

    /// A `Fun`. If its first parameter counts down, it calls `again`, which has the same type.
    pub fn fun(
        &mut self,
        types: &[Type],
        result: &Type,
        again: Option<Name>,
        depth: usize,
    ) -> Tree {
        let parameters = self.parameters(types);
        let again = again.filter(|&again| self.can_count_down(&parameters, again, "Ifthenelse"));
        let body = self.within(parameters.clone(), |g| {
            let Some(again) = again else { return g.exp(result, depth) };
            let call = APPL.of([den(again), g.arguments_counting_down(&parameters)]);
            let step = match result {
                Type::Int if g.allows("Sum") => SUM.of([g.exp(result, depth.min(1)), call]),
                _ => call,
            };
            IFTHENELSE.of([g.is_zero(den(parameters[0].0)), g.exp(result, depth.min(1)), step])
        });
        FUN.of([names(&parameters), body])
    }

    pub fn can_count_down(&self, parameters: &Bindings, again: Name, conditional: &str) -> bool {
        let [(counter, Type::Small), others @ ..] = &parameters[..] else { return false };
        self.weight(1, &[conditional, "Diff"]) > 0
            && (self.allows("Iszero") || self.allows("Eq"))
            && others.iter().all(|(name, _)| name != counter && *name != again)
    }

    pub fn arguments_counting_down(&mut self, parameters: &Bindings) -> Tree {
        let others = parameters[1..].iter().map(|(_, of)| self.denoted(of, 0));
        list([DIFF.of([den(parameters[0].0), int(1)])].into_iter().chain(others))
    }

    pub fn is_zero(&self, e: Tree) -> Tree {
        if self.allows("Iszero") { ISZERO.of([e]) } else { EQ.of([e, int(0)]) }
    }
}
