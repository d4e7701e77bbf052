//! Random programs that are well scoped and terminate.
//!
//! Each identifier has a type that the generator keeps track of, and a deliberate error now and then
//! makes it fail or suspend. A definition cannot see its own name, so the only recursion is over a
//! list or a falling number. A program with threads has no such errors, has no effects inside
//! expressions and only browses, so its result does not depend on the schedule.

mod declarations;
mod expressions;
mod statements;
mod varied;

use super::forms::{self, Position};
use crate::lang::{Rng, Subset};
use crate::tree::Tree;

pub const NAMES: [&str; 6] = ["X", "Y", "Z", "F", "G", "W"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Type {
    Int,
    Bool,
    /// Of integers.
    List,
    /// One of a few shapes, with integers as fields.
    Record,
    /// From an integer to an integer.
    Function,
    /// Of one integer.
    Procedure,
    Cell,
    Port,
    /// Unbound, as far as the generator knows.
    Free,
    /// Hides outer identifiers, and must not be used itself.
    Hidden,
}

const DATA: [Type; 6] = [Type::Int, Type::Int, Type::Int, Type::Bool, Type::List, Type::Record];

/// A weight, the construct that the choice needs, and the choice.
type Choice<T> = (usize, &'static str, T);
/// A choice of how a generator makes something.
type Way<G, T> = Choice<fn(&mut G) -> T>;

struct Generator<'a> {
    rng: &'a mut Rng,
    subset: &'a Subset,
    scope: Vec<(&'static str, Type)>,
    is_concurrent: bool,
    /// Whether it has the features of [`varied`], which no assignment's programs have.
    is_varied: bool,
    /// How many deliberate errors the program may still have.
    errors_left: usize,
    /// How many more compound phrases there may be.
    fuel: usize,
}

pub fn program(rng: &mut Rng, subset: &Subset, is_varied: bool) -> Tree {
    let is_concurrent = (subset.allows("thread") || subset.allows("lazy")) && rng.percent(15);
    let errors_left = usize::from(!is_concurrent && rng.percent(55));
    let fuel = rng.between(6, 45);
    let mut generator =
        Generator { rng, subset, scope: Vec::new(), is_concurrent, is_varied, errors_left, fuel };
    if generator.allows("functor") && generator.rng.percent(2) {
        let (declarations, statements) = (generator.declarations(), generator.statements());
        return forms::FUNCTOR.of([
            Tree::list("", []),
            declarations,
            forms::FUNCTOR_IN.of([statements]),
        ]);
    }
    if generator.allows("declare") && generator.rng.percent(30) {
        let units = (0..generator.rng.between(1, 3)).map(|_| {
            // A unit that is stuck must not be set free by a later one.
            generator
                .scope
                .iter_mut()
                .filter(|(_, kind)| *kind == Type::Free)
                .for_each(|(_, kind)| *kind = Type::Hidden);
            forms::DECLARE_IN.of([generator.declarations(), generator.statements()])
        });
        return forms::program(units.collect());
    }
    generator.local(Position::Statement, Generator::statements)
}

impl Generator<'_> {
    fn allows(&self, construct: &str) -> bool {
        self.subset.allows(construct)
    }

    /// One of the choices whose construct is allowed, if there is fuel for it.
    fn pick<T: Copy>(&mut self, choices: &[Choice<T>]) -> Option<T> {
        self.fuel = self.fuel.checked_sub(1)?;
        let weight = |weight, construct| if self.allows(construct) { weight } else { 0 };
        let allowed: Vec<_> =
            choices.iter().map(|&(w, construct, choice)| (weight(w, construct), choice)).collect();
        self.rng.weighted(&allowed)
    }

    fn errs(&mut self, chance: usize) -> bool {
        let errs = self.errors_left > 0 && self.rng.percent(chance);
        self.errors_left -= usize::from(errs);
        errs
    }

    /// A weight that counts only in a program without threads.
    fn if_sequential(&self, weight: usize) -> usize {
        if self.is_concurrent { 0 } else { weight }
    }

    /// A weight that counts only in a program with threads.
    fn if_concurrent(&self, weight: usize) -> usize {
        weight - self.if_sequential(weight)
    }

    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        let result = work(self);
        self.scope.truncate(outer);
        result
    }

    /// Different names, the first of the pool more often, so that they hide one another.
    fn names<const N: usize>(&mut self) -> [&'static str; N] {
        let mut pool = NAMES;
        let likely = if self.rng.percent(50) { N.max(3) } else { pool.len() };
        self.rng.shuffle(&mut pool[..likely]);
        std::array::from_fn(|index| pool[index])
    }

    fn introduce(&mut self, name: &'static str, kind: Type) -> Tree {
        self.scope.push((name, kind));
        forms::variable(name)
    }

    /// An identifier in scope that has this type.
    fn visible(&mut self, kind: Type) -> Option<Tree> {
        let type_of =
            |name: &str| self.scope.iter().rfind(|entry| entry.0 == name).map(|entry| entry.1);
        let fitting: Vec<_> =
            NAMES.into_iter().filter(|name| type_of(name) == Some(kind)).collect();
        self.rng.choose(&fitting).map(|name| forms::variable(*name))
    }

    fn local(&mut self, position: Position, body: impl FnOnce(&mut Self) -> Tree) -> Tree {
        self.scoped(|this| forms::local(position).of([this.declarations(), body(this)]))
    }
}

fn call(position: Position, name: &'static str, arguments: impl Into<Vec<Tree>>) -> Tree {
    forms::call(position, forms::variable(name), arguments.into())
}

fn bind(left: Tree, right: Tree) -> Tree {
    forms::bind(Position::Statement).of([left, right])
}

fn number(value: usize) -> Tree {
    forms::constant(value.to_string())
}
