//! The operations on collections, such as sets, dictionaries, lists and trees.
//!
//! Each operation is tried on collections of every size, and with every relation between its
//! operands. Each result is looked at through the observers.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;

use super::collection::{Collection, integers_in};
use crate::grade::course::own::kinds;
use crate::grade::course::own::shapes::Shape;
use crate::grade::course::own::study::{Study, Use};
use crate::grade::course::own::terms::{self, Template, at};
use crate::tree::Tree;

type Items = &'static [i64];

const SEVERAL: &str = "with several elements";
const EMPTY: &str = "when there are no elements";
const PRESENT: &str = "with an element that is there";
const ABSENT: &str = "with an element that is not there";
const DISJOINT: &str = "when its operands have no element in common";
const OVERLAPPING: &str = "when its operands have an element in common";
const EQUAL: &str = "when its operands are equal";

/// The least and the greatest element each take the first, a middle and the last position.
const ALONE: [(&str, Items); 8] = [
    (SEVERAL, &[3, 7]),
    ("with one element", &[7]),
    (SEVERAL, &[7, 3, 5]),
    (SEVERAL, &[5, 7, 0]),
    (EMPTY, &[]),
    ("with negative and positive elements", &[-2, 7]),
    ("with large elements", &[2_000_000, 1_000_000]),
    ("with negative elements", &[-1_000_000, -2_000_000]),
];

const PAIRS: [(&str, Items, Items); 11] = [
    (DISJOINT, &[7], &[3]),
    (OVERLAPPING, &[7, 3], &[5, 7]),
    (EQUAL, &[7], &[7]),
    (DISJOINT, &[7, 3], &[5, 0]),
    (OVERLAPPING, &[3, 7, 5], &[7, 0]),
    (EQUAL, &[7, 3], &[3, 7]),
    ("when its second operand contains the first", &[3], &[7, 3]),
    ("when its first operand contains the second", &[7, 3, 5], &[3]),
    ("when its first operand is empty", &[], &[7, 3]),
    ("when its second operand is empty", &[7, 3], &[]),
    ("when both operands are empty", &[], &[]),
];

/// For an operation that also takes an element or a key.
const WITH_AN_ITEM: [(&str, Items, i64); 7] = [
    (ABSENT, &[7], 3),
    (PRESENT, &[7, 3], 7),
    (PRESENT, &[7], 7),
    (PRESENT, &[7, 3], 3),
    (PRESENT, &[7, 3, 5], 3),
    (ABSENT, &[7, 3], 5),
    (EMPTY, &[], 7),
];

/// A function that tests its argument compares it with 0, and so holds for some, all or none.
const WITH_A_FUNCTION: [Items; 6] = [&[0, 3], &[7], &[0], &[7, 0, 3], &[7, 3], &[]];
/// So many functions get every collection. The others get the first collections.
const USUAL_FUNCTIONS: usize = 2;
const MOST_QUESTIONS: usize = 4;

/// A construct that needs a collection. Its holes are for the collections, and then for the
/// function if it takes a function.
struct Operation<'o> {
    shape: &'o Shape,
    template: Template,
    /// The class of that function.
    function: Option<usize>,
}

/// A use of an operation.
struct Trial {
    situation: String,
    term: Tree,
    /// The items that went into it.
    items: Vec<i64>,
}

/// Writes a collection that holds these items.
type Make<'m> = &'m dyn Fn(Items) -> Option<Tree>;

impl Study<'_> {
    /// Gives the constructs whose simplest uses it has drafted, each with whether it calls a function.
    pub(super) fn draft_operations(&self) -> BTreeMap<&'static str, bool> {
        let mut drafted = BTreeMap::new();
        for collection in self.collections() {
            let shapes = self.shapes.all.iter().filter(|it| !it.subject().is_empty());
            let operations = shapes.filter_map(|shape| self.operation(shape, &collection));
            let mut operations: Vec<Operation> = operations.collect();
            // Of the shapes of one construct, only those with one key and with two keys differ much.
            let mut seen = BTreeSet::new();
            operations.retain(|Operation { shape, .. }| {
                matches!(shape.length, None | Some(1 | 2))
                    && seen.insert((shape.subject(), shape.words.len()))
            });
            let removal = operations.iter().find_map(|it| self.as_removal(it, &collection));
            for operation in &operations {
                let styles = self.styles(&collection, operation.template.hole_sort(0));
                for (style, makers) in styles.iter().enumerate() {
                    let make = |items: Items| self.holding(makers[items.len()].as_ref()?, items);
                    let trials = self.trials(operation, &make);
                    if operation.shape.length != Some(2) && self.draft_simplest(operation, &trials)
                    {
                        drafted.insert(operation.shape.subject(), operation.function.is_some());
                    }
                    for (turn, trial) in trials.iter().enumerate() {
                        self.draft_trial(operation.shape, trial, removal, (style, turn));
                    }
                }
            }
        }
        drafted
    }

    /// The shape as an operation on the collection. If it can take a function where it cannot take
    /// an integer, it is given a function.
    fn operation<'o>(&self, shape: &'o Shape, collection: &Collection) -> Option<Operation<'o>> {
        // A list of keys may have any length, so the operands of the other lengths are tried too.
        let alike = self.used_shapes().filter(|(other, _)| {
            other.subject() == shape.subject() && other.slots().len() == shape.slots().len()
        });
        let signatures: IndexSet<&Vec<usize>> =
            alike.flat_map(|(_, uses)| uses).map(|one| &one.signature).collect();
        let operation = |signature: &Vec<usize>| {
            let (term, signature) = (self.rotation(shape, signature, 0), signature.clone());
            let one = Use { result: self.evaluate(&term)?, term, signature };
            let slots = self.slots_needing(shape, &one, &collection.kind);
            // With no elements, the solution may not look at the other operands at all.
            let has_items = |slot: &usize| {
                !terms::integers(self.syntax, at(&one.term, &shape.slots()[*slot])).is_empty()
            };
            let function = self.slots_needing(shape, &one, kinds::FUNCTION).first().copied();
            let holes = slots.iter().chain(&function).map(|&slot| shape.slots()[slot].clone());
            let template = Template { tree: one.term.clone(), holes: holes.collect() };
            let function = function.map(|slot| one.signature[slot]);
            (matches!(slots.len(), 1 | 2) && slots.iter().all(has_items)).then_some(Operation {
                shape,
                template,
                function,
            })
        };
        signatures.into_iter().filter_map(operation).min_by_key(|it| it.function.is_none())
    }

    /// The operation's template, if the operation takes one item out of a collection.
    fn as_removal<'o>(
        &self,
        operation: &'o Operation,
        collection: &Collection,
    ) -> Option<&'o Template> {
        let (numbers, words) = self.arguments(&operation.template);
        let has_one_item = numbers.len() + words.len() == 1;
        let template =
            Some(&operation.template).filter(|it| it.holes.len() == 1 && has_one_item)?;
        let [makers, _] = self.styles(collection, template.hole_sort(0));
        let both = self.holding(makers[2].as_ref()?, &[7, 3])?;
        let keeps_only = |removed, kept| {
            let term = self.about(template, removed).map(|it| it.fill(&[&both]));
            term.is_some_and(|term| {
                self.evaluate(&term).is_some_and(|it| it.kind == collection.kind)
                    && self.holds(&term, kept)
                    && !self.holds(&term, removed)
            })
        };
        (keeps_only(7, 3) && keeps_only(3, 7)).then_some(template)
    }

    fn trials(&self, operation: &Operation, make: Make) -> Vec<Trial> {
        let template = &operation.template;
        let trial = |situation: &str, term, items: &[&[i64]]| {
            Some(Trial { situation: situation.to_owned(), term, items: items.concat() })
        };
        let (numbers, words) = self.arguments(template);
        match (operation.function, template.holes.len()) {
            (Some(class), 2) => self.trials_with_functions(template, class, make),
            (Some(_), _) => Vec::new(),
            (None, 2) => (PAIRS.into_iter())
                .filter_map(|(situation, first, second)| {
                    trial(
                        situation,
                        template.fill(&[&make(first)?, &make(second)?]),
                        &[first, second],
                    )
                })
                .collect(),
            (None, _) if numbers.is_empty() && words.is_empty() => (ALONE.into_iter())
                .filter_map(|(situation, items)| {
                    trial(situation, template.fill(&[&make(items)?]), &[items])
                })
                .collect(),
            (None, _) => (WITH_AN_ITEM.into_iter())
                .filter_map(|(situation, items, item)| {
                    let term = self.about(template, item)?.fill(&[&make(items)?]);
                    trial(situation, term, &[&[item], items])
                })
                .collect(),
        }
    }

    /// The functions of other classes count only where the solution refuses them.
    fn trials_with_functions(&self, template: &Template, class: usize, make: Make) -> Vec<Trial> {
        let template = self.about(template, 0).unwrap_or_else(|| template.clone());
        let trial = |description: &str, function: &Tree, items: Items| {
            let situation =
                if items.is_empty() { EMPTY.to_owned() } else { format!("with {description}") };
            Some(Trial {
                situation,
                term: template.fill(&[&make(items)?, function]),
                items: items.into(),
            })
        };
        let mut trials = Vec::new();
        for (rank, (description, function)) in self.function_operands(class).iter().enumerate() {
            let most = if rank < USUAL_FUNCTIONS { WITH_A_FUNCTION.len() } else { 2 };
            let all = WITH_A_FUNCTION[..most].iter();
            trials.extend(all.filter_map(|items| trial(description, function, items)));
        }
        let others = self.classes.iter().filter(|it| it.kind == kinds::FUNCTION);
        let others = others.filter(|it| it.sort == template.hole_sort(1));
        let others = others
            .filter_map(|it| trial("a function of the wrong type", it.members.first()?, &[7]));
        trials.extend(others.filter(|trial| self.evaluate(&trial.term).is_none()));
        trials
    }

    /// An operation that gives a collection is simplest where it gives a new one with elements. Any
    /// other is simplest in its first uses with different results.
    fn draft_simplest(&self, operation: &Operation, trials: &[Trial]) -> bool {
        let results = || trials.iter().filter_map(|it| Some((it, self.evaluate(&it.term)?)));
        let is_new = |trial: &Trial, shown: &str| {
            let operands = operation.template.holes.iter().map(|hole| at(&trial.term, hole));
            integers_in(shown).next().is_some()
                && operands.filter_map(|it| self.evaluate(it)).all(|it| it.shown != shown)
        };
        let Some((first, result)) = results().next() else { return false };
        let programs: Vec<Tree> = if self.is_compared(&result) {
            let mut seen = BTreeSet::new();
            let different = results().filter(|(_, result)| seen.insert(result.shown.clone()));
            different.take(2).map(|(_, result)| result.program).collect()
        } else {
            let new = results().find(|(trial, result)| is_new(trial, &result.shown));
            let trial = new.map_or(first, |(trial, _)| trial);
            let observed = self.observed(&trial.term, 2, 0).into_iter().map(|it| it.tree);
            let asked = self.asked(trial, None).into_iter().filter(|it| self.runner.succeeds(it));
            asked.chain(observed).collect()
        };
        programs.iter().for_each(|program| self.basic(&operation.shape.constructs, program));
        !programs.is_empty()
    }

    /// The first style is looked at through every observer that takes nothing else.
    fn draft_trial(
        &self,
        shape: &Shape,
        trial: &Trial,
        removal: Option<&Template>,
        (style, turn): (usize, usize),
    ) {
        let Trial { situation, term, .. } = trial;
        let Some(result) = self.evaluate(term).filter(|it| !self.is_compared(it)) else {
            return self.draft_term(shape, situation, term);
        };
        let mut observers = self.observers_of(&result.kind);
        observers.retain(|it| {
            style == 0
                && it.hole_sort(0) == terms::sort(term)
                && it.fill(&[&Tree::text("")]).nodes() == 1
        });
        let observed = observers.iter().filter_map(|it| self.evaluate(&it.fill(&[term])));
        let in_turn = self.observed(term, 1, 2 * turn + style).into_iter().map(|it| it.tree);
        for program in
            observed.map(|it| it.program).chain(in_turn).chain(self.asked(trial, removal))
        {
            self.varied(shape.subject(), situation, program);
        }
    }

    /// Programs that ask a result about each item. Asking again after the item is taken out shows
    /// a collection that holds the item twice.
    fn asked(&self, Trial { term, items, .. }: &Trial, removal: Option<&Template>) -> Vec<Tree> {
        let fits = |template: &&Template| template.hole_sort(0) == terms::sort(term);
        let Some(result) = self.evaluate(term) else { return Vec::new() };
        let Some(question) = self.question(&result.kind).filter(fits) else { return Vec::new() };
        let has_keys = !self.arguments(question).1.is_empty();
        let shown = integers_in(&result.shown).filter(|_| !has_keys);
        let items: IndexSet<i64> = shown.chain(items.iter().copied()).collect();
        let ask = |term: &Tree, item| Some(self.about(question, item)?.fill(&[term]));
        let mut programs = Vec::new();
        for &item in items.iter().take(MOST_QUESTIONS) {
            programs.extend(ask(term, item));
            let is_there = has_keys || self.holds(term, item);
            let removal = removal.filter(fits).and_then(|it| self.about(it, item));
            let rest = removal.filter(|_| is_there).map(|it| it.fill(&[term]));
            let rest = rest.filter(|rest| self.evaluate(rest).is_some());
            programs.extend(rest.and_then(|rest| ask(&rest, item)));
        }
        programs.iter().filter_map(|it| Some(self.in_program(it)?.tree)).collect()
    }
}
