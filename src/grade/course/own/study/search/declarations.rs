//! Declaring something in a program, and then trying to use it.
//!
//! A declaration and its use must both be right before the answer changes. So declarations are
//! added first, where they change nothing, and many uses are then tried on the same program.

use super::mutation::Change;
use super::naming::{is_open, open_word};
use super::{Feature, Search};
use crate::grade::adapters::grammar::Field;
use crate::grade::course::own::shapes::Shape;
use crate::grade::course::own::study::Use;
use crate::grade::course::own::terms::{self, Path, at, at_mut, inserted};
use crate::lang::Rng;
use crate::tree::Tree;

const DECLARATION_TRIALS: usize = 8;
const CANDIDATES: usize = 12;
const MOST_REPAIRS: usize = 20;

/// What a use has to match. A declaration has one name for all of its words, and one length for
/// all of its lists, so that a random use has a fair chance.
pub struct Declared {
    pub name: String,
    pub length: usize,
}

impl Search<'_> {
    /// The program with one or two more declarations, which change no line of its answer.
    pub fn with_declarations(&self, program: &Tree, rng: &mut Rng) -> (Tree, Option<Declared>) {
        let study = self.study;
        let declared = Declared { name: study.fresh(&[program]), length: rng.below(2) };
        let (answer, mut longer, mut left) =
            (study.seen(program), program.clone(), rng.one_of([1, 1, 2]));
        // In a sequence of calls, each call adds a line to the answer.
        let keeps_answer = |changed: &Tree| {
            let Some(mut lines) = study.seen(changed).map(Vec::into_iter) else { return false };
            answer.iter().flatten().all(|old| lines.any(|new| new == *old))
        };
        for _ in (0..DECLARATION_TRIALS).filter(|_| answer.is_some()) {
            let changed = match rng.below(10) {
                0..=6 => self.with_declaration(&longer, declared.length, rng),
                _ => self.changed(&longer, Change::Item, Some(&declared), rng),
            };
            let changed = changed.map(|it| self.named(it, Some(&declared), true, rng));
            let is_good = |it: &Tree| terms::mentions(it, &declared.name) && keeps_answer(it);
            let repaired = |changed: Tree| {
                // No declaration may work until the search knows that a first class extends `object`.
                let is_due = self.reserved.is_empty()
                    && !is_good(&changed)
                    && terms::mentions(&changed, &declared.name);
                let others = if is_due { self.with_reserved_words(&changed) } else { Vec::new() };
                std::iter::once(changed).chain(others.into_iter().take(MOST_REPAIRS)).find(is_good)
            };
            if let Some(changed) = changed.and_then(|it| {
                if rng.percent(10) { repaired(it) } else { Some(it).filter(is_good) }
            }) {
                (longer, left) = (changed, left - 1);
            }
            if left == 0 {
                break;
            }
        }
        let has_declared = longer != *program;
        (longer, has_declared.then_some(declared))
    }

    /// One more item with a name, and with the usual term in each slot.
    fn with_declaration(&self, program: &Tree, length: usize, rng: &mut Rng) -> Option<Tree> {
        let study = self.study;
        let item = |list: &Path| match terms::field_at(study.syntax, program, list)? {
            Field::List { item, .. } => Some(&**item),
            _ => None,
        };
        let lists = terms::find(program, |it| matches!(it, Tree::List(..)));
        let candidate = |_| {
            let list = rng.choose(&lists)?;
            let new = study.shapes.random_part(item(list)?, Some(length), rng)?;
            let end = at(program, list).children().len();
            let index = rng.one_of([0, 0, end.saturating_sub(1), end]);
            let new = Some(new).filter(|it| !terms::words(it).is_empty())?;
            inserted(program, list, index, self.usual_term(new, rng))
        };
        let mut all: Vec<Tree> = (0..CANDIDATES).filter_map(candidate).collect();
        // A kind of declaration that no program has used yet is the likeliest to be missing.
        let is_unused = |program: &Tree| {
            let words = self.outline(program).words.into_iter();
            words
                .into_iter()
                .find(|it| is_open(it.text))
                .is_some_and(|it| !self.linked.contains(&it.position))
        };
        let chosen = all.iter().position(is_unused).filter(|_| rng.percent(60)).unwrap_or(0);
        (chosen < all.len()).then(|| all.swap_remove(chosen))
    }

    /// The tree with an open word for each of its words, and a usual term in each slot.
    pub(super) fn usual_term(&self, mut tree: Tree, rng: &mut Rng) -> Tree {
        let study = self.study;
        for slot in study.shapes.slots(&tree) {
            let sort = terms::sort(at(&tree, &slot));
            if let Some(usual) = study.usual(sort).or(study.shapes.smallest(sort)) {
                *at_mut(&mut tree, &slot) = terms::numbered(study.syntax, usual, rng.below(12));
            }
        }
        let base = rng.below(1000) * 100;
        for (index, word) in terms::find(&tree, |it| terms::word(it).is_some()).iter().enumerate() {
            terms::set_word(at_mut(&mut tree, word), &open_word(base + index));
        }
        tree
    }

    /// The program with a construct whose operands are the usual ones, but for at most one.
    pub(super) fn with_use(
        &self,
        program: &Tree,
        wanted: Option<&str>,
        declared: Option<&Declared>,
        rng: &mut Rng,
    ) -> Option<Tree> {
        let study = self.study;
        let length = declared.map(|it| it.length).filter(|_| rng.percent(80));
        let (shape, _) = self.shape(None, wanted, length, rng)?;
        let mut term = self.usual_term(shape.tree().clone(), rng);
        let slots = shape.slots();
        let slot = slots.get(rng.below(slots.len()).min(rng.below(slots.len())));
        if let Some(slot) = slot.filter(|_| rng.percent(75)) {
            let sort = terms::sort(at(&term, slot));
            let outline = self.outline(program);
            let notable = outline.terms.iter().filter(|it| it.is_notable).map(|it| &it.path);
            let notable = Vec::from_iter(notable.filter(|it| terms::sort(at(program, it)) == sort));
            let place = rng.choose(&notable).filter(|_| rng.percent(70));
            if let Some(place) = place.filter(|_| shape.sort() == sort && rng.percent(50)) {
                return Some(terms::with(
                    program,
                    place,
                    &terms::with(&term, slot, at(program, place)),
                ));
            }
            let operand =
                match place {
                    Some(place) => Some(at(program, place).clone()),
                    None if rng.percent(50) => study.variable(sort, &open_word(0)),
                    None => Some(self.usual_term(
                        self.shape(Some(sort), None, length, rng)?.0.tree().clone(),
                        rng,
                    )),
                };
            operand.into_iter().for_each(|operand| *at_mut(&mut term, slot) = operand);
        }
        let numbers =
            terms::find(program, |it| study.is_number(it) && terms::sort(it) == shape.sort());
        match rng.choose(&numbers).filter(|_| rng.percent(60)) {
            Some(place) if rng.percent(50) => Some(terms::with(program, place, &term)),
            Some(place) => {
                let sum = study.combined(at(program, place), &term);
                Some(terms::with(program, place, sum.as_ref().unwrap_or(&term)))
            }
            None => self.with_term(program, &term, rng),
        }
    }

    /// A shape of this sort, or with this construct. The rarer constructs are the likelier.
    pub(super) fn shape(
        &self,
        sort: Option<&str>,
        wanted: Option<&str>,
        length: Option<usize>,
        rng: &mut Rng,
    ) -> Option<(&Shape, &[Use])> {
        let mut shapes: Vec<_> = self.study.used_shapes().collect();
        shapes.retain(|(it, _)| {
            sort.is_none_or(|sort| it.sort() == sort)
                && length.zip(it.length).is_none_or(|(wanted, its)| wanted == its)
                && wanted.is_none_or(|wanted| it.constructs.contains(&wanted))
        });
        let mut subjects: Vec<&str> = shapes.iter().map(|(it, _)| it.subject()).collect();
        subjects.sort_unstable();
        subjects.dedup();
        let weight = |subject| match self.holders.contains_key(&Feature::Construct(subject)) {
            _ if self.roles.plain.contains(subject) => {
                usize::from(length.is_none() || wanted.is_some())
            }
            true => 4,
            false => 12,
        };
        let subject =
            rng.weighted(&Vec::from_iter(subjects.into_iter().map(|it| (weight(it), it))))?;
        shapes.retain(|(it, _)| it.subject() == subject);
        Some(shapes[rng.below(shapes.len()).min(rng.below(shapes.len()))])
    }
}
