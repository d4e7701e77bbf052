//! Variables that are shadowed, captured by functions, or out of scope.
//!
//! In a program that works, one integer is replaced by a variable. The variable is bound around
//! the whole program, or around some part of it, or both, or has the name of another variable.

use std::collections::BTreeSet;

use super::spread;
use crate::grade::course::own::study::Study;
use crate::grade::course::own::terms::{self, Path, at};
use crate::tree::Tree;

const MOST_WORKING: usize = 260;
const MOST_FAILING: usize = 70;
const MOST_OF_THE_IDEA: usize = 4;
const LARGEST_PROGRAM: usize = 24;
const STATIC_SCOPE: &str = "static scope";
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
            tests.extend(self.with_names_merged(program));
        }
        let mut seen = BTreeSet::new();
        of_the_idea.retain(|(_, program)| seen.insert(program.constructs()));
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

    /// The program with two of its names made one, and with an outer variable of each name.
    fn with_names_merged(&self, program: &Tree) -> Vec<Tree> {
        let names = terms::words(program);
        let value = self.binders.first().and_then(|it| self.number(it.template.hole_sort(1), 15));
        let outer =
            names.iter().filter_map(|name| self.bind_outermost(program, name, value.as_ref()?));
        let pairs = names
            .iter()
            .enumerate()
            .flat_map(|(at, one)| names[..at].iter().map(move |other| (one, other)));
        outer.chain(pairs.map(|(one, other)| terms::renamed(program, one, other))).collect()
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
