//! Choosing the construct that a failure is charged to.
//!
//! A smallest failing program still has several constructs. The one to blame is the one whose
//! uses best separate the tests that fail from those that pass, by the Ochiai coefficient of
//! spectrum-based fault localisation.

use std::collections::BTreeSet;

use crate::grade::course::Course;
use crate::tree::Tree;

/// A construct in some position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Feature {
    pub construct: &'static str,
    position: Position,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Position {
    Anywhere,
    /// Another construct uses its result.
    Nested,
    /// Its child of this index is that construct.
    Above(usize, &'static str),
}

#[derive(Clone, Debug, Default)]
pub struct Features {
    pub constructs: BTreeSet<&'static str>,
    /// The features that say more than that a construct occurs.
    details: BTreeSet<Feature>,
}

/// How many of the tests that have a feature failed, and how many passed.
#[derive(Clone, Copy, Debug)]
pub struct Suspect {
    pub feature: Feature,
    failed: usize,
    passed: usize,
}

impl Feature {
    pub fn anywhere(construct: &'static str) -> Self {
        Feature { construct, position: Position::Anywhere }
    }

    /// Counts the tests that have the feature. Each test comes with whether it failed.
    pub fn judged(self, tests: &[(&Features, bool)]) -> Suspect {
        let with = || tests.iter().filter(|(features, _)| features.has(&self));
        let failed = with().filter(|(_, failed)| *failed).count();
        // The program that is being blamed is a failure too.
        Suspect { feature: self, failed: failed + 1, passed: with().count() - failed }
    }

    pub fn nested(construct: &'static str) -> Self {
        Feature { construct, position: Position::Nested }
    }

    /// The construct that it has as an operand, if it says.
    pub fn operand(&self) -> Option<&'static str> {
        if let Position::Above(_, operand) = self.position { Some(operand) } else { None }
    }

    pub fn has_position(&self) -> bool {
        self.position != Position::Anywhere
    }
}

impl Features {
    pub fn of(program: &Tree, course: &dyn Course) -> Self {
        let mut details = BTreeSet::new();
        for node in program.descendants() {
            let Some(construct) = construct_of(node) else { continue };
            for (position, child) in node.children().iter().enumerate() {
                for operand in topmost_constructs(child) {
                    details.insert(Feature {
                        construct,
                        position: Position::Above(position, operand),
                    });
                    details.insert(Feature { construct: operand, position: Position::Nested });
                }
            }
        }
        Features { constructs: course.constructs(program), details }
    }

    pub fn has(&self, feature: &Feature) -> bool {
        match feature.position {
            Position::Anywhere => self.constructs.contains(feature.construct),
            Position::Nested | Position::Above(..) => self.details.contains(feature),
        }
    }

    pub fn remove(&mut self, construct: &str) {
        self.constructs.remove(construct);
        self.details.retain(|feature| feature.construct != construct);
    }

    /// The constructs that have other constructs inside them.
    pub fn compound(&self) -> impl Iterator<Item = &'static str> {
        self.details.iter().filter(|it| it.operand().is_some()).map(|it| it.construct)
    }

    /// The most suspect feature of one construct.
    pub fn suspect(&self, construct: &'static str, tests: &[(&Features, bool)]) -> Suspect {
        let whole = Feature::anywhere(construct).judged(tests);
        let details = self.details.iter().filter(|it| it.construct == construct);
        details
            .map(|it| it.judged(tests))
            .fold(whole, |best, it| if it.beats(&best) { it } else { best })
    }
}

impl Suspect {
    /// The share of the tests with the feature that fail.
    pub fn precision(&self) -> f64 {
        self.failed as f64 / (self.failed + self.passed) as f64
    }

    /// The number of all failures is the same for both, so it drops out of the coefficient.
    pub fn beats(&self, other: &Suspect) -> bool {
        let score = |it: &Suspect| it.failed as f64 * it.precision();
        score(self) > score(other)
    }

    /// Whether the feature alone accounts for the failures, and not by chance.
    pub fn is_convincing(&self) -> bool {
        self.failed > 2 && self.precision() >= 0.75
    }
}

/// The construct at the root of a program, unless it has names and so may bind them.
pub fn operator(program: &Tree) -> Option<&'static str> {
    let mut root = program;
    while applied(root).is_none() {
        let [only] = root.children() else { return None };
        root = only;
    }
    applied(root).filter(|_| root.children().iter().all(|it| !matches!(it, Tree::Name(_))))
}

/// A node's construct, or else the operator that it carries, as `Binop (Add, a, b)` carries `Add`.
pub fn applied(node: &Tree) -> Option<&'static str> {
    let sort = node.form()?.sort;
    let is_operator = |child: &&Tree| {
        child.children().is_empty() && child.form().is_some_and(|form| form.sort != sort)
    };
    construct_of(node).or_else(|| node.children().iter().filter(is_operator).find_map(construct_of))
}

fn construct_of(tree: &Tree) -> Option<&'static str> {
    tree.form().map(|form| form.construct).filter(|name| !name.is_empty())
}

fn topmost_constructs(tree: &Tree) -> Vec<&'static str> {
    let (mut found, mut waiting) = (Vec::new(), vec![tree]);
    while let Some(next) = waiting.pop() {
        match construct_of(next) {
            Some(construct) => found.push(construct),
            None => waiting.extend(next.children()),
        }
    }
    found
}
