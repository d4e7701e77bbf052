//! Random changes to a program that works.
//!
//! Many changes keep a program well scoped and well typed, which few programs are that are drawn
//! from the grammar alone.

use super::Search;
use super::declarations::Declared;
use super::naming::{open_word, opened};
use crate::grade::adapters::grammar::Field;
use crate::grade::course::own::terms::{self, Path, at, at_mut, inserted};
use crate::lang::Rng;
use crate::tree::Tree;

#[derive(Clone, Copy)]
pub(super) enum Change {
    /// A construct with new operands.
    Construct,
    /// A part of this program or of another.
    Splice,
    /// One more item in a list, such as a declaration or a parameter.
    Item,
    /// Another choice for a part of a construct, such as an option or an operator.
    Part,
    Word,
    /// A variable for a term.
    Variable,
    Effect,
    Recursion,
    Integers,
    /// A term in the place of a term around it.
    Lift,
}

const ANY_CHANGES: [(usize, Change); 10] = [
    (18, Change::Construct),
    (22, Change::Splice),
    (14, Change::Item),
    (5, Change::Part),
    (8, Change::Word),
    (6, Change::Variable),
    (6, Change::Effect),
    (8, Change::Recursion),
    (4, Change::Integers),
    (4, Change::Lift),
];
/// These can use a name that has just been declared.
const USING_CHANGES: [(usize, Change); 6] = [
    (40, Change::Construct),
    (25, Change::Splice),
    (6, Change::Item),
    (12, Change::Part),
    (14, Change::Word),
    (3, Change::Effect),
];

impl Search<'_> {
    /// The program after one to three changes, of which the last brings in `wanted`.
    pub fn mutant(
        &self,
        parent: &Tree,
        wanted: Option<&str>,
        declared: Option<&Declared>,
        rng: &mut Rng,
    ) -> Option<Tree> {
        let (count, changes) = match declared {
            Some(_) => (rng.one_of([1, 1, 1, 2]), &USING_CHANGES[..]),
            None => (rng.one_of([1, 1, 1, 2, 3]), &ANY_CHANGES[..]),
        };
        let mut program = parent.clone();
        for index in 1..=count {
            let changed = if index == count && wanted.is_some() {
                self.with_construct(&program, wanted, declared, rng)
            } else {
                self.changed(&program, rng.weighted(changes)?, declared, rng)
            };
            program = changed.map_or(program, |it| self.named(it, declared, false, rng));
        }
        let unused = &self.study.accidents.unused;
        let is_allowed = program.constructs().iter().all(|it| !unused.contains(*it));
        (is_allowed && program != *parent).then_some(program)
    }

    pub(super) fn changed(
        &self,
        program: &Tree,
        change: Change,
        declared: Option<&Declared>,
        rng: &mut Rng,
    ) -> Option<Tree> {
        let study = self.study;
        let places = study.shapes.places(program);
        let place = rng.choose(&places)?;
        match change {
            Change::Construct => self.with_construct(program, None, declared, rng),
            Change::Splice => {
                let source = if rng.percent(60) { program } else { self.any_program(rng)? };
                let outline = self.outline(source);
                let notable: Vec<_> = outline.terms.iter().filter(|it| it.is_notable).collect();
                // The later terms are the smaller.
                let index = rng.below(notable.len()).max(rng.below(notable.len()));
                let term = self.varied(at(source, &notable.get(index)?.path), rng);
                self.with_term(program, &term, rng)
            }
            Change::Item => self.with_item(program, rng),
            Change::Part => {
                let is_part = |it: &Tree| it.form().is_some() && !study.shapes.is_main(it);
                let mut parts = terms::find(program, is_part);
                parts.retain(|it| {
                    study.shapes.slots(at(program, it)).is_empty()
                        && at(program, it).children().len() < 3
                });
                let place = rng.choose(&parts)?;
                let field = terms::field_at(study.syntax, program, place)?;
                Some(terms::with(program, place, &self.new_part(field, program, rng)?))
            }
            Change::Word => {
                let outline = self.outline(program);
                Some(terms::with_word(program, &rng.choose(&outline.words)?.path, &open_word(0)))
            }
            Change::Variable => {
                study.abstracted(program, place, Some(&place[..rng.below(place.len() + 1)]))
            }
            Change::Effect => {
                let mut effects: Vec<_> =
                    study.cells.iter().map(|cell| cell.named(&open_word(0)).write).collect();
                effects.extend(study.printers.first().cloned());
                let effect = rng.choose(&effects)?;
                let value = self.operand(effect.hole_sort(0), program, 0, rng)?;
                Some(study.near(program, place, &effect.fill(&[&value]), true)?.tree)
            }
            Change::Recursion => {
                let term = rng.choose(&study.recursive_bodies)?;
                let mut leaves = places;
                leaves.retain(|it| terms::sort(at(program, it)) == terms::sort(term));
                leaves.retain(|it| at(program, it).nodes() <= 3);
                Some(terms::with(program, rng.choose(&leaves)?, &opened(term, study.reserved)))
            }
            Change::Lift => {
                let (old, term) = (at(program, place), self.outline(program));
                let inner =
                    term.terms.iter().filter(|it| it.is_notable && it.path.starts_with(place));
                let inner = inner.map(|it| at(program, &it.path));
                let inner = Vec::from_iter(inner.filter(|it| terms::sort(it) == terms::sort(old)));
                Some(terms::with(program, place, rng.choose(inner.get(1..)?)?))
            }
            Change::Integers => {
                let mut changed = program.clone();
                for path in terms::integers(study.syntax, program) {
                    if rng.percent(40) {
                        let number = rng.one_of([0, 1, 1, 2, 2, 3, 4, 5, 10]);
                        *at_mut(&mut changed, &path) = Tree::text(number.to_string());
                    }
                }
                Some(changed)
            }
        }
    }

    /// A copy, perhaps with other integers, and with open words for some or all of its names.
    fn varied(&self, term: &Tree, rng: &mut Rng) -> Tree {
        let mut term = match rng.percent(60) {
            true => terms::numbered(self.study.syntax, term, rng.below(12)),
            false => term.clone(),
        };
        if rng.percent(60) {
            return opened(&term, self.study.reserved);
        }
        if let Some(name) = rng.choose(&terms::words(&term)).filter(|_| rng.percent(60)) {
            term = terms::renamed(&term, name, &open_word(0));
        }
        term
    }

    fn with_construct(
        &self,
        program: &Tree,
        wanted: Option<&str>,
        declared: Option<&Declared>,
        rng: &mut Rng,
    ) -> Option<Tree> {
        if rng.percent(75) {
            return self.with_use(program, wanted, declared, rng);
        }
        let term = self.construct(None, wanted, program, 1, rng)?;
        // A construct that is part of a whole program, such as a class, is an item of a list.
        if self.study.shapes.subject(&term).is_empty() && rng.percent(90) {
            return self.with_item(program, rng);
        }
        self.with_term(program, &term, rng)
    }

    /// The program with `term` in the place of some term, around it, added to it or beside it.
    pub(super) fn with_term(&self, program: &Tree, term: &Tree, rng: &mut Rng) -> Option<Tree> {
        let study = self.study;
        let sorts: Vec<&str> =
            study.shapes.places(program).iter().map(|it| terms::sort(at(program, it))).collect();
        let shown = rng.choose(&sorts).and_then(|sort| study.as_sort(term, sort));
        let is_shown = rng.percent(30) || !sorts.contains(&terms::sort(term));
        let term = shown.as_ref().filter(|_| is_shown).unwrap_or(term);
        let is_alike = |it: &Tree| terms::sort(it) == terms::sort(term);
        let places = terms::find(program, is_alike);
        // A construct that needs a value of some other kind is of no use around an integer.
        let mut place = rng.choose(&places)?;
        if self.roles.plain.contains(study.shapes.subject(at(program, place))) && rng.percent(50) {
            place = rng.choose(&places)?;
        }
        let old = at(program, place);
        let placed = match rng.below(11) {
            0..=2 | 10 => {
                let inner = terms::find(term, is_alike);
                let count = if rng.percent(50) { inner.len().min(2) } else { inner.len() };
                rng.choose(&inner[1..count])
                    .map(|it| terms::with(program, place, &terms::with(term, it, old)))
            }
            3..=5 => {
                let [left, right] = if rng.percent(50) { [old, term] } else { [term, old] };
                study.combined(left, right).map(|it| terms::with(program, place, &it))
            }
            6 => study.beside(program, place, term, rng.percent(50)).map(|it| it.tree),
            _ => None,
        };
        placed.or_else(|| {
            if study.is_expression(terms::sort(term)) || rng.percent(25) {
                let leaf = places.iter().rev().find(|it| it.starts_with(place))?;
                return Some(terms::with(program, rng.one_of([place, leaf, leaf]), term));
            }
            let beside = study.beside(program, place, term, rng.percent(50)).map(|it| it.tree);
            beside.or_else(|| {
                let (item, list) = place.split_last()?;
                inserted(program, list, item + rng.below(2), term.clone())
            })
        })
    }

    /// Lists that are as long as the longer list was may grow with it, as arguments must when a
    /// parameter is added.
    fn with_item(&self, program: &Tree, rng: &mut Rng) -> Option<Tree> {
        let syntax = self.study.syntax;
        let field = |list: &Path| terms::field_at(syntax, program, list);
        let mut lists = terms::find(program, |it| matches!(it, Tree::List(..)));
        lists.retain(|list| field(list).is_some_and(|it| it.least().is_some()));
        let list = rng.choose(&lists)?;
        let (own, length) = (field(list)?, at(program, list).children().len());
        let Field::List { item, .. } = own else { return None };
        let source = if rng.percent(70) { program } else { self.any_program(rng)? };
        let is_alike = |place: &Path| {
            terms::field_at(syntax, source, place).is_some_and(|it| std::ptr::eq(it, &**item))
        };
        let alike: Vec<Path> = terms::find(source, |_| true).into_iter().filter(is_alike).collect();
        let index = if rng.percent(60) { length } else { rng.below(length + 1) };
        let new = match rng.choose(&alike).filter(|_| rng.percent(50)) {
            Some(from) if std::ptr::eq(source, program) && rng.percent(30) => {
                return self.moved(program, from, list);
            }
            Some(from) => self.varied(at(source, from), rng),
            None => self.new_part(item, program, rng)?,
        };
        let mut growing = vec![(list, new)];
        let partners: Vec<&Field> =
            lists.iter().filter_map(field).filter(|_| rng.percent(40)).collect();
        let has_partners = rng.percent(50);
        for other in lists.iter().filter(|it| has_partners && *it != list) {
            let Some(its @ Field::List { item, .. }) = field(other) else { continue };
            if partners.iter().any(|it| std::ptr::eq(*it, its))
                && at(program, other).children().len() == length
                && !std::ptr::eq(its, own)
            {
                growing.push((other, self.new_part(item, program, rng)?));
            }
        }
        // An insertion moves the lists that come after it.
        growing.sort_by(|one, other| other.0.cmp(one.0));
        growing
            .into_iter()
            .try_fold(program.clone(), |it, (list, new)| inserted(&it, list, index, new))
    }

    /// The program with the item at `from` at the end of another list.
    fn moved(&self, program: &Tree, from: &Path, list: &Path) -> Option<Tree> {
        let end = at(program, list).children().len();
        let longer = inserted(program, list, end, at(program, from).clone())?;
        self.study.without_item(&longer, from).filter(|_| !list.starts_with(from))
    }

    fn new_part(&self, field: &'static Field, program: &Tree, rng: &mut Rng) -> Option<Tree> {
        match field.sort().filter(|it| self.study.shapes.main_sorts.contains(it)) {
            Some(sort) if field.least().is_none() => self.operand(sort, program, 1, rng),
            _ => self.filled(self.study.shapes.random_part(field, None, rng)?, program, 1, rng),
        }
    }

    fn construct(
        &self,
        sort: Option<&str>,
        wanted: Option<&str>,
        program: &Tree,
        depth: usize,
        rng: &mut Rng,
    ) -> Option<Tree> {
        let study = self.study;
        let (shape, uses) = self.shape(sort, wanted, None, rng)?;
        let usual = uses.get(rng.below(uses.len()).min(rng.below(uses.len())));
        if let Some(one) =
            usual.filter(|_| self.roles.plain.contains(shape.subject()) || rng.percent(40))
        {
            let Some(slot) = rng.choose(shape.slots()) else { return Some(one.term.clone()) };
            let operand = self.operand(terms::sort(at(&one.term, slot)), program, 0, rng)?;
            return Some(terms::with(&one.term, slot, &operand));
        }
        let tree = match study.syntax.index(shape.tree()) {
            Some(index) if shape.constructs.len() == 1 && rng.percent(50) => {
                study.shapes.random_node(index, None, rng)?
            }
            _ => shape.tree().clone(),
        };
        self.filled(tree, program, depth, rng)
    }

    /// The tree with open words, and with new operands in its slots.
    fn filled(&self, tree: Tree, program: &Tree, depth: usize, rng: &mut Rng) -> Option<Tree> {
        let mut tree = self.usual_term(tree, rng);
        let slots = self.study.shapes.slots(&tree);
        for slot in slots {
            let sort = terms::sort(at(&tree, &slot));
            *at_mut(&mut tree, &slot) = self.operand(sort, program, depth, rng)?;
        }
        Some(tree)
    }

    fn operand(&self, sort: &str, program: &Tree, depth: usize, rng: &mut Rng) -> Option<Tree> {
        let study = self.study;
        let part_of = |source: &Tree, rng: &mut Rng| {
            let parts: Vec<&Tree> =
                source.descendants().filter(|it| terms::sort(it) == sort).collect();
            let notable: Vec<&Tree> = parts
                .iter()
                .copied()
                .filter(|it| !self.roles.plain.contains(study.shapes.subject(it)))
                .collect();
            rng.choose(&notable).or(parts.first()).map(|it| (*it).clone())
        };
        let chosen = match rng.below(28) {
            0..=3 => study.variable(sort, &open_word(rng.below(100_000))),
            4..=6 => part_of(program, rng),
            7..=8 => part_of(self.any_program(rng)?, rng).map(|it| opened(&it, study.reserved)),
            9..=10 => {
                let classes = study.classes_of(sort);
                rng.choose(&classes).and_then(|it| rng.choose(&study.classes[*it].members)).cloned()
            }
            11..=13 if depth > 0 => self.construct(Some(sort), None, program, depth - 1, rng),
            _ => None,
        };
        let usual = study.usual(sort).map(|it| terms::numbered(study.syntax, it, rng.below(12)));
        chosen.or(usual).or_else(|| {
            let names = [0, 1, 2].map(|_| open_word(rng.below(100_000)));
            study.shapes.random(sort, rng.below(3), &names, rng)
        })
    }
}
