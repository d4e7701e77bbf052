//! The tests of a course's own language, as they are stored in its assignment.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::specified::Accidents;
use crate::grade::adapters::host::Findings;
use crate::grade::answer::Answer;

/// The version of the format, and of the way in which tests are made.
pub const VERSION: u32 = 1;

#[derive(Clone, Serialize, Deserialize)]
pub struct Suite {
    pub version: u32,
    /// Of everything that the tests were made from.
    pub digest: String,
    pub findings: Findings,
    /// The contents, in Base64, of the teacher's files that submissions are built with.
    pub support: BTreeMap<String, String>,
    pub accidents: Accidents,
    /// The names that the tests use.
    pub names: Vec<String>,
    /// For each sort, the terms that the shrinker tries in place of larger ones.
    pub simplest: BTreeMap<String, Vec<Value>>,
    pub topics: Vec<StoredTopic>,
    /// The constructs that no program brought to a value.
    pub untested: Vec<String>,
    pub likeness: Option<Likeness>,
    pub tests: Vec<StoredTest>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct StoredTopic {
    pub name: String,
    pub weight: f64,
    /// Whether it is an idea, and not the construct of that name.
    pub is_idea: bool,
    /// The names of the known mistakes that are charged to it, with the part that each costs.
    pub mistakes: Vec<(String, f64)>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct StoredTest {
    pub program: Value,
    /// `None` if the program fails.
    pub output: Option<Vec<String>>,
    pub source: Source,
}

/// As [`Origin`](crate::grade::course::Origin), with names in the place of indices.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Source {
    Basic(String),
    Varied {
        construct: String,
        situation: String,
    },
    Probe(String),
    /// One of the teacher's examples, which may be secret.
    Example,
    Fixed,
    Random,
}

/// The built-in language that has some of the course's constructs.
#[derive(Clone, Serialize, Deserialize)]
pub struct Likeness {
    pub language: String,
    /// The course's constructs that its reference runs as the solution does.
    pub constructs: BTreeSet<String>,
    /// The known mistakes that the solution itself shows, each with a program that shows it.
    pub shown: BTreeMap<String, String>,
    /// The known mistakes on which the course takes no side. They include those that the solution
    /// shows, until the teacher adopts them.
    pub unspecified: Vec<String>,
}

impl StoredTest {
    pub fn expected(&self) -> Answer {
        self.output.clone().map_or_else(|| Answer::failure(""), Answer::Output)
    }
}

impl Suite {
    /// `None` if the text is damaged, or of another version.
    pub fn read(bytes: &[u8]) -> Option<Suite> {
        serde_json::from_slice(bytes).ok().filter(|suite: &Suite| suite.version == VERSION)
    }

    pub fn bytes(&self) -> Vec<u8> {
        serde_json::to_vec(self).unwrap_or_default()
    }

    /// What students may have: neither the random programs nor the teacher's examples.
    pub fn for_handout(&self) -> Suite {
        let mut suite = self.clone();
        suite.tests.retain(|test| !matches!(test.source, Source::Random | Source::Example));
        suite.digest.clear();
        suite.findings.remarks.clear();
        suite
    }
}
