//! Making the stored suite from a solution.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use indicatif::{ProgressBar, ProgressStyle};
use sha2::{Digest, Sha256};

use super::generate::{self, Example, Selection};
use super::runner::Runner;
use super::shapes::Shapes;
use super::study::Study;
use super::suite::{self, Source, StoredTest, StoredTopic, Suite};
use super::terms::{self, Template};
use super::{likeness, quota_for_the_solution, reserved};
use crate::check::Vocabulary;
use crate::grade::adapters::grammar::Syntax;
use crate::grade::adapters::host::{Findings, Host};
use crate::grade::adapters::{Effort, Hints};
use crate::grade::answer::Answer;
use crate::grade::sandbox::{Policy, Quota, RunError, Sandbox};
use crate::grade::submissions::sources::has_extension;
use crate::grade::submissions::{Contents, SubmittedFile};
use crate::lang::position_of;
use crate::source::decode;
use crate::tree::Tree;

/// Courses often begin with `x`, `i` or `a` bound, and not all submissions agree on which.
const NAMES: [&str; 12] = ["n", "m", "k", "p", "q", "t", "u", "w", "j", "h", "r", "s"];
/// About how long one search takes. It counts programs, so that it ends alike on every machine.
const SEARCH_SECONDS: usize = 6;
const HOLE: &str = "{hole}";
/// Stands for the hole of a frame while the frame is read.
const HOLE_NUMBER: u8 = 251;
/// The part of the constructs' weight that is added for each idea.
const IDEA_SHARE: f64 = 0.15;

/// Everything that a suite is made from.
pub struct Recipe<'a> {
    pub host: &'a dyn Host,
    pub settings: &'a toml::Table,
    pub solution: &'a Contents,
    pub examples: &'a [SubmittedFile],
    pub frames: &'a [String],
    pub without: &'a [String],
    pub adopted: &'a [String],
    pub unspecified: &'a [String],
    /// Whether to look for a built-in language behind the solution.
    pub known_mistakes: bool,
    pub seed: u64,
    pub random: usize,
    pub limits: &'a Quota,
}

impl Recipe<'_> {
    pub fn digest(&self) -> String {
        let Recipe {
            host,
            settings,
            solution,
            examples,
            frames,
            without,
            adopted,
            unspecified,
            known_mistakes,
            seed,
            random,
            limits: _,
        } = self;
        let files = (solution.digest(), examples);
        let keys = (
            host.name(),
            settings.to_string(),
            frames,
            without,
            adopted,
            unspecified,
            known_mistakes,
            seed,
            random,
        );
        format!("{:x}", Sha256::digest(format!("{:?}", (env!("CARGO_PKG_VERSION"), files, keys))))
    }

    pub fn findings(&self) -> Result<Findings, String> {
        let sandbox =
            Sandbox::new(self.solution, self.limits, &Policy::default()).map_err(unusable)?;
        self.host
            .study(&sandbox, &self.solution.files, self.examples, self.settings)
            .map_err(unusable)
    }

    pub fn suite(&self) -> Result<Suite, String> {
        let style = ProgressStyle::with_template("making the tests: {pos} programs tried");
        let bar = ProgressBar::no_length()
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
        bar.tick();
        let suite = self.findings().and_then(|findings| self.suite_for(findings, &bar));
        bar.finish_and_clear();
        suite
    }

    fn suite_for(&self, findings: Findings, progress: &ProgressBar) -> Result<Suite, String> {
        let syntax = Syntax::new(findings.grammar.clone())?;
        let mut support = self.solution.files.clone();
        support.retain(|file| findings.support.contains(&file.path));
        let encoded =
            support.iter().map(|file| (file.path.clone(), STANDARD.encode(&file.bytes))).collect();
        let adapter = self.host.adapter(syntax, &findings, self.settings, support)?;
        let policy = Policy { readable: adapter.readable().into(), ..Policy::default() };
        let sandbox = Sandbox::new(self.solution, &quota_for_the_solution(self.limits), &policy)
            .map_err(unusable)?;
        let hints = Hints { file: Some(findings.file.clone()), ..Hints::default() };
        let solution = adapter.load(&sandbox, &self.solution.files, &hints).map_err(unusable)?;
        let solution = RefCell::new(solution);
        let run = |program: &Tree| {
            progress.inc(1);
            solution.borrow_mut().run(program, Effort::Short)
        };
        let runner = Runner::new(&run);
        let without = self.left_out(syntax)?;
        let all_names = NAMES.map(String::from);
        let shapes = Shapes::new(syntax, &all_names, &without);
        let reserved = self.reserved_words();
        let predefined = Study::new(&shapes, &runner, &all_names, &reserved).predefined_names();
        let names: Vec<String> =
            all_names.into_iter().filter(|name| !predefined.contains(name)).collect();
        let shapes = Shapes::new(syntax, &names, &without);
        let mut study = Study::new(&shapes, &runner, &names, &reserved);
        study.accidents.unused = without;
        study.search_runs = self.host.programs_a_second() * SEARCH_SECONDS;
        let mut examples = self.terms_of(self.examples, syntax, &findings, &Source::Example);
        study.explore(&Vec::from_iter(examples.iter().map(|it| it.term.clone())));
        generate::draft_systematic(&mut study);
        let read = |text: &str| whole_term(self.host, syntax, &findings, text);
        let language = likeness::nearest(&study, &read).filter(|_| self.known_mistakes);
        let mut borrowed = self.terms_of(&self.solution.files, syntax, &findings, &Source::Example);
        borrowed
            .extend(language.into_iter().flat_map(|language| likeness::examples(language, &read)));
        examples.extend(study.without_predefined_names(borrowed));
        let frames = self
            .frames
            .iter()
            .map(|text| frame(&study, text, &read))
            .collect::<Result<Vec<_>, _>>()?;
        generate::draft_further(&mut study, &examples, &frames, (self.seed, self.random));
        let mut selection = generate::select(&mut study);
        runner.finish().map_err(unusable)?;
        if selection.subjects.is_empty() {
            return Err(nothing_works(&study));
        }
        let likeness = language
            .and_then(|it| likeness::compare(it, &mut selection, self.adopted, self.unspecified));
        let mut topics = topics(&study, &selection);
        language.into_iter().for_each(|it| likeness::charge_mistakes(it, &selection, &mut topics));
        let simplest = |sort: &&str| {
            (
                (*sort).to_owned(),
                study.simplest(sort).iter().map(|it| terms::encoded(syntax, it)).collect(),
            )
        };
        let stored = |(program, answer, source): (Tree, Answer, Source)| {
            let output = if let Answer::Output(lines) = answer { Some(lines) } else { None };
            StoredTest { program: terms::encoded(syntax, &program), output, source }
        };
        Ok(Suite {
            version: suite::VERSION,
            digest: self.digest(),
            support: encoded,
            simplest: shapes.main_sorts.iter().map(simplest).collect::<BTreeMap<_, _>>(),
            accidents: study.accidents.clone(),
            names: names.clone(),
            topics,
            likeness,
            untested: selection.untested,
            tests: selection.tests.into_iter().map(stored).collect(),
            findings: findings.clone(),
        })
    }

    fn reserved_words(&self) -> Vec<String> {
        let files = self.solution.files.iter();
        let sources = files.filter(|file| has_extension(&file.path, self.host.extensions()));
        let texts: Vec<String> = sources.filter_map(|file| decode(&file.bytes).ok()).collect();
        reserved::words(&texts.join("\n"))
    }

    fn left_out(&self, syntax: &Syntax) -> Result<BTreeSet<String>, String> {
        let all = syntax
            .grammar
            .productions
            .iter()
            .map(|it| it.construct.as_str())
            .filter(|it| !it.is_empty());
        for name in self.without {
            position_of("construct", name, all.clone())
                .map_err(|cause| format!("in `without`, {cause}"))?;
        }
        Ok(self.without.iter().cloned().collect())
    }

    fn terms_of(
        &self,
        files: &[SubmittedFile],
        syntax: &'static Syntax,
        findings: &Findings,
        source: &Source,
    ) -> Vec<Example> {
        let sources = files.iter().filter(|file| {
            std::ptr::eq(files, self.examples) || has_extension(&file.path, self.host.extensions())
        });
        let terms = sources.flat_map(|file| {
            self.host.terms(syntax, findings, &decode(&file.bytes).unwrap_or_default())
        });
        terms.map(|term| Example { term, source: source.clone() }).collect()
    }
}

fn unusable(cause: RunError) -> String {
    format!("the solution cannot be used: {cause}")
}

/// The largest term in a text, if no other term is beside it and most of the text is in it.
pub fn whole_term(
    host: &dyn Host,
    syntax: &'static Syntax,
    findings: &Findings,
    text: &str,
) -> Option<Tree> {
    let letters = |text: &str| text.chars().filter(|it| it.is_alphanumeric()).count();
    let [term] = <[Tree; 1]>::try_from(host.terms(syntax, findings, text)).ok()?;
    (letters(&term.flat()) == letters(text)).then_some(term)
}

/// Reads a frame with a term of each sort in its hole, until one fits.
fn frame(
    study: &Study,
    text: &str,
    read: &dyn Fn(&str) -> Option<Tree>,
) -> Result<Template, String> {
    let with_marker = |sort: &&str| {
        let mut marker = study.usual(sort)?.clone();
        let digits = terms::integers(study.syntax, &marker).pop()?;
        *terms::at_mut(&mut marker, &digits) = Tree::text(HOLE_NUMBER.to_string());
        let spellings = [format!("({})", marker.flat()), marker.flat()];
        let tree = spellings.iter().find_map(|it| read(&text.replacen(HOLE, it, 1)))?;
        let hole = terms::find(&tree, |term| *term == marker).pop()?;
        Some(Template::new(tree, hole))
    };
    let found = study.shapes.main_sorts.iter().find_map(with_marker);
    found.ok_or_else(|| {
        format!("this frame is not a term of the solution's language with one {HOLE} in it: {text}")
    })
}

/// A construct weighs more if it has operands, and more again if it has names, effects or calls.
fn topics(study: &Study, selection: &Selection) -> Vec<StoredTopic> {
    let topic = |name: &String| {
        let shapes: Vec<_> =
            study.shapes.all.iter().filter(|it| it.constructs.contains(&name.as_str())).collect();
        let is_harder = shapes.iter().any(|it| {
            (!it.words.is_empty() && !study.is_string(it))
                || (it.slots().len() > 2 && it.length.is_none())
        }) || study.accidents.effects.contains(name)
            || study.accidents.users.contains(name)
            || study.is_application(name);
        let has_operands = shapes.iter().any(|shape| !shape.slots().is_empty());
        let weight = if is_harder {
            4.0
        } else if has_operands {
            2.0
        } else {
            1.0
        };
        let is_idea = !study.syntax.grammar.productions.iter().any(|it| it.construct == *name);
        StoredTopic { name: name.clone(), weight, is_idea, mistakes: Vec::new() }
    };
    let mut topics: Vec<StoredTopic> = selection.subjects.iter().map(topic).collect();
    let total: f64 = topics.iter().filter(|it| !it.is_idea).map(|it| it.weight).sum();
    let ideas = topics.iter().filter(|it| it.is_idea).count();
    let share = IDEA_SHARE / (ideas as f64).sqrt();
    topics.iter_mut().filter(|it| it.is_idea).for_each(|it| it.weight = (total * share).ceil());
    topics
}

/// Says what the solution makes of the smallest program, which often tells what is wrong.
fn nothing_works(study: &Study) -> String {
    let smallest = study.shapes.smallest(&study.syntax.grammar.entries[0].sort);
    let example =
        smallest.map(|it| format!(" For `{}` it gives: {}", it.flat(), study.runner.run(it)));
    format!(
        "no test could be made from the solution's answers; check the entry point in \
         assignment.toml, or give some programs in `examples`.{}",
        example.unwrap_or_default()
    )
}
