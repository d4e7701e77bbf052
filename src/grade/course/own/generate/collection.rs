//! The ways to write a collection that holds given items, whatever its constructs are called.
//!
//! An item is known by its integer. Where a collection has keys, each integer has a key of its own.

use std::collections::BTreeSet;

use crate::grade::course::own::kinds;
use crate::grade::course::own::shapes::Shape;
use crate::grade::course::own::study::{Study, Use};
use crate::grade::course::own::terms::{self, Path, Template, at};
use crate::tree::Tree;

/// The integers that items have, in the order of their keys.
const ITEMS: [i64; 9] = [7, 3, 5, 0, -2, 1_000_000, 2_000_000, -1_000_000, -2_000_000];
const MOST_ITEMS: usize = 3;
/// No collection holds this integer.
const ABSENT: i64 = 99;
/// Of the terms with one number of items, this many are made into larger terms.
const MOST_PARTS: usize = 3;
const MOST_FILLINGS: usize = 60;

/// A kind of value that holds items.
pub struct Collection {
    pub kind: String,
    /// Terms that hold each of their integers, the smallest first.
    makers: Vec<Tree>,
}

impl Study<'_> {
    pub(super) fn collections(&self) -> Vec<Collection> {
        let kinds = self.classes.iter().map(|class| &class.kind);
        let kinds: BTreeSet<&String> =
            kinds.filter(|kind| !kinds::is_plain(kind) && *kind != kinds::FUNCTION).collect();
        let collection = |kind: &String| {
            let mut collection = Collection { kind: kind.clone(), makers: Vec::new() };
            (0..MOST_ITEMS + 2).for_each(|_| self.add_makers(&mut collection));
            collection.makers.iter().any(|it| self.count(it) > 0).then_some(collection)
        };
        kinds.into_iter().filter_map(collection).collect()
    }

    /// Two terms of this sort for each number of items, with as few constructs in common as
    /// possible. A submission that lacks one construct can then still be tested.
    pub(super) fn styles(&self, collection: &Collection, sort: &str) -> [Vec<Option<Tree>>; 2] {
        let style = |avoided: &BTreeSet<&str>| -> Vec<Option<Tree>> {
            let shared = |maker: &&Tree| maker.constructs().intersection(avoided).count();
            let best = |count| self.makers(collection, sort, count).min_by_key(shared).cloned();
            (0..=MOST_ITEMS).map(best).collect()
        };
        let first = style(&BTreeSet::new());
        let roots = first[1..].iter().flatten().map(|maker| self.shapes.subject(maker));
        let second = style(&roots.collect());
        [first, second]
    }

    fn makers<'c>(
        &self,
        collection: &'c Collection,
        sort: &str,
        count: usize,
    ) -> impl Iterator<Item = &'c Tree> {
        let all = collection.makers.iter();
        all.filter(move |it| terms::sort(it) == sort && self.count(it) == count)
    }

    fn count(&self, term: &Tree) -> usize {
        terms::integers(self.syntax, term).len()
    }

    /// Puts the known makers into each construct that gives such a collection.
    fn add_makers(&self, collection: &mut Collection) {
        let mut found = collection.makers.clone();
        for (shape, uses) in self.used_shapes() {
            let is_data = |one: &&Use| {
                let inner = self.slots_needing(shape, one, &collection.kind);
                let is_item = |slot: usize| {
                    [kinds::INTEGER, kinds::TEXT]
                        .contains(&&*self.classes[one.signature[slot]].kind)
                };
                one.result.kind == collection.kind
                    && (0..one.signature.len()).all(|slot| is_item(slot) || inner.contains(&slot))
            };
            let Some(one) = uses.iter().find(is_data) else { continue };
            let mut terms = vec![one.term.clone()];
            for slot in self.slots_needing(shape, one, &collection.kind) {
                let (place, sort) = (&shape.slots()[slot], shape.template.hole_sort(slot));
                let parts = (0..=MOST_ITEMS)
                    .flat_map(|count| self.makers(collection, sort, count).take(MOST_PARTS));
                let filled =
                    parts.flat_map(|part| terms.iter().map(|it| terms::with(it, place, part)));
                terms = filled.take(MOST_FILLINGS).collect();
            }
            found.extend(terms.iter().filter_map(|term| self.as_maker(term, &collection.kind)));
        }
        found.sort_by_cached_key(Tree::nodes);
        let mut seen = BTreeSet::new();
        found.retain(|it| seen.insert((terms::sort(it), self.count(it), it.constructs())));
        collection.makers = found;
    }

    /// The term with items that all differ, if its value then holds them all.
    fn as_maker(&self, term: &Tree, kind: &str) -> Option<Tree> {
        let items = ITEMS[..MOST_ITEMS].get(..self.count(term))?;
        let term = self.holding(term, items)?;
        let is_of_kind = self.evaluate(&term)?.kind == kind;
        (is_of_kind && items.iter().all(|item| self.holds(&term, *item))).then_some(term)
    }

    /// The slots in which a use has a value of this kind, and cannot have an integer.
    pub(super) fn slots_needing(&self, shape: &Shape, one: &Use, kind: &str) -> Vec<usize> {
        let needs = |slot: &usize| {
            let class = &self.classes[one.signature[*slot]];
            let works = |number| {
                self.evaluate(&terms::with(&one.term, &shape.slots()[*slot], &number)).is_some()
            };
            class.kind == kind && !self.number(class.sort, 7).is_some_and(works)
        };
        (0..one.signature.len()).filter(needs).collect()
    }

    /// A maker with these items in the place of its own.
    pub(super) fn holding(&self, maker: &Tree, items: &[i64]) -> Option<Tree> {
        let mut term = self.with_integers(maker, items)?;
        let words = terms::find(maker, |leaf| terms::word(leaf).is_some());
        if words.len() == items.len() {
            for (word, item) in words.iter().zip(items) {
                terms::set_word(terms::at_mut(&mut term, word), self.key(*item));
            }
        }
        Some(term)
    }

    fn key(&self, item: i64) -> &str {
        let position = ITEMS.iter().position(|it| *it == item).unwrap_or(ITEMS.len());
        &self.names[position % self.names.len()]
    }

    /// The places of the integers and of the words that a template has outside its holes.
    pub(super) fn arguments(&self, template: &Template) -> (Vec<Path>, Vec<Path>) {
        let is_outside = |path: &Path| !template.holes.iter().any(|hole| path.starts_with(hole));
        let outside = |all: Vec<Path>| all.into_iter().filter(is_outside).collect();
        let words = terms::find(&template.tree, |leaf| terms::word(leaf).is_some());
        (outside(terms::find(&template.tree, |it| self.is_number(it))), outside(words))
    }

    /// The template with this item for its arguments. An integer beside a key is a new value for
    /// that key, and stays as it is.
    pub(super) fn about(&self, template: &Template, item: i64) -> Option<Template> {
        let (numbers, words) = self.arguments(template);
        let mut tree = template.tree.clone();
        let number = if words.is_empty() { item } else { ABSENT - 1 };
        for place in &numbers {
            tree = terms::with(&tree, place, &self.with_integers(at(&tree, place), &[number])?);
        }
        // Several keys may be a path, which leads to the second item of a collection.
        let others = [3, 5, 7].into_iter().filter(|other| *other != item);
        for (word, item) in words.iter().zip([item].into_iter().chain(others)) {
            terms::set_word(terms::at_mut(&mut tree, word), self.key(item));
        }
        Some(Template { tree, holes: template.holes.clone() })
    }

    /// An observer that takes one item besides the collection.
    pub(super) fn question(&self, kind: &str) -> Option<&Template> {
        self.observers_of(kind).into_iter().find(|observer| {
            let (numbers, words) = self.arguments(observer);
            numbers.len() + words.len() == 1 && observer.fill(&[&Tree::text("")]).nodes() <= 2
        })
    }

    /// Whether the value of a term shows the item, or else answers a question about the item.
    pub(super) fn holds(&self, term: &Tree, item: i64) -> bool {
        let Some(value) = self.evaluate(term) else { return false };
        let question = self.question(&value.kind).filter(|it| it.hole_sort(0) == terms::sort(term));
        let answer = |item| Some(self.evaluate(&self.about(question?, item)?.fill(&[term]))?.shown);
        match value.shown.contains('<') {
            true => answer(item) != answer(ABSENT),
            false => integers_in(&value.shown).any(|it| it == item),
        }
    }
}

pub fn integers_in(shown: &str) -> impl Iterator<Item = i64> {
    shown.split(|it: char| !it.is_ascii_digit() && it != '-').filter_map(|it| it.parse().ok())
}
