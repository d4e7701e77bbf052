//! Each construct with each class of operand.

use std::collections::{BTreeMap, BTreeSet};

use super::{ordinal, spread};
use crate::grade::course::own::kinds;
use crate::grade::course::own::shapes::Shape;
use crate::grade::course::own::study::{Study, Use};
use crate::grade::course::own::terms::{self, Template, at, joined};
use crate::tree::Tree;

const MOST_BASIC_USES: usize = 3;
const MOST_USUAL_USES: usize = 18;
const MOST_UNUSUAL_USES: usize = 14;
const MOST_ILL_TYPED: usize = 14;
const MOST_TESTS_OF_A_FRAME: usize = 150;

impl Study<'_> {
    pub(super) fn note_accidents(&mut self) {
        let mut accidents = self.accidents.clone();
        let mut works = BTreeSet::new();
        for (shape, uses) in self.used_shapes() {
            let subject = shape.subject().to_owned();
            let Some(first) = uses.first() else { continue };
            works.insert(shape.subject());
            if first.result.kind == kinds::FUNCTION && !shape.words.is_empty() {
                accidents.functions.insert(subject.clone());
            }
            if first.signature.iter().any(|class| self.classes[*class].kind == kinds::FUNCTION) {
                accidents.calls.insert(subject.clone());
            }
            let is_operator = shape.tree().form().is_some_and(|it| it.construct.is_empty())
                && shape.length.is_some()
                && !self.shapes.subject(shape.tree()).is_empty();
            if is_operator {
                let arity = self.uses_every_operand(shape, uses).then_some(shape.slots().len());
                accidents.arities.entry(subject).or_default().extend(arity);
            }
        }
        for shape in self.shapes.all.iter().filter(|it| !works.contains(it.subject())) {
            if !self.variables.contains(shape.tree()) && shape.constructs.len() == 1 {
                if !accidents.effects.contains(shape.subject()) {
                    accidents.calls.insert(shape.subject().to_owned());
                }
                accidents.users.insert(shape.subject().to_owned());
            }
        }
        for entry in &self.syntax.grammar.entries {
            let usual = self.usual(&entry.sort).and_then(|usual| self.runner.output(usual)?.pop());
            if usual.is_some_and(|line| kinds::of(&line) == kinds::LIST) {
                accidents.store_sorts.insert(entry.sort.clone());
            }
        }
        self.accidents = accidents;
    }

    /// A solution may well ignore a third operand of `+`, where another refuses it.
    fn uses_every_operand(&self, shape: &Shape, uses: &[Use]) -> bool {
        let matters = |one: &Use, slot: usize| {
            let classes =
                self.classes.iter().filter(|it| it.sort == shape.template.hole_sort(slot));
            classes.flat_map(|class| class.members.iter().take(4)).any(|other| {
                let changed = self.evaluate(&terms::with(&one.term, &shape.slots()[slot], other));
                changed.is_none_or(|changed| changed.shown != one.result.shown)
            })
        };
        (0..shape.slots().len()).all(|slot| uses.iter().take(3).any(|one| matters(one, slot)))
    }

    pub(super) fn draft_constructs(&self) {
        let operations = self.draft_operations();
        let mut ranks: BTreeMap<_, usize> = BTreeMap::new();
        for (shape, uses) in self.used_shapes() {
            if uses.is_empty() {
                if !shape.words.is_empty() {
                    self.draft_term(
                        shape,
                        "when a name is not bound",
                        &self.filled(&shape.template),
                    );
                }
                continue;
            }
            // With no element to call it on, the solution may take anything for a function.
            let calls = operations.get(shape.subject()) == Some(&true);
            let is_function = |class: &usize| self.classes[*class].kind == kinds::FUNCTION;
            let uses = uses.iter().filter(|it| !calls || it.signature.iter().any(is_function));
            let uses = &uses.cloned().collect::<Vec<_>>();
            let arities = self.accidents.arities.get(shape.subject());
            if uses.is_empty() || arities.is_some_and(|it| !it.contains(&shape.slots().len())) {
                continue;
            }
            let rank = ranks.entry(&shape.constructs).or_default();
            *rank += 1;
            if *rank <= 2 {
                if !operations.contains_key(shape.subject()) {
                    self.draft_basic(shape, uses, *rank);
                }
                self.draft_ill_typed(shape, &uses[0].signature);
                self.draft_evaluation(shape, uses);
            }
            self.draft_values(shape, uses, *rank);
        }
    }

    /// Uses with the most usual classes of operands and with different results.
    fn draft_basic(&self, shape: &Shape, uses: &[Use], rank: usize) {
        let mut seen = BTreeSet::new();
        let usual = uses.iter().filter(|it| it.signature == uses[0].signature);
        let mut chosen: Vec<&Use> = usual.filter(|it| seen.insert(&it.result.shown)).collect();
        let is_test =
            |it: &&Use| it.result.kind == uses[0].result.kind && self.is_compared(&it.result);
        if chosen.len() == 1 {
            chosen.extend(uses.iter().filter(is_test).find(|it| !seen.contains(&it.result.shown)));
        }
        // Equal operands tell `<` from `<=`.
        let are_equal = |it: &&Use| matches!(shape.slots(), [one, other] if at(&it.term, one) == at(&it.term, other));
        let equal = uses
            .iter()
            .find(are_equal)
            .filter(|it| it.result.kind == kinds::BOOLEAN && it.signature == uses[0].signature);
        chosen.extend(equal.filter(|equal| chosen.iter().all(|it| it.term != equal.term)));
        // A construct with names shows that it works where they are used.
        let has_names = !shape.words.is_empty() && !self.is_string(shape);
        let most =
            if !has_names && (rank == 1 || shape.length == Some(2)) { MOST_BASIC_USES } else { 1 };
        if rank > 1 && (shape.length == Some(0) || has_names) {
            return;
        }
        for (turn, one) in chosen.into_iter().take(most).enumerate() {
            let observed = self.observed(&one.term, 2, turn);
            observed.iter().for_each(|program| self.basic(&shape.constructs, &program.tree));
            if observed.is_empty() || one.result.kind == kinds::FUNCTION {
                self.basic(&shape.constructs, &one.result.program);
            }
        }
    }

    fn situation(&self, signature: &[usize]) -> String {
        let described = signature.iter().map(|class| self.classes[*class].description.as_str());
        match described.collect::<Vec<_>>().split_last() {
            None => "by itself".to_owned(),
            Some((last, [])) => format!("with {last}"),
            Some((last, others)) if others.iter().all(|it| it == last) => {
                format!("with {last} for each operand")
            }
            Some((last, others)) => format!("with {} and {last}", others.join(", ")),
        }
    }

    fn draft_values(&self, shape: &Shape, uses: &[Use], rank: usize) {
        let (usual, unusual): (Vec<&Use>, Vec<&Use>) =
            uses.iter().partition(|it| it.signature == uses[0].signature);
        // A construct that only passes its operands on, as `if` does, needs few tests of values.
        let passes_on =
            !shape.words.is_empty() && shape.slots().len() > 1 || shape.slots().len() > 2;
        let most = if rank == 1 && !passes_on { MOST_USUAL_USES } else { MOST_USUAL_USES / 3 };
        let unusual = spread(unusual, if rank == 1 { MOST_UNUSUAL_USES } else { 4 });
        for (turn, one) in usual.into_iter().take(most).chain(unusual).enumerate() {
            let is_usual = one.signature == uses[0].signature;
            let mut programs = self.observed(&one.term, if is_usual { 2 } else { 1 }, turn);
            if programs.is_empty() {
                programs.push(Template::new(one.result.program.clone(), one.result.place.clone()));
            }
            for program in programs {
                self.varied(shape.subject(), self.situation(&one.signature), program.tree);
            }
        }
        // Operands of the right classes can be refused too, as a divisor of zero is.
        let refused = self.operand_tuples(shape, &uses[0].signature, 30).into_iter();
        for term in refused.filter(|term| self.evaluate(term).is_none()).take(4) {
            self.draft_term(shape, self.situation(&uses[0].signature), &term);
        }
        for word in &shape.words {
            let term = terms::with_word(&uses[0].term, word, &self.fresh(&[&uses[0].term]));
            if self.evaluate(&term).is_none() {
                self.draft_term(shape, "with a name that is not there", &term);
            }
        }
    }

    pub(super) fn draft_term(&self, shape: &Shape, situation: impl Into<String>, term: &Tree) {
        if let Some(program) = self.observed(term, 1, 0).pop().or_else(|| self.in_program(term)) {
            self.varied(shape.subject(), situation, program.tree);
        }
    }

    fn draft_ill_typed(&self, shape: &Shape, base: &[usize]) {
        let mut signatures: Vec<Vec<usize>> =
            self.neighbours(shape, base).into_iter().map(|(_, it)| it).collect();
        signatures.extend(self.uniform_signatures(shape));
        // The first classes are the commonest, and so the likeliest to be accepted by mistake.
        let rarest = |signature: &[usize]| {
            signature.iter().zip(base).filter(|(new, old)| new != old).map(|(new, _)| *new).max()
        };
        let has_same_kinds = |signature: &[usize]| {
            signature
                .iter()
                .zip(base)
                .all(|(new, old)| self.classes[*new].kind == self.classes[*old].kind)
        };
        signatures.sort_by_key(|signature| (!has_same_kinds(signature), rarest(signature)));
        let mut drafted = 0;
        for signature in signatures {
            // The other operand decides whether a lazy operator looks at the wrong operand.
            let has_truth = signature
                .iter()
                .zip(base)
                .any(|(new, old)| new == old && self.classes[*new].kind == kinds::BOOLEAN);
            for turn in 0..=usize::from(has_truth) {
                let term = self.rotation(shape, &signature, turn);
                if drafted < MOST_ILL_TYPED && self.evaluate(&term).is_none() {
                    drafted += 1;
                    self.draft_term(shape, self.situation(&signature), &term);
                }
            }
        }
    }

    /// Which operands are evaluated, and whether each can be any term.
    fn draft_evaluation(&self, shape: &Shape, uses: &[Use]) {
        let slots = shape.slots();
        for (turn, one) in
            uses.iter().filter(|it| it.signature == uses[0].signature).take(3).enumerate()
        {
            for (index, slot) in slots.iter().enumerate() {
                let operand = ordinal(index, slots.len());
                for failing in self
                    .failing
                    .iter()
                    .filter(|it| terms::sort(it) == shape.template.hole_sort(index))
                {
                    let term = terms::with(&one.term, slot, failing);
                    if turn == 0 || self.evaluate(&term).is_some() {
                        self.draft_term(shape, format!("when {operand} would fail"), &term);
                    }
                }
            }
        }
        let mut seen = BTreeSet::new();
        let first = |it: &&Use| seen.insert(it.result.shown.clone());
        let other_class = uses.iter().find(|it| it.signature != uses[0].signature);
        for one in uses.iter().filter(first).take(2).chain(other_class) {
            let Some(program) = self.observed(&one.term, 1, 0).pop() else { continue };
            for (index, slot) in slots.iter().enumerate() {
                let (place, operand) =
                    (joined(&program.holes[0], slot), ordinal(index, slots.len()));
                if let Some(named) = self.abstracted(&program.tree, &place, None) {
                    self.varied(shape.subject(), format!("when {operand} is a variable"), named);
                }
                if let Some(computed) = self.computed(at(&program.tree, &place)) {
                    let program = terms::with(&program.tree, &place, &computed);
                    self.varied(
                        shape.subject(),
                        format!("when {operand} has to be computed"),
                        program,
                    );
                }
            }
        }
    }

    /// A term with operands that gives the same value as `term`.
    fn computed(&self, term: &Tree) -> Option<Tree> {
        let shown = self.evaluate(term)?.shown;
        let mut all =
            self.uses.iter().flatten().filter(|it| !it.signature.is_empty() && it.term != *term);
        let same =
            all.find(|it| terms::sort(&it.term) == terms::sort(term) && it.result.shown == shown);
        same.filter(|_| !shown.starts_with('<')).map(|it| it.term.clone())
    }

    /// Each construct in the teacher's frames, with the frame's variables among its operands.
    pub(super) fn draft_frames(&self, frames: &[Template]) {
        for frame in frames {
            let Some(frame) = self.in_program(&frame.tree).map(|program| program.around(frame))
            else {
                continue;
            };
            let mut drafts = Vec::new();
            for (shape, uses) in self.used_shapes() {
                let first =
                    uses.first().map_or_else(|| self.filled(&shape.template), |it| it.term.clone());
                let mut terms = vec![first.clone()];
                for name in terms::words(&frame.tree) {
                    terms.extend(
                        shape.words.first().map(|word| terms::with_word(&first, word, &name)),
                    );
                    for (index, slot) in shape.slots().iter().enumerate() {
                        let variable = self.variable(shape.template.hole_sort(index), &name);
                        terms.extend(variable.map(|variable| terms::with(&first, slot, &variable)));
                    }
                }
                let programs =
                    terms.iter().filter_map(|term| self.as_sort(term, frame.hole_sort(0)));
                let programs = programs.map(|term| frame.fill(&[&term]));
                drafts.extend(
                    programs.filter(|it| self.runner.succeeds(it)).map(|it| (shape.subject(), it)),
                );
            }
            for (construct, program) in spread(drafts, MOST_TESTS_OF_A_FRAME) {
                self.varied(construct, "in the teacher's frame", program);
            }
        }
    }
}
