//! What the search needs to know from the study before it starts.

use std::collections::BTreeSet;

use crate::grade::adapters::host::NO_CASE;
use crate::grade::answer::Answer;
use crate::grade::course::own::study::Study;
use crate::grade::course::own::{kinds, terms};
use crate::tree::Tree;

impl Study<'_> {
    pub(super) fn plain_constructs(&self) -> BTreeSet<&'static str> {
        let mut plain: BTreeSet<&str> = BTreeSet::new();
        for (shape, uses) in self.used_shapes() {
            let Some(first) = uses.first() else { continue };
            let is_plain = |class: &usize| kinds::is_plain(&self.classes[*class].kind);
            let is_operator = shape.words.is_empty()
                && shape.slots().len() <= 2
                && first.signature.iter().all(is_plain)
                && kinds::is_plain(&first.result.kind)
                && (0..shape.slots().len())
                    .all(|it| self.is_expression(shape.template.hole_sort(it)))
                && self.is_expression(shape.sort());
            plain.extend((is_operator || self.is_string(shape)).then(|| shape.subject()));
        }
        let sequences = self.sequences.iter().filter(|it| terms::words(&it.tree).is_empty());
        plain.extend(sequences.map(|it| self.shapes.subject(&it.tree)));
        plain.retain(|it| !it.is_empty() && !self.accidents.effects.contains(*it));
        plain
    }

    /// Whether terms of this sort give values, as statements do not.
    pub(super) fn is_expression(&self, sort: &str) -> bool {
        let is_boolean = |class: &usize| self.classes[*class].kind == kinds::BOOLEAN;
        self.number(sort, 0).is_some() || self.classes_of(sort).first().is_some_and(is_boolean)
    }

    /// The programs with names, and for each shape a program in which it works.
    pub(super) fn simple_programs(&self) -> Vec<Tree> {
        let firsts = self.uses.iter().filter_map(|uses| uses.first());
        let programs = firsts.map(|one| match self.observed(&one.term, 1, 0).pop() {
            Some(observed) => observed.tree,
            None => one.result.program.clone(),
        });
        programs.chain(self.named.iter().cloned()).collect()
    }

    /// Whether the solution's `match` has a case for the construct.
    pub(super) fn has_case(&self, construct: &str) -> bool {
        let shapes = self.shapes.all.iter().filter(|it| it.constructs.contains(&construct));
        let mut programs = shapes.map(|shape| self.in_program(&self.filled(&shape.template)));
        programs.any(|program| {
            let answer = program.map(|it| self.runner.run(&it.tree));
            !matches!(answer, Some(Answer::Failure { kind: Some(kind), .. }) if kind == NO_CASE)
        })
    }
}
