//! The programs that the teacher already has.

use std::collections::BTreeSet;

use crate::grade::adapters::grammar::{Field, SEQUENCE};
use crate::grade::course::own::kinds;
use crate::grade::course::own::study::Study;
use crate::grade::course::own::suite::Source;
use crate::grade::course::own::terms;
use crate::tree::Tree;

const LARGEST_EXAMPLE: usize = 400;
const MOST_EXAMPLES: usize = 500;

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

    /// A sequence of calls may give no value. Further calls then read each name that holds one.
    fn with_names_read(&self, example: &Tree) -> Tree {
        let mut program = example.clone();
        let first = example.children().first().and_then(|calls| calls.children().first());
        let Some(first) = first.filter(|_| terms::sort(example).starts_with(SEQUENCE)) else {
            return program;
        };
        for name in terms::words(example).iter().filter(|it| !self.reserved.contains(it)) {
            let variables =
                self.variables.iter().map(|it| terms::reworded(it, |_| Some(name.clone())));
            let mut reads = variables.chain(self.cells.iter().map(|cell| cell.named(name).read));
            let longer = reads.find_map(|read| {
                let mut calls = self.syntax.of_sort(terms::sort(first));
                let (call, _) = calls.find(|(_, it)| {
                    it.construct.is_empty()
                        && it.fields == [Field::Sort(terms::sort(&read).to_owned())]
                })?;
                let longer =
                    terms::inserted(&program, &[0], usize::MAX, self.syntax.form(call).of([read]))?;
                kinds::is_plain(kinds::of(&self.runner.output(&longer)?.pop()?)).then_some(longer)
            });
            program = longer.unwrap_or(program);
        }
        program
    }

    /// Programs that work, to make others from. The examples become drafts too.
    pub(super) fn corpus(&self, examples: &[Example]) -> Vec<Tree> {
        let mut corpus = Vec::new();
        let small = examples.iter().filter(|it| it.term.nodes() <= LARGEST_EXAMPLE);
        for Example { term, source } in small.take(MOST_EXAMPLES) {
            let term = &self.with_names_read(term);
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
}
