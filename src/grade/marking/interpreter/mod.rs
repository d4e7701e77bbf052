//! Marking an interpreter: run a course's tests, find each fault, and charge it.

mod blame;
mod by_share;
mod by_topic;
mod causes;
mod describe;
mod diagnosis;
mod fault;
mod parts;
mod rates;
mod search;
mod shrinking;
mod suite;
mod suspects;
mod symptom;
mod typing;

use by_share::ByShare;
use by_topic::ByTopic;
use search::Search;
use suite::{Case, Suite};

use super::marks::{Marked, Marker, Scope};
use crate::grade::adapters::{Adapter, Hints, Interpreter, Sample};
use crate::grade::answer::Answer;
use crate::grade::assignment::{Assignment, AssignmentError, Group, Topics};
use crate::grade::course::{Course, Origin, Test, Topic, WrittenCase};
use crate::grade::findings::Findings;
use crate::grade::record::{self, MistakeNote, Status};
use crate::grade::sandbox::{Policy, RunError, Sandbox};
use crate::grade::submissions::Contents;

pub struct InterpreterMarker<'a> {
    assignment: &'a Assignment,
    policy: Policy,
    suite: Suite<'a>,
    rule: Rule<'a>,
    /// What helps to read any submission.
    hints: Hints,
}

enum Rule<'a> {
    Topics(ByTopic),
    Shares(ByShare<'a>),
}

impl<'a> InterpreterMarker<'a> {
    pub fn prepare(
        assignment: &'a Assignment,
        adapter: &'a dyn Adapter,
        scope: Scope,
        policy: &Policy,
        warnings: &mut Vec<String>,
    ) -> Result<Self, AssignmentError> {
        let policy = Policy { readable: adapter.readable().into(), ..policy.clone() };
        let (suite, rule) = match &assignment.topics {
            Some(settings) => {
                let course = assignment.course(settings, adapter, &policy, warnings)?;
                by_topics(assignment, adapter, course, settings, scope)?
            }
            None => by_shares(assignment, adapter, &scope.groups(assignment)?, &policy, warnings)?,
        };
        let visible = suite.cases.iter().map(|case| &case.test).filter(|test| !test.hidden);
        let samples =
            visible.map(|it| Sample { program: it.program.clone(), expected: it.expected.clone() });
        let starter = assignment.starter.iter().map(|(_, bytes)| bytes.clone());
        let hints =
            Hints { samples: samples.collect(), starter: starter.collect(), ..Hints::default() };
        Ok(InterpreterMarker { assignment, policy, suite, rule, hints })
    }

    fn examine(
        &self,
        sandbox: &Sandbox,
        student: &mut dyn Interpreter,
    ) -> Result<Marked, RunError> {
        let mut marked = Err(RunError::Fault("the course gave no oracle".to_owned()));
        self.suite.course.with_oracle(&mut |oracle| {
            let optional = &self.assignment.optional;
            let mut search = Search::new(&self.suite, sandbox, student, oracle, optional);
            marked = match &self.rule {
                Rule::Topics(rule) => rule.mark(&mut search),
                Rule::Shares(rule) => rule.mark(&mut search),
            };
        });
        self.policy.check_interrupt()?;
        let mut marked = marked?;
        let catalogue = self.suite.course.mistakes().map_or(&[][..], |known| known.catalogue());
        let faults = &marked.findings.faults;
        let named = catalogue.iter().filter(|known| faults.iter().any(|it| it.id == known.name));
        marked.findings.mistakes = named.map(MistakeNote::from).collect();
        Ok(marked)
    }
}

fn by_topics<'a>(
    assignment: &Assignment,
    adapter: &'a dyn Adapter,
    course: Box<dyn Course + 'a>,
    settings: &Topics,
    scope: Scope,
) -> Result<(Suite<'a>, Rule<'a>), AssignmentError> {
    let topics = by_topic::topics(course.topics(), &settings.topics)?;
    let is_teachers = |name: &String| course.topics().iter().all(|it: &Topic| it.name != *name);
    let tests = course.tests().iter().filter(|test| scope == Scope::All || !test.hidden);
    let cases = tests.map(|test| {
        let origin = match &test.origin {
            // The cases of a teacher's own topic are all that tells whether the topic works.
            Origin::Written { topic: Some(name), .. } if is_teachers(name) => {
                Origin::Basic(name.clone())
            }
            other => other.clone(),
        };
        Case::new(Test { origin, ..test.clone() }, &*course, true)
    });
    let cases = cases.collect();
    let rule = ByTopic::new(&topics, &settings.topics, settings.total, scope == Scope::Visible);
    let suite = Suite::new(course, adapter, assignment.errors, topics, cases);
    let has_no_topic = |case: &&Case| {
        matches!(case.test.origin, Origin::Written { topic: None, .. })
            && suite.in_order(&case.features.constructs).is_empty()
    };
    if let Some(case) = suite.cases.iter().find(has_no_topic) {
        return Err(AssignmentError(format!(
            "{} uses no construct of the course's topics; list it under a topic of your own, as \
             in `sets = {{ weight = 20, cases = [\"cases/sets\"] }}` in [topics]",
            case.test.name
        )));
    }
    Ok((suite, Rule::Topics(rule)))
}

fn by_shares<'a>(
    assignment: &'a Assignment,
    adapter: &'a dyn Adapter,
    groups: &[&'a Group],
    policy: &Policy,
    warnings: &mut Vec<String>,
) -> Result<(Suite<'a>, Rule<'a>), AssignmentError> {
    let subset = groups.iter().map(|group| group.subset.clone()).reduce(|all, it| all.union(&it));
    let course = assignment.built_in(&subset.unwrap_or_default(), adapter, policy)?;
    let (mut cases, mut ranges) = (Vec::new(), Vec::new());
    for &group in groups {
        let tests = course.selected(&group.selection(), warnings)?;
        if tests.is_empty() {
            warnings.push(format!(
                "no program is left in group `{}`, so every interpreter that works earns its marks",
                group.name
            ));
        }
        ranges.push((group, cases.len()..cases.len() + tests.len()));
        let tests = tests.into_iter().map(|test| Test { hidden: group.hidden, ..test });
        cases.extend(tests.map(|test| Case::new(test, &course, true)));
    }
    if cases.is_empty() {
        return Err(AssignmentError("no program is left in any group".to_owned()));
    }
    cases.extend(course.tests().iter().map(|test| Case::new(test.clone(), &course, false)));
    let topics = course.topics().to_vec();
    let suite = Suite::new(Box::new(course), adapter, assignment.errors, topics, cases);
    Ok((suite, Rule::Shares(ByShare { groups: ranges })))
}

impl Marker for InterpreterMarker<'_> {
    fn groups(&self) -> Vec<record::Group> {
        match &self.rule {
            Rule::Topics(rule) => rule.groups(),
            Rule::Shares(rule) => rule.groups(),
        }
    }

    fn mark(&self, contents: &Contents, hints: &Hints) -> Result<Marked, RunError> {
        let sandbox = Sandbox::new(contents, &self.assignment.limits, &self.policy)?;
        let none = |status, reason| Findings::none(self.groups(), status, reason);
        let Hints { samples, starter, .. } = self.hints.clone();
        let hints = Hints { samples, starter, ..hints.clone() };
        let student = self.suite.adapter.load(&sandbox, &contents.files, &hints);
        let mut marked = match student.and_then(|mut it| self.examine(&sandbox, &mut *it)) {
            Err(RunError::NotLoaded(reason)) => none(Status::NotLoaded, reason).into(),
            Err(RunError::OutOfTime) => none(
                Status::NotLoaded,
                "The submission used up its time while it was loading.".to_owned(),
            )
            .into(),
            Err(RunError::NeedsReview(doubt)) => {
                let findings = none(Status::NotLoaded, doubt.reason.clone());
                Findings { doubts: vec![doubt], ..findings }.into()
            }
            other => other?,
        };
        marked.findings.isolation = sandbox.layers();
        Ok(marked)
    }

    fn expected(&self, case: &WrittenCase) -> Option<&Answer> {
        let is_case = |test: &&Test| matches!(&test.origin, Origin::Written { key, .. } if *key == case.key());
        let marked = self.suite.cases.iter().map(|case| &case.test);
        self.suite.course.tests().iter().chain(marked).find(is_case).map(|test| &test.expected)
    }
}
