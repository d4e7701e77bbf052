//! Variables and binders that only the search finds, such as a variable that one statement declares
//! and another assigns.

use std::collections::BTreeSet;

use super::names::{MOST_NAMED, varied_first};
use super::search::{Outline, Relevance, Roles};
use super::{Search, Study};
use crate::grade::course::own::terms::{self, Template, at};
use crate::tree::Tree;

impl Study<'_> {
    /// Small programs with the constructs that did not work inside or after one other construct.
    pub(super) fn searched(&self, examples: &[Tree]) -> Vec<Tree> {
        let mut missing = self.missing_constructs();
        missing.retain(|construct| {
            let mut own = self.used_shapes().filter(|(it, _)| it.constructs.contains(construct));
            // With variables, commands are found in a quicker way.
            own.all(|(shape, uses)| {
                let can_run = self.binders.is_empty() || self.contexts.contains_key(shape.sort());
                can_run && (uses.is_empty() || self.variables.contains(shape.tree()))
            })
        });
        if missing.is_empty() {
            return Vec::new();
        }
        let examples = examples.iter().filter_map(|it| Some(self.in_program(it)?.tree));
        let mut search = Search::new(self, examples.filter(|it| self.runner.succeeds(it)));
        search.reach(&missing, self.search_runs);
        let mut programs = search.programs;
        programs.retain(|it| missing.iter().any(|construct| it.constructs().contains(construct)));
        programs.sort_by_cached_key(Tree::nodes);
        varied_first(programs, MOST_NAMED)
    }

    /// Finds the binders in these programs, and unless they are `known` the variables too.
    pub(super) fn note_variables(&mut self, programs: &[Tree], known: bool) {
        let (mut binders, mut variables) = (Vec::new(), Vec::new());
        for program in programs {
            let outline = Outline::of(program, self.shapes, &Roles::default());
            let mut relevance = Relevance::new(self, program, &outline);
            for (index, word) in outline.words.iter().enumerate() {
                // In C, a variable is a place that is used as an expression.
                let around = (0..word.path.len()).rev().map(|length| &word.path[..length]);
                let mut around = around.take_while(|it| self.is_reference(at(program, it)));
                let read = around.find(|it| self.number(terms::sort(at(program, it)), 0).is_some());
                let Some(read) = read.filter(|_| relevance.word_matters(index)) else { continue };
                let frame = Template::new(program.clone(), read.to_vec());
                if self.gives_an_integer(&frame) {
                    binders.extend(self.binder_in(&frame, word.text));
                    let parts = at(program, read).descendants();
                    variables.extend(parts.filter(|it| self.shapes.is_main(it)).cloned());
                }
            }
        }
        self.binders.extend(binders);
        if !known && !variables.is_empty() {
            variables.sort_by_cached_key(Tree::nodes);
            let mut sorts = BTreeSet::new();
            variables.retain(|it| sorts.insert(terms::sort(it)));
            self.variables = variables;
        }
    }

    /// Whether the term in the hole gives one of the program's integer literals.
    fn gives_an_integer(&self, frame: &Template) -> bool {
        let number = |value| self.number(frame.hole_sort(0), value);
        let (Some(same), Some(other)) = (number(20), number(21)) else { return false };
        terms::integers(self.syntax, &frame.tree).iter().any(|digits| {
            let changed = terms::with(&frame.tree, digits, &Tree::text("20"));
            let differs =
                |it| self.runner.differ(&changed, &terms::with(&changed, &frame.holes[0], it));
            self.runner.succeeds(&changed) && !differs(&same) && differs(&other)
        })
    }

    /// Whether the term is one name in at most two constructs.
    fn is_reference(&self, term: &Tree) -> bool {
        term.nodes() <= 2 && term.descendants().all(|it| it.children().len() < 2)
    }
}
