//! What is known about one student once they are graded: `result.json`.
//!
//! Students are given their record, so nothing about a hidden case belongs in it but its count.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::writing::write_atomically;
use crate::lang::Mistake;

/// The version of the format that is written, and the newest that is read.
pub const VERSION: u32 = 1;

/// The name of a record in its student's folder.
pub const FILE_NAME: &str = "result.json";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub version: u32,
    /// Unique in the class, and the name of the student's folder of results.
    pub student: String,
    /// Absent exactly when the status is [`Status::GraderFault`] or [`Status::NeedsReview`].
    pub score: Option<f64>,
    pub max_score: f64,
    pub status: Status,
    /// The names of the known mistakes that the submission's answers fit.
    pub diagnosis: Vec<String>,
    /// Why the status is not [`Status::Graded`], for the student to read.
    #[serde(default)]
    pub reason: Option<String>,
    #[serde(default)]
    pub identity: Identity,
    #[serde(default)]
    pub groups: Vec<Group>,
    /// What to fix first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub first_fix: Option<String>,
    /// Why the mark may still rise, if the teacher has yet to decide something about the class.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub provisional: Option<String>,
    /// The teacher's reason, if the teacher has set the score by hand.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub set_by_hand: Option<String>,
    /// What was noticed while the submission was unpacked and loaded.
    #[serde(default)]
    pub notes: Vec<String>,
    /// What each mistake named in this record means.
    #[serde(default)]
    pub mistakes: Vec<MistakeNote>,
    /// The layers of isolation that were in force.
    #[serde(default)]
    pub isolation: Vec<String>,
    /// The program that ran the submission, and its version, such as `ocaml 4.13.1`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub host: Option<String>,
    /// A digest of the assignment, the host and the submission. While it stays the same, so does the record.
    #[serde(default)]
    pub fingerprint: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    /// Every case was tried, whatever the mark.
    Graded,
    /// The submission has no file to grade, or its files cannot be taken out.
    Unreadable,
    /// It does not compile or parse, stops or hangs while loading, or has no entry point.
    NotLoaded,
    /// It used up its time. The cases that were not reached count as failed.
    OutOfTime,
    /// Denota is not sure that it ran the submission properly, so the teacher has to look.
    NeedsReview,
    /// The grader failed, so nothing is known about the submission.
    GraderFault,
}

/// A point on which Denota may have misread a submission.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Doubt {
    /// A sentence for the teacher.
    pub reason: String,
    /// The constructs whose marks depend on it; none if the whole mark does.
    pub constructs: Vec<String>,
    /// A line for the student's table in `decisions.toml`, such as `file = "final.ml"`.
    pub settled_by: Option<String>,
}

/// What a course platform's export says about a student.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Identity {
    pub name: Option<String>,
    /// The platform's number or user name for the student. For a team in Moodle, the group's number.
    pub id: Option<String>,
    pub email: Option<String>,
    /// Whose download the submission came in, and so what `id` means.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub platform: Option<Platform>,
    /// How the student's entries begin in Moodle's download. Feedback files must begin alike.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub download_prefix: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub late: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Platform {
    Moodle,
    Gradescope,
    Canvas,
    Blackboard,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Group {
    pub name: String,
    pub score: f64,
    pub max_score: f64,
    pub passed: usize,
    pub total: usize,
    pub hidden: bool,
    /// Whether it loses what its faults cost, and does not earn by the share of cases passed.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_topic: bool,
    /// Empty for a hidden group.
    pub counterexamples: Vec<Counterexample>,
    /// Whatever else the student should read about the group, such as a construct that it lacks.
    pub notes: Vec<String>,
}

/// A program on which the submission is wrong.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Counterexample {
    /// What is wrong, or else the case that it comes from.
    pub name: String,
    /// In the student's notation, ready to paste.
    pub program: String,
    pub expected: String,
    pub actual: String,
    /// The mistakes that give the same wrong answer.
    pub diagnosis: Vec<String>,
    /// A remark on this program alone, such as the teacher's comment.
    pub note: Option<String>,
    /// The file name, in the student's folder, of a page that steps through the right run.
    pub trace: Option<String>,
    /// The fault's key in `decisions.toml`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fault: Option<String>,
    /// The marks that the fault costs, where marks are by topic.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct MistakeNote {
    pub name: String,
    pub summary: String,
    pub explanation: String,
}

#[derive(Debug, thiserror::Error)]
pub enum RecordError {
    #[error("there is no {}; `denota grade` writes it in the folder given as --out", path.display())]
    Missing { path: PathBuf },
    #[error("cannot read {}: {cause}", path.display())]
    Unreadable { path: PathBuf, cause: io::Error },
    #[error("{} is not a result that Denota wrote: {cause}", path.display())]
    Damaged { path: PathBuf, cause: serde_json::Error },
    #[error(
        "{} has version {version} of the results format, and this Denota reads up to version \
         {VERSION}; install a newer Denota, or grade into another folder",
        path.display()
    )]
    Newer { path: PathBuf, version: u64 },
}

impl From<&Mistake> for MistakeNote {
    fn from(mistake: &Mistake) -> Self {
        MistakeNote {
            name: mistake.name.to_owned(),
            summary: mistake.summary.to_owned(),
            explanation: mistake.explanation.to_owned(),
        }
    }
}

impl Status {
    /// As `result.json` and `grades.csv` spell it.
    pub fn name(self) -> &'static str {
        match self {
            Status::Graded => "graded",
            Status::Unreadable => "unreadable",
            Status::NotLoaded => "not-loaded",
            Status::OutOfTime => "out-of-time",
            Status::NeedsReview => "needs-review",
            Status::GraderFault => "grader-fault",
        }
    }
}

impl Identity {
    /// Earlier results name no platform. In those, only Moodle gave a number with no email address.
    pub fn is_from_moodle(&self) -> bool {
        let is_earlier = self.platform.is_none() && self.id.is_some() && self.email.is_none();
        self.platform == Some(Platform::Moodle) || is_earlier
    }
}

impl Group {
    pub fn is_passed(&self) -> bool {
        self.passed == self.total && self.score >= self.max_score
    }

    /// The counterexamples that the student may see.
    pub fn shown(&self) -> &[Counterexample] {
        if self.hidden { &[] } else { &self.counterexamples }
    }
}

impl Record {
    /// A student of whom nothing is known yet: no score, and the grader to blame for that.
    pub fn new(student: &str, identity: Identity, max_score: f64) -> Self {
        Record {
            version: VERSION,
            student: student.to_owned(),
            score: None,
            max_score,
            status: Status::GraderFault,
            diagnosis: Vec::new(),
            reason: None,
            identity,
            groups: Vec::new(),
            first_fix: None,
            provisional: None,
            set_by_hand: None,
            notes: Vec::new(),
            mistakes: Vec::new(),
            isolation: Vec::new(),
            host: None,
            fingerprint: String::new(),
        }
    }

    pub fn group(&self, name: &str) -> Option<&Group> {
        self.groups.iter().find(|group| group.name == name)
    }

    pub fn mistake(&self, name: &str) -> Option<&MistakeNote> {
        self.mistakes.iter().find(|note| note.name == name)
    }

    /// Writes the record into a student's folder, which is made if need be.
    pub fn write(&self, folder: &Path) -> io::Result<()> {
        let json = serde_json::to_string_pretty(self)?;
        write_atomically(&folder.join(FILE_NAME), (json + "\n").as_bytes())
    }

    /// The record in a student's folder, if there is one.
    pub fn read(folder: &Path) -> Result<Option<Record>, RecordError> {
        read_versioned(&folder.join(FILE_NAME))
    }
}

/// A file of the results format, if there is one at `path`.
pub fn read_versioned<T: DeserializeOwned>(path: &Path) -> Result<Option<T>, RecordError> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u64,
    }

    let path = path.to_owned();
    let bytes = match fs::read(&path) {
        Ok(bytes) => bytes,
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(None),
        Err(cause) => return Err(RecordError::Unreadable { path, cause }),
    };
    let damaged = |cause| RecordError::Damaged { path: path.clone(), cause };
    let Versioned { version } = serde_json::from_slice(&bytes).map_err(damaged)?;
    if version > u64::from(VERSION) {
        return Err(RecordError::Newer { path, version });
    }
    serde_json::from_slice(&bytes).map(Some).map_err(damaged)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_record_reads_back_as_it_was_written() {
        let folder = tempfile::tempdir().unwrap();
        assert_eq!(Record::read(folder.path()).unwrap(), None);
        let mut record = Record::new("perché", Identity::default(), 10.0);
        record.groups.push(Group { name: "scope".into(), score: 3.33, ..Group::default() });
        record.write(folder.path()).unwrap();
        assert_eq!(Record::read(folder.path()).unwrap(), Some(record));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_fault_of_the_grader_has_no_score() {
        let json = serde_json::to_value(Record::new("any", Identity::default(), 10.0)).unwrap();
        assert_eq!(json["status"], Status::GraderFault.name());
        assert!(json["score"].is_null());
    }

    #[test]
    fn a_newer_or_damaged_record_is_refused() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join(FILE_NAME), r#"{"version": 2, "marks": []}"#).unwrap();
        assert!(matches!(Record::read(folder.path()), Err(RecordError::Newer { version: 2, .. })));
        fs::write(folder.path().join(FILE_NAME), r#"{"version": 1, "stud"#).unwrap();
        assert!(matches!(Record::read(folder.path()), Err(RecordError::Damaged { .. })));
    }
}
