//! From findings and the teacher's decisions to a mark. Nothing is run here.

mod rare;

use std::collections::HashSet;

pub use rare::rare_constructs;

use super::marks::{self, rounded};
use crate::grade::assignment::decisions::{Decisions, StudentDecision};
use crate::grade::findings::{Assessment, Fault, Findings};
use crate::grade::record::{Counterexample, Doubt, Group, Record, Status};
use crate::source::counted;

const CHARGED_ALREADY: &str = "This costs nothing more, because another fault of the same construct \
                               is charged.";

/// `blank` is the student's record with nothing in it but who they are and the most marks.
/// `rare` are the class's [`rare_constructs`].
pub fn assess(
    blank: Record,
    findings: &Findings,
    decisions: &Decisions,
    student: Option<&StudentDecision>,
    rare: &[String],
) -> Assessment {
    let faults = decided(findings, decisions);
    let mut full = record(blank.clone(), findings, (&faults, rare), true);
    let mut shown = record(blank, findings, (&faults, rare), decisions.publish);
    let by_hand = student.and_then(|it| Some((it.mark?, it.reason.clone().unwrap_or_default())));
    let is_settled = by_hand.is_some() || student.is_some_and(|it| it.reviewed);
    let mut doubts = open_doubts(findings, &faults, &full);
    // Findings that may be Denota's misreading are not shown, even under a mark set by hand.
    if !doubts.is_empty() && !student.is_some_and(|it| it.reviewed) {
        (shown.groups, shown.diagnosis, shown.mistakes) = Default::default();
        (shown.first_fix, shown.reason) = (None, None);
    }
    doubts.retain(|_| !is_settled);
    for record in [&mut full, &mut shown] {
        record.provisional.take_if(|_| by_hand.is_some() || !doubts.is_empty());
        if let Some((mark, reason)) = &by_hand {
            (record.status, record.score) = (Status::Graded, Some(*mark));
            record.set_by_hand = Some(reason.clone());
        } else if !doubts.is_empty() {
            let reasons: Vec<&str> = doubts.iter().map(|doubt| doubt.reason.as_str()).collect();
            (record.status, record.score) = (Status::NeedsReview, None);
            record.reason = Some(reasons.join("\n"));
        }
    }
    Assessment { record: shown, full, faults, doubts }
}

/// The faults that the teacher has not allowed, each with what it really costs.
fn decided(findings: &Findings, decisions: &Decisions) -> Vec<Fault> {
    let by_topic = findings.is_by_topic();
    let is_allowed = |id: &String| by_topic && decisions.of_fault(id).is_some_and(|it| it.allow);
    let mut faults = findings.faults.clone();
    for fault in &mut faults {
        let decision = decisions.of_fault(&fault.id).cloned().unwrap_or_default();
        fault.allowed = is_allowed(&fault.id) || fault.caused_by.iter().any(is_allowed);
        fault.cost = match decision.cost {
            _ if fault.allowed => 0.0,
            Some(cost) if by_topic => cost,
            _ => fault.cost,
        };
        fault.summary = decision.name.unwrap_or_else(|| fault.summary.clone());
        fault.comment = decision.comment;
    }
    charge(&mut faults, &findings.groups);
    let mut ids = HashSet::new();
    faults.retain(|fault| {
        let is_new = ids.insert((fault.id.clone(), fault.hidden));
        fault.cost > 0.0 || fault.example.is_some() && is_new
    });
    faults
}

/// Lowers the costs so that no bug loses marks twice. A fault costs only what it adds to the other
/// faults of its part, and to the known mistakes of its topic that involve that part. A topic loses
/// no more than it has.
fn charge(faults: &mut [Fault], groups: &[Group]) {
    faults.sort_by(|first, second| {
        first
            .mistake
            .is_none()
            .cmp(&second.mistake.is_none())
            .then(second.cost.total_cmp(&first.cost))
    });
    for index in 0..faults.len() {
        let (earlier, [fault, ..]) = faults.split_at_mut(index) else { continue };
        let of_topic = || earlier.iter().filter(|it| it.group == fault.group);
        let overlaps = |other: &&Fault| {
            other.part == fault.part
                || other.mistake.is_some() && other.constructs.contains(&fault.part)
        };
        let paid: f64 = of_topic().filter(overlaps).map(|it| it.cost).sum();
        let weight = groups.iter().find(|it| it.name == fault.group).map_or(0.0, |it| it.max_score);
        let left = weight - of_topic().map(|it| it.cost).sum::<f64>();
        fault.cost = rounded((fault.cost - paid).min(left).max(0.0)) + 0.0;
    }
}

/// The doubts on which the mark depends.
fn open_doubts(findings: &Findings, faults: &[Fault], record: &Record) -> Vec<Doubt> {
    let lost_marks = record.score.is_some_and(|score| score < record.max_score);
    let matters = |doubt: &&Doubt| {
        let concerns = |fault: &Fault| {
            let mut used = fault.constructs.iter().chain([&fault.part]);
            fault.example.is_some() && fault.constructs.is_empty()
                || used.any(|construct| doubt.constructs.contains(construct))
        };
        let mut charged = faults.iter().filter(|fault| !fault.allowed);
        findings.status == Status::NeedsReview
            || lost_marks && (doubt.constructs.is_empty() || charged.any(concerns))
    };
    findings.doubts.iter().filter(matters).cloned().collect()
}

fn record(
    blank: Record,
    findings: &Findings,
    (faults, rare): (&[Fault], &[String]),
    shows_hidden: bool,
) -> Record {
    let (notes, isolation) = (findings.notes.clone(), findings.isolation.clone());
    let (reason, fingerprint) = (findings.reason.clone(), findings.fingerprint.clone());
    let mut record = Record { reason, notes, isolation, fingerprint, ..blank };
    if findings.status == Status::GraderFault {
        return record;
    }
    let in_hidden_group =
        |fault: &Fault| findings.groups.iter().any(|it| it.hidden && it.name == fault.group);
    let is_hidden = |fault: &Fault| {
        let causes = faults.iter().filter(|cause| fault.caused_by.contains(&cause.id));
        !shows_hidden && causes.chain([fault]).any(|it| it.hidden || in_hidden_group(it))
    };
    let charged: Vec<&Fault> = faults.iter().filter(|fault| !fault.allowed).collect();
    let shown: Vec<&Fault> = charged.iter().copied().filter(|fault| !is_hidden(fault)).collect();
    for group in &findings.groups {
        let of_group = |faults: &[&'_ Fault]| -> Vec<Fault> {
            faults.iter().filter(|it| it.group == group.name).map(|it| (*it).clone()).collect()
        };
        let hidden = group.hidden && !shows_hidden;
        let group = Group { hidden, ..group.clone() };
        record.groups.push(with_faults(group, &of_group(&charged), &of_group(&shown)));
    }
    let named = shown.iter().filter_map(|fault| fault.mistake.clone());
    record.diagnosis = findings.diagnosis.iter().cloned().chain(named).collect();
    let examples = record.groups.iter().flat_map(|group| &group.counterexamples);
    let named: Vec<&String> =
        examples.flat_map(|it| &it.diagnosis).chain(&record.diagnosis).collect();
    record.mistakes =
        findings.mistakes.iter().filter(|it| named.contains(&&it.name)).cloned().collect();
    record.provisional = rare::provisional(&shown, rare);
    let certain: Vec<&Fault> = shown.into_iter().filter(|it| !rare::is_rare(it, rare)).collect();
    record.first_fix = first_fix(&certain, findings.is_by_topic());
    record.score = Some(marks::total(record.groups.iter().map(|group| group.score)));
    record.status =
        if findings.status == Status::NeedsReview { Status::Graded } else { findings.status };
    record
}

fn with_faults(mut group: Group, charged: &[Fault], shown: &[Fault]) -> Group {
    let by_topic = group.is_topic;
    for fault in shown {
        let Some(example) = fault.example.clone() else {
            let name = |id: &String| match id.rsplit_once(": ") {
                Some((part, _)) => format!("`{part}`"),
                None => format!("the mistake {id}"),
            };
            let needs: Vec<_> = fault.caused_by.iter().map(name).collect();
            let (summary, needs, cost) =
                (&fault.summary, needs.join(" or "), marks_text(fault.cost));
            let cost = format!("{summary} First fix {needs}. This costs {cost}.");
            group.notes.extend([cost].into_iter().chain(fault.comment.clone()));
            continue;
        };
        let is_charged = |other: &Fault| other.part == fault.part && other.cost > 0.0;
        let is_repeated = by_topic && fault.cost == 0.0 && shown.iter().any(is_charged);
        let notes = fault.comment.iter().chain(&example.note).map(String::as_str);
        let notes: Vec<_> = notes.chain(is_repeated.then_some(CHARGED_ALREADY)).collect();
        group.counterexamples.push(Counterexample {
            name: fault.summary.clone(),
            note: (!notes.is_empty()).then(|| notes.join("\n")),
            cost: by_topic.then_some(fault.cost),
            ..example
        });
    }
    if by_topic {
        let cost = |faults: &[Fault]| marks::total(faults.iter().map(|fault| fault.cost));
        group.score = rounded(group.score - cost(charged));
        group.total = group.passed + charged.iter().map(|it| it.failures.max(1)).sum::<usize>();
        if !group.hidden && shown.len() < charged.len() {
            let lost = marks_text(cost(charged) - cost(shown));
            group.notes.push(format!("Hidden tests found more, which costs {lost}."));
        }
    }
    group
}

/// The fault whose fix wins back most, counting the parts that it keeps from being tested.
fn first_fix(faults: &[&Fault], by_topic: bool) -> Option<String> {
    let gain = |fault: &Fault| match by_topic {
        false => fault.failures as f64,
        true => {
            let blocked = faults.iter().filter(|other| other.caused_by.contains(&fault.id));
            fault.cost + blocked.map(|other| other.cost).sum::<f64>()
        }
    };
    let fixable = faults.iter().filter(|fault| fault.example.is_some()).rev();
    let first = fixable.max_by(|one, other| gain(one).total_cmp(&gain(other)))?;
    Some(format!("{} See \"{}\" below.", first.summary, first.group))
}

fn marks_text(marks: f64) -> String {
    if marks == 1.0 { counted(1, "mark") } else { format!("{} marks", rounded(marks) + 0.0) }
}

#[cfg(test)]
mod tests;
