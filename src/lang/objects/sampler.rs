//! What the three generators share: weighted choices that respect a subset of the constructs.

use crate::lang::{Rng, Subset};
use crate::tree::{Form, Tree};

/// Pseudo-constructs, which no form carries. Leaving one out of a subset steers the generator.
pub const ERRORS: &str = "errors";
pub const ASSIGNMENT_VALUES: &str = "assignment-values";
pub const REPEATED_NAMES: &str = "repeated-names";
pub const UNSET_FIELDS: &str = "unset-fields";
pub const INITIAL_VARIABLES: &str = "initial-variables";
pub const FLOATS: &str = "floats";

pub struct Sampler<'a> {
    pub rng: &'a mut Rng,
    subset: &'a Subset,
    /// How many more compound expressions the current part may have.
    fuel: usize,
    /// Whether a deliberate error is still to be added.
    faulty: bool,
}

/// A way to make a tree: its weight, the constructs that it needs, and the way itself.
pub type Choice<'c, T> = (usize, &'c [&'c str], T);

impl<'a> Sampler<'a> {
    /// Of a hundred programs, `faulty` get a deliberate error, if there is a place for it.
    pub fn new(rng: &'a mut Rng, subset: &'a Subset, faulty: usize) -> Self {
        let faulty = subset.allows(ERRORS) && rng.percent(faulty);
        Sampler { rng, subset, fuel: 0, faulty }
    }

    pub fn allows(&self, constructs: &[&str]) -> bool {
        constructs.iter().all(|construct| self.subset.allows(construct))
    }

    /// True in `chance` cases out of 100, if the constructs are allowed.
    pub fn maybe(&mut self, chance: usize, constructs: &[&str]) -> bool {
        self.allows(constructs) && self.rng.percent(chance)
    }

    pub fn pick<T: Copy>(&mut self, choices: &[Choice<T>]) -> Option<T> {
        let allowed = choices.iter().filter(|(_, needs, _)| self.allows(needs));
        let weighted: Vec<_> = allowed.map(|&(weight, _, choice)| (weight, choice)).collect();
        self.rng.weighted(&weighted)
    }

    /// Gives the next part of the program room for up to `most` compound expressions.
    pub fn refuel(&mut self, most: usize) {
        self.fuel = self.rng.between(most / 4, most);
    }

    /// Whether the next expression is to be compound.
    pub fn goes_on(&mut self) -> bool {
        let goes_on = self.fuel > 0 && self.rng.percent(80);
        self.fuel -= usize::from(goes_on);
        goes_on
    }

    /// Whether to put the program's error here.
    pub fn errs(&mut self, chance: usize) -> bool {
        let errs = self.faulty && self.rng.percent(chance);
        self.faulty &= !errs;
        errs
    }

    /// The number of arguments to pass: the right one, unless this is to be the program's error.
    pub fn miscount(&mut self, right: usize, chance: usize) -> usize {
        match self.errs(chance) {
            true if right > 0 && self.rng.percent(25) => right - 1,
            errs => right + usize::from(errs),
        }
    }

    /// So many names of a pool, and now and then one of them twice.
    pub fn parameters(&mut self, pool: &[&'static str], count: usize) -> Vec<&'static str> {
        let mut names = self.some_of(pool, count, count);
        if count == 2 && self.maybe(4, &[REPEATED_NAMES]) {
            names[1] = names[0];
        }
        names
    }

    pub fn digit(&mut self) -> Tree {
        Tree::text(self.rng.one_of(["0", "1", "2", "3", "4", "5", "7", "9"]))
    }

    /// From `least` to `most` different names of a pool, in any order.
    pub fn some_of(
        &mut self,
        pool: &[&'static str],
        least: usize,
        most: usize,
    ) -> Vec<&'static str> {
        let mut names = pool.to_vec();
        self.rng.shuffle(&mut names);
        names.truncate(self.rng.between(least, most));
        names
    }
}

pub fn names(separator: &'static str, names: &[&'static str]) -> Tree {
    Tree::list(separator, names.iter().copied().map(Tree::name))
}

/// A form whose only child is a name.
pub fn named(form: &'static Form, name: &'static str) -> Tree {
    form.of([Tree::name(name)])
}

/// The variables in scope at a place in the program, each with what it holds.
pub struct Scope<T>(Vec<(&'static str, T)>);

impl<T> Default for Scope<T> {
    fn default() -> Self {
        Scope(Vec::new())
    }
}

impl<T: Copy> Scope<T> {
    pub fn bind(&mut self, name: &'static str, holds: T) {
        self.0.push((name, holds));
    }

    /// Adds variables until `close` is given the result.
    pub fn open(&mut self, variables: impl IntoIterator<Item = (&'static str, T)>) -> usize {
        let outer = self.0.len();
        self.0.extend(variables);
        outer
    }

    pub fn close(&mut self, outer: usize) {
        self.0.truncate(outer);
    }
}

/// A way for the generator `G` to make a tree, which may find that it cannot.
pub type Make<G> = Choice<'static, fn(&mut G) -> Option<Tree>>;

/// The operations that all the generators use.
pub trait Generate<'a>: Sized {
    /// What the generator knows of a variable's value.
    type Holds: Copy;

    fn parts(&mut self) -> (&mut Sampler<'a>, &mut Scope<Self::Holds>);

    fn one_of(&mut self, choices: &[Make<Self>]) -> Option<Tree> {
        self.parts().0.pick(choices)?(self)
    }

    /// One of the choices, unless it is time for a leaf. Some need what is not in scope, so a few
    /// are tried.
    fn compound(&mut self, choices: &[Make<Self>]) -> Option<Tree> {
        let tries = if self.parts().0.goes_on() { 3 } else { 0 };
        (0..tries).find_map(|_| self.one_of(choices))
    }

    /// A suitable variable that no other hides.
    fn choose(
        &mut self,
        suits: impl Fn(Self::Holds) -> bool,
    ) -> Option<(&'static str, Self::Holds)> {
        let (sampler, Scope(variables)) = self.parts();
        let is_visible =
            |index: usize| variables[index + 1..].iter().all(|v| v.0 != variables[index].0);
        let indices =
            (0..variables.len()).filter(|&index| suits(variables[index].1) && is_visible(index));
        sampler.rng.choose(&indices.collect::<Vec<_>>()).map(|&index| variables[index])
    }

    /// What `make` makes with some more variables in scope.
    fn within<T>(
        &mut self,
        variables: impl IntoIterator<Item = (&'static str, Self::Holds)>,
        make: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.parts().1.open(variables);
        let made = make(self);
        self.parts().1.close(outer);
        made
    }
}
