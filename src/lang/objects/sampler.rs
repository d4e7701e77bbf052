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
    /// How many more compound expressions the part in hand may have.
    fuel: usize,
    /// Whether a deliberate error is still to be planted.
    faulty: bool,
}

/// A way to make a tree: its weight, the constructs that it needs, and the way itself.
pub type Choice<'c, T> = (usize, &'c [&'c str], T);

impl<'a> Sampler<'a> {
    /// `faulty` programs in a hundred are to have an error planted, if there is a place for it.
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

    /// Whether to plant the program's error here.
    pub fn errs(&mut self, chance: usize) -> bool {
        let errs = self.faulty && self.rng.percent(chance);
        self.faulty &= !errs;
        errs
    }

    pub fn digit(&mut self) -> Tree {
        Tree::text(self.rng.one_of(["0", "1", "2", "3", "4", "5", "7", "9"]))
    }

    /// Up to `most` different names of a pool, in any order.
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

    /// A suitable variable that no other hides.
    pub fn choose(&self, rng: &mut Rng, suits: impl Fn(T) -> bool) -> Option<(&'static str, T)> {
        let is_visible = |index: usize| self.0[index + 1..].iter().all(|v| v.0 != self.0[index].0);
        let indices =
            (0..self.0.len()).filter(|&index| suits(self.0[index].1) && is_visible(index));
        rng.choose(&indices.collect::<Vec<_>>()).map(|&index| self.0[index])
    }
}
