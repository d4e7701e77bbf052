//! Which constructs have effects: they change a variable or a location, print, or read.

use std::collections::BTreeSet;

use super::Study;
use super::contexts::PRINTING;
use crate::grade::adapters::grammar::Field;
use crate::grade::course::own::kinds;
use crate::grade::course::own::shapes::Shape;
use crate::grade::course::own::terms::{self, Path, Template, at};
use crate::tree::Tree;

/// The name of the variable in a cell's terms, until [`Cell::named`] changes it.
const CELL: &str = "cell";
const MOST_CELLS: usize = 5;

/// Something that a program can change: a variable, or a part of the value of a variable.
#[derive(Clone)]
pub struct Cell {
    /// The variable's first value. The hole is the integer that the cell holds.
    pub value: Template,
    pub read: Tree,
    /// The hole is the new integer.
    pub write: Template,
}

impl Cell {
    pub fn named(&self, name: &str) -> Cell {
        let renamed = |tree: &Tree| terms::renamed(tree, CELL, name);
        let write = Template { tree: renamed(&self.write.tree), holes: self.write.holes.clone() };
        Cell { value: self.value.clone(), read: renamed(&self.read), write }
    }
}

impl Study<'_> {
    pub(super) fn find_state(&mut self) {
        self.find_input_and_output();
        let mut seen = BTreeSet::new();
        for (value, read) in self.readable_values() {
            let Some(frame) = self.frame(CELL, &value.tree, &read) else { continue };
            let shapes = self.shapes;
            for shape in shapes.all.iter().filter(|shape| shape.length.is_none_or(|it| it < 3)) {
                for (term, hole) in self.writes(shape, &read) {
                    let Some(program) =
                        self.changes(&frame, &term, at(&value.tree, &value.holes[0]))
                    else {
                        continue;
                    };
                    let program = terms::renamed(&program, CELL, &self.fresh(&[&program]));
                    self.basic(&shape.constructs, &program);
                    self.accidents.effects.insert(shape.subject().to_owned());
                    self.named.push(program);
                    if let Some(hole) =
                        hole.filter(|_| seen.insert((shape.subject(), value.tree.constructs())))
                    {
                        self.cells.push(Cell {
                            value: value.clone(),
                            read: read.clone(),
                            write: Template::new(term, hole),
                        });
                    }
                }
            }
        }
        self.cells.truncate(MOST_CELLS);
        self.find_arbitrary_results();
    }

    fn find_input_and_output(&mut self) {
        let mut effects = BTreeSet::new();
        let mut printers = Vec::new();
        for (shape, uses) in self.used_shapes() {
            let Some(first) = uses.first() else { continue };
            let program = &first.result.program;
            let is_input = |path: &Path| {
                matches!(terms::field_at(self.syntax, program, path), Some(Field::Input { .. }))
            };
            let input =
                terms::find(program, |it| !it.children().is_empty()).into_iter().find(is_input);
            let changed = input
                .map(|path| terms::with(program, &terms::joined(&path, &[0]), &Tree::text("1")));
            let prints = first.result.kind == PRINTING;
            if prints || changed.is_some_and(|changed| self.runner.differ(program, &changed)) {
                effects.insert(shape.subject().to_owned());
            }
            if let Some(slot) = shape.slots().first().filter(|_| prints) {
                printers.push(Template::new(first.term.clone(), slot.clone()));
            }
        }
        self.accidents.effects.extend(effects);
        self.printers = printers;
    }

    /// Values that hold an integer, each with a term that reads it from the variable [`CELL`].
    fn readable_values(&self) -> Vec<(Template, Tree)> {
        let mut found = Vec::new();
        for class in &self.classes {
            let Some(variable) = self.variable(class.sort, CELL) else { continue };
            if class.kind == kinds::INTEGER {
                found.push((Template::new(class.members[0].clone(), Vec::new()), variable));
                continue;
            }
            let observers = self.observers_of(&class.kind);
            let mut seen = BTreeSet::new();
            let pairs = class
                .members
                .iter()
                .flat_map(|it| observers.iter().map(move |observer| (it, observer)));
            let readable =
                pairs.filter(|_| class.kind != kinds::FUNCTION).filter_map(|(member, observer)| {
                    let other = self.number(class.sort, 2)?;
                    let gives_other = |place: &Path| {
                        let result =
                            self.evaluate(&observer.fill(&[&terms::with(member, place, &other)]));
                        result.is_some_and(|result| result.shown == "2")
                    };
                    let place = terms::find(member, |it| self.is_number(it))
                        .into_iter()
                        .find(gives_other)?;
                    let value = Template::new(member.clone(), place);
                    Some((value, observer.fill(&[&variable])))
                });
            found.extend(readable.filter(|(_, read)| seen.insert(read.constructs())).take(2));
        }
        found
    }

    /// A program that binds a variable and then shows `read`, which is its hole.
    pub fn frame(&self, name: &str, value: &Tree, read: &Tree) -> Option<Template> {
        let binder = self.binders.first()?;
        let body = self.as_sort(read, binder.template.hole_sort(0))?;
        let program = self.bind_outermost(&self.in_program(&body)?.tree, name, value)?;
        let place = terms::find(&program, |term| term == read).pop()?;
        self.runner.succeeds(&program).then(|| Template::new(program, place))
    }

    /// Ways for a shape to refer to the cell, each with the slot that holds the new value.
    fn writes(&self, shape: &Shape, read: &Tree) -> Vec<(Tree, Option<Path>)> {
        let mut term = self.filled(&shape.template);
        let slots = shape.slots();
        let numbers = terms::find(read, |it| self.is_number(it));
        for (index, slot) in slots.iter().enumerate() {
            // An index into an array is the one that `read` has.
            let same =
                numbers.first().filter(|_| index + 1 < slots.len()).map(|it| at(read, it).clone());
            let sort = shape.template.hole_sort(index);
            match same.filter(|it| terms::sort(it) == sort).or_else(|| self.number(sort, 9)) {
                Some(operand) => *terms::at_mut(&mut term, slot) = operand,
                None => return Vec::new(),
            }
        }
        let mut ways = Vec::new();
        if let [word, ..] = &shape.words[..] {
            ways.push((terms::with_word(&term, word, CELL), slots.last().cloned()));
        }
        if let Some(first) = slots.first().filter(|_| read.nodes() > 1 || shape.words.is_empty()) {
            let target = self.variable(shape.template.hole_sort(0), CELL);
            ways.extend(
                target.map(|it| (terms::with(&term, first, &it), slots[1..].last().cloned())),
            );
        }
        ways
    }

    /// The frame with `term` before its hole, if the hole then no longer gives `first`.
    fn changes(&self, frame: &Template, term: &Tree, first: &Tree) -> Option<Tree> {
        let read = at(&frame.tree, &frame.holes[0]);
        let program = self.near(&frame.tree, &frame.holes[0], term, true)?;
        let old = at(&program.tree, &program.holes[0]);
        let place = terms::joined(&program.holes[0], &terms::find(old, |it| it == read).pop()?);
        let unchanged = terms::with(&program.tree, &place, first);
        (self.runner.succeeds(&program.tree) && self.runner.differ(&program.tree, &unchanged))
            .then_some(program.tree)
    }

    /// An assignment that always gives the same integer, such as 27, has no agreed value. A constant
    /// of its own, such as `Nothing`, is the language's unit value.
    fn find_arbitrary_results(&mut self) {
        let mut arbitrary = Vec::new();
        for cell in &self.cells {
            let result = |number| {
                let write = cell.write.fill(&[&self.number(cell.write.hole_sort(0), number)?]);
                let program = self.frame(CELL, &cell.value.tree, &write)?.tree;
                self.runner.output(&program)
            };
            let is_expression = terms::sort(&cell.write.tree) == terms::sort(&cell.read);
            let is_value =
                |lines: &Vec<String>| lines.last().is_some_and(|it| kinds::is_plain(kinds::of(it)));
            if is_expression && result(5) == result(9) && result(5).as_ref().is_some_and(is_value) {
                arbitrary.push(cell.write.tree.clone());
            }
        }
        for write in self.printers.iter().filter(|it| terms::sort(&it.tree) == it.hole_sort(0)) {
            let value = |number| {
                let term = write.fill(&[&self.number(write.hole_sort(0), number)?]);
                self.runner.output(&self.in_program(&term)?.tree)?.pop()
            };
            if value(5) == value(9) && value(5).is_some_and(|it| kinds::is_plain(kinds::of(&it))) {
                arbitrary.push(write.tree.clone());
            }
        }
        for term in arbitrary {
            let sort = terms::sort(&term);
            let sequence = self.sequences.iter().find(|it| terms::sort(&it.tree) == sort);
            if let Some((sequence, other)) = sequence.zip(self.number(sort, 41)) {
                let replacement =
                    Template::new(sequence.fill(&[&term, &other]), sequence.holes[0].clone());
                // The construct by itself is no test now, so its simplest use ignores its value.
                let program = self.in_program(&replacement.tree).map(|it| it.tree);
                if let Some(program) = program.filter(|it| self.runner.succeeds(it)) {
                    self.basic(&[self.shapes.subject(&term)], &program);
                }
                self.accidents.note_arbitrary(
                    self.syntax,
                    self.shapes.subject(&term),
                    &replacement,
                );
            }
        }
    }
}
