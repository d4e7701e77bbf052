//! Finding the built-in language, if any, whose constructs a solution implements.
//!
//! Nothing is matched by name here. A construct counts as the built-in language's if the reference
//! can read its simplest uses, and gives the solution's answers to them.

use std::collections::{BTreeMap, BTreeSet};

use super::generate::{Example, Selection};
use super::reference::{Reference, agree};
use super::study::Study;
use super::suite::{Likeness, Source, StoredTopic};
use super::terms;
use crate::grade::adapters::value;
use crate::grade::answer::Answer;
use crate::grade::course::built_in::Syllabus;
use crate::lang::{self, Language, Rng, Subset};
use crate::tree::Tree;

const FEWEST_CONSTRUCTS: usize = 5;
const GENERATED_PROGRAMS: u64 = 60;
const MOST_PROBES: usize = 3;
const MOST_CHANGED: usize = 12;
/// The part of a topic's weight that a mistake costs if the language's topics do not say.
const USUAL_COST: f64 = 0.5;

/// The language that runs most of the basic drafts, and of its own examples, as the solution does.
pub fn nearest(
    study: &Study,
    read: &dyn Fn(&str) -> Option<Tree>,
) -> Option<&'static dyn Language> {
    let drafts = study.drafts.borrow();
    let basic = || drafts.iter().filter(|draft| matches!(draft.source, Source::Basic(_)));
    let merit = |language: &'static dyn Language| {
        let reference = Reference::new(language);
        let is_confirmed = |program: &&Tree| {
            let answer = study.runner.run(program);
            answer.is_output() && reference.confirms(program, &answer) == Some(true)
        };
        let confirmed: Vec<&Tree> =
            basic().map(|draft| &draft.program).filter(is_confirmed).collect();
        let constructs: BTreeSet<&str> = confirmed.iter().flat_map(|it| it.constructs()).collect();
        let examples =
            language.info().mistakes.iter().filter(|_| constructs.len() >= FEWEST_CONSTRUCTS);
        let examples: Vec<Tree> = examples
            .filter_map(|it| study.in_program(&read(it.example)?))
            .map(|it| it.tree)
            .collect();
        let score = confirmed.len() + examples.iter().filter(is_confirmed).count();
        (constructs.len() >= FEWEST_CONSTRUCTS).then_some((score, language))
    };
    let candidates: Vec<_> = lang::all().filter_map(merit).collect();
    candidates.into_iter().rev().max_by_key(|(score, _)| *score).map(|(_, language)| language)
}

/// The language's own tests, as far as they can be written in the course's syntax.
pub fn examples(language: &dyn Language, read: &dyn Fn(&str) -> Option<Tree>) -> Vec<Example> {
    let info = language.info();
    let syllabus = Syllabus::of(info).unwrap_or_default();
    let mut texts: Vec<(String, Source)> = Vec::new();
    for mistake in info.mistakes {
        let probes = syllabus.probes.get(mistake.name).into_iter().flatten().map(String::as_str);
        let probes = std::iter::once(mistake.example).chain(probes);
        texts.extend(probes.map(|text| (text.to_owned(), Source::Probe(mistake.name.to_owned()))));
    }
    for topic in &syllabus.topics {
        texts.extend(
            topic.basic.iter().map(|text| (text.clone(), Source::Basic(topic.name.clone()))),
        );
        let others = topic.constructs.values().flatten().chain(&topic.tests);
        texts.extend(others.map(|text| (text.clone(), Source::Fixed)));
    }
    let generated = |index| language.generate(&mut Rng::new(0, index), &Subset::default()).flat();
    texts.extend((0..GENERATED_PROGRAMS).map(|index| (generated(index), Source::Fixed)));
    texts
        .into_iter()
        .filter_map(|(text, source)| Some(Example { term: read(&text)?, source }))
        .collect()
}

/// Compares the tests with the language, gives each known mistake its probes, and drops the tests
/// on which the solution and the language disagree for no known reason.
pub fn compare(
    language: &'static dyn Language,
    selection: &mut Selection,
    adopted: &[String],
    unspecified: &[String],
) -> Option<Likeness> {
    let mut reference = Reference::new(language);
    let mut verdicts: BTreeMap<&String, Vec<bool>> = BTreeMap::new();
    for (program, answer, source) in &selection.tests {
        if let Source::Basic(subject) = source {
            verdicts.entry(subject).or_default().extend(reference.confirms(program, answer));
        }
    }
    let is_right = |all: &[bool]| 2 * all.iter().filter(|it| **it).count() > all.len();
    let right = verdicts.into_iter().filter(|(_, all)| is_right(all));
    let constructs: BTreeSet<String> = right.map(|(subject, _)| subject.clone()).collect();
    reference.constructs = Some(constructs.clone());
    let shown = mistakes_of_the_solution(&mut reference, selection);
    let undecided = shown.keys().filter(|name| !adopted.contains(name));
    let unspecified = unspecified.iter().chain(undecided).cloned().collect();
    let language = language.info().name.to_owned();
    let likeness = Likeness { language, constructs, shown, unspecified };
    let reference = Reference::of(&likeness)?;
    let is_kept = |(program, answer, source): &(Tree, Answer, Source)| {
        matches!(source, Source::Basic(_) | Source::Example) || reference.allows(program, answer)
    };
    selection.tests.retain(is_kept);
    choose_probes(&reference, selection);
    Some(likeness)
}

/// Adopts each mistake that explains some disagreements and makes no new one.
fn mistakes_of_the_solution(
    reference: &mut Reference,
    selection: &Selection,
) -> BTreeMap<String, String> {
    let fixed = selection.tests.iter().filter(|(.., source)| *source != Source::Random);
    let tests: Vec<_> =
        fixed.filter_map(|(tree, answer, _)| Some((tree, reference.read(tree)?, answer))).collect();
    let mut shown = BTreeMap::new();
    let fits = |reference: &Reference, index: usize, mistakes: &[usize]| {
        let (_, program, answer) = &tests[index];
        reference.run(&**program, mistakes).is_some_and(|it| agree(&it, answer))
    };
    let (mut agreed, mut disputed): (Vec<usize>, Vec<usize>) =
        (0..tests.len()).partition(|&it| fits(reference, it, &[]));
    for (mistake, about) in reference.semantics.language.info().mistakes.iter().enumerate() {
        let (explained, rest): (Vec<usize>, Vec<usize>) =
            disputed.iter().partition(|&&it| fits(reference, it, &[mistake]));
        let smallest = explained.iter().map(|&it| tests[it].0).min_by_key(|tree| terms::size(tree));
        if let Some(program) =
            smallest.filter(|_| agreed.iter().all(|&it| fits(reference, it, &[mistake])))
        {
            shown.insert(about.name.to_owned(), program.flat());
            reference.semantics.adopted = reference.semantics.adopted.with(mistake);
            agreed.extend(explained);
            disputed = rest;
        }
    }
    shown
}

/// A mistake whose own probes cannot be written in the course's syntax gets the smallest tests
/// whose answers it changes.
fn choose_probes(reference: &Reference, selection: &mut Selection) {
    let mut order: Vec<usize> = (0..selection.tests.len()).collect();
    order.retain(|&index| !matches!(selection.tests[index].2, Source::Random | Source::Example));
    order.retain(|&index| {
        !selection.tests[index].1.output().iter().any(|line| value::is_opaque(line))
    });
    order.sort_by_cached_key(|&index| {
        (!selection.tests[index].1.is_output(), selection.tests[index].0.nodes())
    });
    let read = |index: usize| {
        let program = reference.read(&selection.tests[index].0)?;
        Some((index, reference.run(&*program, &[])?, program))
    };
    let programs: Vec<_> = order.into_iter().filter_map(read).collect();
    let mut probes = Vec::new();
    for mistake in reference.semantics.mistakes() {
        let source = Source::Probe(reference.semantics.mistake_name(mistake).to_owned());
        let changes = |(_, right, program): &&(usize, Answer, Box<dyn lang::Program>)| {
            reference.run(&**program, &[mistake]).is_some_and(|wrong| wrong != *right)
        };
        let own = programs.iter().filter(|(index, ..)| selection.tests[*index].2 == source);
        let mut chosen: Vec<_> = own.filter(changes).collect();
        if chosen.is_empty() {
            // A submission may make the mistake in one construct only, so all use the same few.
            let tree = |index: usize| &selection.tests[index].0;
            let mut changed = programs.iter().filter(changes).peekable();
            let allowed =
                changed.peek().map(|(index, ..)| tree(*index).constructs()).unwrap_or_default();
            let mut seen = BTreeSet::new();
            let mut is_alike = |index: usize| {
                tree(index).constructs().is_subset(&allowed) && seen.insert(tree(index).flat())
            };

            chosen = changed
                .take(MOST_CHANGED)
                .filter(|(index, ..)| is_alike(*index))
                .take(MOST_PROBES)
                .collect();
        }
        let test = |index: usize| {
            (selection.tests[index].0.clone(), selection.tests[index].1.clone(), source.clone())
        };
        probes.extend(chosen.into_iter().map(|(index, ..)| test(*index)));
    }
    for (.., source) in selection.tests.iter_mut().filter(|(.., it)| matches!(it, Source::Probe(_)))
    {
        *source = Source::Fixed;
    }
    let basic =
        selection.tests.iter().take_while(|(.., it)| matches!(it, Source::Basic(_))).count();
    selection.tests.splice(basic..basic, probes);
}

/// Charges each mistake to the idea that the language charges it to, or else to the construct of
/// its probes that is nearest to the language's own choice.
pub fn charge_mistakes(language: &dyn Language, selection: &Selection, topics: &mut [StoredTopic]) {
    let syllabus = Syllabus::of(language.info()).unwrap_or_default();
    let in_built_in = |program: &Tree| {
        let tree =
            language.parse_text(&program.flat()).ok()?.tree(language.info().notations[0]).ok()?;
        Some(tree.constructs())
    };
    for mistake in language.info().mistakes {
        let is_probe =
            |source: &Source| matches!(source, Source::Probe(name) if name == mistake.name);
        let mut probes = selection.tests.iter().filter(|(.., source)| is_probe(source));
        let Some(first) = probes.next().map(|(program, ..)| program.constructs()) else { continue };
        let common = probes.fold(first.clone(), |common, (it, ..)| &common & &it.constructs());
        let home = syllabus.topics.iter().find(|topic| topic.mistakes.contains_key(mistake.name));
        // The simplest use of a construct has a construct of the mistake's topic in the language.
        let is_at_home = |name: &str| {
            let basic = selection
                .tests
                .iter()
                .filter(|(.., it)| matches!(it, Source::Basic(of) if of == name));
            let mut translated = basic.filter_map(|(program, ..)| in_built_in(program));
            home.is_some_and(|home| {
                translated.all(|it| it.iter().any(|it| home.constructs.contains_key(*it)))
            })
        };
        let merit = |topic: &&mut StoredTopic| {
            let name = topic.name.as_str();
            let is_idea = topic.is_idea && home.is_some_and(|home| home.name == name);
            (
                is_idea,
                first.contains(name) && is_at_home(name),
                common.contains(name),
                first.contains(name),
            )
        };
        if let Some(topic) = topics.iter_mut().max_by_key(merit) {
            let cost = home.map_or(USUAL_COST, |home| home.mistakes[mistake.name]);
            topic.mistakes.push((mistake.name.to_owned(), cost));
        }
    }
}
