//! Random programs, made by changing programs that work a few times over.
//!
//! Most changes keep a program well scoped and well typed, which few programs are that are drawn
//! from the grammar alone.

use crate::grade::course::own::kinds;
use crate::grade::course::own::shapes::Shape;
use crate::grade::course::own::study::Study;
use crate::grade::course::own::suite::Source;
use crate::grade::course::own::terms::{self, Path, at, at_mut};
use crate::lang::Rng;
use crate::tree::Tree;

const LARGEST_PROGRAM: usize = 45;
const TRIALS_OF_A_TEST: usize = 10;
/// One test in this many is a program that fails.
const FAILING_SHARE: usize = 5;

impl Study<'_> {
    pub(super) fn draft_mutants(
        &self,
        corpus: &[Tree],
        count: usize,
        source: &Source,
        rng: &mut Rng,
    ) {
        let (mut working, mut failing): (Vec<Tree>, Vec<Tree>) = (Vec::new(), Vec::new());
        for _ in 0..count * TRIALS_OF_A_TEST {
            let parents =
                if rng.percent(55) && !working.is_empty() { &working[..] } else { corpus };
            let Some(parent) =
                rng.choose(parents).filter(|_| working.len() + failing.len() < count)
            else {
                break;
            };
            let Some(program) = self.mutant(parent, corpus, rng) else { continue };
            if program.nodes() > LARGEST_PROGRAM.max(parent.nodes() + 6) || program == *parent {
                continue;
            }
            if self.runner.succeeds(&program) {
                // A change that leaves the answer as it was is often in code that never runs.
                if (self.runner.differ(&program, parent) || rng.percent(30))
                    && !working.contains(&program)
                {
                    working.push(program);
                }
            } else if failing.len() * (FAILING_SHARE - 1) < working.len()
                && self.runner.fails(&program)
            {
                failing.push(program);
            }
        }
        let mut all: Vec<Tree> = working.into_iter().chain(failing).collect();
        all.sort_by_cached_key(Tree::nodes);
        all.into_iter().for_each(|program| self.draft(source.clone(), program));
    }

    fn mutant(&self, program: &Tree, corpus: &[Tree], rng: &mut Rng) -> Option<Tree> {
        let places = self.shapes.places(program);
        let place = rng.choose(&places)?;
        let sort = terms::sort(at(program, place));
        let mut names = terms::words(program);
        names.extend(self.names.iter().take(2).cloned());
        let name = rng.choose(&names)?;
        match rng.below(20) {
            0..=2 => self.with_construct(program, None, rng),
            3..=5 => self.with_number_computed(program, corpus, rng),
            6..=7 => {
                Some(terms::with(program, place, &self.part_of(rng.choose(corpus)?, sort, rng)?))
            }
            8..=9 => {
                let numbers = terms::find(program, |it| self.is_number(it));
                let place = rng.choose(&numbers)?;
                Some(terms::with(
                    program,
                    place,
                    &self.variable(terms::sort(at(program, place)), name)?,
                ))
            }
            10..=11 => self.abstracted(program, place, Some(&place[..rng.below(place.len() + 1)])),
            12 => {
                let binder = rng.choose(&self.binders)?;
                let value = self.number(binder.template.hole_sort(1), rng.between(10, 19) as u8)?;
                Some(self.bind_with(binder, program, Some(place), name, &value)?.tree)
            }
            13..=14 => self.with_effect(program, place, name, rng),
            15 => {
                let words = terms::find(program, |leaf| terms::word(leaf).is_some());
                Some(terms::with_word(program, rng.choose(&words)?, name))
            }
            16 => Some(self.with_other_integers(program, rng)),
            17 => self.with_list_changed(program, rng.choose(corpus)?, rng),
            18 => Some(terms::with(program, place, &self.shapes.random(sort, 2, &names, rng)?)),
            _ => {
                let entry = rng.choose(&self.syntax.grammar.entries)?;
                let program =
                    self.shapes.random(&entry.sort, rng.between(3, 6), &self.names[..3], rng)?;
                Some(self.with_other_integers(&program, rng))
            }
        }
    }

    fn part_of(&self, program: &Tree, sort: &str, rng: &mut Rng) -> Option<Tree> {
        let parts: Vec<&Tree> =
            program.descendants().filter(|it| terms::sort(it) == sort).collect();
        let index = rng.below(parts.len()).min(rng.below(parts.len()));
        parts.get(index).map(|part| (*part).clone())
    }

    /// A construct in the place of some term or beside it, with that term or others as operands.
    pub(super) fn with_construct(
        &self,
        program: &Tree,
        construct: Option<&str>,
        rng: &mut Rng,
    ) -> Option<Tree> {
        let is_wanted =
            |(shape, _): &(&Shape, _)| construct.is_none_or(|it| shape.constructs.contains(&it));
        let shapes: Vec<_> = self.used_shapes().filter(is_wanted).collect();
        let (shape, uses) = rng.choose(&shapes)?;
        let mut term =
            rng.choose(uses).map_or_else(|| self.filled(&shape.template), |it| it.term.clone());
        let places = terms::find(program, |it| terms::sort(it) == shape.sort());
        let place = rng.choose(&places)?;
        let names = terms::words(program);
        for word in &shape.words {
            if let Some(name) = rng.choose(&names).filter(|_| rng.percent(80)) {
                terms::set_word(at_mut(&mut term, word), name);
            }
        }
        let kept = rng.below(shape.slots().len());
        for (index, slot) in shape.slots().iter().enumerate() {
            let sort = shape.template.hole_sort(index);
            let operand = match rng.below(6) {
                _ if index == kept && sort == shape.sort() => Some(at(program, place).clone()),
                0 => self.part_of(program, sort, rng),
                1 => rng.choose(&names).and_then(|name| self.variable(sort, name)),
                _ => None,
            };
            if let Some(operand) = operand {
                *at_mut(&mut term, slot) = operand;
            }
        }
        let beside =
            self.beside(program, place, &term, rng.percent(50)).filter(|_| rng.percent(25));
        Some(beside.map_or_else(|| terms::with(program, place, &term), |it| it.tree))
    }

    /// An integer literal replaced by any term that gives an integer.
    fn with_number_computed(&self, program: &Tree, corpus: &[Tree], rng: &mut Rng) -> Option<Tree> {
        let numbers = terms::find(program, |it| self.is_number(it));
        let place = rng.choose(&numbers)?;
        let sort = terms::sort(at(program, place));
        let term = if rng.percent(50) {
            self.part_of(rng.choose(corpus)?, sort, rng)?
        } else {
            let mut uses: Vec<_> = rng.choose(&self.uses)?.iter().collect();
            uses.retain(|it| terms::sort(&it.term) == sort && it.result.kind == kinds::INTEGER);
            rng.choose(&uses)?.term.clone()
        };
        Some(terms::with(program, place, &term))
    }

    fn with_effect(&self, program: &Tree, place: &Path, name: &str, rng: &mut Rng) -> Option<Tree> {
        let mut effects: Vec<_> = self.cells.iter().map(|cell| cell.named(name).write).collect();
        effects.extend(self.printers.first().cloned());
        let effect = rng.choose(&effects)?;
        let sort = effect.hole_sort(0);
        let value = self.part_of(program, sort, rng).filter(|it| it.nodes() < 4 && rng.percent(50));
        let value = value.or(self.number(sort, rng.between(20, 29) as u8))?;
        Some(self.near(program, place, &effect.fill(&[&value]), true)?.tree)
    }

    fn with_other_integers(&self, program: &Tree, rng: &mut Rng) -> Tree {
        let mut changed = program.clone();
        for path in terms::integers(self.syntax, program) {
            if rng.percent(60) {
                *at_mut(&mut changed, &path) =
                    Tree::text(rng.one_of([0, 1, 1, 2, 2, 3, 4, 5, 10, 100]).to_string());
            }
        }
        changed
    }

    /// A list with an item fewer, in another order, or with an item from a list of `other`.
    fn with_list_changed(&self, program: &Tree, other: &Tree, rng: &mut Rng) -> Option<Tree> {
        let lists = terms::find(program, |it| matches!(it, Tree::List(..)));
        let list = rng.choose(&lists)?;
        let field = terms::field_at(self.syntax, program, list)?;
        let new = field.sort().and_then(|sort| self.part_of(other, sort, rng));
        let mut changed = program.clone();
        let Tree::List(_, items) = at_mut(&mut changed, list) else { return None };
        match (rng.below(4), new) {
            (0, _) if !items.is_empty() => drop(items.remove(rng.below(items.len()))),
            (1, _) | (_, None) => rng.shuffle(items),
            (_, Some(new)) => items.insert(rng.below(items.len() + 1), new),
        }
        terms::is_program(self.syntax, &changed).then_some(changed)
    }
}
