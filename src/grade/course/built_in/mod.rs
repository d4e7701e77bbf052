//! A course in one of Denota's own languages, whose reference gives the right answers.

mod cases;
mod fixed;
mod stage;
mod syllabus;
#[cfg(test)]
mod tests;
mod variations;

use std::collections::{BTreeMap, BTreeSet};

use cases::CaseReader;
use stage::{Stage, limits_for};
pub(super) use syllabus::Syllabus;

use super::semantics::Semantics;
use super::{
    AssignmentError, Course, KnownMistakes, Oracle, Origin, RunningSolution, Solution, Test, Topic,
    WrittenCase,
};
use crate::check::Vocabulary;
use crate::grade::adapters::Effort;
use crate::grade::answer::Answer;
use crate::lang::{Info, Mistake, Subset};
use crate::limits::Limits;
use crate::source::{SYNTAX, counted};
use crate::tree::Tree;

/// How many random programs replace those that fail because of a submission's faults.
const REPLACEMENTS: usize = 100;

pub struct BuiltIn<'a> {
    syllabus: Syllabus,
    stage: Stage<'a>,
    solution: Solution<'a>,
    limits: Limits,
    topics: Vec<Topic>,
    tests: Vec<Test>,
    /// `None` until random programs are added.
    seed: Option<u64>,
}

/// Which programs a group of a version 1 assignment asks for.
pub struct Selection<'a> {
    pub name: &'a str,
    pub cases: &'a [WrittenCase],
    pub subset: &'a Subset,
    /// The mistakes whose examples are run.
    pub mistakes: &'a [usize],
    /// Whether the teacher listed `mistakes`, so that leaving one out gives a warning.
    pub mistakes_listed: bool,
    pub random: usize,
    pub seed: u64,
}

/// What a language was when version 1 assignments were written. They keep their marks by it.
pub struct Version1 {
    /// How many mistakes a group means when it asks for all.
    pub mistakes: usize,
    /// How many of today's steps each of the assignment's `steps` stands for.
    pub step: u64,
    /// The last tier, if the language has gained more since.
    pub tier: Option<String>,
}

impl Version1 {
    pub fn of(info: &Info) -> Self {
        let syllabus = Syllabus::of(info).unwrap_or_default();
        Version1 {
            mistakes: syllabus.version_1_mistakes.unwrap_or(info.mistakes.len()),
            step: syllabus.version_1_step.unwrap_or(1),
            tier: syllabus.version_1_tier,
        }
    }
}

/// The examples of the known mistakes that keep to a subset, by their mistakes.
pub fn examples_of_mistakes(semantics: &Semantics, subset: &Subset) -> BTreeMap<usize, Tree> {
    let stage = Stage::new(semantics, subset.clone(), &Syllabus::default());
    let all = 0..semantics.language.info().mistakes.len();
    all.filter_map(|mistake| Some((mistake, stage.example_of(mistake)?))).collect()
}

impl<'a> BuiltIn<'a> {
    /// A course with the basic tests and the probes for known mistakes, which are all that
    /// explaining a failure needs.
    pub fn new(
        semantics: &'a Semantics,
        subset: &Subset,
        solution: Solution<'a>,
        limits: Limits,
    ) -> Result<Self, AssignmentError> {
        let syllabus = Syllabus::of(semantics.language.info())?;
        let stage = Stage::new(semantics, subset.clone(), &syllabus);
        let mut tests = fixed::basic_tests(&syllabus, &stage);
        let topics = fixed::topics(&syllabus, &stage, &tests);
        tests.extend(fixed::probes(&syllabus, &stage));
        Ok(BuiltIn { syllabus, stage, solution, limits, topics, tests, seed: None })
    }

    /// Adds the other fixed tests, the teacher's cases, and random programs.
    pub fn with_all_tests(
        mut self,
        cases: &[WrittenCase],
        (seed, random): (u64, usize),
        warnings: &mut Vec<String>,
    ) -> Result<Self, AssignmentError> {
        let further = fixed::further_tests(&self.syllabus, &self.stage, &self.tests);
        self.tests.extend(further);
        self.tests.extend(self.written(cases, warnings)?);
        self.tests.extend(self.stage.random(seed, random));
        self.seed = (random > 0).then_some(seed);
        Ok(self)
    }

    /// The programs of one group of a version 1 assignment.
    pub fn selected(
        &self,
        group: &Selection,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Test>, AssignmentError> {
        let semantics = self.stage.semantics;
        let stage = Stage::new(semantics, group.subset.clone(), &Syllabus::default());
        let mut tests = self.written(group.cases, warnings)?;
        for &mistake in group.mistakes {
            let name = semantics.mistake_name(mistake);
            let test = stage.example_of(mistake).and_then(|program| {
                stage.test(format!("the test for {name}"), program, Origin::Probe(mistake))
            });
            if test.is_none() && group.mistakes_listed {
                warnings.push(format!(
                    "the example of `{name}` is left out: it needs constructs that the group \
                     lacks, or its result is unspecified"
                ));
            }
            tests.extend(test);
        }
        let random = stage.random(group.seed, group.random);
        if random.len() < group.random {
            let found = counted(random.len(), "usable random program");
            warnings.push(format!("the constructs of group `{}` gave only {found}", group.name));
        }
        tests.extend(random);
        Ok(tests)
    }

    fn written(
        &self,
        cases: &[WrittenCase],
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Test>, AssignmentError> {
        let (semantics, adapter) = (self.stage.semantics, self.solution.adapter);
        self.solution.with_process(|solution| {
            let limits = &self.limits;
            let mut reader = CaseReader { semantics, adapter, limits, solution, warnings };
            cases.iter().filter_map(|case| reader.test(case).transpose()).collect()
        })
    }

    /// Whether the reference can read the program. If not, the program extends the language.
    fn knows(&self, program: &Tree) -> bool {
        let info = self.stage.semantics.language.info();
        let constructs = program.constructs();
        !constructs.is_empty()
            && constructs.iter().all(|construct| info.constructs.contains(construct))
    }
}

impl Vocabulary for BuiltIn<'_> {
    fn simplest(&self, sort: &str) -> Vec<Tree> {
        self.stage.semantics.language.simplest(sort)
    }

    fn name_pools(&self) -> &[&[&str]] {
        self.stage.semantics.language.info().name_pools
    }
}

impl Course for BuiltIn<'_> {
    fn topics(&self) -> &[Topic] {
        &self.topics
    }

    fn tests(&self) -> &[Test] {
        &self.tests
    }

    fn constructs(&self, program: &Tree) -> BTreeSet<&'static str> {
        self.stage.semantics.language.constructs(program)
    }

    fn tests_without(&self, constructs: &BTreeSet<&str>) -> Vec<Test> {
        let Some(seed) = self.seed else { return Vec::new() };
        let semantics = self.stage.semantics;
        let known = semantics.language.info().constructs.iter().copied();
        let subset = self.stage.subset.clone().without(known.filter(|it| constructs.contains(it)));
        let mut tests = Stage::new(semantics, subset, &self.syllabus).random(!seed, REPLACEMENTS);
        // A generator cannot do without some constructs, and then uses them anyway.
        tests.retain(|test| self.constructs(&test.program).is_disjoint(constructs));
        tests
    }

    fn with_oracle(&self, work: &mut dyn FnMut(&mut dyn Oracle)) {
        self.solution.with_process(|solution| work(&mut Reference { course: self, solution }));
    }

    fn mistakes(&self) -> Option<&dyn KnownMistakes> {
        Some(self)
    }
}

/// The reference, with the solution for constructs that the reference lacks.
struct Reference<'a, 's> {
    course: &'a BuiltIn<'a>,
    solution: &'a mut RunningSolution<'s>,
}

impl Oracle for Reference<'_, '_> {
    fn expected(&mut self, program: &Tree, effort: Effort) -> Option<Answer> {
        let BuiltIn { stage, limits, .. } = self.course;
        if self.course.knows(program) {
            return stage.expected(program, &limits_for(effort, limits));
        }
        self.solution.run(program, effort).ok().filter(Answer::is_result)
    }
}

impl KnownMistakes for BuiltIn<'_> {
    fn catalogue(&self) -> &'static [Mistake] {
        self.stage.semantics.language.info().mistakes
    }

    fn candidates(&self) -> Vec<usize> {
        self.stage.semantics.mistakes().collect()
    }

    fn answer(&self, program: &Tree, mistakes: &[usize], effort: Effort) -> Option<Answer> {
        let semantics = self.stage.semantics;
        let program =
            semantics.language.parse_text(&program.flat()).ok().filter(|_| self.knows(program))?;
        let outcome = semantics.outcome(&*program, mistakes, &limits_for(effort, &self.limits));
        outcome.error().is_none_or(|error| error.kind != SYNTAX).then(|| outcome.into())
    }

    fn can_run(&self, program: &Tree) -> bool {
        self.knows(program)
    }

    fn is_specified(&self, program: &Tree, mistakes: &[usize], effort: Effort) -> bool {
        let (semantics, limits) = (self.stage.semantics, limits_for(effort, &self.limits));
        semantics.language.parse_text(&program.flat()).is_ok_and(|program| {
            let answer = semantics.answer(&*program, mistakes, &limits);
            semantics.is_specified(&*program, mistakes, &answer, &limits)
        })
    }

    fn stepper_page(&self, program: &Tree, title: &str, mistake: Option<usize>) -> Option<String> {
        let Semantics { language, adopted, .. } = self.stage.semantics;
        let title = format!("{title}.{}", language.info().extensions[0]);
        self.knows(program).then(|| {
            crate::trace::page_for_text(*language, &title, &program.pretty(), *adopted, mistake)
        })
    }
}
