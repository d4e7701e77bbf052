//! The topics of a stage, and its tests that are the same for every seed.

use std::cell::LazyCell;
use std::collections::HashSet;

use rayon::prelude::*;

use super::stage::Stage;
use super::syllabus::{Syllabus, TopicText};
use super::variations::Variations;
use crate::grade::course::{Origin, Test, Topic};
use crate::tree::Tree;

/// How many other constructs use the result of each one.
const PARENTS: usize = 6;

/// How many programs of a fixed seed are searched for simple uses, and how many are taken.
const SUBSTITUTE_POOL: usize = 200;
const SUBSTITUTES: usize = 4;

/// A part with its basic tests.
type Uses<'t> = (&'t String, &'t [Test]);

/// The basic tests of every part, in the order of the topics.
pub fn basic_tests(syllabus: &Syllabus, stage: &Stage) -> Vec<Test> {
    let topics = syllabus.topics.iter();
    let parts = topics.flat_map(|it| constructs(it, stage).chain([(&it.name, &it.basic)]));
    let written = parts.filter(|(part, _)| stage.subset.allows(part)).map(|(part, texts)| {
        let (name, origin) = (format!("a simple use of {part}"), Origin::Basic(part.clone()));
        let tests = texts.iter().filter_map(|text| test(stage, &name, text, origin.clone()));
        (part, tests.collect::<Vec<_>>())
    });
    let written: Vec<_> = written.collect();
    let random = LazyCell::new(|| stage.random(0, SUBSTITUTE_POOL));
    let language = stage.semantics.language;
    // The written uses of a construct may all need another that the course leaves out.
    let substitutes = |construct: &String| {
        let pool = written.iter().flat_map(|(_, tests)| tests).chain(random.iter());
        let is_use = |it: &&Test| {
            it.expected.is_output() && language.constructs(&it.program).contains(&**construct)
        };
        let mut uses: Vec<&Test> = pool.filter(is_use).collect();
        uses.sort_by_key(|test| test.program.nodes());
        let origin = Origin::Basic(construct.clone());
        Vec::from_iter(
            uses.into_iter()
                .take(SUBSTITUTES)
                .map(|it| Test { origin: origin.clone(), ..it.clone() }),
        )
    };
    let lacks_uses =
        |part: &String, tests: &[Test]| tests.is_empty() && language.info().construct(part).is_ok();
    let all =
        written.iter().map(
            |(part, tests)| if lacks_uses(part, tests) { substitutes(part) } else { tests.clone() },
        );
    all.flatten().collect()
}

/// The topics for which there are basic tests, with the constructs for which there are.
pub fn topics(syllabus: &Syllabus, stage: &Stage, basic: &[Test]) -> Vec<Topic> {
    let is_tested =
        |part: &String| basic.iter().any(|test| test.origin == Origin::Basic(part.clone()));
    let info = stage.semantics.language.info();
    let topic = |text: &TopicText| {
        let constructs: Vec<_> =
            constructs(text, stage).map(|it| it.0).filter(|it| is_tested(it)).cloned().collect();
        let mistakes = text.mistakes.iter();
        let mistakes = mistakes.filter_map(|(name, cost)| Some((info.mistake(name).ok()?, *cost)));
        (!constructs.is_empty() || is_tested(&text.name)).then(|| Topic {
            name: text.name.clone(),
            weight: text.weight,
            constructs,
            mistakes: mistakes.collect(),
        })
    };
    syllabus.topics.iter().filter_map(topic).collect()
}

/// The example of each known mistake, and the programs that tell it from similar ones.
pub fn probes(syllabus: &Syllabus, stage: &Stage) -> Vec<Test> {
    let catalogue = stage.semantics.language.info().mistakes;
    let probes = stage.semantics.mistakes().flat_map(|mistake| {
        let known = &catalogue[mistake];
        let more = syllabus.probes.get(known.name).into_iter().flatten().map(String::as_str);
        let name = format!("a test for {}", known.name);
        let texts = [known.example].into_iter().chain(more);
        texts.filter_map(move |text| test(stage, &name, text, Origin::Probe(mistake)))
    });
    probes.collect()
}

/// Each construct with each class of operand and in each frame, and the topics' harder programs.
pub fn further_tests(syllabus: &Syllabus, stage: &Stage, basic: &[Test]) -> Vec<Test> {
    let variations = Variations::new(syllabus, stage);
    let mut seen: HashSet<String> = basic.iter().map(|test| test.program.flat()).collect();
    let mut varied = Vec::new();
    let uses: Vec<Uses> = (basic.chunk_by(|first, second| first.origin == second.origin))
        .filter_map(|tests| match &tests[0].origin {
            Origin::Basic(part) => Some((part, tests)),
            _ => None,
        })
        .collect();
    for &(construct, uses) in &uses {
        // Two uses, since a test or a conditional takes one of two ways.
        let all = uses.iter().take(2).flat_map(|test| variations.of(construct, &test.program));
        let new = all.filter(|it| stage.has(&it.program) && seen.insert(it.program.flat()));
        varied.extend(new.map(|variation| (construct, variation)));
    }
    let varied = varied.into_par_iter().filter_map(|(construct, variation)| {
        let name = format!("{construct} {}", variation.situation);
        let origin =
            Origin::Varied { construct: construct.clone(), situation: variation.situation };
        let test = stage.test(name, variation.program, origin)?;
        (test.expected.is_output() || !variation.needs_value).then_some(test)
    });
    let mut tests: Vec<Test> = varied.collect();
    let nested =
        (0..uses.len()).into_par_iter().flat_map(|it| nested(&uses, it, &variations, stage));
    tests
        .extend(nested.collect::<Vec<_>>().into_iter().filter(|it| seen.insert(it.program.flat())));
    for topic in &syllabus.topics {
        let name = format!("a test of {}", topic.name);
        tests.extend(topic.tests.iter().filter_map(|text| test(stage, &name, text, Origin::Fixed)));
    }
    tests
}

/// Correct programs in which other constructs use the result of the construct of this index.
fn nested(all: &[Uses], index: usize, variations: &Variations, stage: &Stage) -> Vec<Test> {
    let (construct, uses) = all[index];
    let operand = variations.whole_expression(&uses[0].program);
    let is_root =
        |tree: &&Tree| tree.nodes() > 1 && tree.form().is_some_and(|it| it.construct == construct);
    let Some(operand) = operand.filter(is_root) else { return Vec::new() };
    let situation = "when another construct uses its result";
    let origin = Origin::Varied { construct: construct.clone(), situation: situation.to_owned() };
    // Each construct starts with its neighbours, so that together they make many different pairs.
    let parents = all.iter().cycle().skip(index).take(all.len());
    let tests = parents.filter_map(|(parent, uses)| {
        let programs = variations.around(parent, &uses[0].program, operand).into_iter();
        let mut tests = programs
            .filter_map(|it| stage.test(format!("{construct} {situation}"), it, origin.clone()));
        tests.find(|test| test.expected.is_output())
    });
    tests.take(PARENTS).collect()
}

/// A topic's constructs with their simplest uses, in the order in which the language lists them.
fn constructs<'t>(
    topic: &'t TopicText,
    stage: &Stage,
) -> impl Iterator<Item = (&'t String, &'t Vec<String>)> + use<'t> {
    let all = stage.semantics.language.info().constructs.iter();
    all.filter_map(|construct| topic.constructs.get_key_value(*construct))
}

fn test(stage: &Stage, name: &str, text: &str, origin: Origin) -> Option<Test> {
    let program = stage.tree(text).filter(|program| stage.has(program))?;
    stage.test(name.to_owned(), program, origin)
}
