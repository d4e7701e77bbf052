//! The kinds of function that an operation on collections is given.

use crate::grade::course::own::kinds;
use crate::grade::course::own::study::{Study, Use};
use crate::grade::course::own::terms::{self, at};
use crate::tree::Tree;

impl Study<'_> {
    /// The functions of a class, each with its description. An interpreter often calls these with
    /// code of its own, which may forget recursion or the function's environment.
    pub(super) fn function_operands(&self, class: usize) -> Vec<(&str, Tree)> {
        let class = &self.classes[class];
        let (mut plain, mut others) = (Vec::new(), Vec::new());
        for function in &class.members {
            match self.calling_itself(function) {
                Some(recursive) => others.extend([
                    ("a function that is defined as recursive", function.clone()),
                    ("a function that calls itself", recursive),
                ]),
                None if self.is_constant(function) => {
                    plain.push(("a function that always gives the same value", function.clone()));
                }
                None => plain.push((class.description.as_str(), function.clone())),
            }
        }
        let closure = plain.iter().find_map(|(_, function)| {
            let number = terms::find(function, |it| self.is_number(it)).pop()?;
            self.abstracted(function, &number, None)
        });
        plain.extend(closure.map(|it| ("a function that reads a name from outside", it)));
        plain.extend(others);
        plain
    }

    fn is_constant(&self, function: &Tree) -> bool {
        self.shapes.slots(function).iter().all(|body| terms::words(at(function, body)).is_empty())
    }

    /// For a function that has a name and a parameter: the function that gives the same for 0, and
    /// calls itself with 0 for any other integer.
    fn calling_itself(&self, function: &Tree) -> Option<Tree> {
        let body = self.shapes.slots(function).into_iter().next()?;
        let sort = terms::sort(at(function, &body));
        let [name, parameter] = &terms::words(function)[..] else { return None };
        let (name, parameter) = (self.variable(sort, name)?, self.variable(sort, parameter)?);
        let call = self.observers_of(kinds::FUNCTION).into_iter().next()?;
        let call = self.with_integers(&call.fill(&[&name]), &[0])?;
        let choice = self.by_zero(&parameter, at(function, &body), &call)?;
        let recursive = terms::with(function, &body, &choice);
        let works = terms::is_program(self.syntax, &self.in_program(&recursive)?.tree)
            && !self.observed(&recursive, 1, 0).is_empty();
        works.then_some(recursive)
    }

    /// A term that is `at_zero` if `tested` is 0, and else `otherwise`.
    fn by_zero(&self, tested: &Tree, at_zero: &Tree, otherwise: &Tree) -> Option<Tree> {
        let number = |number| self.number(terms::sort(tested), number);
        let (zero, one, two) = (number(0)?, number(1)?, number(2)?);
        let gives =
            |term: Tree, shown: &str| self.evaluate(&term).is_some_and(|it| it.shown == shown);
        let first_is = |uses: &[Use], kind: &str| {
            let first = uses.first().and_then(|one| one.signature.first());
            first.is_some_and(|class| self.classes[*class].kind == kind)
        };
        let operators = || self.used_shapes().filter(|(shape, _)| shape.words.is_empty());
        let tests = operators().filter(|(_, uses)| first_is(uses, kinds::INTEGER));
        let is_zero = tests.map(|(shape, _)| &shape.template).find(|it| {
            gives(it.fill(&[&zero, &zero]), "true") && gives(it.fill(&[&one, &zero]), "false")
        })?;
        let conditionals = operators().filter(|(_, uses)| first_is(uses, kinds::BOOLEAN));
        let conditional = conditionals.map(|(shape, _)| &shape.template).find(|it| {
            it.holes.len() == 3
                && gives(it.fill(&[&is_zero.fill(&[&zero, &zero]), &one, &two]), "1")
        })?;
        Some(conditional.fill(&[&is_zero.fill(&[tested, &zero]), at_zero, otherwise]))
    }
}
