//! Counting and comparing, and functions that do so with their parameters.

use super::{Class, Study, Use};
use crate::grade::course::own::kinds;
use crate::grade::course::own::shapes::Shape;
use crate::grade::course::own::terms::{self, Template};
use crate::tree::Tree;

const MOST_CONDITIONS: usize = 6;
const MOST_FUNCTIONS_OF_A_CLASS: usize = 6;

#[derive(Default)]
pub struct Arithmetic {
    /// Takes its hole one step from `start` towards `end`.
    pub step: Option<Template>,
    pub start: u8,
    pub end: u8,
    /// Gives an integer that depends on both of its holes.
    pub combine: Option<Template>,
    /// Terms that give one value for `end` in their hole, and another for every step before it.
    pub conditions: Vec<Template>,
}

impl<'a> Study<'a> {
    /// Shapes without names whose slots may all hold integers.
    fn integer_operators(&self) -> impl Iterator<Item = (&'a Shape, &Use)> {
        self.used_shapes().filter_map(|(shape, uses)| {
            let is_integer = |class: &usize| self.classes[*class].kind == kinds::INTEGER;
            let found = uses.iter().find(|it| it.signature.iter().all(is_integer))?;
            (shape.words.is_empty() && (1..=2).contains(&shape.slots().len()))
                .then_some((shape, found))
        })
    }

    /// Each operator with a hole for one operand, and `other` as the other.
    fn sections(&self, other: u8) -> Vec<Template> {
        let mut sections = Vec::new();
        for (shape, _) in self.integer_operators() {
            let Some(other) = self.number(shape.template.hole_sort(0), other) else { continue };
            let tree = shape.template.fill(&[&other, &other]);
            sections
                .extend(shape.slots().iter().map(|slot| Template::new(tree.clone(), slot.clone())));
        }
        sections
    }

    fn applied(&self, template: &Template, number: u8) -> Option<String> {
        let operand = self.number(template.hole_sort(0), number)?;
        Some(self.evaluate(&template.fill(&[&operand]))?.shown)
    }

    pub(super) fn find_arithmetic(&mut self) {
        let gives = |template: &Template, results: [&str; 2]| {
            terms::sort(&template.tree) == template.hole_sort(0)
                && [7, 3].map(|it| self.applied(template, it).unwrap_or_default()) == results
        };
        let step = |results| self.sections(1).into_iter().find(|it| gives(it, results));
        let (step, start, end) = match step(["6", "2"]) {
            Some(down) => (Some(down), 3, 0),
            None => (step(["8", "4"]), 0, 3),
        };
        let with_result = |shown: &str| {
            let mut binary = self.integer_operators().filter(|(it, _)| it.slots().len() == 2);
            binary.find(|(_, found)| found.result.shown == shown).map(|(it, _)| it.template.clone())
        };
        let combine = with_result("10").or_else(|| with_result("4"));
        let changes_at_end = |template: &Template| {
            let before = [start, 1, 2].map(|number| self.applied(template, number));
            let last = self.applied(template, end);
            last.is_some()
                && before.iter().all(|it| it.is_some() && *it == before[0] && *it != last)
        };
        let mut conditions: Vec<Template> =
            self.sections(end).into_iter().filter(changes_at_end).collect();
        conditions.truncate(MOST_CONDITIONS);
        // The opposite of a condition, for a loop that runs while its condition holds.
        let unary =
            self.used_shapes().filter(|(it, _)| it.slots().len() == 1 && it.words.is_empty());
        let outer = unary.map(|(shape, _)| &shape.template);
        let negated: Vec<Template> = outer
            .filter_map(|outer| {
                let inner =
                    conditions.first().filter(|it| terms::sort(&it.tree) == outer.hole_sort(0))?;
                Some(outer.around(inner)).filter(|it| terms::sort(&it.tree) == outer.hole_sort(0))
            })
            .filter(changes_at_end)
            .take(2)
            .collect();
        conditions.extend(negated);
        self.arithmetic = Arithmetic { step, start, end, combine, conditions };
    }

    pub fn combined(&self, left: &Tree, right: &Tree) -> Option<Tree> {
        let combine = self.arithmetic.combine.as_ref()?;
        let fits = [left, right].iter().all(|it| terms::sort(it) == combine.hole_sort(0));
        fits.then(|| combine.fill(&[left, right]))
    }

    pub(super) fn find_functions(&mut self) {
        let makes_function =
            |uses: &[Use]| uses.first().is_some_and(|it| it.result.kind == kinds::FUNCTION);
        let makers =
            self.used_shapes().filter(|(it, uses)| it.slots().len() == 1 && makes_function(uses));
        let mut makers: Vec<&Shape> = makers.map(|(shape, _)| shape).collect();
        makers.sort_by_key(|shape| (shape.length.is_some_and(|it| it != 1), shape.words.len()));
        let of = |maker: &&Shape| self.functions_of(maker, &maker.template);
        let mut functions: Vec<_> = makers.iter().flat_map(of).collect();
        // Of each class, one member is a function that a recursive definition gives.
        let mut defined = Vec::new();
        for shape in self.shapes.all.iter().filter(|it| it.length.is_none_or(|it| it == 1)) {
            defined.extend(
                self.definition(shape)
                    .map(|it| self.functions_of(shape, &it))
                    .into_iter()
                    .flatten(),
            );
        }
        defined.dedup_by_key(|(description, _)| *description);
        for (description, term) in defined.into_iter().take(2) {
            let second = functions
                .iter()
                .position(|(its, _)| *its == description)
                .map_or(0, |first| first + 2);
            functions.insert(second.min(functions.len()), (description, term));
        }
        for (description, term) in functions {
            let sort = terms::sort(&term);
            let is_its =
                |class: &&mut Class| class.sort == sort && class.description == description;
            match self.classes.iter_mut().find(is_its) {
                Some(class) if class.members.len() >= MOST_FUNCTIONS_OF_A_CLASS => {}
                Some(class) => class.members.push(term),
                None => {
                    let (kind, description) = (kinds::FUNCTION.to_owned(), description.to_owned());
                    self.classes.push(Class { sort, kind, description, members: vec![term] });
                }
            }
        }
    }

    /// The shape as a term that defines a function and gives that function. The hole is the body.
    fn definition(&self, shape: &Shape) -> Option<Template> {
        let ([body, scope], [name, _, ..]) = (shape.slots(), &shape.words[..]) else { return None };
        let name = self
            .variable(shape.template.hole_sort(1), terms::word(terms::at(shape.tree(), name))?)?;
        let term = terms::with(shape.tree(), scope, &name);
        (self.evaluate(&term)?.kind == kinds::FUNCTION).then(|| Template::new(term, body.clone()))
    }

    /// The last words of a shape are taken for its parameters, since a function's name comes first.
    fn functions_of(&self, maker: &Shape, template: &Template) -> Vec<(&'static str, Tree)> {
        let sort = maker.template.hole_sort(0);
        let words =
            maker.words.iter().rev().filter_map(|it| terms::word(terms::at(maker.tree(), it)));
        let reader = self.variables.iter().map(terms::sort).find(|it| self.number(it, 0).is_some());
        let parameters: Vec<Tree> =
            words.filter_map(|name| self.variable(reader.unwrap_or(sort), name)).collect();
        let constant = self.usual(sort).map(|usual| terms::numbered(self.syntax, usual, 1));
        let stepped = |it: &Tree| Some(self.arithmetic.step.as_ref()?.fill(&[it]));
        let mut bodies: Vec<(&str, Option<Tree>)> = Vec::new();
        match (maker.length.unwrap_or(1), &parameters[..]) {
            (0, _) => bodies.push(("a function without parameters", constant)),
            (1, [parameter, ..]) => {
                let doubled = self.combined(parameter, parameter);
                let all = [Some(parameter.clone()), stepped(parameter), constant, doubled];
                bodies.extend(all.map(|body| ("a function", body)));
                let tests = self.arithmetic.conditions.iter().map(|it| it.fill(&[parameter]));
                bodies.extend(tests.map(|body| ("a function that tests its argument", Some(body))));
            }
            (2, [second, first, ..]) => {
                let all = [Some(first.clone()), Some(second.clone()), self.combined(first, second)];
                bodies.extend(all.map(|body| ("a function of two parameters", body)));
            }
            _ => {}
        }
        let function = |(description, body): (&'static str, Option<Tree>)| {
            Some((description, template.fill(&[&self.as_sort(&body?, sort)?])))
        };
        bodies.into_iter().filter_map(function).collect()
    }
}
