//! Dealing out the parts of a construct to the items of a rule.
//!
//! The rule's literals are written as they are, so separators and terminators need no matching.
//! Of all the ways that use every part in order, the cheapest keeps closest to the course's form.

use std::cell::Cell;

use super::matching::{Match, Matcher};
use super::parts::{Parts, Slot};
use crate::grade::adapters::racket::sllgen::{Item, Variant, words_of};
use crate::limits::deep;
use crate::tree::Tree;

const MOST_STEPS: usize = 200_000;
const MOST_DEPTH: usize = 40;
/// A sort with no more rules than this may be a part of a construct, as a binding or a list is.
const MOST_RULES_OF_A_PART: usize = 2;

/// A repetition that is not exactly one list, or a rule that is written as a part.
const RESHAPED: u32 = 1;
/// A name in the place of a phrase, or a variable in the place of a name.
const CONVERTED: u32 = 3;
/// A phrase that will be refused. It is placed all the same, so that it gets the blame.
const MISPLACED: u32 = 1000;

#[derive(Clone, Copy)]
pub enum Piece<'a> {
    Literal(&'a str),
    Token(&'a str),
    /// A slot, and the sort that is wanted there.
    Phrase(usize, &'a str),
}

impl<'a> Piece<'a> {
    pub fn literal(&self) -> Option<&'a str> {
        if let Piece::Literal(text) = self { Some(text) } else { None }
    }
}

/// One way to write the slots before `end`.
#[derive(Clone, Default)]
struct Way<'a> {
    end: usize,
    cost: u32,
    pieces: Vec<Piece<'a>>,
}

impl<'a> Way<'a> {
    fn and(mut self, piece: Piece<'a>, cost: u32) -> Self {
        self.end += usize::from(piece.literal().is_none());
        self.cost = self.cost.saturating_add(cost);
        self.pieces.push(piece);
        self
    }

    fn dearer(self, cost: u32) -> Self {
        Way { cost: self.cost.saturating_add(cost), ..self }
    }
}

/// Keeps the cheapest way to each end.
fn cheapest(mut ways: Vec<Way>) -> Vec<Way> {
    if ways.len() > 1 {
        ways.sort_by_key(|way| (way.end, way.cost));
        ways.dedup_by_key(|way| way.end);
    }
    ways
}

pub struct Aligner<'p> {
    matcher: &'p Matcher<'p>,
    parts: &'p Parts<'p>,
    steps_left: Cell<usize>,
}

impl<'p> Aligner<'p> {
    pub fn new(matcher: &'p Matcher<'p>, parts: &'p Parts<'p>) -> Self {
        Aligner { matcher, parts, steps_left: Cell::new(MOST_STEPS) }
    }

    pub fn align(&self, items: &'p [Item]) -> Option<(u32, Vec<Piece<'p>>)> {
        let ways = self.sequence(items, Way::default(), MOST_DEPTH);
        let whole = ways.into_iter().find(|way| way.end == self.parts.slots.len())?;
        Some((whole.cost, whole.pieces))
    }

    fn sequence(&self, items: &'p [Item], from: Way<'p>, room: usize) -> Vec<Way<'p>> {
        let mut ways = vec![from];
        for item in items {
            let mut longer = Vec::new();
            for way in ways {
                self.item(item, way, room, &mut longer);
            }
            ways = cheapest(longer);
        }
        ways
    }

    fn item(&self, item: &'p Item, way: Way<'p>, room: usize, ways: &mut Vec<Way<'p>>) {
        let Some(left) = self.steps_left.get().checked_sub(1) else { return };
        self.steps_left.set(left);
        let slot = self.parts.slots.get(way.end).copied();
        match item {
            Item::Literal(text) => ways.push(way.and(Piece::Literal(text), 0)),
            Item::Token(class) => {
                let token = slot.and_then(|slot| self.text_of(slot));
                let accepted = token.filter(|it| self.matcher.tables.scanner.accepts(class, it.0));
                ways.extend(accepted.map(|(text, cost)| way.and(Piece::Token(text), cost)));
            }
            Item::Sort(sort) => {
                for variant in self.rules_of_part(sort).iter().filter(|_| room > 0) {
                    let from = way.clone().dearer(RESHAPED);
                    ways.extend(deep(|| self.sequence(&variant.items, from, room - 1)));
                }
                let piece = Piece::Phrase(way.end, sort);
                ways.extend(
                    slot.and_then(|slot| self.cost(slot, sort)).map(|it| way.and(piece, it)),
                );
            }
            Item::Repeat(items, separator) => {
                self.repeat(items, separator.as_deref(), way, room, ways);
            }
        }
    }

    fn text_of(&self, slot: Slot<'p>) -> Option<(&'p str, u32)> {
        match slot {
            Slot::Leaf(text) => Some((text, 0)),
            Slot::Phrase(tree) => match tree.children() {
                [Tree::Name(text) | Tree::Text(text)] if self.matcher.of(tree).parts == [None] => {
                    Some((text, CONVERTED))
                }
                _ => None,
            },
        }
    }

    fn cost(&self, slot: Slot, sort: &str) -> Option<u32> {
        let stands_for = |variant: &Variant| self.matcher.derives(sort, &variant.sort);
        match slot {
            Slot::Phrase(tree) => {
                let is_placed =
                    self.matcher.of(tree).variants.borrow().iter().any(|it| stands_for(it));
                Some(if is_placed { 0 } else { MISPLACED })
            }
            Slot::Leaf(text) => {
                let tables = &self.matcher.tables;
                let takes = |variant: &Variant| match &variant.items[..] {
                    [Item::Token(class)] => {
                        stands_for(variant) && tables.scanner.accepts(class, text)
                    }
                    _ => false,
                };
                tables.variants.iter().any(|it| takes(it)).then_some(CONVERTED)
            }
        }
    }

    /// A rule with a keyword that the course's form lacks may mean something else.
    fn rules_of_part(&self, sort: &str) -> Vec<&'p Variant> {
        let all = self.matcher.by_sort.get(sort).map_or(&[][..], Vec::as_slice);
        // A rule with one field, such as `empty(e)`, is an operation and not a group of parts.
        let is_group = |variant: &Variant| {
            let fields = variant.items.iter().filter(|item| !matches!(item, Item::Literal(_)));
            fields.count() > 1 || sort == self.matcher.tables.start()
        };
        let is_harmless = |variant: &&Variant| {
            self.parts.has_words(&variant.words)
                || (all.len() == 1 && !self.matcher.is_claimed(variant) && is_group(variant))
        };
        let few = if all.len() <= MOST_RULES_OF_A_PART { all } else { &[] };
        few.iter().map(|variant| &**variant).filter(is_harmless).collect()
    }

    fn repeat(
        &self,
        items: &'p [Item],
        separator: Option<&'p str>,
        from: Way<'p>,
        room: usize,
        ways: &mut Vec<Way<'p>>,
    ) {
        let mut waiting = vec![(vec![from.end], from)];
        while let Some((bounds, way)) = waiting.pop() {
            let start = way.end;
            if start < self.parts.slots.len() && self.begins_alike(items, start) {
                let mut next = way.clone();
                next.pieces.extend(separator.filter(|_| bounds.len() > 1).map(Piece::Literal));
                for longer in self.sequence(items, next, room) {
                    if self.is_round(start, longer.end) {
                        waiting.push(([&bounds[..], &[longer.end]].concat(), longer));
                    }
                }
            }
            ways.push(way.dearer(if self.parts.lists.contains(&bounds) { 0 } else { RESHAPED }));
        }
    }

    /// Whether `field x` is not about to be written as `static x`, in a grammar that has both.
    fn begins_alike(&self, items: &[Item], start: usize) -> bool {
        let opens_with_word = |part: &Match| part.parts.first().is_some_and(Option::is_some);
        let mut here =
            self.parts.inlined.iter().filter(|(at, it)| *at == start && opens_with_word(it));
        let (Some(Item::Literal(first)), Some((_, part))) = (items.first(), here.next()) else {
            return true;
        };
        words_of([first.as_str()]).is_subset(&part.words)
            || part.words.is_disjoint(&self.matcher.words)
    }

    /// Whether the slots from `start` to `end` can be one round of a repetition: they must not take
    /// a list of the course apart in the middle of an item.
    fn is_round(&self, start: usize, end: usize) -> bool {
        let items = || self.parts.lists.iter().flat_map(|bounds| bounds.windows(2));
        let is_whole = end == start + 1 || items().any(|item| item == [start, end]);
        let respects = |bounds: &Vec<usize>| {
            let (first, last) = (bounds[0], bounds[bounds.len() - 1]);
            end <= first || last <= start || (start <= first && last <= end)
        };
        end > start && (is_whole || self.parts.lists.iter().all(respects))
    }
}
