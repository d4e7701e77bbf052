//! A fault as the search knows it: its cause, its smallest program, and what else it accounts for.

use std::collections::BTreeSet;

use super::blame::{Feature, Features};
use super::symptom::Symptom;
use crate::grade::adapters::Effort;
use crate::grade::answer::Answer;
use crate::tree::Tree;

/// A program on which the interpreter is wrong.
#[derive(Clone)]
pub struct Failure {
    pub program: Tree,
    pub expected: Answer,
    pub actual: Answer,
    pub symptom: Symptom,
    pub effort: Effort,
}

pub struct Found {
    pub cause: Cause,
    pub example: Failure,
    /// The case from which the example was shrunk.
    pub origin: usize,
    /// The failing cases that it accounts for.
    pub cases: Vec<usize>,
    /// Whether the submission had seen a hidden test when it was found.
    pub hidden: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    Mistake(usize),
    /// The construct is wrong in the programs that have one of these features.
    Construct {
        name: &'static str,
        features: Vec<Feature>,
    },
    /// The construct fails in its simplest use, so no program that uses it tells anything more.
    Broken(&'static str),
    /// No one construct is wrong. Those of each set together are, in a test of the idea.
    Idea {
        name: String,
        uses: Vec<BTreeSet<&'static str>>,
    },
    /// The interpreter refuses ill-typed programs that the course runs. This construct is charged.
    TypeCheck(&'static str),
    /// The program has no construct that earns marks, as a case that extends the language.
    Unknown,
}

impl Found {
    pub fn construct(&self) -> Option<&'static str> {
        match self.cause {
            Cause::Construct { name, .. } | Cause::Broken(name) => Some(name),
            Cause::Mistake(_) | Cause::Idea { .. } | Cause::TypeCheck(_) | Cause::Unknown => None,
        }
    }

    pub fn mistake(&self) -> Option<usize> {
        if let Cause::Mistake(mistake) = self.cause { Some(mistake) } else { None }
    }

    /// Whether a failure of this symptom may come from this fault at all.
    pub fn can_cause(&self, symptom: Symptom) -> bool {
        self.example.symptom.can_cause(symptom)
    }

    /// Whether a program has what makes this fault show. A known mistake is judged by running it.
    pub fn shows_in(&self, program: &Features) -> bool {
        match &self.cause {
            Cause::Construct { features, .. } => features.iter().any(|it| program.has(it)),
            Cause::Broken(name) => program.constructs.contains(name),
            Cause::Idea { uses, .. } => uses.iter().any(|it| it.is_subset(&program.constructs)),
            Cause::Mistake(_) | Cause::TypeCheck(_) | Cause::Unknown => false,
        }
    }
}
