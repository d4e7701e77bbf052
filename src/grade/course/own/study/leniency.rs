//! Operands that the solution accepts only because it does not check them.
//!
//! A solution may take any value as the predicate of `for all` while the set is empty, or as the
//! second operand of `and`. An interpreter that refuses such a program is not wrong.

use std::collections::BTreeSet;

use super::Study;
use crate::grade::course::own::kinds;
use crate::grade::course::own::shapes::Shape;
use crate::grade::course::own::specified::Unchecked;
use crate::grade::course::own::terms;
use crate::tree::Tree;

const OPERAND_TUPLES: usize = 8;

impl Study<'_> {
    /// What the teacher's own examples do is a rule of the course.
    pub(super) fn find_unchecked_operands(&mut self, examples: &[Tree]) {
        let mut found = BTreeSet::new();
        for (shape, uses) in self.used_shapes().filter(|(it, _)| it.slots().len() > 1) {
            let is_simple =
                shape.words.is_empty() && self.shapes.subject(shape.tree()) == shape.subject();
            let Some(usual) = uses.first().filter(|_| is_simple) else { continue };
            for (slot, signature) in self.neighbours(shape, &usual.signature) {
                let [kind, usual_kind] =
                    [&signature, &usual.signature].map(|it| &self.classes[it[slot]].kind);
                let is_operator = usual.signature.len() == 2
                    && usual.signature[0] == usual.signature[1]
                    && kinds::is_plain(usual_kind)
                    && kinds::is_plain(&usual.result.kind);
                let is_unchecked = kind != usual_kind
                    && (self.is_ignored(shape, slot, &signature, &usual.term)
                        || (is_operator && self.is_one_sided(shape, slot, &signature)));
                found.extend(
                    self.makers_of(kind).into_iter().filter(|_| is_unchecked).map(|operand| {
                        Unchecked { construct: shape.subject().into(), slot, operand }
                    }),
                );
            }
        }
        let working = examples.iter().filter(|it| self.evaluate(it).is_some());
        for node in working.flat_map(Tree::descendants) {
            for used in Unchecked::operands_of(&self.shapes.main_sorts, node) {
                found.remove(&used);
            }
        }
        self.accidents.unchecked_operands = found;
    }

    /// The terms with operands of these classes that work although they evaluate this slot.
    fn accepted(&self, shape: &Shape, slot: usize, signature: &[usize]) -> Vec<Tree> {
        let failing = self.failing_of(shape.template.hole_sort(slot));
        let mut all = self.operand_tuples(shape, signature, OPERAND_TUPLES);
        all.retain(|term| {
            let with = |operand| terms::with(term, &shape.slots()[slot], operand);
            self.evaluate(term).is_some()
                && failing.is_some_and(|it| self.evaluate(&with(it)).is_none())
        });
        all
    }

    /// Whether the operand is refused beside some other operands, and has no effect beside the rest.
    fn is_ignored(&self, shape: &Shape, slot: usize, signature: &[usize], usual: &Tree) -> bool {
        let place = &shape.slots()[slot];
        let shown = |term: &Tree| self.evaluate(term).map(|it| it.shown);
        let as_usual = |term: &Tree| shown(&terms::with(term, place, terms::at(usual, place)));
        let accepted = self.accepted(shape, slot, signature);
        let mut all = self.operand_tuples(shape, signature, OPERAND_TUPLES).into_iter();
        !accepted.is_empty()
            && all.any(|it| shown(&it).is_none() && as_usual(&it).is_some())
            && accepted.iter().all(|it| shown(it) == as_usual(it))
    }

    /// Whether an operator accepts on one side what it always refuses on the other.
    fn is_one_sided(&self, shape: &Shape, slot: usize, signature: &[usize]) -> bool {
        let mirrored = [signature[1], signature[0]];
        let mut refused = self.operand_tuples(shape, &mirrored, OPERAND_TUPLES).into_iter();
        !self.accepted(shape, slot, signature).is_empty()
            && refused.all(|term| self.evaluate(&term).is_none())
    }

    /// The constructs whose values are always of this kind.
    fn makers_of(&self, kind: &str) -> BTreeSet<String> {
        let (mut makers, mut others) = (BTreeSet::new(), BTreeSet::new());
        for (shape, uses) in self.used_shapes() {
            for one in uses {
                let group = if one.result.kind == kind { &mut makers } else { &mut others };
                group.insert(shape.subject().to_owned());
            }
        }
        &makers - &others
    }
}
