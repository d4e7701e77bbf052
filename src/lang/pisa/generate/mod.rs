//! Random programs that are well scoped, mostly well typed, and end.
//!
//! The generator works from the type that it wants to a term that has it. Loops count down,
//! recursion counts down from a small number, and everything else uses only what was made before
//! it. Some programs get one fault, planted at a random place that may or may not be reached.

mod classes;
mod commands;
mod expressions;
mod faults;
mod places;
mod scripts;
mod types;

use std::rc::Rc;

pub use types::NAME_POOLS;
use types::{Bindings, Name, Shape, Type};

use super::notation::ml::forms::{self, PHRASE, PROG};
use crate::lang::{Rng, Subset};
use crate::tree::Tree;

/// In how many programs of a hundred a fault is planted.
const FAULTY: usize = 30;
/// The most classes of a program that is not tall.
const USUAL_HEIGHT: usize = 3;
const ATTEMPTS: usize = 200;

/// Each production looks at the subset, but some need a construct that an unusual subset lacks, as
/// a variable needs `Val`. Such a program is thrown away. Integers and names are always allowed.
pub fn program(rng: &mut Rng, subset: &Subset) -> Tree {
    let is_allowed =
        |construct: &str| subset.allows(construct) || ["Eint", "Den"].contains(&construct);
    let keeps_to_subset =
        |tree: &Tree| *subset == Subset::default() || tree.constructs().into_iter().all(is_allowed);
    let mut attempts = (0..ATTEMPTS).map(|_| attempt(rng, subset));
    attempts.find(keeps_to_subset).unwrap_or_else(|| PHRASE.of([forms::int(0)]))
}

/// A program, or now and then a tall hierarchy, wide classes or a script of several phrases.
pub fn varied(rng: &mut Rng, subset: &Subset) -> Tree {
    let (shape, faulty) = (rng.below(200), rng.percent(FAULTY));
    if *subset != Subset::default() || shape >= 40 {
        return program(rng, subset);
    }
    let mut generator = Generator::new(rng, subset);
    let classes = match shape {
        0 => generator.rng.between(30, 40),
        1..10 => generator.rng.between(4, 10),
        10..16 => {
            generator.width = if shape == 10 { 40 } else { 12 };
            generator.rng.between(1, 3)
        }
        _ => return generator.script(faulty),
    };
    generator.reserve += classes;
    PHRASE.of([generator.prog_with(classes, faulty)])
}

fn attempt(rng: &mut Rng, subset: &Subset) -> Tree {
    let faulty = rng.percent(FAULTY);
    let mut generator = Generator::new(rng, subset);
    let has_state = ["Assign", "Class", "Call"].iter().any(|construct| subset.allows(construct));
    PHRASE.of([if has_state { generator.prog(faulty) } else { generator.bare_expression(faulty) }])
}

struct Generator<'a> {
    rng: &'a mut Rng,
    subset: &'a Subset,
    scope: Bindings,
    /// The members that `This` may be asked for here.
    this: Bindings,
    /// The classes that are complete, and so may be used.
    classes: Vec<Shape>,
    /// How many more places go by before the fault.
    fault_in: Option<usize>,
    /// How many more compound expressions may be made for the present part.
    fuel: usize,
    /// The fuel that is left for all later parts.
    reserve: usize,
    /// The most fields, and the most methods, that a class may have beyond the usual few.
    width: usize,
}

impl<'a> Generator<'a> {
    fn new(rng: &'a mut Rng, subset: &'a Subset) -> Self {
        let (scope, this, classes, fault_in) = Default::default();
        Generator { rng, subset, scope, this, classes, fault_in, fuel: 0, reserve: 16, width: 0 }
    }

    fn bare_expression(&mut self, faulty: bool) -> Tree {
        self.fault_in = faulty.then(|| self.rng.below(16));
        self.refuel(4, 16);
        let wanted = self.scalar();
        self.compound(&wanted, 5)
    }

    fn prog(&mut self, faulty: bool) -> Tree {
        let count = if self.allows("Class") && self.allows("New") {
            self.rng.one_of([0, 0, 1, 1, 2, 2, 2, 3])
        } else {
            0
        };
        self.prog_with(count, faulty)
    }

    fn prog_with(&mut self, count: usize, faulty: bool) -> Tree {
        self.fault_in = faulty.then(|| self.rng.below(16 + 8 * count));
        let mut classes: Vec<Tree> = (0..count).map(|_| self.class()).collect();
        self.rng.shuffle(&mut classes);
        PROG.of([forms::list(classes), self.main_block()])
    }

    fn refuel(&mut self, least: usize, most: usize) {
        self.fuel = self.rng.between(least, most).min(self.reserve);
        self.reserve -= self.fuel;
    }

    fn allows(&self, construct: &str) -> bool {
        self.subset.allows(construct)
    }

    /// `weight`, or nothing if one of the constructs is left out.
    fn weight(&self, weight: usize, constructs: &[&str]) -> usize {
        if constructs.iter().all(|construct| self.allows(construct)) { weight } else { 0 }
    }

    fn pick<T: Clone>(&mut self, among: &[T]) -> Option<T> {
        self.rng.choose(among).cloned()
    }

    fn name_for(&mut self, of: &Type) -> Name {
        // Now and then a function and a number compete for a name.
        let pool =
            if *of == Type::Int && self.rng.percent(4) { types::FUNCTIONS } else { of.pool() };
        pool[self.rng.below(pool.len())]
    }

    /// Makes something with `bindings` in scope.
    fn within<T>(
        &mut self,
        bindings: impl IntoIterator<Item = (Name, Type)>,
        make: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outside = self.scope.len();
        self.scope.extend(bindings);
        let made = make(self);
        self.scope.truncate(outside);
        made
    }

    fn scalar(&mut self) -> Type {
        if self.rng.percent(82) { Type::Int } else { Type::Bool }
    }

    fn some_object(&mut self) -> Type {
        // The later of two, since those are the subclasses.
        Type::Object(self.rng.below(self.classes.len()).max(self.rng.below(self.classes.len())))
    }

    /// The type of something to declare or to pass. `order` bounds the nesting of function types.
    fn denotable(&mut self, order: usize) -> Type {
        // In a tall hierarchy, objects in the fields of each class would make ever more objects.
        let objects = usize::from((1..=USUAL_HEIGHT).contains(&self.classes.len()));
        type Maker = fn(&mut Generator, usize) -> Type;
        let choices: [(usize, Maker); 7] = [
            (30, |g, _| g.scalar()),
            (self.weight(28, &["Newloc", "Val"]), |g, _| Type::variable(g.scalar())),
            (16 * objects, |g, _| g.some_object()),
            (self.weight(4 * objects, &["Newloc", "Val"]), |g, _| Type::variable(g.some_object())),
            (objects, |g, _| Type::Class(g.rng.below(g.classes.len()))),
            (self.weight(12 * order, &["Fun", "Appl"]), |g, order| g.function_type(order - 1)),
            (self.weight(2 * order, &["Proc", "Call"]), |g, order| {
                Type::Procedure(g.parameter_types(order - 1))
            }),
        ];
        self.rng.weighted(&choices).map_or(Type::Int, |make| make(self, order))
    }

    fn parameter_types(&mut self, order: usize) -> Rc<[Type]> {
        let count = if self.allows("several-parameters") {
            self.rng.one_of([0, 0, 1, 1, 1, 2, 2])
        } else {
            1
        };
        let counts_down = self.rng.percent(22);
        (0..count)
            .map(|at| if at == 0 && counts_down { Type::Small } else { self.denotable(order) })
            .collect()
    }

    fn function_type(&mut self, order: usize) -> Type {
        let result = match self.rng.below(20) {
            0..3 if order > 0 => self.function_type(order - 1),
            3 if !self.classes.is_empty() => self.some_object(),
            _ => self.scalar(),
        };
        Type::Function(self.parameter_types(order), Rc::new(result))
    }

    /// Names for parameters, which are seldom the same.
    fn parameters(&mut self, types: &[Type]) -> Bindings {
        let mut parameters = Bindings::new();
        for of in types {
            let mut name = self.name_for(of);
            if parameters.iter().any(|(taken, _)| *taken == name) && self.rng.percent(40) {
                name = self.name_for(of);
            }
            parameters.push((name, of.clone()));
        }
        parameters
    }
}

fn names(bindings: &[(Name, Type)]) -> Tree {
    forms::list(bindings.iter().map(|(name, _)| Tree::name(*name)))
}

fn den(name: Name) -> Tree {
    forms::DEN.of([Tree::name(name)])
}
