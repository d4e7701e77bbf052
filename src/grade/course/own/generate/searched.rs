//! Tests from the programs that the search has found: those programs, the same programs with
//! names that clash, and random programs.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::spread;
use crate::grade::course::own::study::{Search, Study};
use crate::grade::course::own::suite::Source;
use crate::grade::course::own::terms;
use crate::lang::Rng;
use crate::tree::Tree;

const MOST_PROGRAMS: usize = 350;
const MOST_CLASHES: usize = 350;
const MOST_OTHER_KINDS: usize = 80;
const MOST_FAILURES: usize = 40;
const LARGEST_RANDOM_PROGRAM: usize = 50;
const TRIALS_OF_A_TEST: usize = 15;
/// One test in this many is a program that fails.
const FAILING_SHARE: usize = 5;

impl Study<'_> {
    pub(super) fn draft_found(&self, search: &Search) {
        self.draft_other_kinds(search);
        let mut programs = search.programs.clone();
        // The largest programs have many features, so that fewer tests have them all.
        programs.sort_by_cached_key(|it| Reverse(it.nodes()));
        let mut seen = BTreeSet::new();
        programs.retain(|program| {
            let known = seen.len();
            seen.extend(search.outline(program).features().into_iter().map(|(feature, _)| feature));
            seen.len() > known
        });
        let (working, failing): (Vec<_>, Vec<_>) =
            search.clashes().into_iter().partition(|it| self.runner.succeeds(it));
        let failures = search.failures().cloned();
        let all = spread(programs, MOST_PROGRAMS)
            .chain(working.into_iter().take(MOST_CLASHES))
            .chain(failing.into_iter().take(MOST_FAILURES))
            .chain(spread(failures.collect(), MOST_FAILURES));
        all.for_each(|program| self.draft(Source::Fixed, program));
    }

    /// The smallest program of each construct, with a value of another kind for an integer.
    fn draft_other_kinds(&self, search: &Search) {
        let mut programs: Vec<&Tree> = search.programs.iter().collect();
        programs.sort_by_cached_key(|it| it.nodes());
        let (mut seen, mut drafts) = (BTreeSet::new(), Vec::new());
        for program in programs.into_iter().filter(|it| !terms::words(it).is_empty()) {
            let known = seen.len();
            seen.extend(program.constructs());
            let places = self.telling_numbers(program).into_iter().filter(|_| seen.len() > known);
            for place in places.take(3) {
                let sort = terms::sort(terms::at(program, &place));
                let others = self.classes_of(sort).into_iter().skip(1).take(4);
                let others = others.map(|class| &self.classes[class].members[0]);
                drafts.extend(others.map(|other| terms::with(program, &place, other)));
            }
        }
        spread(drafts, MOST_OTHER_KINDS).for_each(|program| self.draft(Source::Fixed, program));
    }

    pub(super) fn draft_random(&self, search: &Search, count: usize, rng: &mut Rng) {
        let (mut working, mut failing): (Vec<Tree>, Vec<Tree>) = (Vec::new(), Vec::new());
        let budget = self.runner.budget(self.search_runs);
        for _ in 0..count * TRIALS_OF_A_TEST {
            if working.len() + failing.len() == count || !self.runner.is_within(budget) {
                break;
            }
            let parents =
                if rng.percent(45) && !working.is_empty() { &working } else { &search.programs };
            let Some(parent) = rng.choose(parents) else { break };
            let Some(program) = search.mutant(parent, None, None, rng) else { continue };
            if program.nodes() > LARGEST_RANDOM_PROGRAM.max(parent.nodes() + 6) {
                continue;
            }
            if self.runner.succeeds(&program) {
                // A change that leaves the answer as it was is often in code that never runs.
                if (self.runner.differ(&program, parent) || rng.percent(20))
                    && !working.contains(&program)
                    && search.is_fair(&program)
                {
                    working.push(program);
                }
            } else if failing.len() * (FAILING_SHARE - 1) < working.len()
                && search.is_fair(&program)
            {
                failing.push(program);
            }
        }
        let mut all: Vec<Tree> = working.into_iter().chain(failing).collect();
        all.sort_by_cached_key(Tree::nodes);
        all.into_iter().for_each(|program| self.draft(Source::Random, program));
    }
}
