//! A stored suite and its solution, as the [`Course`] that marking sees.

use std::collections::HashMap;
use std::sync::Mutex;

use super::reference::Reference;
use super::specified::Specified;
use super::suite::{Source, StoredTest, StoredTopic};
use super::{OwnLanguage, shapes, terms};
use crate::check::Vocabulary;
use crate::grade::adapters::Effort;
use crate::grade::adapters::grammar::{Field, spelled};
use crate::grade::answer::Answer;
use crate::grade::course::{
    AssignmentError, Course, KnownMistakes, Oracle, Origin, RunningSolution, Solution, Test, Topic,
    WrittenCase,
};
use crate::tree::Tree;

pub struct OwnCourse<'a> {
    language: &'a OwnLanguage,
    solution: Solution<'a>,
    reference: Option<Reference>,
    main_sorts: Vec<&'static str>,
    name_pools: Vec<&'static [&'static str]>,
    topics: Vec<Topic>,
    tests: Vec<Test>,
    /// The oracle's answers so far. Students who share a fault shrink it through the same programs.
    answers: Mutex<HashMap<String, Option<Answer>>>,
}

impl<'a> OwnCourse<'a> {
    pub fn new(
        language: &'a OwnLanguage,
        solution: Solution<'a>,
        cases: &[WrittenCase],
    ) -> Result<Self, AssignmentError> {
        let suite = &language.suite;
        let mut course = OwnCourse {
            language,
            solution,
            reference: suite.likeness.as_ref().and_then(Reference::of),
            main_sorts: shapes::main_sorts(language.syntax),
            name_pools: name_pools(language),
            topics: Vec::new(),
            tests: Vec::new(),
            answers: Mutex::default(),
        };
        course.topics = suite.topics.iter().map(|topic| course.topic(topic)).collect();
        let tests = suite.tests.iter().enumerate().map(|(index, test)| course.test(index, test));
        let damaged = || {
            AssignmentError(
                "the stored tests are damaged; remove tests.json, and Denota will make them again"
                    .to_owned(),
            )
        };
        let mut tests: Vec<Test> = tests.collect::<Option<_>>().ok_or_else(damaged)?;
        let known = tests.iter().map(|test| (key(&test.program), Some(test.expected.clone())));
        course.answers = Mutex::new(known.collect());
        let written = course.solution.with_process(|solution| {
            cases.iter().map(|case| course.written(case, solution)).collect::<Result<Vec<_>, _>>()
        })?;
        let fixed = tests.iter().take_while(|test| test.origin != Origin::Random).count();
        tests.splice(fixed..fixed, written);
        Ok(OwnCourse { tests, ..course })
    }

    fn mistake(&self, name: &str) -> Option<usize> {
        self.reference.as_ref()?.semantics.language.info().mistake(name).ok()
    }

    fn topic(&self, StoredTopic { name, weight, is_idea, mistakes }: &StoredTopic) -> Topic {
        let mistakes =
            mistakes.iter().filter_map(|(name, cost)| Some((self.mistake(name)?, *cost)));
        let constructs = if *is_idea { Vec::new() } else { vec![name.clone()] };
        Topic { name: name.clone(), weight: *weight, constructs, mistakes: mistakes.collect() }
    }

    fn test(&self, index: usize, test: &StoredTest) -> Option<Test> {
        let (name, origin) = match test.source.clone() {
            Source::Basic(subject) => {
                (format!("a simplest use of {subject}"), Origin::Basic(subject))
            }
            Source::Varied { construct, situation } => {
                (format!("{construct} {situation}"), Origin::Varied { construct, situation })
            }
            Source::Probe(name) => (
                format!("the test for {name}"),
                self.mistake(&name).map_or(Origin::Fixed, Origin::Probe),
            ),
            Source::Example => ("one of the course's examples".to_owned(), Origin::Fixed),
            Source::Fixed => (format!("test {}", index + 1), Origin::Fixed),
            Source::Random => (format!("random program {}", index + 1), Origin::Random),
        };
        let program = terms::decoded(self.language.syntax, &test.program)?;
        Some(Test {
            name,
            program,
            expected: test.expected(),
            effort: Effort::Short,
            origin,
            hidden: false,
        })
    }

    fn specified(&self) -> Specified<'_> {
        Specified {
            syntax: self.language.syntax,
            main_sorts: &self.main_sorts,
            accidents: &self.language.suite.accidents,
        }
    }

    /// The teacher has chosen a case, so its answer counts even where it rests on an accident.
    fn written(
        &self,
        case: &WrittenCase,
        solution: &mut RunningSolution,
    ) -> Result<Test, AssignmentError> {
        let OwnLanguage { host, syntax, suite } = self.language;
        let wrong = |what: &str| AssignmentError(format!("case `{}` {what}", case.name));
        let mut programs = host.terms(syntax, &suite.findings, &case.text);
        programs.retain(|term| syntax.entry(term).is_some());
        let Ok([program]) = <[Tree; 1]>::try_from(programs) else {
            return Err(wrong("must hold exactly one program of the solution's language"));
        };
        if let (None, Some(expected)) = (self.solution.files, &case.expect) {
            return Ok(case.test(program, expected.clone()));
        }
        let answer = solution
            .run(&program, Effort::Any)
            .map_err(|cause| wrong(&format!("cannot be run: {cause}")))?;
        let shown = answer.to_string();
        let expected = self.specified().compared(&program, answer);
        let expected = expected.ok_or_else(|| {
            wrong(&format!("has no answer that can be compared; the solution gives {shown}"))
        })?;
        case.check_expectation(&expected, "the solution")?;
        Ok(case.test(program, expected))
    }
}

fn key(program: &Tree) -> String {
    format!("{} {}", terms::sort(program), program.flat())
}

/// The names in each of the grammar's spellings. They last as long as its forms do.
fn name_pools(language: &OwnLanguage) -> Vec<&'static [&'static str]> {
    let fields =
        language.syntax.grammar.productions.iter().flat_map(|production| &production.fields);
    let spellings: std::collections::BTreeSet<&String> = fields
        .filter_map(|field| {
            if let Field::Word { spelling } = field.innermost() { Some(spelling) } else { None }
        })
        .collect();
    let pool = |spelling: &String| {
        let names = language.suite.names.iter().map(|name| &*spelled(spelling, name).leak());
        &*names.collect::<Vec<_>>().leak()
    };
    spellings.into_iter().map(pool).collect()
}

impl Vocabulary for OwnCourse<'_> {
    fn simplest(&self, sort: &str) -> Vec<Tree> {
        let stored = self.language.suite.simplest.get(sort).into_iter().flatten();
        stored.filter_map(|term| terms::decoded(self.language.syntax, term)).collect()
    }

    fn name_pools(&self) -> &[&[&str]] {
        &self.name_pools
    }
}

impl Course for OwnCourse<'_> {
    fn topics(&self) -> &[Topic] {
        &self.topics
    }

    fn tests(&self) -> &[Test] {
        &self.tests
    }

    fn with_oracle(&self, work: &mut dyn FnMut(&mut dyn Oracle)) {
        self.solution.with_process(|solution| work(&mut Teacher { course: self, solution }));
    }

    fn mistakes(&self) -> Option<&dyn KnownMistakes> {
        self.reference.as_ref().map(|reference| reference as _)
    }
}

/// The solution as an oracle. In a handout there is none, and only the stored answers are known.
struct Teacher<'a, 's> {
    course: &'a OwnCourse<'a>,
    solution: &'a mut RunningSolution<'s>,
}

impl Oracle for Teacher<'_, '_> {
    fn expected(&mut self, program: &Tree, _: Effort) -> Option<Answer> {
        let (course, key) = (self.course, key(program));
        if !terms::is_program(course.language.syntax, program) {
            return None;
        }
        if let Some(known) = course.answers.lock().ok()?.get(&key) {
            return known.clone();
        }
        let mut is_lost = false;
        let mut run = |program: &Tree| {
            self.solution.run(program, Effort::Short).unwrap_or_else(|cause| {
                is_lost = true;
                Answer::Stopped(cause.to_string())
            })
        };
        let is_allowed =
            |answer: &Answer| course.reference.as_ref().is_none_or(|it| it.allows(program, answer));
        let answer = course.specified().answer(program, &mut run).filter(is_allowed);
        if !is_lost {
            course.answers.lock().ok()?.insert(key, answer.clone());
        }
        answer
    }
}
