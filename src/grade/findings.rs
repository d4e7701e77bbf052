//! What running one submission showed, before the teacher's decisions.
//!
//! Findings are slow to make and hold what is hidden from students, so they are kept for the
//! teacher in the marks folder. A student's record is worked out from them in an instant.

use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::record::{self, Counterexample, Doubt, Group, MistakeNote, Record, RecordError, Status};
use super::writing::write_atomically;

/// No student's folder has a name that begins with a dot.
const FOLDER: &str = ".findings";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Findings {
    pub version: u32,
    /// A digest of all that they depend on.
    pub fingerprint: String,
    pub status: Status,
    pub reason: Option<String>,
    /// A topic still has its full marks, and no counterexample.
    pub groups: Vec<Group>,
    pub faults: Vec<Fault>,
    pub doubts: Vec<Doubt>,
    /// The known mistakes that were found without a [`Fault`], as those of a program are.
    pub diagnosis: Vec<String>,
    /// What each mistake named here means.
    pub mistakes: Vec<MistakeNote>,
    pub notes: Vec<String>,
    pub isolation: Vec<String>,
}

/// One thing that is wrong with an interpreter.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Fault {
    /// The same for every student who has it, and its key in `decisions.toml`.
    pub id: String,
    /// A sentence that says what is wrong.
    pub summary: String,
    /// The group that it is charged to.
    pub group: String,
    /// The construct, idea or known mistake. Several faults of one part cost only as much as the most costly.
    pub part: String,
    /// The constructs of its example that earn marks.
    pub constructs: Vec<String>,
    /// In marks, unless the teacher decides otherwise.
    pub cost: f64,
    /// How many tests it made fail.
    pub failures: usize,
    pub example: Option<Counterexample>,
    /// The name of the known mistake that it is.
    pub mistake: Option<String>,
    /// The construct that the submission lacks, if that is the fault.
    pub missing: Option<String>,
    /// For a part that could not be tested: the faults that prevented that.
    pub caused_by: Vec<String>,
    /// Whether only hidden tests showed it.
    pub hidden: bool,
    /// Whether the teacher has decided that it is no fault.
    pub allowed: bool,
    /// The teacher's.
    pub comment: Option<String>,
}

/// One student's findings with the teacher's decisions applied.
#[derive(Clone, Debug, Serialize)]
pub struct Assessment {
    /// What the student may see.
    pub record: Record,
    /// The same with nothing hidden. If it needs review, its groups have their provisional marks.
    pub full: Record,
    /// Every fault, with what it really cost.
    pub faults: Vec<Fault>,
    /// Why it needs review.
    pub doubts: Vec<Doubt>,
}

impl Assessment {
    /// The faults of a submission that was misread or did not run say nothing about the class.
    pub fn says_something_of_the_class(&self) -> bool {
        self.full.score.is_some()
            && self.doubts.is_empty()
            && self.full.groups.iter().any(|group| group.passed > 0)
    }
}

impl Findings {
    pub fn graded(groups: Vec<Group>) -> Self {
        Findings {
            version: record::VERSION,
            fingerprint: String::new(),
            status: Status::Graded,
            reason: None,
            groups,
            faults: Vec::new(),
            doubts: Vec::new(),
            diagnosis: Vec::new(),
            mistakes: Vec::new(),
            notes: Vec::new(),
            isolation: Vec::new(),
        }
    }

    /// Nothing in any of the groups, since no case could be tried.
    pub fn none(groups: Vec<Group>, status: Status, reason: String) -> Self {
        Findings { status, reason: Some(reason), ..Findings::graded(groups) }
    }

    /// Whether the mark comes from what the faults cost.
    pub fn is_by_topic(&self) -> bool {
        self.groups.iter().any(|group| group.is_topic)
    }

    pub fn out_of_time(&mut self, seconds: f64) {
        self.status = Status::OutOfTime;
        self.reason = Some(format!("A submission has {seconds} seconds for all its cases."));
    }

    pub fn read(marks: &Path, student: &str) -> Result<Option<Findings>, RecordError> {
        let mut findings: Option<Findings> = record::read_versioned(&path(marks, student))?;
        // Earlier findings name a missing construct only in the fault's id.
        for fault in findings.iter_mut().flat_map(|findings| &mut findings.faults) {
            let in_id = fault.id.strip_suffix(": missing").map(String::from);
            fault.missing = fault.missing.take().or(in_id);
        }
        Ok(findings)
    }

    pub fn write(&self, marks: &Path, student: &str) -> io::Result<()> {
        write_atomically(&path(marks, student), &serde_json::to_vec(self)?)
    }
}

fn path(marks: &Path, student: &str) -> PathBuf {
    marks.join(FOLDER).join(format!("{student}.json"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn findings_without_the_field_for_a_missing_construct_still_tell_it() {
        let marks = tempfile::tempdir().unwrap();
        let mut stored = serde_json::to_value(Findings::graded(Vec::new())).unwrap();
        stored["faults"] = serde_json::json!([{ "id": "Sum: missing" }, { "id": "Let: fails" }]);
        write_atomically(&path(marks.path(), "it"), stored.to_string().as_bytes()).unwrap();
        let faults = Findings::read(marks.path(), "it").unwrap().unwrap().faults;
        let missing: Vec<_> = faults.iter().map(|fault| fault.missing.as_deref()).collect();
        assert_eq!(missing, [Some("Sum"), None]);
    }
}
