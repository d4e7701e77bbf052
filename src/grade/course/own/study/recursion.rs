//! Functions that call themselves or each other a few times, and then end.

use std::collections::BTreeSet;

use super::{Study, UNBOUND};
use crate::grade::adapters::value;
use crate::grade::course::own::kinds;
use crate::grade::course::own::shapes::Shape;
use crate::grade::course::own::terms::{self, Path, Template, at, joined};
use crate::tree::Tree;

const MOST_RECURSIVE_TRIALS: usize = 400;

impl Study<'_> {
    /// A term that gives its second hole if its first is the last count, and otherwise its third.
    fn choice(&self, sort: &str) -> Option<Template> {
        let usual = self.usual(sort)?;
        let [last, earlier] = [0, 1].map(|first| terms::numbered(self.syntax, usual, first));
        let counter = self.arithmetic.step.as_ref()?.hole_sort(0);
        let shown = |term: &Tree| self.evaluate(term).map(|it| it.shown);
        let chooses = |choice: &Template| {
            [(self.arithmetic.end, &last), (1, &earlier), (2, &earlier)].iter().all(
                |(count, chosen)| {
                    let term =
                        self.number(counter, *count).map(|it| choice.fill(&[&it, &last, &earlier]));
                    term.and_then(|term| shown(&term)) == shown(chosen)
                },
            )
        };
        let shapes =
            self.shapes.of_sort(sort).filter(|it| it.words.is_empty() && it.slots().len() > 2);
        shapes.flat_map(|shape| self.conditionals(shape, counter)).find(chooses)
    }

    fn conditionals(&self, shape: &Shape, counter: &str) -> Vec<Template> {
        let (tests, [one, other]) = shape.slots().split_at(shape.slots().len() - 2) else {
            return Vec::new();
        };
        let Some(end) = self.number(counter, self.arithmetic.end) else { return Vec::new() };
        let sort = |slot: &Path| terms::sort(at(shape.tree(), slot));
        let mut tree = shape.tree().clone();
        tests
            .iter()
            .filter(|it| sort(it) == counter)
            .for_each(|it| *terms::at_mut(&mut tree, it) = end.clone());
        let bare = Template::new(end, Vec::new());
        let mut found = Vec::new();
        for test in
            tests.iter().filter(|_| sort(one) == shape.sort() && sort(other) == shape.sort())
        {
            let conditions = self.arithmetic.conditions.iter().chain([&bare]);
            for condition in conditions.filter(|it| terms::sort(&it.tree) == sort(test)) {
                let (tree, count) =
                    (terms::with(&tree, test, &condition.tree), joined(test, &condition.holes[0]));
                for [last, earlier] in [[one, other], [other, one]] {
                    found.push(Template {
                        tree: tree.clone(),
                        holes: vec![count.clone(), last.clone(), earlier.clone()],
                    });
                }
            }
        }
        found
    }

    /// Turns programs that define and call a function into programs whose function calls itself.
    pub(super) fn find_recursion(&mut self) {
        let mut programs: Vec<&Tree> =
            self.named.iter().filter(|it| terms::words(it).len() > 1).collect();
        programs.sort_by_cached_key(|it| terms::size(it));
        let observed =
            self.classes.iter().filter(|it| it.kind == kinds::FUNCTION).flat_map(|it| &it.members);
        let applied: Vec<Tree> =
            observed.filter_map(|it| Some(self.observed(it, 1, 0).pop()?.tree)).collect();
        programs.extend(applied.iter().filter(|it| terms::words(it).len() > 1));
        let calls = self.calls();
        let mut seen = BTreeSet::new();
        let (mut found, mut bodies, mut mutuals) = (Vec::new(), Vec::new(), Vec::new());
        let trials = programs.iter().flat_map(|program| self.recursive_versions(program, &calls));
        for (construct, once, Template { tree: recursive, holes }) in
            trials.take(MOST_RECURSIVE_TRIALS)
        {
            if !self.runner.succeeds(&once) || !self.runner.differ(&once, &recursive) {
                continue;
            }
            let works = self.runner.succeeds(&recursive);
            if seen.insert((recursive.constructs(), terms::size(&recursive), works)) {
                self.varied(construct, "when a function calls itself", recursive.clone());
                bodies.extend(works.then(|| at(&recursive, &holes[0]).clone()));
                if works && let Some(mutual) = self.mutual_version(&recursive, &holes[0]) {
                    self.varied(construct, "when two functions call each other", mutual.clone());
                    mutuals.push(mutual);
                }
                found.extend(works.then_some(recursive));
            }
        }
        self.named.extend(super::names::varied_first(found, 6));
        self.named.extend(super::names::varied_first(mutuals, 2));
        self.recursive_bodies = super::names::varied_first(bodies, 6);
    }

    /// If the construct around `body` defines a second function: the program in which each of the
    /// two functions calls the other in place of itself.
    fn mutual_version(&self, program: &Tree, body: &Path) -> Option<Tree> {
        let places = self.shapes.places(program);
        let around = places.iter().rfind(|it| body.starts_with(it) && *it != body)?;
        let text = at(program, body);
        let (own, mut others) = (terms::words(text), terms::words(at(program, around)));
        others.retain(|name| !own.contains(name));
        let orders = |names: &[String]| {
            let all = names.iter().flat_map(|one| names.iter().map(|it| [one.clone(), it.clone()]));
            Vec::from_iter(all.filter(|[one, other]| one != other))
        };
        let slots =
            self.shapes.slots(at(program, around)).into_iter().map(|it| joined(around, &it));
        for second in
            slots.filter(|it| it != body && terms::sort(at(program, it)) == terms::sort(text))
        {
            for [function, parameter] in orders(&own) {
                for [other, its_parameter] in orders(&others).into_iter().take(6) {
                    let calling =
                        terms::with(program, body, &terms::renamed(text, &function, &other));
                    let both = terms::with(
                        &calling,
                        &second,
                        &terms::renamed(text, &parameter, &its_parameter),
                    );
                    let unbound = terms::renamed(at(&both, &second), &function, UNBOUND);
                    if self.runner.succeeds(&both)
                        && self.runner.fails(&terms::with(&both, &second, &unbound))
                    {
                        return Some(both);
                    }
                }
            }
        }
        None
    }

    /// Calls of a function by name. The holes are the name and the argument.
    fn calls(&self) -> Vec<Template> {
        let mut calls: Vec<Template> = Vec::new();
        for program in &self.named {
            for place in self.shapes.places(program) {
                let term = at(program, &place);
                let words = terms::find(term, |leaf| terms::word(leaf).is_some());
                let numbers = terms::find(term, |it| self.is_number(it));
                let is_effect =
                    term.constructs().iter().any(|it| self.accidents.effects.contains(*it));
                if let ([word], [number]) = (&words[..], &numbers[..])
                    && word < number
                    && term.nodes() <= 3
                    && !is_effect
                    && self.is_call(self.shapes.subject(term))
                    && self.evaluate(term).is_none()
                    && calls.iter().all(|known| known.tree.constructs() != term.constructs())
                {
                    calls.push(Template {
                        tree: term.clone(),
                        holes: vec![word.clone(), number.clone()],
                    });
                }
            }
        }
        calls
    }

    /// A construct that takes a function, or that cannot work without a name.
    fn is_call(&self, construct: &str) -> bool {
        let mut own = self.used_shapes().filter(|(shape, _)| shape.subject() == construct);
        self.is_application(construct) || own.all(|(_, uses)| uses.is_empty())
    }

    /// For each guess at the function's name, parameter and body: the construct that has the name,
    /// the program with a body that only reads the parameter, and the program that recurses.
    fn recursive_versions(
        &self,
        program: &Tree,
        calls: &[Template],
    ) -> Vec<(&'static str, Tree, Template)> {
        let names = terms::words(program);
        let mut versions = Vec::new();
        let is_body = |place: &Path| {
            let term = at(program, place);
            self.usual(terms::sort(term))
                .is_some_and(|usual| usual.constructs() == term.constructs())
        };
        for body in self.shapes.places(program).into_iter().filter(is_body) {
            let pairs = names.iter().flat_map(|one| names.iter().map(move |other| (one, other)));
            for (function, parameter) in pairs.filter(|(one, other)| one != other) {
                let word =
                    terms::find(program, |leaf| terms::word(leaf) == Some(function)).remove(0);
                let around =
                    (0..word.len()).rev().filter_map(|length| at(program, &word[..length]).form());
                let construct =
                    around.map(|it| it.construct).find(|it| !it.is_empty()).unwrap_or_default();
                for call in calls {
                    let version =
                        self.recursive_version(program, &body, call, (function, parameter));
                    versions.extend(version.map(|(once, recursive)| (construct, once, recursive)));
                }
            }
        }
        versions
    }

    fn recursive_version(
        &self,
        program: &Tree,
        body: &[usize],
        call: &Template,
        (function, parameter): (&str, &str),
    ) -> Option<(Tree, Template)> {
        let sort = terms::sort(at(program, body));
        let step = self.arithmetic.step.as_ref()?;
        let count = self.variable(step.hole_sort(0), parameter)?;
        let mut started = program.clone();
        for place in
            terms::find(program, |it| terms::sort(it) == step.hole_sort(0) && self.is_number(it))
        {
            if !place.starts_with(body) {
                *terms::at_mut(&mut started, &place) =
                    self.number(step.hole_sort(0), self.arithmetic.start)?;
            }
        }
        let once = terms::with(&started, body, &self.as_sort(&count, sort)?);
        // The body must see the argument, or the guess is wrong and the program might not end.
        let argument =
            self.as_sort(&self.number(step.hole_sort(0), self.arithmetic.start)?, sort)?;
        if !self.runner.succeeds(&once)
            || self.runner.differ(&once, &terms::with(&started, body, &argument))
        {
            return None;
        }
        let name = self.as_sort(&self.variable(step.hole_sort(0), function)?, sort)?;
        let as_variable = self.runner.output(&terms::with(&started, body, &name));
        if as_variable.is_some_and(|lines| !lines.iter().any(|line| value::is_opaque(line))) {
            return None;
        }
        let again = terms::with(
            &terms::with_word(&call.tree, &call.holes[0], function),
            &call.holes[1],
            &step.fill(&[&count]),
        );
        let again = self.as_sort(&again, sort)?;
        // The parameter is read after the call, which shows whether the call has changed it.
        let earlier = self.combined(&again, &count).or_else(|| {
            let block = self.sequences.iter().find(|it| terms::sort(&it.tree) == sort)?;
            Some(block.fill(&[&again, &self.as_sort(&count, sort)?]))
        });
        let chosen =
            self.choice(sort)?.fill(&[&count, at(program, body), &earlier.unwrap_or(again)]);
        Some((once, Template::new(terms::with(&started, body, &chosen), body.to_vec())))
    }
}
