//! Loops that run a few times and then end.

use std::collections::BTreeSet;

use super::{Cell, Study};
use crate::grade::course::own::kinds;
use crate::grade::course::own::shapes::Shape;
use crate::grade::course::own::terms::{self, Template};
use crate::tree::Tree;

impl Study<'_> {
    /// Tries each construct with a condition on a counter, and a body that steps the counter.
    pub(super) fn find_loops(&mut self) {
        let Some(cell) = self.cells.first().cloned() else { return };
        let name = self.names[2].clone();
        let cell = cell.named(&name);
        let mut found = Vec::new();
        for shape in
            self.shapes.all.iter().filter(|it| it.words.is_empty() && it.slots().len() == 2)
        {
            let slots = [[0, 1], [1, 0]].into_iter().filter(|_| self.may_repeat(shape));
            for [condition, body] in slots {
                found.extend(
                    self.loops(shape, (condition, body), &name, &cell)
                        .into_iter()
                        .map(|it| (shape, it)),
                );
            }
        }
        let mut seen = BTreeSet::new();
        for (shape, program) in found {
            self.basic(&shape.constructs, &program);
            self.accidents.effects.insert(shape.subject().to_owned());
            let is_loop =
                |it: &Tree| self.shapes.is_main(it) && self.shapes.subject(it) == shape.subject();
            let place =
                terms::find(&program, is_loop).pop().filter(|_| seen.insert(shape.subject()));
            self.loops.extend(place.map(|place| Template::new(program.clone(), place)));
            self.named.push(program);
        }
    }

    /// A construct that computes a value from two integers is no loop.
    fn may_repeat(&self, shape: &Shape) -> bool {
        let uses =
            self.used_shapes().find(|(it, _)| std::ptr::eq(*it, shape)).map(|(_, uses)| uses);
        let mut results =
            uses.unwrap_or_default().iter().filter(|it| kinds::is_plain(&it.result.kind));
        let first = results.next().map(|it| &it.result.shown);
        self.number(shape.sort(), 0).is_none() || results.all(|it| Some(&it.result.shown) == first)
    }

    fn loops(
        &self,
        shape: &Shape,
        (condition, body): (usize, usize),
        name: &str,
        cell: &Cell,
    ) -> Vec<Tree> {
        let template = &shape.template;
        let arithmetic = &self.arithmetic;
        let tests = arithmetic.conditions.iter().map(|it| it.fill(&[&cell.read]));
        let tests = tests.chain((arithmetic.end == 0).then(|| cell.read.clone()));
        let attempt = |test: Tree| {
            let sort = terms::sort(&cell.read);
            let stepped = cell.write.fill(&[&arithmetic.step.as_ref()?.fill(&[&cell.read])]);
            let start = cell.value.fill(&[&self.number(sort, arithmetic.start)?]);
            let frame = self.frame(name, &start, &cell.read)?;
            let program = |statement: &Tree| {
                Some(self.near(&frame.tree, &frame.holes[0], statement, true)?.tree)
            };
            if terms::sort(&test) != template.hole_sort(condition)
                || terms::sort(&stepped) != template.hole_sort(body)
            {
                return None;
            }
            let tree = terms::with(
                &terms::with(shape.tree(), &template.holes[condition], &test),
                &template.holes[body],
                &stepped,
            );
            let ended = program(&cell.write.fill(&[&self.number(sort, arithmetic.end)?]))?;
            program(&tree).filter(|looped| !self.runner.differ(looped, &ended))
        };
        tests.filter_map(attempt).take(3).collect()
    }
}
