//! Marks by topic: each fault is charged once, and costs the same however many tests it fails.

use super::fault::Cause;
use super::search::{Search, Tried};
use super::suite::{Case, Suite};
use crate::grade::adapters::value::is_opaque;
use crate::grade::answer::Answer;
use crate::grade::assignment::TopicSettings;
use crate::grade::course::{AssignmentError, Origin, Topic};
use crate::grade::findings::{Fault, Findings};
use crate::grade::marking::marks::{self, Marked};
use crate::grade::record::{Doubt, Group, Status};
use crate::grade::sandbox::RunError;
use crate::lang::position_of;

pub struct ByTopic {
    /// One for each of the suite's topics, with its marks.
    groups: Vec<Group>,
    /// Whether hidden topics are left out, as they are when students check their own work.
    only_visible: bool,
}

/// The course's topics with the assignment's weights, and then the assignment's own topics.
pub fn topics(
    defaults: &[Topic],
    settings: &[TopicSettings],
) -> Result<Vec<Topic>, AssignmentError> {
    let mut topics = defaults.to_vec();
    for setting in settings {
        let names = defaults.iter().map(|topic| topic.name.as_str());
        match (position_of("topic", &setting.name, names), setting.weight) {
            (Ok(index), weight) => topics[index].weight = weight.unwrap_or(topics[index].weight),
            (Err(_), Some(weight)) if setting.has_cases || setting.hidden => topics.push(Topic {
                name: setting.name.clone(),
                weight,
                constructs: Vec::new(),
                mistakes: Vec::new(),
            }),
            (Err(cause), _) => {
                return Err(AssignmentError(format!(
                    "in [topics], {cause}\nA topic of your own needs a `weight` and `cases`."
                )));
            }
        }
    }
    if topics.iter().all(|topic| topic.weight == 0.0) {
        return Err(AssignmentError("no topic has a weight, so nothing earns a mark".to_owned()));
    }
    Ok(topics)
}

impl ByTopic {
    /// Scales the weights so that they add up to `total` exactly.
    pub fn new(
        topics: &[Topic],
        settings: &[TopicSettings],
        total: f64,
        only_visible: bool,
    ) -> Self {
        let all: f64 = topics.iter().map(|topic| topic.weight).sum();
        let (mut weight_so_far, mut marks_so_far) = (0.0, 0.0);
        let groups = topics.iter().map(|topic| {
            weight_so_far += topic.weight;
            let max_score =
                marks::rounded(marks::rounded(total * weight_so_far / all) - marks_so_far);
            marks_so_far += max_score;
            let hidden = settings.iter().any(|it| it.name == topic.name && it.hidden);
            Group {
                name: topic.name.clone(),
                max_score,
                hidden,
                is_topic: true,
                ..Group::default()
            }
        });
        ByTopic { groups: groups.collect(), only_visible }
    }

    pub fn groups(&self) -> Vec<Group> {
        self.groups.iter().filter(|group| !(group.hidden && self.only_visible)).cloned().collect()
    }

    /// The faults that visible tests show are written down before the submission sees a hidden
    /// case, so it has no way to pass such a case on to its author.
    pub fn mark(&self, search: &mut Search) -> Result<Marked, RunError> {
        let mut pages = Vec::new();
        let visible = (search.examine(|case| !case.test.hidden))
            .and_then(|()| search.examine_replacements())
            .and_then(|()| search.name_remaining());
        search.merge_type_checks();
        search.simplify_examples();
        let mut faults = search.described(0, &mut pages);
        let (notes, mut doubts) = (search.student.notes(), search.student.doubts());
        let ending = visible.and_then(|()| search.examine(|_| true));
        faults.extend(search.described(faults.len(), &mut pages));
        let unfinished = unfinished(search, ending)?;
        for (fault, found) in faults.iter_mut().zip(&search.faults) {
            self.charge(search.suite, fault, found.mistake());
        }
        faults.extend(self.untested(search, &faults));
        doubts.extend(not_understood(search, &faults));
        self.remove_hidden_pages(&mut faults, &mut pages);
        let mut groups = self.groups();
        for group in &mut groups {
            group.score = group.max_score;
            let is_passed = |(_, case, tried): &(usize, &Case, &Tried)| {
                matches!(tried, Tried::Passed(_))
                    && topic_tested(search.suite, case).is_some_and(|it| it.name == group.name)
            };
            group.passed = search.cases().filter(is_passed).count();
        }
        faults.retain(|fault| groups.iter().any(|group| group.name == fault.group));
        let status = if unfinished.is_some() { Status::NeedsReview } else { Status::Graded };
        doubts.extend(unfinished);
        let findings = Findings { status, faults, doubts, notes, ..Findings::graded(groups) };
        Ok(Marked { findings, pages })
    }

    fn remove_hidden_pages(&self, faults: &mut [Fault], pages: &mut Vec<(String, String)>) {
        let is_hidden = |name: &str| self.groups.iter().any(|it| it.name == name && it.hidden);
        for fault in faults.iter_mut().filter(|fault| is_hidden(&fault.group)) {
            let page = fault.example.as_mut().and_then(|example| example.trace.take());
            pages.retain(|(name, _)| Some(name) != page.as_ref());
        }
    }

    /// Gives a fault its topic, and turns its cost into marks.
    fn charge(&self, suite: &Suite, fault: &mut Fault, mistake: Option<usize>) {
        let listed = suite.topics.iter().find_map(|topic| {
            let (_, cost) = topic.mistakes.iter().find(|(known, _)| Some(*known) == mistake)?;
            Some((topic, *cost))
        });
        if listed.is_some() {
            fault.part = fault.id.clone();
        }
        let shared = suite.topic_of(&fault.part).or(suite.topics.last());
        let shared = shared.map(|topic| (topic, fault.cost / topic.parts().count() as f64));
        let Some((topic, share)) = listed.or(shared) else { return };
        let group = self.groups.iter().find(|group| group.name == topic.name);
        fault.cost = marks::rounded_up(group.map_or(0.0, |group| group.max_score) * share);
        fault.group = topic.name.clone();
    }

    /// A fault for each part of which no simplest use passed, because of faults elsewhere.
    fn untested(&self, search: &Search, faults: &[Fault]) -> Vec<Fault> {
        let untested = |part: &str| {
            let uses = search.cases().filter(|(_, case, _)| case.basic_part() == Some(part));
            let mut causes = Vec::new();
            for (_, _, tried) in uses {
                match tried {
                    Tried::Passed(_) => return None,
                    Tried::Excused(Answer::Lacks(optional)) if optional == part => return None,
                    Tried::SetAside(_, cause) if !causes.contains(cause) => causes.push(*cause),
                    _ => {}
                }
            }
            let causes: Vec<&Fault> = causes.iter().filter_map(|&it| faults.get(it)).collect();
            let topic = &search.suite.topic_of(part)?.name;
            let is_own = |cause: &&Fault| {
                cause.part == part || cause.mistake.is_some() && cause.group == *topic
            };
            let is_missing = faults.iter().any(|fault| fault.missing.as_deref() == Some(part));
            if causes.is_empty()
                || is_missing
                || causes.iter().any(is_own)
                || works_otherwise(search, part)
            {
                return None;
            }
            let subject = if search.suite.is_construct(part) {
                format!("`{part}`")
            } else {
                format!("The topic \"{part}\"")
            };
            let mut fault = Fault {
                id: format!("{part}: not tested"),
                summary: format!("{subject} could not be tested."),
                part: part.to_owned(),
                cost: 1.0,
                caused_by: causes.iter().map(|cause| cause.id.clone()).collect(),
                ..Fault::default()
            };
            self.charge(search.suite, &mut fault, None);
            Some(fault)
        };
        search.suite.parts().filter_map(untested).collect()
    }
}

/// Whether most of the other correct programs that were made for a construct pass.
fn works_otherwise(search: &Search, part: &str) -> bool {
    let is_of_part = |case: &Case| {
        matches!(&case.test.origin, Origin::Varied { construct, .. } if construct == part)
            && case.test.expected.is_output()
    };
    let needs_broken = |tried: &Tried| matches!(tried, Tried::SetAside(_, fault) if matches!(search.faults[*fault].cause, Cause::Broken(_)));
    let tests =
        || search.cases().filter(|(_, case, tried)| is_of_part(case) && !needs_broken(tried));
    let passed = tests().filter(|(_, _, tried)| matches!(tried, Tried::Passed(_))).count();
    passed > 2 && passed * 2 > tests().count()
}

/// The topic that a case is a test of.
fn topic_tested<'s>(suite: &'s Suite, case: &Case) -> Option<&'s Topic> {
    match &case.test.origin {
        Origin::Basic(part) | Origin::Varied { construct: part, .. } => suite.topic_of(part),
        Origin::Written { topic: Some(name), .. } => {
            suite.topics.iter().find(|it| it.name == *name)
        }
        _ => suite.topic_of(suite.in_order(&case.features.constructs).last()?),
    }
}

/// A search that did not finish may have missed faults, so its mark is not to be trusted.
fn unfinished(search: &Search, ending: Result<(), RunError>) -> Result<Option<Doubt>, RunError> {
    let reason = match ending {
        Ok(()) => return Ok(None),
        Err(RunError::OutOfTime) => format!(
            "The submission used up its {} seconds before every test was run and every failure \
             explained. To give it longer, raise `total_seconds` under [limits].",
            search.sandbox.quota().total_seconds
        ),
        Err(RunError::NotLoaded(_) | RunError::NeedsReview(_)) => {
            "The submission was stopped, and then did not load again.".to_owned()
        }
        Err(other) => return Err(other),
    };
    Ok(Some(Doubt { reason, ..Doubt::default() }))
}

/// A submission that lacks most constructs, or whose every value is wrong, has more likely been
/// misread than miswritten.
fn not_understood(search: &Search, faults: &[Fault]) -> Option<Doubt> {
    let constructs = search.suite.topics.iter().map(|topic| topic.constructs.len()).sum::<usize>();
    let missing = faults.iter().filter(|fault| fault.missing.is_some()).count();
    let is_missing = |id: &String| faults.iter().any(|it| it.id == *id && it.missing.is_some());
    let blocked = faults.iter().filter(|fault| {
        search.suite.is_construct(&fault.part)
            && !fault.caused_by.is_empty()
            && fault.caused_by.iter().all(is_missing)
    });
    let blocked = blocked.count();
    let basic = || search.cases().filter(|(_, case, _)| case.basic_part().is_some());
    let passes_none = basic().all(|(_, _, tried)| !matches!(tried, Tried::Passed(_)));
    let raises = |tried: &Tried| tried.answer().is_some_and(|it| it.was_run() && !it.is_output());
    let is_compared = |case: &Case| !case.test.expected.output().iter().any(|it| is_opaque(it));
    let is_literal = |case: &Case| case.test.program.nodes() == 1 && is_compared(case);
    let mut literals = basic().filter(|(_, case, _)| is_literal(case)).peekable();
    let is_wrong = |tried: &Tried| {
        !matches!(tried, Tried::Passed(_)) && tried.answer().is_some_and(Answer::is_output)
    };
    // One right value shows that the submission's values are read as they are meant.
    let is_read = basic().any(|(_, case, it)| is_compared(case) && matches!(it, Tried::Passed(_)));
    let misreads_literals =
        !is_read && literals.peek().is_some() && literals.all(|(_, _, it)| is_wrong(it));
    let reason = if missing * 2 > constructs {
        format!("Denota did not recognise {missing} of the course's {constructs} constructs.")
    } else if (missing + blocked) * 2 > constructs {
        format!(
            "Denota did not recognise {missing} of the course's {constructs} constructs, and so \
             could not test {blocked} more."
        )
    } else if misreads_literals || passes_none && !basic().any(|(_, _, tried)| raises(tried)) {
        "Not even the simplest program gave a value that Denota understood.".to_owned()
    } else {
        return None;
    };
    Some(Doubt { reason, ..Doubt::default() })
}
