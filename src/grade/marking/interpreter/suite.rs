//! A course's tests, with what the search for faults needs to know about each.

use std::collections::{BTreeSet, HashMap};
use std::sync::OnceLock;

use super::blame::Features;
use crate::grade::adapters::Adapter;
use crate::grade::answer::{Answer, Errors};
use crate::grade::course::{Course, Origin, Test, Topic};

pub struct Suite<'a> {
    pub course: Box<dyn Course + 'a>,
    pub adapter: &'a dyn Adapter,
    pub errors: Errors,
    /// The course's topics and the teacher's.
    pub topics: Vec<Topic>,
    pub cases: Vec<Case>,
    /// For each known mistake, what it makes of the cases whose answers it changes. Students share
    /// mistakes, so each is worked out once for the class.
    predictions: Vec<OnceLock<HashMap<usize, Answer>>>,
}

pub struct Case {
    pub test: Test,
    pub features: Features,
    pub size: usize,
    /// Whether failing it loses marks. The others only help to explain a failure.
    pub is_marked: bool,
}

impl Case {
    pub fn new(test: Test, course: &dyn Course, is_marked: bool) -> Self {
        let features = Features::of(&test.program, course);
        Case { size: test.program.descendants().count(), test, features, is_marked }
    }

    /// The construct or idea that it was made to test.
    pub fn subject(&self) -> Option<&str> {
        match &self.test.origin {
            Origin::Basic(part) | Origin::Varied { construct: part, .. } => Some(part),
            _ => None,
        }
    }

    /// The construct or idea of which it is a simplest use.
    pub fn basic_part(&self) -> Option<&str> {
        match &self.test.origin {
            Origin::Basic(part) => Some(part),
            _ => None,
        }
    }
}

impl<'a> Suite<'a> {
    pub fn new(
        course: Box<dyn Course + 'a>,
        adapter: &'a dyn Adapter,
        errors: Errors,
        topics: Vec<Topic>,
        cases: Vec<Case>,
    ) -> Self {
        let mistakes = course.mistakes().map_or(&[][..], |known| known.catalogue());
        let predictions = mistakes.iter().map(|_| OnceLock::new()).collect();
        Suite { course, adapter, errors, topics, cases, predictions }
    }

    /// Whether an interpreter's answer is the one expected. What it printed before an error is
    /// not compared, since an exception usually takes that with it.
    pub fn agrees(&self, expected: &Answer, actual: &Answer) -> bool {
        expected.ends_like(actual, self.errors)
            && (!expected.is_output()
                || self.adapter.same_output(expected.output(), actual.output()))
    }

    /// The constructs and ideas that earn marks, each after those that it builds on.
    pub fn parts(&self) -> impl Iterator<Item = &str> {
        self.topics.iter().flat_map(Topic::parts)
    }

    pub fn topic_of(&self, part: &str) -> Option<&Topic> {
        let of_construct = |topic: &&Topic| topic.constructs.iter().any(|it| it == part);
        let of_idea = |topic: &&Topic| topic.name == part;
        self.topics.iter().find(of_construct).or_else(|| self.topics.iter().find(of_idea))
    }

    pub fn is_construct(&self, part: &str) -> bool {
        self.topics.iter().any(|topic| topic.constructs.iter().any(|it| it == part))
    }

    /// Those of these constructs that earn marks, in the order of [`Suite::parts`].
    pub fn in_order(&self, constructs: &BTreeSet<&'static str>) -> Vec<&'static str> {
        self.parts().filter_map(|part| constructs.get(part).copied()).collect()
    }

    /// The answers that a mistake gives to the cases that are the same for every seed, where they
    /// are wrong and do not depend on a point that the course leaves open.
    pub fn predictions(&self, mistake: usize) -> &HashMap<usize, Answer> {
        self.predictions[mistake].get_or_init(|| {
            let predict = |(index, Case { test, .. }): (usize, &Case)| {
                let known = self.course.mistakes().filter(|_| test.origin != Origin::Random)?;
                let answer = known.answer(&test.program, &[mistake], test.effort)?;
                let tells = !self.agrees(&test.expected, &answer)
                    && known.is_specified(&test.program, &[mistake], test.effort);
                tells.then_some((index, answer))
            };
            self.cases.iter().enumerate().filter_map(predict).collect()
        })
    }
}
