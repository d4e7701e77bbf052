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
        self.find_removals();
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
                let is_part = shape.slots().len() == 1 && one.result.kind != kinds::UNIT;
                kinds::is_plain(&one.result.kind) || is_part
            }
        }
    }

    /// Terms that ask about an integer after a construct has taken that integer out, which shows
    /// a collection that holds an item twice.
    fn find_removals(&mut self) {
        let mut found: Vec<(String, Template)> = Vec::new();
        for (shape, uses) in
            self.used_shapes().filter(|(it, _)| it.slots().len() == 2 && it.words.is_empty())
        {
            let removal = |one: &Use| {
                let kind = |slot: usize| &self.classes[one.signature[slot]].kind;
                let slot = (0..2)
                    .find(|&it| *kind(it) == one.result.kind && kind(1 - it) == kinds::INTEGER)?;
                let before = self.evaluate(at(&one.term, &shape.slots()[slot]))?;
                let question = self.questions(&one.result.kind).into_iter().next()?;
                let removal = Template::new(one.term.clone(), shape.slots()[slot].clone());
                (one.result.shown.len() < before.shown.len())
                    .then(|| (before.kind, question.around(&removal)))
            };
            found.extend(uses.iter().find_map(removal));
        }
        self.removals = found;
    }

    /// For each construct, an observer that takes one integer besides the value.
    fn questions(&self, kind: &str) -> Vec<&Template> {
        let mut seen = BTreeSet::new();
        let mut all = self.observers_of(kind);
        all.retain(|it| {
            let bare = it.fill(&[&Tree::text("")]);
            bare.nodes() == 2
                && terms::find(&bare, |it| self.is_number(it)).len() == 1
                && seen.insert(bare.constructs())
        });
        all
    }

    /// Programs that ask a collection about each integer that it was made from.
    pub fn questioned(&self, one: &Use) -> Vec<Tree> {
        let Evaluated { kind, shown, .. } = &one.result;
        if kind == kinds::FUNCTION {
            return Vec::new();
        }
        let numbers = |text: &str| -> indexmap::IndexSet<i64> {
            text.split(|it: char| !it.is_ascii_digit() && it != '-')
                .filter_map(|it| it.parse().ok())
                .collect()
        };
        let (held, all) = (numbers(shown), numbers(&format!("{shown} {}", one.term.flat())));
        let asked = self
            .questions(kind)
            .into_iter()
            .take(1)
            .flat_map(|it| all.iter().take(4).map(move |number| (it, number)));
        let removals = self.removals.iter().filter(|(of, _)| of == kind).take(1);
        let removed =
            removals.flat_map(|(_, it)| held.iter().take(2).map(move |number| (it, number)));
        let program = |(observer, number): (&Template, &i64)| {
            let observer = self
                .with_integers(&observer.tree, &[*number])
                .map(|it| terms::with(&it, &observer.holes[0], &one.term))?;
            Some(self.evaluate(&observer)?.program)
        };
        asked.chain(removed).filter_map(program).collect()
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
