//! The programs that the teacher already has, and the constructs that only they bring to a value.

use std::collections::BTreeSet;

use crate::check::{Vocabulary, shrink};
use crate::grade::adapters::value;
use crate::grade::course::own::kinds;
use crate::grade::course::own::study::Study;
use crate::grade::course::own::suite::Source;
use crate::grade::course::own::terms::{self, Path, at};
use crate::lang::Rng;
use crate::tree::Tree;

const LARGEST_EXAMPLE: usize = 400;
const MOST_EXAMPLES: usize = 500;
const TRIALS_OF_A_MISSING_CONSTRUCT: usize = 300;
const MOST_SHRINKING_RUNS: usize = 250;

pub struct Example {
    pub term: Tree,
    pub source: Source,
}

impl Study<'_> {
    /// The examples with other names for the variables that the solution predefines, since a
    /// submission need not predefine them. An example that needs such a variable is left out.
    pub fn without_predefined_names(&self, examples: Vec<Example>) -> Vec<Example> {
        let changed = |Example { term, source }| {
            let mut renamed = term.clone();
            for name in terms::words(&term).iter().filter(|name| self.is_predefined(name)) {
                renamed = terms::renamed(&renamed, name, &self.fresh(&[&renamed]));
            }
            let [old, new] = [&term, &renamed].map(|it| self.in_program(it).map(|it| it.tree));
            let is_same = renamed == term || !self.runner.differ(&old?, &new?);
            is_same.then_some(Example { term: renamed, source })
        };
        examples
            .into_iter()
            .filter(|it| it.term.nodes() <= LARGEST_EXAMPLE)
            .filter_map(changed)
            .collect()
    }

    /// Programs that work, to make others from. The examples become drafts too.
    pub(super) fn corpus(&self, examples: &[Example]) -> Vec<Tree> {
        let mut corpus = self.named.clone();
        let small = examples.iter().filter(|it| it.term.nodes() <= LARGEST_EXAMPLE);
        for Example { term, source } in small.take(MOST_EXAMPLES) {
            let Some(program) = self.in_program(term).map(|it| it.tree) else { continue };
            let observed = self.observed(term, 3, 0).into_iter().map(|it| it.tree);
            for program in observed.chain([program]) {
                if self.runner.succeeds(&program) && !corpus.contains(&program) {
                    corpus.push(program.clone());
                }
                self.draft(source.clone(), program);
            }
        }
        let drafts = self.drafts.borrow();
        let basic = drafts.iter().filter(|it| matches!(it.source, Source::Basic(_)));
        let mut seen: BTreeSet<String> = corpus.iter().map(Tree::flat).collect();
        let basic =
            basic.map(|it| &it.program).filter(|it| it.nodes() > 1 && seen.insert(it.flat()));
        corpus.extend(super::spread(basic.cloned().collect(), 60));
        corpus
    }

    fn missing_constructs(&self) -> Vec<&'static str> {
        let drafts = self.drafts.borrow();
        let has_basic = |name: &str| {
            let mut own =
                drafts.iter().filter(|it| matches!(&it.source, Source::Basic(of) if of == name));
            own.any(|draft| self.shows(&draft.program, name))
        };
        let all: indexmap::IndexSet<&str> =
            self.shapes.all.iter().flat_map(|it| it.constructs.clone()).collect();
        all.into_iter().filter(|name| !has_basic(name)).collect()
    }

    /// Looks for a simplest use of each construct that has no telling one, in the examples and at random.
    pub(super) fn draft_missing_constructs(&self, corpus: &mut Vec<Tree>) {
        let mut rng = Rng::new(0, 0);
        for construct in self.missing_constructs() {
            let mut programs: Vec<Tree> =
                corpus.iter().filter(|it| it.constructs().contains(construct)).cloned().collect();
            programs.sort_by_cached_key(Tree::nodes);
            let mutants = (0..TRIALS_OF_A_MISSING_CONSTRUCT).filter_map(|_| {
                let program = rng.choose(corpus)?;
                self.with_construct(program, Some(construct), &mut rng)
            });
            let shown = programs.into_iter().chain(mutants).filter(|it| self.shows(it, construct));
            let small: Vec<Tree> =
                shown.take(3).map(|it| self.smallest_showing(it, construct)).collect();
            for program in small {
                self.basic(&[construct], &program);
                corpus.push(program);
            }
        }
    }

    /// Whether the program gives a value, and would give another without the construct.
    pub(super) fn shows(&self, program: &Tree, construct: &str) -> bool {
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
                (0..=place.len()).rev().find_map(|length| self.without(program, &place[..length]));
            changed.is_some_and(|it| {
                terms::is_program(self.syntax, &it) && self.runner.differ(program, &it)
            })
        };
        !places.is_empty()
            && self.runner.output(program).is_some_and(is_told)
            && places.iter().take(3).any(matters)
    }

    /// The program with a usual term at `place`, or without the item of a list that stands there.
    fn without(&self, program: &Tree, place: &[usize]) -> Option<Tree> {
        if let Some(usual) = self.usual(terms::sort(at(program, place))) {
            return Some(terms::with(program, place, &terms::numbered(self.syntax, usual, 9)));
        }
        let ((&item, list), mut changed) = (place.split_last()?, program.clone());
        let Tree::List(_, items) = terms::at_mut(&mut changed, list) else { return None };
        items.remove(item);
        Some(changed)
    }

    fn smallest_showing(&self, program: Tree, construct: &str) -> Tree {
        let mut runs = 0;
        let small = shrink(self, program, |candidate| {
            let is_possible = runs < MOST_SHRINKING_RUNS
                && candidate.constructs().contains(construct)
                && terms::is_program(self.syntax, candidate);
            runs += usize::from(is_possible);
            is_possible && self.shows(candidate, construct)
        });
        let telling = terms::numbered(self.syntax, &small, 0);
        if self.shows(&telling, construct) { telling } else { small }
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
