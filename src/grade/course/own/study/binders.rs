//! The ways to give a variable a value, and putting them around programs.

use std::collections::{BTreeMap, BTreeSet};

use super::rewriting::enclosed;
use super::{Study, UNBOUND};
use crate::grade::course::own::kinds;
use crate::grade::course::own::terms::{self, Path, Template, at, joined};
use crate::tree::Tree;

const MOST_BINDERS: usize = 8;

/// A way to give a variable a value. The holes are the scope and the value.
#[derive(Clone)]
pub struct Binder {
    pub template: Template,
    pub name: String,
}

impl Study<'_> {
    /// The place of the integer that the variable in the program's hole gives.
    fn value_of_variable(&self, program: &Template) -> Option<Path> {
        let (tree, read) = (&program.tree, &program.holes[0]);
        terms::find(tree, |term| self.is_number(term)).into_iter().find(|value| {
            let other = self
                .number(program.hole_sort(0), 20)
                .filter(|it| terms::sort(it) == terms::sort(at(tree, value)));
            other.is_some_and(|other| {
                let changed = terms::with(tree, value, &other);
                self.runner.succeeds(&changed)
                    && !self.runner.differ(&changed, &terms::with(&changed, read, &other))
                    && self.runner.differ(&changed, &terms::with(&changed, read, at(tree, value)))
            })
        })
    }

    /// The binder that the program consists of, if the variable in its hole gives an integer of it.
    pub(super) fn binder_in(&self, program: &Template, name: &str) -> Option<Binder> {
        let (tree, read) = (&program.tree, &program.holes[0]);
        let value = self.value_of_variable(program)?;
        let mut parts = terms::find(tree, |leaf| terms::word(leaf).is_some());
        let is_reserved = |word: &str| self.reserved.iter().any(|it| it == word);
        parts.retain(|it| {
            !it.starts_with(read) && !terms::word(at(tree, it)).is_some_and(is_reserved)
        });
        parts.push(value.clone());
        let around = || (0..=read.len()).map(|length| &read[..length]);
        let is_main = |path: &&[usize]| self.shapes.is_main(at(tree, path));
        let scope =
            around().filter(is_main).find(|it| !parts.iter().any(|part| part.starts_with(it)))?;
        let holds_all = |path: &&[usize]| {
            terms::sort(at(tree, path)) == terms::sort(at(tree, scope))
                && parts.iter().all(|part| part.starts_with(path))
        };
        let root = around().rfind(holds_all).unwrap_or_default();
        // A program has only one `main`, so a binder that has one cannot be put around a program.
        if terms::words(at(tree, root)).iter().any(|it| is_reserved(it)) {
            return None;
        }
        let holes = [scope, &value].map(|hole| hole[root.len()..].to_vec()).into();
        Some(Binder {
            template: Template { tree: at(tree, root).clone(), holes },
            name: name.to_owned(),
        })
    }

    /// Keeps the smallest binder of each construct, and notes those that are recursive.
    pub(super) fn settle_binders(&mut self) {
        let mut binders = std::mem::take(&mut self.binders);
        binders.sort_by_cached_key(|it| {
            (terms::words(&it.template.tree).len(), terms::size(&it.template.tree))
        });
        let mut seen = BTreeSet::new();
        binders.retain(|Binder { template, .. }| {
            let hole = Tree::text("");
            seen.insert(terms::numbered(self.syntax, &template.fill(&[&hole, &hole]), 0).flat())
        });
        let (recursive, plain): (Vec<_>, Vec<_>) =
            binders.into_iter().partition(|it| self.reads_itself(it));
        for Binder { template, name } in &recursive {
            self.accidents.note_recursive(self.syntax, &template.tree, &template.holes[1], name);
        }
        self.binders =
            plain.into_iter().take(MOST_BINDERS - 2).chain(recursive.into_iter().take(2)).collect();
    }

    fn reads_itself(&self, Binder { template, name }: &Binder) -> bool {
        let with_value = |name| {
            let value = self.variable(template.hole_sort(1), name)?;
            Some(self.in_program(&terms::with(&template.tree, &template.holes[1], &value))?.tree)
        };
        // Where a declaration comes first, the variable has a value before it is assigned.
        let is_declared = terms::find(&template.tree, |it| terms::word(it) == Some(name)).len() > 2;
        let programs = with_value(name).zip(with_value(UNBOUND));
        !is_declared && programs.is_some_and(|(own, unbound)| self.runner.differ(&own, &unbound))
    }

    /// Adds programs that bind a function or another compound value, and then look into it.
    pub(super) fn name_compound_values(&mut self) {
        let mut programs = Vec::new();
        for class in self.classes.iter().filter(|class| !kinds::is_plain(&class.kind)) {
            let is_function = class.kind == kinds::FUNCTION;
            let mut members: Vec<&Tree> = class.members.iter().collect();
            // A function whose body is an integer has a place for a variable.
            members.sort_by_key(|it| (terms::integers(self.syntax, it).is_empty(), it.nodes()));
            for member in members.into_iter().take(if is_function { 2 } else { 1 }) {
                let Some(observed) = self.observed(member, 1, 0).pop() else { continue };
                let name = self.fresh(&[&observed.tree]);
                let Some(variable) = self.variable(class.sort, &name) else { continue };
                let program = observed.fill(&[&variable]);
                let binders =
                    self.binders.iter().filter(|it| terms::words(&it.template.tree).len() == 1);
                let bound = binders
                    .filter_map(|it| Some(self.bind_with(it, &program, None, &name, member)?.tree));
                programs.extend(bound.filter(|it| self.runner.succeeds(it)).take(if is_function {
                    MOST_BINDERS
                } else {
                    1
                }));
            }
        }
        programs.iter().for_each(|it| self.varied("", "", it.clone()));
        self.named.splice(0..0, programs);
    }

    /// The program with `name` bound to `value` around `place`, or around as much as possible.
    /// The hole is the place of the variable's scope.
    pub fn bind_with(
        &self,
        binder: &Binder,
        program: &Tree,
        place: Option<&[usize]>,
        name: &str,
        value: &Tree,
    ) -> Option<Template> {
        let Binder { template, name: old } = binder;
        let taken = Tree::list("", [program.clone(), value.clone(), Tree::name(name.to_owned())]);
        let mut unused =
            (1..).map(|number| format!("w{number}")).filter(|it| !terms::mentions(&taken, it));
        let mut renaming: BTreeMap<String, String> =
            terms::words(&template.tree).into_iter().zip(&mut unused).collect();
        renaming.insert(old.clone(), name.to_owned());
        let tree = terms::reworded(&template.tree, |word| renaming.get(word).cloned());
        if terms::sort(value) != template.hole_sort(1) {
            return None;
        }
        let outer =
            Template::new(terms::with(&tree, &template.holes[1], value), template.holes[0].clone());
        let places =
            place.map_or_else(|| self.shapes.places(program), |place| vec![place.to_vec()]);
        places.iter().find_map(|place| {
            let inner = at(program, place);
            let is_plugged = outer.hole_sort(0) == terms::sort(inner);
            let scope = if is_plugged { joined(place, &outer.holes[0]) } else { place.clone() };
            // A definition of one entry point can come before a program of another.
            let is_definition =
                is_plugged && place.is_empty() && self.syntax.entry(&outer.tree).is_some();
            let bound = if is_definition { outer.fill(&[inner]) } else { enclosed(&outer, inner)? };
            Some(Template::new(terms::with(program, place, &bound), scope))
        })
    }

    /// As [`Study::bind_with`], with the simplest binder that fits.
    pub fn bind(
        &self,
        program: &Tree,
        place: Option<&[usize]>,
        name: &str,
        value: &Tree,
    ) -> Option<Template> {
        let bound =
            self.binders.iter().filter_map(|it| self.bind_with(it, program, place, name, value));
        // A binder that fits only inside the program would leave its declarations outside the scope.
        let is_outermost = |it: &Template| {
            place.is_some()
                || terms::words(program)
                    .iter()
                    .all(|word| terms::mentions(at(&it.tree, &it.holes[0]), word))
        };
        let mut first = None;
        for one in bound {
            if is_outermost(&one) {
                return Some(one);
            }
            first.get_or_insert(one);
        }
        first
    }

    /// The program with a variable in the place of a term, bound around `scope` or around it all.
    pub fn abstracted(
        &self,
        program: &Tree,
        place: &[usize],
        scope: Option<&[usize]>,
    ) -> Option<Tree> {
        let (term, name) = (at(program, place), self.fresh(&[program]));
        let named = terms::with(program, place, &self.variable(terms::sort(term), &name)?);
        Some(self.bind(&named, scope, &name, term)?.tree)
    }

    pub fn bind_outermost(&self, program: &Tree, name: &str, value: &Tree) -> Option<Tree> {
        Some(self.bind(program, None, name, value)?.tree)
    }
}
