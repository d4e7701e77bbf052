//! How programs look into the values that cannot be compared: functions, sets, records.

use std::collections::{BTreeMap, BTreeSet};

use super::contexts::PRINTING;
use super::{Evaluated, Study, Use};
use crate::grade::course::own::kinds;
use crate::grade::course::own::shapes::Shape;
use crate::grade::course::own::terms::{self, Template, at};
use crate::tree::Tree;

const MOST_OBSERVERS_OF_A_CONSTRUCT: usize = 5;
const DEEPEST_OBSERVATION: usize = 3;

impl Study<'_> {
    pub(super) fn find_observers(&mut self) {
        let mut found = Vec::new();
        let mut seen = BTreeSet::new();
        let mut counts: BTreeMap<(String, &str), usize> = BTreeMap::new();
        for (shape, uses) in self.used_shapes() {
            for (one, slot) in
                uses.iter().flat_map(|it| (0..it.signature.len()).map(move |at| (it, at)))
            {
                let kind = &self.classes[one.signature[slot]].kind;
                let count = counts.entry((kind.clone(), shape.subject())).or_default();
                if *count == MOST_OBSERVERS_OF_A_CONSTRUCT || !self.observes(shape, one, slot) {
                    continue;
                }
                let observer = Template::new(one.term.clone(), shape.slots()[slot].clone());
                if seen.insert((kind.clone(), observer.fill(&[&Tree::text("")]).flat())) {
                    *count += 1;
                    let is_plain = kinds::is_plain(&one.result.kind);
                    // A construct that changes the value may give the same whatever the value holds.
                    let order = (
                        shape.slots().len() > 2
                            || observer.tree.nodes() - at(&one.term, &observer.holes[0]).nodes()
                                > 3,
                        *count,
                    );
                    found.push((
                        (order, !is_plain, one.result.kind != kinds::INTEGER),
                        kind.clone(),
                        observer,
                    ));
                }
            }
        }
        found.sort_by_key(|(order, ..)| *order);
        let gives_plain =
            |wanted: &String| found.iter().any(|((_, other, _), kind, _)| kind == wanted && !other);
        let observable = found.iter().filter(|(_, kind, _)| gives_plain(kind));
        self.observers = observable.map(|(_, kind, it)| (kind.clone(), it.clone())).collect();
        self.add_labelled_observers();
        self.accidents.hidden_kinds = self.observers.iter().map(|(kind, _)| kind.clone()).collect();
    }

    /// An observer with a word, such as a record's field, is also tried with the next word.
    fn add_labelled_observers(&mut self) {
        let mut others = Vec::new();
        for (kind, observer) in &self.observers {
            let words = terms::find(&observer.tree, |leaf| terms::word(leaf).is_some());
            if let Some(word) = words.iter().find(|word| word.len() == 1) {
                let tree = terms::with_word(&observer.tree, word, &self.names[1]);
                others.push((kind.clone(), Template { tree, holes: observer.holes.clone() }));
            }
        }
        self.observers.extend(others);
    }

    /// Whether the use needs the compound value in this slot, and gives something else.
    fn observes(&self, shape: &Shape, one: &Use, slot: usize) -> bool {
        let class = &self.classes[one.signature[slot]];
        let Some(number) = self.number(class.sort, 7) else { return false };
        if kinds::is_plain(&class.kind) || class.kind == kinds::UNIT || shape.sort() != class.sort {
            return false;
        }
        let operand = self.evaluate(at(&one.term, &shape.slots()[slot]));
        if one.result.kind == PRINTING || operand.is_some_and(|it| it.shown == one.result.shown) {
            return false;
        }
        match self.evaluate(&terms::with(&one.term, &shape.slots()[slot], &number)) {
            Some(other) => kinds::is_plain(&one.result.kind) && other.shown != one.result.shown,
            None => {
                // A construct that empties a collection, or removes a key, shows no part of it.
                let changes = one.result.kind == class.kind
                    && !(shape.words.is_empty() && one.result.shown.contains(char::is_numeric));
                let is_part =
                    shape.slots().len() == 1 && one.result.kind != kinds::UNIT && !changes;
                kinds::is_plain(&one.result.kind) || is_part
            }
        }
    }

    pub fn observers_of(&self, kind: &str) -> Vec<&Template> {
        self.observers.iter().filter(|(of, _)| of == kind).map(|(_, observer)| observer).collect()
    }

    /// Up to `most` programs whose answers show something of the term's value, each with the
    /// term's place as its hole. Another `turn` begins with other observers.
    pub fn observed(&self, term: &Tree, most: usize, turn: usize) -> Vec<Template> {
        let mut programs = Vec::new();
        let itself = Template::new(term.clone(), Vec::new());
        if let Some(result) = self.evaluate(term) {
            self.observe(&itself, &result, (most, turn, DEEPEST_OBSERVATION), &mut programs);
        }
        programs
    }

    fn observe(
        &self,
        term: &Template,
        result: &Evaluated,
        (most, turn, depth): (usize, usize, usize),
        programs: &mut Vec<Template>,
    ) {
        if self.is_compared(result) {
            let place = terms::joined(&result.place, &term.holes[0]);
            return programs.push(Template::new(result.program.clone(), place));
        }
        let observers = if depth == 0 { Vec::new() } else { self.observers_of(&result.kind) };
        let turned = observers.iter().cycle().skip(turn * most).take(observers.len());
        for observer in turned.filter(|it| it.hole_sort(0) == terms::sort(&term.tree)) {
            if programs.len() >= most {
                return;
            }
            let outer = observer.around(term);
            if let Some(result) = self.evaluate(&outer.tree) {
                self.observe(&outer, &result, (programs.len() + 1, turn, depth - 1), programs);
            }
        }
    }
}
