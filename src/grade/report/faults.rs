//! A class as its teacher works through it: each fault once, and the submissions to review.

use std::cmp::Reverse;

use indexmap::IndexMap;
use serde::Serialize;

use crate::grade::findings::{Assessment, Fault};
use crate::grade::record::{Counterexample, MistakeNote, Record};

/// A fault has several examples only if students' programs for it differ.
const MOST_EXAMPLES: usize = 3;

#[derive(Serialize)]
pub struct Class<'a> {
    /// With nothing hidden, and no marks for a submission that needs review.
    pub records: Vec<Record>,
    /// The commonest first.
    pub faults: Vec<SharedFault<'a>>,
    pub reviews: Vec<Review<'a>>,
    /// The constructs that most of the class lacks. The teacher is asked about them together.
    pub rare: &'a [String],
    /// The line of `assignment.toml` that leaves those constructs out.
    pub without: String,
    /// Whether faults have costs, which decisions can change.
    pub by_topic: bool,
}

#[derive(Serialize)]
pub struct SharedFault<'a> {
    id: &'a str,
    summary: &'a str,
    topic: &'a str,
    missing: Option<&'a str>,
    comment: Option<&'a str>,
    mistake: Option<&'a MistakeNote>,
    examples: Vec<(&'a str, &'a Counterexample)>,
    students: Vec<&'a str>,
    /// The most that it costs a student.
    cost: f64,
    allowed: bool,
    decided: bool,
    /// So many share it that it may be the course's real rule, and the teacher has not decided.
    is_question: bool,
    /// The heading of its table in `decisions.toml`.
    heading: String,
}

#[derive(Serialize)]
pub struct Review<'a> {
    student: &'a str,
    /// What the mark would be if Denota has read the submission properly.
    provisional: f64,
    reasons: Vec<&'a str>,
    faults: Vec<&'a Fault>,
    heading: String,
    /// Lines that would settle it.
    lines: Vec<&'a str>,
}

impl<'a> Class<'a> {
    pub fn new(
        assessments: &'a [Assessment],
        by_topic: bool,
        rare: &'a [String],
        is_decided: impl Fn(&str) -> bool,
    ) -> Self {
        // The faults of a submission that was misread say nothing about the class.
        let marked =
            || assessments.iter().filter(|it| it.full.score.is_some() && it.doubts.is_empty());
        let mut faults: IndexMap<&str, SharedFault> = IndexMap::new();
        for assessment in marked() {
            for fault in &assessment.faults {
                let first = || SharedFault::new(fault, &assessment.full, is_decided(&fault.id));
                faults.entry(&fault.id).or_insert_with(first).add(fault, &assessment.full.student);
            }
        }
        let ran = assessments.iter().filter(|it| it.says_something_of_the_class()).count();
        let mut faults: Vec<_> = faults.into_values().collect();
        for fault in &mut faults {
            let is_common = fault.students.len() > 1 && fault.students.len() * 4 > ran;
            let is_open = !fault.decided && !fault.allowed && !fault.examples.is_empty();
            let is_rare = fault.missing.is_some_and(|it| rare.iter().any(|name| name == it));
            fault.is_question = by_topic && is_common && is_open && !is_rare;
        }
        faults.sort_by_key(|fault| {
            (Reverse(fault.students.len()), Reverse((fault.cost * 100.0) as u64), fault.id)
        });
        let record = |Assessment { full, .. }: &Assessment| match full.score {
            Some(_) => full.clone(),
            None => Record { groups: Vec::new(), diagnosis: Vec::new(), ..full.clone() },
        };
        let reviews = assessments.iter().filter(|it| !it.doubts.is_empty()).map(Review::of);
        Class {
            records: assessments.iter().map(record).collect(),
            faults,
            reviews: reviews.collect(),
            rare,
            without: format!("without = {}", toml::Value::from(rare.to_vec())),
            by_topic,
        }
    }

    pub fn questions(&self) -> usize {
        self.faults.iter().filter(|fault| fault.is_question).count()
            + usize::from(!self.rare.is_empty())
    }
}

impl<'a> SharedFault<'a> {
    fn new(fault: &'a Fault, record: &'a Record, decided: bool) -> Self {
        SharedFault {
            id: &fault.id,
            summary: &fault.summary,
            topic: &fault.group,
            missing: fault.missing.as_deref(),
            comment: fault.comment.as_deref(),
            mistake: record.mistake(&fault.id),
            examples: Vec::new(),
            students: Vec::new(),
            cost: 0.0,
            allowed: true,
            decided,
            is_question: false,
            heading: heading("fault", &fault.id),
        }
    }

    fn add(&mut self, fault: &'a Fault, student: &'a str) {
        if self.students.last() != Some(&student) {
            self.students.push(student);
        }
        self.cost = self.cost.max(fault.cost);
        self.allowed &= fault.allowed;
        // Students who share a known mistake or lack a construct differ only in their spelling.
        let most =
            if fault.mistake.is_some() || fault.missing.is_some() { 1 } else { MOST_EXAMPLES };
        let is_new = |example: &&Counterexample| {
            self.examples.len() < most
                && self.examples.iter().all(|(_, it)| it.program != example.program)
        };
        self.examples
            .extend(fault.example.as_ref().filter(is_new).map(|example| (student, example)));
    }
}

impl<'a> Review<'a> {
    fn of(Assessment { full, faults, doubts, .. }: &'a Assessment) -> Self {
        Review {
            student: &full.student,
            provisional: full.groups.iter().map(|group| group.score).sum(),
            reasons: doubts.iter().map(|doubt| doubt.reason.as_str()).collect(),
            faults: faults.iter().filter(|fault| !fault.allowed).collect(),
            heading: heading("student", &full.student),
            lines: doubts.iter().filter_map(|doubt| doubt.settled_by.as_deref()).collect(),
        }
    }
}

fn heading(table: &str, key: &str) -> String {
    // A JSON string is a TOML string too, and is never spread over several lines.
    format!("[{table}.{}]", serde_json::Value::from(key))
}
