//! Programs that have something twice: an item of a list, or one value as both operands.

use std::collections::{BTreeMap, BTreeSet};

use crate::grade::course::own::specified::{FieldIndex, field_of};
use crate::grade::course::own::study::Study;
use crate::grade::course::own::suite::Source;
use crate::grade::course::own::terms::{self, Path, at};
use crate::tree::Tree;

const LARGEST_PROGRAM: usize = 14;
const MOST_PROGRAMS_OF_A_LIST: usize = 40;

impl Study<'_> {
    /// A second parameter, field or case shows an interpreter that takes the wrong item.
    pub(super) fn draft_longer_lists(&self, programs: &[Tree]) {
        let mut programs: Vec<&Tree> = programs.iter().chain(&self.named).collect();
        programs.sort_by_cached_key(|it| it.nodes());
        programs.retain(|it| it.nodes() <= LARGEST_PROGRAM && !self.single_items(it).is_empty());
        let budget = self.runner.budget(self.search_runs);
        let mut counts: BTreeMap<_, usize> = BTreeMap::new();
        for program in programs.into_iter().take_while(|_| self.runner.is_within(budget)) {
            for (lists, longer) in self.longer(program) {
                let count = counts.entry(lists).or_default();
                *count += 1;
                if *count <= MOST_PROGRAMS_OF_A_LIST {
                    self.draft(Source::Fixed, longer);
                }
            }
        }
    }

    /// The paths of the lists that have one item.
    fn single_items(&self, program: &Tree) -> Vec<Path> {
        terms::find(program, |it| matches!(it, Tree::List(_, items) if items.len() == 1))
    }

    /// The program with a second item in a list that has names, before or after the first item.
    /// If that fails, a second list grows too, as the arguments must with the parameters.
    /// Each program comes with the fields of the lists that have grown.
    fn longer(&self, program: &Tree) -> Vec<([Option<FieldIndex>; 2], Tree)> {
        let field = |list: &Path| field_of(self.syntax, program, list);
        let lists = self.single_items(program);
        let mut found = Vec::new();
        for (list, index) in lists.iter().flat_map(|it| [(it, 0), (it, 1)]) {
            let item = &at(program, list).children()[0];
            let Some(name) =
                terms::words(item).into_iter().next().filter(|_| !self.shapes.is_main(item))
            else {
                continue;
            };
            let is_used = terms::find(program, |it| terms::word(it) == Some(&name)).len() > 1;
            if !is_used && item.form().is_none() {
                continue;
            }
            let new = terms::renamed(
                &terms::numbered(self.syntax, item, 6),
                &name,
                &self.fresh(&[program]),
            );
            let Some(alone) = terms::inserted(program, list, index, new) else { continue };
            let others = lists.iter().filter(|it| !it.starts_with(list) && !list.starts_with(it));
            let both = others.filter_map(|other| {
                Some(([field(list), field(other)], self.with_second_operand(&alone, other, index)?))
            });
            if self.runner.succeeds(&alone) {
                found.push(([field(list), None], alone));
            } else {
                found.extend(both.filter(|(_, it)| self.runner.succeeds(it)).take(1));
            }
        }
        found
    }

    /// An operand that is passed by name needs a variable of its own.
    fn with_second_operand(&self, program: &Tree, list: &Path, index: usize) -> Option<Tree> {
        let item = at(program, list).children().first()?;
        let name = self.fresh(&[program]);
        let number = self.number(terms::sort(item), 19);
        if terms::words(item).is_empty() {
            return terms::inserted(
                program,
                list,
                index,
                number.unwrap_or_else(|| terms::numbered(self.syntax, item, 9)),
            );
        }
        let longer =
            terms::inserted(program, list, index, terms::reworded(item, |_| Some(name.clone())))?;
        let value = self.number(self.binders.first()?.template.hole_sort(1), 19)?;
        let bound =
            self.bind_outermost(&longer, &name, &value).filter(|it| self.runner.succeeds(it));
        bound.or_else(|| terms::inserted(program, list, index, number?))
    }

    /// Two equal operands of each class, and then the very same value, which tells `=` from `==`.
    pub(super) fn draft_equal_operands(&self) {
        let mut seen = BTreeSet::new();
        for (shape, uses) in self.used_shapes().filter(|(it, _)| it.words.is_empty()) {
            let [left, right] = shape.slots() else { continue };
            let alike = uses.iter().filter(|it| {
                it.signature[0] == it.signature[1] && it.result.kind == uses[0].result.kind
            });
            for one in alike.filter(|it| seen.insert((shape.subject(), it.signature[0]))) {
                let equal = terms::with(&one.term, right, at(&one.term, left));
                let Some(program) = self.observed(&equal, 1, 0).pop() else { continue };
                let [left, right] = [left, right].map(|it| terms::joined(&program.holes[0], it));
                let (value, name) = (at(&program.tree, &left), self.fresh(&[&program.tree]));
                let same = self.variable(terms::sort(value), &name).and_then(|variable| {
                    let both = terms::with(
                        &terms::with(&program.tree, &left, &variable),
                        &right,
                        &variable,
                    );
                    self.bind_outermost(&both, &name, value)
                });
                for program in same.into_iter().chain([program.tree.clone()]) {
                    self.varied(shape.subject(), "with equal operands", program);
                }
            }
        }
    }
}
