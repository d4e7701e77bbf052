//! Variables that are shadowed, captured by functions, or out of scope.
//!
//! In a program that works, one integer is replaced by a variable. The variable is bound around
//! the whole program, or around some part of it, or both, or has the name of another variable.

use std::collections::BTreeSet;

use super::spread;
use crate::grade::course::own::study::{Binder, Study};
use crate::grade::course::own::terms::{self, Path, Template, at};
use crate::tree::Tree;

const MOST_WORKING: usize = 220;
const MOST_FAILING: usize = 70;
const MOST_OF_THE_IDEA: usize = 4;
const LARGEST_PROGRAM: usize = 24;
const STATIC_SCOPE: &str = "static scope";
const KEPT: &str = "kept";
const DYNAMIC_SCOPE: &str = "dynamic scope";

impl Study<'_> {
    pub(super) fn draft_scope(&self) {
        let mut programs: Vec<&Tree> =
            self.named.iter().filter(|it| it.nodes() <= LARGEST_PROGRAM).collect();
        programs.sort_by_cached_key(|program| program.nodes());
        let (mut tests, mut of_the_idea) = (Vec::new(), Vec::new());
        for program in programs {
            for place in self.telling_numbers(program).into_iter().take(3) {
                tests.extend(self.with_variable(program, &place));
                of_the_idea.extend(self.captured(program, &place));
            }
            tests.extend(self.with_outer_variables(program));
        }
        let mut seen = BTreeSet::new();
        of_the_idea.retain(|(_, program)| seen.insert(program.constructs()));
        // Each way to call a function comes first once.
        let mut calls = BTreeSet::new();
        of_the_idea.sort_by_cached_key(|(_, program)| {
            let mut used = program.constructs();
            used.retain(|construct| self.accidents.calls.contains(*construct));
            !calls.insert(used)
        });
        let idea = of_the_idea.first().map(|(idea, _)| *idea);
        for (index, (its, program)) in of_the_idea.into_iter().enumerate() {
            if Some(its) == idea && index < MOST_OF_THE_IDEA {
                self.basic(&[its], &program);
            } else {
                self.varied("", "", program);
            }
        }
        let mut seen = BTreeSet::new();
        tests.retain(|program| seen.insert(program.flat()));
        let (working, failing) =
            spread(tests, 3 * MOST_WORKING).partition(|it| self.runner.succeeds(it));
        for program in spread(working, MOST_WORKING).chain(spread(failing, MOST_FAILING)) {
            self.varied("", "", program);
        }
    }

    /// Each statement and each declaration, between the binding of a variable and its use.
    pub(super) fn draft_interruptions(&self) {
        const SITUATION: &str = "between the binding of a variable and its use";
        let mut seen = BTreeSet::new();
        let frames = self.binders.iter().filter_map(|Binder { template, name }| {
            let read =
                self.as_sort(&self.variable(template.hole_sort(1), name)?, template.hole_sort(0))?;
            let bound = Template::new(template.fill(&[&read]), template.holes[0].clone());
            let frame = self.in_program(&bound.tree)?.around(&bound);
            Some(Template { tree: terms::renamed(&frame.tree, name, KEPT), ..frame })
        });
        for frame in
            frames.filter(|frame| seen.insert(terms::sort(&frame.tree))).collect::<Vec<_>>()
        {
            let mut seen = BTreeSet::new();
            for (shape, uses) in self.used_shapes() {
                let Some(first) = uses.first().filter(|_| seen.insert(shape.subject())) else {
                    continue;
                };
                let program = with_item_of(&frame, &first.term).or_else(|| {
                    let is_statement =
                        self.number(shape.sort(), 0).is_none() || !self.cells.is_empty();
                    Some(
                        self.beside(&frame.tree, &frame.holes[0], &first.term, true)
                            .filter(|_| is_statement)?
                            .tree,
                    )
                });
                program.into_iter().for_each(|it| self.varied(shape.subject(), SITUATION, it));
            }
        }
    }

    fn with_variable(&self, program: &Tree, place: &Path) -> Vec<Tree> {
        let sort = terms::sort(at(program, place));
        let Some((outer, inner)) = self.number(sort, 15).zip(self.number(sort, 30)) else {
            return Vec::new();
        };
        let fresh = self.fresh(&[program]);
        let mut tests = Vec::new();
        for name in terms::words(program).iter().chain([&fresh]) {
            let Some(variable) = self.variable(sort, name) else { continue };
            let reading = terms::with(program, place, &variable);
            let mut versions = vec![reading.clone()];
            let parts = self.shapes.places(&reading).into_iter().skip(1).filter(|_| *name == fresh);
            let parts = parts.filter(|it| at(&reading, it).nodes() > 1 || it < place);
            let shadowed =
                parts.filter_map(|part| Some(self.bind(&reading, Some(&part), name, &inner)?.tree));
            versions.extend(spread(shadowed.collect(), 4));
            tests.extend(versions.iter().filter_map(|it| self.bind_outermost(it, name, &outer)));
            tests.extend(versions);
        }
        tests
    }

    /// The program with an outer variable of each of its names.
    fn with_outer_variables(&self, program: &Tree) -> Vec<Tree> {
        let value = self.binders.first().and_then(|it| self.number(it.template.hole_sort(1), 15));
        let names = terms::words(program).into_iter().filter(|it| !self.reserved.contains(it));
        names.filter_map(|name| self.bind_outermost(program, &name, value.as_ref()?)).collect()
    }

    /// If `place` is in the body of a function that is called elsewhere: a program in which the
    /// body reads a variable that is bound again around the call, with the rule that it shows.
    fn captured(&self, program: &Tree, place: &Path) -> Option<(&'static str, Tree)> {
        let sort = terms::sort(at(program, place));
        let failing = terms::with(program, place, self.failing_of(sort)?);
        let is_call = |part: &Path| {
            let call = at(program, part);
            let usual = self.usual(terms::sort(call));
            !place.starts_with(part)
                && self.accidents.calls.contains(self.shapes.subject(call))
                && usual
                    .is_some_and(|usual| self.runner.succeeds(&terms::with(&failing, part, usual)))
        };
        let call = self.shapes.places(program).into_iter().find(is_call)?;
        let name = self.fresh(&[program]);
        let reading = terms::with(program, place, &self.variable(sort, &name)?);
        let shadowed = self.bind(&reading, Some(&call), &name, &self.number(sort, 30)?)?.tree;
        let [plain, test] =
            [reading, shadowed].map(|it| self.bind_outermost(&it, &name, &self.number(sort, 15)?));
        let (plain, test) = plain.zip(test).filter(|(_, test)| self.runner.succeeds(test))?;
        Some((if self.runner.differ(&plain, &test) { DYNAMIC_SCOPE } else { STATIC_SCOPE }, test))
    }
}

/// The frame with the first item of the term's list before its hole, if both have that list.
fn with_item_of(frame: &Template, term: &Tree) -> Option<Tree> {
    let &[list, item, ..] = &frame.holes[0][..] else { return None };
    let new = term
        .children()
        .get(list)
        .filter(|_| term.form() == frame.tree.form())?
        .children()
        .first()?;
    let mut program = frame.tree.clone();
    let Tree::List(_, items) = terms::at_mut(&mut program, &[list]) else { return None };
    items.insert(item, new.clone());
    Some(program)
}
