//! The classes of terms, and which classes each construct accepts as its operands.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::contexts::PRINTING;
use super::{Class, Evaluated, Study, UNBOUND, Use};
use crate::grade::adapters::grammar::Field;
use crate::grade::course::own::kinds;
use crate::grade::course::own::shapes::{Shape, combinations, integer};
use crate::grade::course::own::terms::{self, at};
use crate::lang::Rng;
use crate::tree::Tree;

const STRINGS: [&str; 4] = ["ab", "cd", "", "abc"];
const MOST_CLASSES_OF_A_SORT: usize = 12;
const NEW_MEMBERS_IN_A_ROUND: usize = 4;
const LARGEST_MEMBER: usize = 12;
const MOST_SIGNATURES: usize = 150;
/// For a shape's most usual classes of operands, and then for each of the next few.
const MOST_OPERAND_TUPLES: [usize; 4] = [30, 12, 8, 6];

impl<'a> Study<'a> {
    /// Sorts the shapes that have no slots into literals and variables.
    pub(super) fn find_literals(&mut self) {
        let shapes = self.shapes;
        for shape in shapes.all.iter().filter(|it| it.slots().is_empty() && it.length.is_none()) {
            let literals = match &shape.words[..] {
                [] => vec![shape.tree().clone()],
                [word] if self.is_string(shape) => {
                    let is_quoted = at(shape.tree(), word).flat().ends_with('"');
                    let texts = STRINGS.iter().filter(|text| is_quoted || !text.is_empty());
                    texts.map(|text| terms::with_word(shape.tree(), word, text)).collect()
                }
                [_] => {
                    self.variables.push(shape.tree().clone());
                    Vec::new()
                }
                _ => Vec::new(),
            };
            for literal in literals {
                if let Some(result) = self.evaluate(&literal) {
                    self.add_member(&result.kind, literal);
                }
            }
        }
        self.classes
            .sort_by_key(|class| (class.kind != kinds::INTEGER, class.kind != kinds::BOOLEAN));
    }

    pub fn is_string(&self, shape: &Shape) -> bool {
        let [word] = &shape.words[..] else { return false };
        let result = self.evaluate(&terms::with_word(shape.tree(), word, "abc"));
        shape.slots().is_empty() && result.is_some_and(|it| it.shown.trim_matches('"') == "abc")
    }

    fn add_member(&mut self, kind: &str, term: Tree) {
        let sort = terms::sort(&term);
        let kind = if self.is_number(&term) { kinds::INTEGER } else { kind };
        match self.classes.iter().position(|class| class.sort == sort && class.kind == kind) {
            Some(index) => self.classes[index].members.push(term),
            None if self.classes_of(sort).len() < MOST_CLASSES_OF_A_SORT && kind != PRINTING => {
                let (kind, description) = (kind.to_owned(), kinds::described(kind));
                self.classes.push(Class { sort, kind, description, members: vec![term] });
            }
            None => {}
        }
    }

    pub fn classes_of(&self, sort: &str) -> Vec<usize> {
        (0..self.classes.len()).filter(|&index| self.classes[index].sort == sort).collect()
    }

    /// Tries every shape on the classes that are known, whose members its results then join.
    pub(super) fn try_operands(&mut self, round: u64) {
        let shapes = self.shapes;
        // A statement needs expressions, and a program needs statements.
        let mut sorts = shapes.main_sorts.clone();
        sorts.sort_by_key(|sort| shapes.smallest(sort).map(Tree::nodes));
        for sort in sorts {
            if let Some(usual) = self.usual(sort).filter(|_| round == 1).cloned() {
                self.add_usual_members(&usual);
            }
            for (index, shape) in shapes.all.iter().enumerate().filter(|(_, it)| it.sort() == sort)
            {
                self.uses[index] = self.uses_of(shape);
            }
            self.add_members(sort);
            self.arrange_compound_members(sort, round);
        }
    }

    /// Statements that show different integers tell which operand of a statement was run.
    fn add_usual_members(&mut self, usual: &Tree) {
        let Some(result) = self.evaluate(usual).filter(|_| !self.is_number(usual)) else { return };
        let mut members: Vec<Tree> =
            (0..3).map(|at| terms::numbered(self.syntax, usual, at)).collect();
        members.dedup();
        let sort = terms::sort(usual);
        match self.classes.iter_mut().find(|it| it.sort == sort && it.kind == result.kind) {
            Some(class) if members.len() > 1 && !class.members.contains(&members[0]) => {
                drop(class.members.splice(0..0, members))
            }
            Some(_) => {}
            None => members.into_iter().for_each(|member| self.add_member(&result.kind, member)),
        }
    }

    /// The shape with the `picks[i]`th member of class `signature[i]` in slot `i`.
    fn instance(&self, shape: &Shape, signature: &[usize], picks: &[usize]) -> Tree {
        let member = |(&class, pick): (&usize, &usize)| {
            let members = &self.classes[class].members;
            &members[pick % members.len()]
        };
        shape.template.fill(&signature.iter().zip(picks).map(member).collect::<Vec<_>>())
    }

    /// The shape with operands of these classes, which differ from each other where they can.
    pub fn rotation(&self, shape: &Shape, signature: &[usize], turn: usize) -> Tree {
        let earlier =
            |slot: usize| signature[..slot].iter().filter(|it| **it == signature[slot]).count();
        let picks: Vec<usize> = (0..signature.len()).map(|slot| earlier(slot) + turn).collect();
        self.instance(shape, signature, &picks)
    }

    fn slot_classes(&self, shape: &Shape) -> Vec<Vec<usize>> {
        (0..shape.slots().len())
            .map(|slot| self.classes_of(shape.template.hole_sort(slot)))
            .collect()
    }

    /// The signatures that differ from `base` in one slot.
    pub fn neighbours(&self, shape: &Shape, base: &[usize]) -> Vec<(usize, Vec<usize>)> {
        let mut found = Vec::new();
        for (slot, classes) in self.slot_classes(shape).into_iter().enumerate() {
            for class in classes.into_iter().filter(|class| *class != base[slot]) {
                let mut signature = base.to_vec();
                signature[slot] = class;
                found.push((slot, signature));
            }
        }
        found
    }

    /// The signatures in which all slots of one sort have the same class.
    pub fn uniform_signatures(&self, shape: &Shape) -> Vec<Vec<usize>> {
        let choices = self.slot_classes(shape);
        if choices.iter().any(Vec::is_empty) {
            return Vec::new();
        }
        let most = choices.iter().map(Vec::len).max().unwrap_or(1);
        let signature =
            |at: usize| choices.iter().map(|all| *all.get(at).unwrap_or(&all[0])).collect();
        (0..most).map(signature).collect()
    }

    fn accepted_signatures(&self, shape: &Shape) -> Vec<Vec<usize>> {
        let works = |signature: &Vec<usize>| {
            // An empty collection can hide that the other operand is of the wrong class.
            let is_plain = signature.iter().all(|it| kinds::is_plain(&self.classes[*it].kind));
            (0..=usize::from(is_plain))
                .any(|turn| self.evaluate(&self.rotation(shape, signature, turn)).is_some())
                || (!is_plain && self.works_with_an_index(shape, signature))
        };
        let uniform = self.uniform_signatures(shape);
        let Some(first) = uniform.first().cloned() else { return Vec::new() };
        let near = |base: &[usize]| self.neighbours(shape, base).into_iter().map(|(_, it)| it);
        let mut accepted: Vec<Vec<usize>> = uniform.into_iter().filter(works).collect();
        let is_plain = |signature: &Vec<usize>| {
            signature.iter().all(|it| kinds::is_plain(&self.classes[*it].kind))
        };
        // `and` is an operator on booleans even if the solution lets its second operand be anything.
        let is_operator = first.len() <= 2 && accepted.first().is_some_and(is_plain);
        if !is_operator && accepted.first() != Some(&first) {
            let others: Vec<_> =
                near(&first).filter(|it| !accepted.contains(it) && works(it)).collect();
            accepted.extend(others);
            accepted.sort_by_cached_key(|signature| {
                let fails = |turn| self.evaluate(&self.rotation(shape, signature, turn)).is_none();
                ((0..2).any(fails), signature.iter().sum::<usize>())
            });
        }
        // An operator is seldom wrong in the length of its list and right in unusual classes.
        if accepted.is_empty() && shape.length.is_none_or(|length| length == 2) {
            let choices = self.slot_classes(shape);
            let counts: Vec<usize> = choices.iter().map(Vec::len).collect();
            let mut all = combinations(&counts, 20 * MOST_SIGNATURES);
            all.sort_by_key(|picks| picks.iter().filter(|pick| **pick > 0).count());
            let signature =
                |picks: &Vec<usize>| picks.iter().zip(&choices).map(|(&at, all)| all[at]).collect();
            let once = |it: &Vec<usize>| self.evaluate(&self.rotation(shape, it, 0)).is_some();
            accepted.extend(all.iter().take(MOST_SIGNATURES).map(signature).filter(once));
        }
        if let Some(base) =
            accepted.first().cloned().filter(|_| shape.length.is_none_or(|it| it < 3))
        {
            let others: Vec<_> =
                near(&base).filter(|it| !accepted.contains(it) && works(it)).collect();
            accepted.extend(others);
        }
        accepted
    }

    /// The usual integer is too large for an index into the usual array.
    fn works_with_an_index(&self, shape: &Shape, signature: &[usize]) -> bool {
        let mut term = self.rotation(shape, signature, 0);
        for slot in shape.slots() {
            let old = at(&term, slot);
            if let Some(one) = self.number(terms::sort(old), 1).filter(|_| self.is_number(old)) {
                *terms::at_mut(&mut term, slot) = one;
            }
        }
        self.evaluate(&term).is_some()
    }

    fn uses_of(&self, shape: &Shape) -> Vec<Use> {
        let attempt = |term: Tree, signature: &[usize]| {
            Some(Use { result: self.evaluate(&term)?, term, signature: signature.to_vec() })
        };
        if self.is_string(shape) {
            let members = self.classes.iter().flat_map(|class| &class.members);
            let strings =
                members.filter(|it| it.constructs().contains(shape.subject()) && it.nodes() == 1);
            return strings.filter_map(|term| attempt(term.clone(), &[])).collect();
        }
        let mut uses: Vec<Use> = Vec::new();
        for (rank, signature) in self.accepted_signatures(shape).iter().enumerate() {
            let most = MOST_OPERAND_TUPLES.get(rank).copied().unwrap_or(2);
            let most =
                if shape.length.is_some_and(|length| length > 2) { most.min(4) } else { most };
            let terms = self.operand_tuples(shape, signature, most).into_iter();
            uses.extend(terms.filter_map(|term| attempt(term, signature)));
        }
        uses
    }

    /// The shape with different operands, then with equal operands, then with any.
    pub fn operand_tuples(&self, shape: &Shape, signature: &[usize], most: usize) -> Vec<Tree> {
        let counts: Vec<usize> =
            signature.iter().map(|&it| self.classes[it].members.len()).collect();
        let mut terms =
            vec![self.rotation(shape, signature, 0), self.rotation(shape, signature, 1)];
        let mut picks: Vec<Vec<usize>> = vec![(0..counts.len()).rev().collect()];
        picks.extend((0..2).map(|pick| vec![pick; counts.len()]));
        let mut others = combinations(&counts, 400);
        Rng::new(0, 0).shuffle(&mut others);
        picks.extend(others);
        for picks in picks {
            if terms.len() >= most {
                break;
            }
            let term = self.instance(shape, signature, &picks);
            if !terms.contains(&term) {
                terms.push(term);
            }
        }
        terms.dedup();
        terms
    }

    /// Adds results that no member has yet, of as many sizes as possible.
    fn add_members(&mut self, sort: &str) {
        let members = self.classes_of(sort).into_iter().flat_map(|it| &self.classes[it].members);
        let mut seen: BTreeSet<String> =
            members.filter_map(|term| Some(self.evaluate(term)?.shown)).collect();
        let has_enough = |result: &Evaluated| {
            let is_final = kinds::is_plain(&result.kind) || result.kind == kinds::UNIT;
            let enough = if result.kind == kinds::BOOLEAN { 2 } else { 3 };
            let class = self.classes.iter().find(|it| it.sort == sort && it.kind == result.kind);
            result.kind == kinds::FUNCTION
                || class.is_some_and(|class| is_final && class.members.len() >= enough)
        };
        let all = self.uses.iter().flatten().filter(|it| terms::sort(&it.term) == sort);
        let all =
            all.filter(|it| !self.variables.contains(&it.term) || self.number(sort, 0).is_none());
        let mut candidates: Vec<&Use> =
            all.filter(|it| it.term.nodes() <= LARGEST_MEMBER && !has_enough(&it.result)).collect();
        candidates.sort_by_cached_key(|it| (it.term.nodes(), terms::words(&it.term).len().min(1)));
        // The rank of a result among the results of its kind and size.
        let mut ranks: BTreeMap<(&str, usize), usize> = BTreeMap::new();
        let mut ranked = Vec::new();
        for Use { term, result, .. } in candidates {
            let is_new = seen.insert(result.shown.clone());
            let size = result.shown.matches(|it: char| it == ',' || it.is_ascii_digit()).count();
            let rank = ranks.entry((&result.kind, size.min(5))).or_default();
            if is_new || (result.shown.starts_with('<') && *rank < 2) {
                *rank += 1;
                let is_plain = kinds::is_plain(&result.kind);
                let order = (if is_plain { 0 } else { *rank }, Reverse(size > 0 && !is_plain));
                ranked.push((order, result.kind.clone(), term.clone()));
            }
        }
        ranked.sort_by_key(|(order, ..)| *order);
        let mut added: BTreeMap<String, usize> = BTreeMap::new();
        for (_, kind, term) in ranked {
            let count = added.entry(kind.clone()).or_default();
            let is_known = self.classes.iter().any(|class| class.members.contains(&term));
            if *count < NEW_MEMBERS_IN_A_ROUND && !is_known {
                *count += 1;
                self.add_member(&kind, term);
            }
        }
    }

    /// Puts a collection with several items first and an empty collection third, and once adds
    /// collections of only negative and of only large integers.
    fn arrange_compound_members(&mut self, sort: &str, round: u64) {
        for index in self.classes_of(sort) {
            let class = &self.classes[index];
            if kinds::is_plain(&class.kind)
                || class.kind == kinds::FUNCTION
                || self.number(sort, 0).is_none()
            {
                continue;
            }
            let count = |term: &Tree| terms::integers(self.syntax, term).len();
            let (empty, mut members): (Vec<Tree>, Vec<Tree>) =
                class.members.iter().cloned().partition(|it| count(it) == 0);
            if let Some(pair) =
                members.iter().find(|it| count(it) == 2).filter(|_| round == 2).cloned()
            {
                members.extend(
                    [[-2, -5], [1_000_000, 2_000_000]]
                        .iter()
                        .filter_map(|it| self.with_integers(&pair, it))
                        .filter(|it| self.evaluate(it).is_some()),
                );
            }
            let mut empty = empty.into_iter();
            let third = members.len().min(2);
            members.splice(third..third, empty.next());
            members.extend(empty.take(1));
            self.classes[index].members = members;
        }
    }

    /// The term with these integers, in turn, in the place of its own.
    pub fn with_integers(&self, term: &Tree, numbers: &[i64]) -> Option<Tree> {
        let mut changed = term.clone();
        for (path, number) in terms::integers(self.syntax, term).iter().zip(numbers.iter().cycle())
        {
            let Field::Integer { negative } = terms::field_at(self.syntax, term, path)? else {
                return None;
            };
            *terms::at_mut(&mut changed, path) = integer(negative.as_deref(), *number)?;
        }
        Some(changed)
    }

    /// Whether some construct goes on with an unbound variable where it stops at a failing term.
    fn is_unchecked(&self, unbound: &Tree, failing: Option<&Tree>) -> bool {
        let gives_special_value = self
            .evaluate(unbound)
            .is_some_and(|it| !kinds::is_plain(&it.kind) && it.kind != kinds::UNIT);
        let goes_on = |(shape, uses): (&Shape, &[Use])| {
            let slots = shape
                .slots()
                .iter()
                .filter(|it| terms::sort(at(shape.tree(), it)) == terms::sort(unbound));
            slots.into_iter().any(|slot| {
                let works = |operand| {
                    uses.first().is_some_and(|it| {
                        self.evaluate(&terms::with(&it.term, slot, operand)).is_some()
                    })
                };
                works(unbound) && failing.is_some_and(|failing| !works(failing))
            })
        };
        self.number(terms::sort(unbound), 0).is_some()
            && (gives_special_value || self.used_shapes().any(goes_on))
    }

    /// An unbound variable fails in every interpreter, and so does an operand of the wrong class.
    pub(super) fn find_failing_terms(&mut self) {
        for &sort in &self.shapes.main_sorts {
            let is_failing = |term: &Tree| {
                self.evaluate(term).is_none()
                    && self.in_program(term).is_some_and(|it| self.runner.fails(&it.tree))
            };
            let working =
                self.used_shapes().filter(|(it, uses)| it.sort() == sort && !uses.is_empty());
            let ill_typed = working.filter(|(it, _)| it.words.is_empty()).flat_map(|(shape, _)| {
                self.uniform_signatures(shape).into_iter().map(|it| self.rotation(shape, &it, 0))
            });
            let mut ill_typed: Vec<Tree> = ill_typed.filter(is_failing).collect();
            ill_typed.sort_by_cached_key(Tree::nodes);
            let unbound = self.variable(sort, UNBOUND);
            let unchecked = unbound.clone().filter(|it| self.is_unchecked(it, ill_typed.first()));

            let unbound = unbound.filter(|it| unchecked.is_none() && is_failing(it));
            if let (Some(_), Some(failing)) = (&unchecked, ill_typed.first()) {
                self.accidents.failing = Some(terms::encoded(self.syntax, failing));
            }
            self.accidents
                .unchecked_variables
                .extend(unchecked.and_then(|it| self.syntax.index(&it)));
            self.failing.extend(unbound.into_iter().chain(ill_typed.into_iter().take(1)));
        }
        for bridge in &self.bridges {
            let sort = terms::sort(&bridge.tree);
            let inner =
                self.failing_of(bridge.hole_sort(0)).filter(|_| self.failing_of(sort).is_none());
            let bridged = inner.map(|inner| bridge.fill(&[inner]));
            self.failing.extend(bridged);
        }
    }

    pub fn failing_of(&self, sort: &str) -> Option<&Tree> {
        self.failing.iter().find(|term| terms::sort(term) == sort)
    }
}
