//! Whether a program shows that a construct works, and the smallest programs that do.

use super::{Search, Study};
use crate::check::{Vocabulary, shrink};
use crate::grade::adapters::value;
use crate::grade::course::own::kinds;
use crate::grade::course::own::suite::Source;
use crate::grade::course::own::terms::{self, Path, at};
use crate::tree::Tree;

const MOST_SHRINKING_RUNS: usize = 250;
const PROGRAMS_OF_A_CONSTRUCT: usize = 3;

impl Study<'_> {
    /// The constructs that no basic draft shows with an answer that can be expected.
    pub fn missing_constructs(&self) -> Vec<&'static str> {
        let drafts = self.drafts.borrow();
        let has_basic = |name: &str| {
            let mut own =
                drafts.iter().filter(|it| matches!(&it.source, Source::Basic(of) if of == name));
            own.any(|draft| {
                self.shows(&draft.program, name) && self.expected(&draft.program).is_some()
            })
        };
        let all: indexmap::IndexSet<&str> =
            self.shapes.all.iter().flat_map(|it| it.constructs.clone()).collect();
        all.into_iter().filter(|name| !has_basic(name)).collect()
    }

    /// Drafts simplest uses of each construct that has none, from what the search has found.
    pub fn draft_missing_constructs(&self, search: &Search) {
        let mut programs: Vec<&Tree> = search.programs.iter().collect();
        programs.sort_by_cached_key(|it| it.nodes());
        for construct in self.missing_constructs() {
            let shown = programs.iter().filter(|it| self.shows(it, construct));
            for program in shown.take(PROGRAMS_OF_A_CONSTRUCT) {
                self.basic(&[construct], &self.smallest_showing((*program).clone(), construct));
            }
        }
    }

    /// Whether the program gives a value, and would give another without the construct.
    pub fn shows(&self, program: &Tree, construct: &str) -> bool {
        let is_told = |lines: Vec<String>| {
            !lines.iter().all(|line| value::is_opaque(line) || kinds::of(line) == kinds::UNIT)
        };
        let places =
            terms::find(program, |node| node.form().is_some_and(|it| it.construct == construct));
        let matters = |place: &Path| {
            // Of two booleans, the usual term is the same as one.
            let classes = self.classes_of(terms::sort(at(program, place)));
            let members = classes.first().map_or(&[][..], |class| &self.classes[*class].members);
            let is_boolean =
                classes.first().is_some_and(|it| self.classes[*it].kind == kinds::BOOLEAN);
            if is_boolean
                && members
                    .iter()
                    .take(2)
                    .any(|it| self.runner.differ(program, &terms::with(program, place, it)))
            {
                return true;
            }
            let changed =
                (0..=place.len()).rev().find_map(|length| self.usual_at(program, &place[..length]));
            changed.is_some_and(|it| {
                terms::is_program(self.syntax, &it) && self.runner.differ(program, &it)
            })
        };
        !places.is_empty()
            && self.runner.output(program).is_some_and(is_told)
            && places.iter().take(3).any(matters)
    }

    /// The program with a usual term at `place`, or without the item of a list that stands there.
    fn usual_at(&self, program: &Tree, place: &[usize]) -> Option<Tree> {
        if let Some(usual) = self.usual(terms::sort(at(program, place))) {
            return Some(terms::with(program, place, &terms::numbered(self.syntax, usual, 9)));
        }
        self.without_item(program, place)
    }

    fn smallest_showing(&self, program: Tree, construct: &str) -> Tree {
        let mut runs = 0;
        let small = shrink(self, program, |candidate| {
            let is_possible = runs < MOST_SHRINKING_RUNS
                && candidate.constructs().contains(construct)
                && terms::is_program(self.syntax, candidate);
            runs += usize::from(is_possible);
            is_possible && self.shows(candidate, construct) && self.is_fair(candidate)
        });
        let telling = self.with_names_apart(&terms::numbered(self.syntax, &small, 0));
        if self.shows(&telling, construct) { telling } else { self.with_names_apart(&small) }
    }
}

impl Vocabulary for Study<'_> {
    fn simplest(&self, sort: &str) -> Vec<Tree> {
        let numbers = [0, 1].into_iter().filter_map(|number| self.number(sort, number));
        // Were a constant such as `True` offered for an integer, every integer would end up as that.
        let has_numbers = self.number(sort, 0).is_some();
        let classes = self.classes.iter().filter(|class| class.sort == sort && !has_numbers);
        let members = classes.flat_map(|class| class.members.iter().take(2));
        let small = members.filter(|term| term.nodes() <= 2 && !self.is_number(term));
        numbers.chain(small.cloned()).take(10).collect()
    }

    fn name_pools(&self) -> &[&[&str]] {
        &[]
    }
}
