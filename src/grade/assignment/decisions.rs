//! `decisions.toml`: what the teacher has decided about faults and about single students.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};
use toml::Spanned;

use super::Assignment;
use super::complaints::explained;
use super::file::error_at;
use crate::grade::adapters::Hints;
use crate::grade::course::AssignmentError;
use crate::grade::findings::Assessment;
use crate::limits::Limits;
use crate::source::{Diagnostic, Sources, nearest};

pub const FILE_NAME: &str = "decisions.toml";
const VERSION: i64 = 1;

#[derive(Clone, Debug, Default)]
pub struct Decisions {
    /// Whether students may see what is hidden.
    pub publish: bool,
    /// By the fault's id, or by a pattern such as "any construct: accepts".
    pub faults: BTreeMap<String, FaultDecision>,
    pub students: BTreeMap<String, StudentDecision>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct FaultDecision {
    /// It is no fault in this course.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub allow: bool,
    pub cost: Option<f64>,
    pub name: Option<String>,
    pub comment: Option<String>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct StudentDecision {
    pub mark: Option<f64>,
    pub reason: Option<String>,
    /// The teacher has looked, and accepts Denota's mark.
    pub reviewed: bool,
    file: Option<String>,
    entry: Option<String>,
    spellings: BTreeMap<String, String>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct File {
    #[allow(dead_code, reason = "it is checked before the rest is read")]
    version: i64,
    publish: bool,
    fault: BTreeMap<Spanned<String>, FaultDecision>,
    student: BTreeMap<Spanned<String>, StudentDecision>,
}

impl StudentDecision {
    pub fn hints(&self) -> Hints {
        Hints {
            file: self.file.clone(),
            entry: self.entry.clone(),
            spellings: self.spellings.clone(),
            ..Hints::default()
        }
    }
}

impl Decisions {
    /// The decisions in an assignment's folder; none if it has no such file.
    pub fn load(folder: &Path) -> Result<Decisions, AssignmentError> {
        let path = folder.join(FILE_NAME);
        if !path.exists() {
            return Ok(Decisions::default());
        }
        let mut sources = Sources::default();
        let span = sources.load(&path, &Limits::default());
        let span = span.map_err(|cause| AssignmentError(cause.to_string()))?;
        Decisions::parse(sources.text(span)).map_err(|it| AssignmentError::rendered(&it, &sources))
    }

    pub fn parse(text: &str) -> Result<Decisions, Diagnostic> {
        super::file::version(text, VERSION)?;
        let file: File = toml::from_str(text).map_err(|cause| explained(&cause, text))?;
        let is_mark = |mark: f64| (0.0..=1e6).contains(&mark);
        for (id, decision) in &file.fault {
            if decision.cost.is_some_and(|cost| !is_mark(cost)) {
                return Err(error_at(id, "a `cost` is a number of marks, from 0 up"));
            } else if decision.allow && decision.cost.is_some() {
                return Err(error_at(id, "a fault cannot both be allowed and have a `cost`"));
            }
        }
        for (name, decision) in &file.student {
            if decision.mark.is_some_and(|mark| !is_mark(mark)) {
                return Err(error_at(name, "a `mark` is a number from 0 up"));
            } else if decision.mark.is_some() != decision.reason.is_some() {
                return Err(error_at(name, "`mark` and `reason` go together")
                    .hint("the student reads the reason beside the mark"));
            }
        }
        Ok(Decisions {
            publish: file.publish,
            faults: plain(file.fault),
            students: plain(file.student),
        })
    }

    /// The decision on this very fault, or else the first whose pattern fits.
    pub fn of_fault(&self, id: &str) -> Option<&FaultDecision> {
        let by_pattern = || self.faults.iter().find(|(key, _)| covers(key, id)).map(|(_, it)| it);
        self.faults.get(id).or_else(by_pattern)
    }

    /// A file with only these decisions on faults: nothing about any student, and no `publish`.
    pub fn shared(&self, keeps: impl Fn(&FaultDecision) -> bool) -> Option<String> {
        let kept: BTreeMap<_, _> = self.faults.iter().filter(|(_, it)| keeps(it)).collect();
        let table = toml::to_string(&BTreeMap::from([("fault", &kept)])).ok()?;
        (!kept.is_empty()).then(|| format!("version = {VERSION}\n\n{table}"))
    }
}

impl Assignment {
    /// A warning for each decision that changes nothing, since a misspelt name would otherwise
    /// leave a mark as it was without a word.
    pub fn unused_decisions(&self, class: &[Assessment]) -> Vec<String> {
        let unused = |what: &str, key: &str, known: Vec<&str>| {
            let advice =
                nearest(key, known.iter().copied()).map(|it| format!("; did you mean `{it}`?"));
            let is_used = known.iter().any(|name| covers(key, name));
            (!is_used)
                .then(|| format!("{FILE_NAME}: no {what} `{key}`{}", advice.unwrap_or_default()))
        };
        let ids =
            || class.iter().flat_map(|it| &it.faults).map(|fault| fault.id.as_str()).collect();
        let names = || class.iter().map(|it| it.full.student.as_str()).collect();
        let Decisions { faults, students, .. } = &self.decisions;
        let has_costs = faults.values().any(|it| it.allow || it.cost.is_some());
        let no_costs = (has_costs && self.topics.is_none()).then(|| {
            format!("{FILE_NAME}: `allow` and `cost` have no effect, since this assignment is marked by groups")
        });
        (faults.keys().filter_map(|id| unused("student has the fault", id, ids())))
            .chain(students.keys().filter_map(|name| unused("submission is named", name, names())))
            .chain(no_costs)
            .collect()
    }
}

/// Whether the key of a decision stands for this fault.
fn covers(key: &str, id: &str) -> bool {
    key == id
        || key
            .strip_prefix("any construct")
            .is_some_and(|end| end.starts_with(':') && id.ends_with(end))
}

fn plain<T>(table: BTreeMap<Spanned<String>, T>) -> BTreeMap<String, T> {
    table.into_iter().map(|(key, value)| (key.into_inner(), value)).collect()
}
