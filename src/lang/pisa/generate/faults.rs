//! The one fault that some programs get, of any kind that the subset can have.

use super::types::{CLASSES, FREE, Name, OBJECT, Type, VALUES};
use super::{Generator, den};
use crate::lang::pisa::notation::ml::forms::*;
use crate::tree::Tree;

type Maker<'a> = fn(&mut Generator<'a>, &Type, usize) -> Option<Tree>;

impl<'a> Generator<'a> {
    /// Whether the fault goes here. The place counts as `nearness` places.
    fn strikes(&mut self, nearness: usize) -> bool {
        let left = self.fault_in.map(|left| left.checked_sub(nearness));
        self.fault_in = left.flatten();
        left == Some(None)
    }

    pub fn faulty_expression(&mut self, wanted: &Type, depth: usize) -> Option<Tree> {
        if !self.strikes(1) {
            return None;
        }
        let choices: [(usize, Maker<'a>); 11] = [
            (8, |g, wanted, _| {
                Some(g.exp(if *wanted == Type::Int { &Type::Bool } else { &Type::Int }, 0))
            }),
            (self.weight(6, &["Sum", "Ebool"]), |g, _, depth| {
                Some(SUM.of([g.exp(&Type::Int, depth.min(1)), bool(true)]))
            }),
            (self.weight(9, &["Eq", "Ifthenelse"]), |g, wanted, _| {
                let guard = EQ.of([g.exp(&Type::Bool, 0), g.exp(&Type::Bool, 0)]);
                Some(IFTHENELSE.of([guard, g.exp(wanted, 0), g.exp(wanted, 0)]))
            }),
            (self.weight(5, &["unbound-names"]), |_, _, _| Some(den(FREE))),
            (self.weight(4, &["Appl"]), |g, _, _| {
                Some(APPL.of([g.exp(&Type::Int, 0), list([int(0)])]))
            }),
            (self.weight(8, &["Val"]), |g, _, _| {
                g.place(|of| matches!(of, Type::Variable(_) | Type::Procedure(_)), 0)
                    .map(|(place, _)| place)
            }),
            (self.weight(3, &["Val"]), |g, _, _| Some(VAL.of([g.exp(&Type::Int, 0)]))),
            (self.weight(3, &["Newloc"]), |g, _, _| Some(NEWLOC.of([g.exp(&Type::Int, 0)]))),
            (self.weight(3, &["Newloc", "Val", "Fun"]), |_, _, _| {
                Some(VAL.of([NEWLOC.of([FUN.of([list([Tree::name(VALUES[0])]), int(0)])])]))
            }),
            (self.weight(12, &["Field"]), Self::absent_member),
            (self.weight(3, &["New"]), |_, _, _| Some(NEW.of([Tree::name(FREE), list([])]))),
        ];
        self.rng.weighted(&choices)?(self, wanted, depth)
    }

    /// A parameter asked of an object, or a member asked of something that is none.
    fn absent_member(&mut self, _: &Type, _: usize) -> Option<Tree> {
        let object = self
            .rng
            .percent(75)
            .then(|| self.place(|of| matches!(of, Type::Object(_)), 0))
            .flatten();
        let (receiver, name) = match object {
            Some((object, Type::Object(class))) => {
                (object, self.classes[class].parameters.first().map(|&(name, _)| name))
            }
            _ => (self.exp(&Type::Int, 0), None),
        };
        Some(FIELD.of([receiver, Tree::name(name.unwrap_or(VALUES[0]))]))
    }

    pub fn miscount(&mut self, arguments: &mut Vec<Tree>) {
        if self.allows("several-parameters")
            && self.strikes(1)
            && (self.rng.percent(60) || arguments.pop().is_none())
        {
            arguments.push(int(0));
        }
    }

    pub fn faulty_command(&mut self) -> Option<Tree> {
        if !self.rng.percent(40) || !self.strikes(1) {
            return None;
        }
        let choices = [(self.weight(1, &["Assign"]), true), (self.weight(1, &["Call"]), false)];
        let (assigns, constant) = (self.rng.weighted(&choices)?, self.exp(&Type::Int, 0));
        Some(if assigns { ASSIGN.of([constant, int(0)]) } else { CALL.of([constant, list([])]) })
    }

    pub fn faulty_declaration(&mut self) -> Option<Tree> {
        (self.allows("Newloc") && self.rng.percent(40) && self.strikes(1))
            .then(|| DECL.of([Tree::name(FREE), NEWLOC.of([int(0)])]))
    }

    /// A superclass and arguments for it that do not work, for the class with index `own`.
    pub fn faulty_parent(&mut self, own: usize) -> Option<(Name, Vec<Name>)> {
        self.strikes(2).then(|| match self.rng.below(3) {
            0 => (CLASSES[own], Vec::new()),
            1 => (CLASSES[0], vec![FREE]),
            _ => (self.rng.one_of([FREE, OBJECT]), Vec::new()),
        })
    }
}
