//! A language's `topics.toml`: its topics, and the programs that test them.
//!
//! `docs/reference/architecture.md` describes the file.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::grade::course::AssignmentError;
use crate::lang::Info;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Syllabus {
    /// How many mistakes the language had when version 1 assignments were written.
    pub version_1_mistakes: Option<usize>,
    /// How many of today's steps one step of a version 1 assignment stands for.
    pub version_1_step: Option<u64>,
    /// The last tier that version 1 assignments knew.
    pub version_1_tier: Option<String>,
    /// The generator's switch for programs that fail.
    pub failing_switch: Option<String>,
    /// The generator's switch for programs that get a warning.
    pub warning_switch: Option<String>,
    /// An expression of each class, by a phrase such as "a boolean".
    pub operands: BTreeMap<String, String>,
    /// Where an expression alone is no program: an operand is its text's first node of this sort.
    pub operand_sort: Option<String>,
    #[serde(rename = "frame")]
    pub frames: Vec<Frame>,
    #[serde(rename = "topic")]
    pub topics: Vec<TopicText>,
    /// For each mistake, programs that tell it from similar mistakes.
    pub probes: BTreeMap<String, Vec<String>>,
}

/// A way to give an operand its value indirectly. In both texts the variable `operand` stands for
/// the original operand.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Frame {
    /// Follows "its first operand", as "is a name".
    pub situation: String,
    /// What takes the operand's place.
    pub inner: String,
    /// What goes around the whole expression, for which the variable `body` stands.
    pub outer: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TopicText {
    pub name: String,
    pub weight: f64,
    /// The simplest uses of each of its constructs.
    #[serde(default)]
    pub constructs: BTreeMap<String, Vec<String>>,
    /// The simplest uses of an idea, for a topic with no constructs.
    #[serde(default)]
    pub basic: Vec<String>,
    /// Harder programs.
    #[serde(default)]
    pub tests: Vec<String>,
    /// The part of the weight that each known mistake costs.
    #[serde(default)]
    pub mistakes: BTreeMap<String, f64>,
}

impl Syllabus {
    pub fn of(info: &Info) -> Result<Syllabus, AssignmentError> {
        toml::from_str(info.topics).map_err(|cause| {
            AssignmentError(format!("Denota's topics for {} are damaged: {cause}", info.name))
        })
    }

    /// Every program and expression in it.
    #[cfg(test)]
    pub fn texts(&self) -> impl Iterator<Item = &String> {
        let frames = self.frames.iter().flat_map(|frame| frame.outer.iter().chain([&frame.inner]));
        let tests = self.topics.iter().flat_map(|topic| {
            topic.constructs.values().flatten().chain(&topic.basic).chain(&topic.tests)
        });
        self.operands.values().chain(frames).chain(tests).chain(self.probes.values().flatten())
    }
}
