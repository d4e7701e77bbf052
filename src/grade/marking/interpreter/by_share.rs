//! The rule of version 1 assignments: a group earns by the share of its programs that pass.

use std::ops::Range;

use super::search::{Search, Tried};
use crate::grade::answer::Answer;
use crate::grade::assignment::Group;
use crate::grade::course::Origin;
use crate::grade::findings::{Fault, Findings};
use crate::grade::marking::marks::{ERRORS_WITHHELD, Marked, failures_count};
use crate::grade::record::{self, Status};
use crate::grade::sandbox::RunError;
use crate::source::counted;

/// After this many programs in a row bring no answer, the rest of a group's random programs are
/// given up, since each may cost a time-out and a restart. So is everything, if none ever did.
const MOST_STOPS_IN_A_ROW: usize = 8;

pub struct ByShare<'a> {
    /// Each with the indices of its cases.
    pub groups: Vec<(&'a Group, Range<usize>)>,
}

impl ByShare<'_> {
    pub fn groups(&self) -> Vec<record::Group> {
        self.groups.iter().map(|(group, range)| group.tally(0, range.len())).collect()
    }

    /// The visible groups are explained before the submission sees a hidden case, so it has no
    /// way to pass such a case on to its author.
    pub fn mark(&self, search: &mut Search) -> Result<Marked, RunError> {
        let mut pages = Vec::new();
        let visible = self.run_groups(search, false);
        let (notes, doubts) = (search.student.notes(), search.student.doubts());
        let mut faults = self.explained(search, 0, &mut pages);
        let ending = visible.and_then(|()| self.run_groups(search, true));
        faults.extend(self.explained(search, faults.len(), &mut pages));
        let mut findings = Findings { notes, doubts, ..Findings::graded(self.tallies(search)) };
        match ending {
            Err(RunError::OutOfTime) => findings.out_of_time(search.sandbox.quota().total_seconds),
            Err(RunError::NotLoaded(_) | RunError::NeedsReview(_)) => {
                findings.status = Status::NotLoaded;
                findings.reason =
                    Some("The submission was stopped, and then did not load again.".into());
            }
            other => other?,
        }
        for ((group, range), tally) in self.groups.iter().zip(&mut findings.groups) {
            let elsewhere = faults.iter().zip(&search.faults).filter(|(fault, found)| {
                fault.group != group.name && found.cases.iter().any(|case| range.contains(case))
            });
            let notes = elsewhere
                .filter(|_| !group.hidden)
                .map(|(fault, _)| format!("Shown under `{}`: {}", fault.group, fault.summary));
            tally.notes.extend(notes);
        }
        Ok(Marked { findings: Findings { faults, ..findings }, pages })
    }

    fn run_groups(&self, search: &mut Search, hidden: bool) -> Result<(), RunError> {
        for (_, range) in self.groups.iter().filter(|(group, _)| group.hidden == hidden) {
            let mut stops = 0;
            for index in range.clone() {
                let is_random = search.case(index).test.origin == Origin::Random;
                if self.has_never_answered(search) || is_random && stops >= MOST_STOPS_IN_A_ROW {
                    break;
                }
                stops = if search.run(index)? { 0 } else { stops + 1 };
            }
        }
        Ok(())
    }

    fn has_never_answered(&self, search: &Search) -> bool {
        let given = self.all().filter_map(|index| search.results[index].answer());
        let mut given = given.filter(|answer| answer.was_run());
        !given.clone().any(Answer::is_result) && given.nth(MOST_STOPS_IN_A_ROW - 1).is_some()
    }

    fn all(&self) -> Range<usize> {
        0..self.groups.last().map_or(0, |(_, range)| range.end)
    }

    /// The faults behind the failures so far. No mark depends on them, so the time that they take
    /// is given back, and a submission that runs out of time here only gets fewer examples.
    fn explained(
        &self,
        search: &mut Search,
        from: usize,
        pages: &mut Vec<(String, String)>,
    ) -> Vec<Fault> {
        if !search.failures().any(|(index, _)| self.all().contains(&index)) {
            return Vec::new();
        }
        let sandbox = search.sandbox;
        let mut faults = sandbox.free_of_charge(|| {
            let _ = search.examine(|case| !case.is_marked).and_then(|()| search.name_remaining());
            search.described(from, pages)
        });
        for (fault, found) in faults.iter_mut().zip(&search.faults[from..]) {
            let group = self.groups.iter().find(|(_, range)| range.contains(&found.origin));
            fault.group = group.map(|(group, _)| group.name.clone()).unwrap_or_default();
            fault.cost = 0.0;
        }
        faults
    }

    fn tallies(&self, search: &Search) -> Vec<record::Group> {
        let answer = |index: usize| search.results[index].answer();
        let passes = |index: &usize| matches!(search.results[*index], Tried::Passed(_));
        let has_value = |index: &usize| search.case(*index).test.expected.is_output();
        let valued =
            self.all().filter(has_value).filter(|it| answer(*it).is_some_and(Answer::was_run));
        let failures_count = failures_count(valued.map(|index| passes(&index)));
        let is_excused = |index: &usize| match answer(*index) {
            Some(Answer::Lacks(construct)) => search.optional.contains(construct),
            other => other == Some(&Answer::Inexpressible),
        };
        let tally = |(group, range): &(&Group, Range<usize>)| {
            let counted_cases = range.clone().filter(|index| !is_excused(index));
            let passed = counted_cases.clone().filter(passes);
            let earned = passed.clone().filter(|index| failures_count || has_value(index)).count();
            let mut tally = group.tally(earned, counted_cases.count());
            if tally.total == 0 && failures_count {
                tally.score = tally.max_score;
            }
            let unreached = range.clone().filter(|&index| answer(index).is_none()).count();
            let gave_up = (unreached > 0).then(|| {
                format!(
                    "Not run, because too many earlier programs got no answer: {}.",
                    counted(unreached, "program")
                )
            });
            let withheld = (earned < passed.count()).then(|| ERRORS_WITHHELD.to_owned());
            tally.notes.extend(gave_up.into_iter().chain(withheld).filter(|_| !group.hidden));
            tally
        };
        self.groups.iter().map(tally).collect()
    }
}
