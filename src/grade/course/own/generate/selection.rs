//! From drafts to tests and topics.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;

use crate::grade::answer::Answer;
use crate::grade::course::own::study::{Draft, Study};
use crate::grade::course::own::suite::Source;
use crate::tree::Tree;

const MOST_BASIC_TESTS: usize = 5;
const MOST_CANDIDATES: usize = 40;

pub struct Selection {
    /// In the order in which they are run.
    pub tests: Vec<(Tree, Answer, Source)>,
    /// The constructs and ideas that have basic tests, each after those that its tests need.
    pub subjects: Vec<String>,
    /// The constructs that no program brought to a value.
    pub untested: Vec<String>,
}

pub fn select(study: &mut Study) -> Selection {
    let drafts = study.drafts.take();
    let all: IndexSet<&str> = (0..study.syntax.grammar.productions.len())
        .map(|index| study.syntax.form(index).construct)
        .filter(|name| !name.is_empty() && !study.accidents.unused.contains(*name))
        .collect();
    // A basic test may use a construct that turns out to have no basic test of its own.
    let mut basic = basic_tests(study, &drafts);
    while let Some(lost) =
        all.iter().find(|it| !basic.contains_key(**it) && !study.accidents.unused.contains(**it))
    {
        study.accidents.unused.insert((*lost).to_owned());
        basic = basic_tests(study, &drafts);
    }
    let untested =
        all.iter().filter(|it| !basic.contains_key(**it)).map(|it| (*it).to_owned()).collect();
    let subjects = in_order_of_need(&all, &basic);
    let mut tests = Vec::new();
    for subject in &subjects {
        let own = basic.remove(subject).into_iter().flatten();
        tests
            .extend(own.map(|(program, answer)| (program, answer, Source::Basic(subject.clone()))));
    }
    let mut seen: BTreeSet<String> = tests.iter().map(|(program, ..)| program.flat()).collect();
    let mut others: Vec<Draft> = drafts.into_iter().map(demoted).collect();
    others.sort_by_cached_key(|draft| match &draft.source {
        Source::Probe(_) => (0, 0),
        Source::Varied { construct, .. } => {
            (1, subjects.iter().position(|it| it == construct).unwrap_or(0))
        }
        Source::Basic(_) | Source::Fixed | Source::Example => (2, draft.program.nodes()),
        Source::Random => (3, 0),
    });
    for Draft { program, source } in others {
        if let Some(answer) =
            seen.insert(program.flat()).then(|| study.expected(&program)).flatten()
        {
            tests.push((program, answer, source));
        }
    }
    Selection { tests, subjects, untested }
}

/// A draft that was not chosen as a basic test is still a test.
fn demoted(draft: Draft) -> Draft {
    match draft.source {
        Source::Basic(_) => Draft { source: Source::Fixed, ..draft },
        _ => draft,
    }
}

/// The smallest drafts of each subject, with as many different sets of other constructs as there
/// are.
fn basic_tests(study: &Study, drafts: &[Draft]) -> BTreeMap<String, Vec<(Tree, Answer)>> {
    let mut candidates: BTreeMap<&String, Vec<&Tree>> = BTreeMap::new();
    for Draft { program, source } in drafts {
        if let Source::Basic(subject) = source {
            let known = candidates.entry(subject).or_default();
            if !known.contains(&program) {
                known.push(program);
            }
        }
    }
    let mut basic = BTreeMap::new();
    for (subject, mut programs) in candidates {
        programs.sort_by_cached_key(|program| program.nodes());
        programs.truncate(MOST_CANDIDATES);
        // A program that would give the same answer without the construct is only a last resort.
        let telling: Vec<&Tree> =
            programs.iter().copied().filter(|it| study.shows(it, subject)).collect();
        if telling.iter().any(|it| study.expected(it).is_some()) {
            let is_bare =
                |it: &&Tree| it.nodes() <= 2 && study.accidents.functions.contains(subject);
            programs = programs.iter().copied().filter(is_bare).chain(telling).collect();
        }
        let smallest = programs[0].nodes();
        let mut counts: BTreeMap<BTreeSet<&str>, usize> = BTreeMap::new();
        let mut ranked = Vec::new();
        for program in programs.into_iter().filter(|it| it.nodes() <= 2 * smallest + 8) {
            let Some(answer) = study.expected(program).filter(Answer::is_output) else { continue };
            let count = counts.entry(program.constructs()).or_default();
            *count += 1;
            ranked.push((program.nodes() + *count, program.clone(), answer));
        }
        ranked.sort_by_key(|(rank, ..)| *rank);
        let chosen =
            ranked.into_iter().take(MOST_BASIC_TESTS).map(|(_, program, answer)| (program, answer));
        let chosen: Vec<_> = chosen.collect();
        if !chosen.is_empty() {
            basic.insert(subject.clone(), chosen);
        }
    }
    basic
}

/// Next comes the subject that has a basic test with the fewest constructs that are still to come.
fn in_order_of_need(
    constructs: &IndexSet<&str>,
    basic: &BTreeMap<String, Vec<(Tree, Answer)>>,
) -> Vec<String> {
    let mut waiting: Vec<&str> =
        constructs.iter().copied().filter(|it| basic.contains_key(*it)).collect();
    let mut ordered = Vec::new();
    let needs = |subject: &str, waiting: &[&str]| {
        let of_test = |(program, _): &(Tree, Answer)| {
            let others = program
                .constructs()
                .into_iter()
                .filter(|it| *it != subject && waiting.contains(it));
            others.count()
        };
        basic[subject].iter().map(of_test).min()
    };
    while let Some(next) = (0..waiting.len()).min_by_key(|&index| needs(waiting[index], &waiting)) {
        ordered.push(waiting.remove(next).to_owned());
    }
    ordered.extend(basic.keys().filter(|idea| !constructs.contains(idea.as_str())).cloned());
    ordered
}
