//! Blocks, declarations and commands.

use super::types::{Bindings, COUNTERS, Name, PARAMETERS, Type, VALUES};
use super::{Generator, den, names};
use crate::lang::pisa::notation::ml::forms::*;
use crate::tree::Tree;

type Maker<'a> = fn(&mut Generator<'a>, usize) -> Option<Tree>;

impl<'a> Generator<'a> {
    /// Its plain declarations are what the program prints, so it starts with a variable for the
    /// commands and constructors to leave their mark on.
    pub fn main_block(&mut self) -> Tree {
        let mut plain = Vec::new();
        if self.allows("Newloc") {
            plain.push(self.declaration(VALUES[0], Type::variable(Type::Int)));
        }
        if !self.classes.is_empty() {
            let of = self.some_object();
            plain.push(self.declaration(of.pool()[0], of));
            let call = (self.allows("Appl") && self.rng.percent(60))
                .then(|| self.call_of_known(&Type::Int, 0))
                .flatten();
            plain.extend(call.map(|call| DECL.of([Tree::name(PARAMETERS[0]), call])));
        }
        for _ in 0..self.rng.one_of([0, 1, 1, 2]) {
            let of = self.denotable(1);
            // Hiding the first variable would hide most of what the program does.
            let name =
                Some(self.name_for(&of)).filter(|&name| name != VALUES[0] || self.rng.percent(15));
            plain.push(self.declaration(name.unwrap_or(VALUES[1]), of));
        }
        let (recursive, count) = (self.recursive_declarations(), self.rng.between(1, 3));
        BODY.of([list(plain), list(recursive), self.commands(count, 2)])
    }

    fn block(&mut self, depth: usize) -> Tree {
        self.within([], |g| {
            let plain: Vec<Tree> = (0..g.rng.one_of([0, 0, 0, 0, 1, 2]))
                .map(|_| {
                    let of = g.denotable(1);
                    let name = g.name_for(&of);
                    g.declaration(name, of)
                })
                .collect();
            let recursive = if depth > 0 && g.rng.percent(25) {
                g.recursive_declarations()
            } else {
                Vec::new()
            };
            let count = g.rng.one_of([1, 1, 1, 2]);
            BODY.of([list(plain), list(recursive), g.commands(count, depth)])
        })
    }

    /// A plain declaration, which stays in scope.
    pub fn declaration(&mut self, name: Name, of: Type) -> Tree {
        self.refuel(0, 3);
        let value = match &of {
            Type::Variable(content) if self.rng.percent(80) => NEWLOC.of([self.exp(content, 1)]),
            _ => self.denoted(&of, 3),
        };
        self.scope.push((name, of));
        DECL.of([Tree::name(name), value])
    }

    /// The type of a recursive declaration, if the subset has any.
    pub fn routine_type(&mut self) -> Option<Type> {
        let choices =
            [(self.weight(3, &["Fun", "Appl"]), true), (self.weight(2, &["Proc", "Call"]), false)];
        Some(if self.rng.weighted(&choices)? {
            self.function_type(1)
        } else {
            Type::Procedure(self.parameter_types(0))
        })
    }

    pub fn recursive_declarations(&mut self) -> Vec<Tree> {
        let mut routines = Bindings::new();
        for _ in 0..self.rng.one_of([0, 0, 0, 1, 1, 2]) {
            let twin = routines.last().filter(|_| self.rng.percent(35)).map(|(_, of)| of.clone());
            let Some(of) = twin.or_else(|| self.routine_type()) else { break };
            let name = self.name_for(&of);
            routines.retain(|(taken, _)| *taken != name);
            routines.push((name, of));
        }
        self.scope.extend(routines.iter().map(|&(name, _)| (name, Type::Reserved)));
        let declare = |(name, of): &(Name, Type)| {
            let declaration = self.routine(name, of, &routines);
            self.scope.push((name, of.clone()));
            declaration
        };
        let mut declarations: Vec<Tree> = routines.iter().map(declare).collect();
        self.rng.shuffle(&mut declarations);
        declarations.extend(self.faulty_declaration());
        declarations
    }

    /// A recursive declaration. One that counts down calls itself, or another of its type in `group`.
    pub fn routine(&mut self, name: Name, of: &Type, group: &[(Name, Type)]) -> Tree {
        self.refuel(1, 2);
        let alike: Vec<Name> =
            group.iter().filter(|(_, other)| other == of).map(|&(name, _)| name).collect();
        let again = self.pick(&alike);
        let code = match of {
            Type::Function(types, result) => self.fun(types, result, again, 2),
            Type::Procedure(types) => self.procedure(types, again),
            other => unreachable!("{other:?} is no routine"),
        };
        DECL.of([Tree::name(name), code])
    }

    pub fn procedure(&mut self, types: &[Type], again: Option<Name>) -> Tree {
        let parameters = self.parameters(types);
        if self.reserve == 0 {
            return PROC.of([names(&parameters), BODY.of([list([]), list([]), list([])])]);
        }
        let again = again.filter(|&again| self.can_count_down(&parameters, again, "Cifthenelse"));
        let body = self.within(parameters.clone(), |g| {
            let Some(again) = again else { return g.block(0) };
            let more =
                [g.command(0), Some(CALL.of([den(again), g.arguments_counting_down(&parameters)]))];
            let step = CIFTHENELSE.of([
                g.is_zero(den(parameters[0].0)),
                list([]),
                list(more.into_iter().flatten()),
            ]);
            BODY.of([list([]), list([]), list([step])])
        });
        PROC.of([names(&parameters), body])
    }

    pub fn commands(&mut self, count: usize, depth: usize) -> Tree {
        list((0..count).filter_map(|_| self.command(depth)))
    }

    fn command(&mut self, depth: usize) -> Option<Tree> {
        self.refuel(0, 3);
        let nested = depth.min(1);
        let choices: [(usize, Maker<'a>); 5] = [
            (self.weight(40, &["Assign"]), |g, _| g.assignment()),
            (self.weight(40, &["Call"]), |g, _| g.call()),
            (self.weight(8 * nested, &["Cifthenelse"]), |g, depth| {
                let (guard, otherwise) = (g.exp(&Type::Bool, 2), g.rng.below(2));
                Some(CIFTHENELSE.of([guard, g.commands(1, depth), g.commands(otherwise, depth)]))
            }),
            (
                self.weight(
                    9 * nested,
                    &["While", "Block", "Assign", "Newloc", "Val", "Not", "Diff"],
                ),
                Self::counted_loop,
            ),
            (self.weight(7 * nested, &["Block"]), |g, depth| Some(BLOCK.of([g.block(depth)]))),
        ];
        self.faulty_command().or_else(|| {
            (0..3).find_map(|_| self.rng.weighted(&choices)?(self, depth.saturating_sub(1)))
        })
    }

    fn assignment(&mut self) -> Option<Tree> {
        let (place, Type::Variable(content)) =
            self.place(|of| matches!(of, Type::Variable(_)), 0)?
        else {
            return None;
        };
        let accumulates =
            *content == Type::Int && self.weight(1, &["Diff", "Val"]) > 0 && self.rng.percent(55);
        Some(if accumulates {
            self.accumulation(place, 3)
        } else {
            ASSIGN.of([place, self.exp(&content, 3)])
        })
    }

    /// An assignment whose result depends on all those to the variable before it, and on their order.
    pub fn accumulation(&mut self, variable: Tree, depth: usize) -> Tree {
        let (old, new) = (VAL.of([variable.clone()]), self.exp(&Type::Int, depth));
        let value = if self.allows("Sum") && self.rng.percent(60) {
            SUM.of([new, old])
        } else {
            DIFF.of([new, old])
        };
        ASSIGN.of([variable, value])
    }

    fn call(&mut self) -> Option<Tree> {
        let (place, Type::Procedure(types)) =
            self.place(|of| matches!(of, Type::Procedure(_)), 1)?
        else {
            return None;
        };
        Some(CALL.of([place, self.arguments(&types, 2)]))
    }

    fn counted_loop(&mut self, depth: usize) -> Option<Tree> {
        let counter = self.pick(COUNTERS)?;
        let turns = DECL.of([Tree::name(counter), NEWLOC.of([int(self.rng.below(4) as i64)])]);
        let repeat = self.within([(counter, Type::Reserved)], |g| {
            let mut guard = NOT.of([g.is_zero(VAL.of([den(counter)]))]);
            if g.allows("And") && g.rng.percent(60) {
                let effect = g.allows("Let").then(|| g.after_an_effect(&Type::Bool, 0)).flatten();
                guard = AND.of([guard, effect.unwrap_or_else(|| g.exp(&Type::Bool, 1))]);
            }
            let count_down = ASSIGN.of([den(counter), DIFF.of([VAL.of([den(counter)]), int(1)])]);
            WHILE.of([guard, list(g.command(depth).into_iter().chain([count_down]))])
        });
        Some(BLOCK.of([BODY.of([list([turns]), list([]), list([repeat])])]))
    }
}
