//! Finding a solution's language and its entry point.

use std::collections::BTreeSet;

use super::effects::effects;
use super::samples::samples;
use crate::grade::adapters::grammar::{self, Field, Grammar, Production, Syntax};
use crate::grade::adapters::host::{Findings, Setting};
use crate::grade::adapters::racket::code::{Code, Datum, read};
use crate::grade::adapters::racket::course::{Course, Details};
use crate::grade::adapters::racket::entry::{Entry, Forms, guesses};
use crate::grade::adapters::racket::files::{Candidate, EXTENSIONS, Files};
use crate::grade::adapters::racket::notation::Notation;
use crate::grade::adapters::racket::runner::{READINGS, Runner};
use crate::grade::adapters::racket::session::{Contents, Outcome, Session};
use crate::grade::adapters::racket::settings::Settings;
use crate::grade::adapters::racket::sllgen::{Language, Tables};
use crate::grade::adapters::racket::structures::{self, Kind, Sorts};
use crate::grade::adapters::racket::values::Values;
use crate::grade::adapters::{Effort, Hints};
use crate::grade::answer::Answer;
use crate::grade::sandbox::{RunError, Sandbox};
use crate::grade::submissions::SubmittedFile;
use crate::grade::submissions::sources::texts;
use crate::tree::Tree;

const MOST_SAMPLES: usize = 60;
/// So many programs are kept with their answers, to find a submission's entry point with.
const KEPT_SAMPLES: usize = 8;
const MOST_ENTRIES: usize = 30;
const WITH_INPUT: &str = "program with input";

/// A language, and what one function of the solution made of its samples.
struct Trial {
    grammar: Grammar,
    details: Details,
    /// How many samples had a value, and how many of the values were plain.
    score: (usize, usize),
}

pub fn study(
    sandbox: &Sandbox,
    solution: &[SubmittedFile],
    examples: &[SubmittedFile],
    settings: &Settings,
) -> Result<Findings, RunError> {
    let entries: Vec<&str> = settings.evaluators().chain(settings.runners()).collect();
    let hints = Hints { file: settings.main.clone(), ..Hints::default() };
    let files = Files::prepare(sandbox, solution, &entries, None, &hints)?;
    let examples: Vec<String> =
        examples.iter().filter_map(|file| crate::source::decode(&file.bytes).ok()).collect();
    let study =
        |candidate| Solution::start(sandbox, &files, candidate, settings, &examples)?.best();
    let mut chosen = (&files.candidates[0], study(&files.candidates[0])?);
    // Another file may do more with the same evaluator, such as translate the program first.
    for other in files.candidates[1..].iter().filter(|it| !it.is_interpreter) {
        match study(other) {
            Ok(trial) if trial.score > chosen.1.score => chosen = (other, trial),
            Ok(_) | Err(RunError::NotLoaded(_)) => {}
            Err(error) => return Err(error),
        }
    }
    let (candidate, Trial { grammar, details, .. }) = chosen;
    let file = candidate.paths[0].clone();
    let mut remarks = Vec::new();
    for other in files.candidates.iter().filter(|it| it.is_interpreter && it.paths[0] != file) {
        if candidate.is_interpreter {
            let other = &other.paths[0];
            remarks.push(format!(
                "`{other}` is an interpreter too. To use it, set `main` in `[racket]`."
            ));
        }
    }
    let mut written = Vec::new();
    if !details.printing.is_empty() {
        written.push(Setting {
            key: "printing".to_owned(),
            value: Vec::from_iter(details.printing.iter().cloned()).into(),
            comment: "What these constructs print is a part of the answer.".to_owned(),
        });
    }
    let support =
        settings.support.clone().unwrap_or_else(|| syntax_files(solution, &file, &details));
    let details =
        serde_json::to_value(details).map_err(|cause| RunError::Fault(cause.to_string()))?;
    Ok(Findings { grammar, file, support, settings: written, remarks, details })
}

/// The files that only define the syntax, which students may have been given.
fn syntax_files(solution: &[SubmittedFile], main: &str, details: &Details) -> Vec<String> {
    let only_defines_syntax = |text: &str| {
        let code = Code::of_text(text);
        let is_syntax = |constructor: &String| details.names.values().any(|it| it == constructor);
        let defines = Tables::find(&code).is_some()
            || code.structures.iter().any(|it| is_syntax(&it.constructor));
        let is_about_tables =
            |function: &&_| Datum::symbols(function).any(|it| it.starts_with("sllgen:"));
        defines && code.functions.iter().map(|it| &it.form).all(|form| is_about_tables(&form))
    };
    let others =
        texts(solution, &EXTENSIONS).unwrap_or_default().into_iter().filter(|it| it.path != main);
    others.filter(|file| only_defines_syntax(&file.text)).map(|file| file.path).collect()
}

/// One loaded file of the solution.
struct Solution<'a> {
    file: &'a str,
    settings: &'a Settings,
    examples: &'a [String],
    session: Session<'a>,
    contents: Contents,
    tables: Option<Tables>,
}

impl<'a> Solution<'a> {
    fn start(
        sandbox: &'a Sandbox,
        files: &Files,
        candidate: &'a Candidate,
        settings: &'a Settings,
        examples: &'a [String],
    ) -> Result<Self, RunError> {
        let (session, contents) = Session::start(sandbox, settings, files, candidate, &[])?;
        let tables = Tables::find(&contents.code);
        Ok(Solution { file: &candidate.paths[0], settings, examples, session, contents, tables })
    }

    /// Of the functions with an evaluator's usual name, the one that runs most samples. Failing
    /// that, the first other function that gives a plain value.
    fn best(mut self) -> Result<Trial, RunError> {
        let forms = Forms { tree: true, text: self.tables.is_some() };
        let mut entries = guesses(&self.contents, self.settings, &[], forms);
        let is_given = |entry: &Entry| self.settings.given_entries().any(|it| it == entry.function);
        if entries.iter().any(is_given) {
            entries.retain(is_given);
        }
        let mut best: Option<Trial> = None;
        for entry in entries.into_iter().take(MOST_ENTRIES) {
            if best.is_some() && !entry.is_likely {
                break;
            }
            let least = best.as_ref().map_or((0, usize::MAX), |best| best.score);
            let is_better = |it: &Trial| it.score > least && (entry.is_likely || it.score.1 > 0);
            best = self.trial(&entry)?.filter(is_better).or(best);
        }
        best.ok_or_else(|| RunError::NotLoaded(self.complaint()))
    }

    fn complaint(&self) -> String {
        let file = self.file;
        if self.tables.is_none() && self.contents.code.structures.is_empty() {
            return format!(
                "{file} defines no syntax: it has no SLLGEN tables, structures or datatypes; if \
                 another file holds the interpreter, set `main` in `[racket]`"
            );
        }
        let absent: String = self.contents.notes.iter().map(|note| format!("\n{note}")).collect();
        format!(
            "no function of {file} gave a value for a simple program; set `evaluator` in `[racket]` \
             to the function that runs a whole program{absent}"
        )
    }

    fn trial(&mut self, entry: &Entry) -> Result<Option<Trial>, RunError> {
        let Some((grammar, mut details)) = self.language(entry)? else { return Ok(None) };
        let syntax = Syntax::new(grammar.clone()).map_err(RunError::NotLoaded)?;
        let is_program = |tree: &Tree| syntax.entry(tree).is_some();
        let shown = self.examples.iter().flat_map(|text| super::terms(syntax, &details, text));
        let mut programs = samples(syntax);
        programs.truncate(MOST_SAMPLES);
        let own_count = programs.len();
        programs.extend(shown.filter(is_program).take(MOST_SAMPLES));
        let course = Course::own(syntax, details.clone(), Vec::new());
        let notation = Notation::new(&course, self.settings, &self.contents, &Default::default());
        let mut runner = Runner::new(&course, &self.contents, notation, entry.clone());
        let mut replies = Vec::new();
        for program in &programs {
            replies
                .push(runner.ask(&mut self.session, &self.contents, program, Effort::Short)?.ok());
        }
        let mut best = ((0, 0), Vec::new());
        for reading in READINGS {
            runner.reading = reading;
            let answers = programs
                .iter()
                .zip(&replies)
                .map(|(program, reply)| Some(runner.answer(program, reply.as_ref()?)));
            let answers: Vec<Option<Answer>> = answers.collect();
            let values = answers.iter().flatten().filter(|it| it.is_output());
            let score = (values.clone().count(), values.filter(|it| is_plain(it)).count());
            // A language of statements prints, and has no value.
            if score > best.0 && (!reading.1 || details.printing.is_empty()) {
                best = (score, answers);
            }
        }
        let kept = programs.iter().zip(&best.1).take(own_count).filter_map(|(program, answer)| {
            let answer = answer.as_ref().filter(|answer| is_plain(answer))?;
            Some((program.flat(), answer.output().to_vec()))
        });
        let kept: Vec<_> = kept.collect();
        details.simplest =
            kept.iter().step_by(kept.len().div_ceil(KEPT_SAMPLES).max(1)).cloned().collect();
        let reads =
            !effects(&self.contents.code, &entry.function, &details.names).reading.is_empty();
        Ok(Some(Trial {
            grammar: if reads { with_input(grammar) } else { grammar },
            details,
            score: best.0,
        }))
    }
}

fn is_plain(answer: &Answer) -> bool {
    let is_number = |line: &String| line.ends_with(|last: char| last.is_ascii_digit());
    let is_truth = |line: &String| line.ends_with("true") || line.ends_with("false");
    answer.is_output() && answer.output().iter().any(|line| is_number(line) || is_truth(line))
}

fn with_input(mut grammar: Grammar) -> Grammar {
    let program = std::mem::replace(&mut grammar.entries[0].sort, WITH_INPUT.to_owned());
    grammar.productions.push(Production {
        construct: String::new(),
        sort: WITH_INPUT.to_owned(),
        layout: "%@;(with the input %)".to_owned(),
        level: u8::MAX,
        fields: vec![Field::Sort(program), Field::Input { separator: " ".to_owned() }],
    });
    grammar
}

impl Solution<'_> {
    /// The language that `entry` would be the evaluator of.
    fn language(&mut self, entry: &Entry) -> Result<Option<(Grammar, Details)>, RunError> {
        let code = &self.contents.code;
        let mut details = Details::default();
        let (productions, sort) = match &self.tables {
            Some(tables) => {
                let language = Language::new(tables);
                details.tables = Some(tables.written.each_ref().map(Datum::to_string));
                (details.names, details.lax) = (language.rule_names(), language.lax_operators());
                (language.productions, tables.start().to_owned())
            }
            None => {
                let Some(mut sorts) = Sorts::new(code, &entry.function) else { return Ok(None) };
                let examples: Vec<Datum> =
                    self.examples.iter().flat_map(|text| read(text)).collect();
                let mut shapes = sorts.shapes(&examples);
                // A variable alone fails, so a constructor that gives a value holds a constant.
                let opaque = Values::new(code, &BTreeSet::new()).opaque();
                for shape in
                    shapes.iter_mut().filter(|it| it.fields == [Kind::Name] && !it.holds_text())
                {
                    let term =
                        Datum::call(&shape.structure.constructor, [Datum::Number("7".into())]);
                    let reply = self.session.ask(
                        &entry.call(Some(term), String::new),
                        "",
                        &opaque,
                        Effort::Short,
                    )?;
                    if matches!(reply.outcome, Outcome::Value(value) if value.to_string().contains('7'))
                    {
                        shape.fields = vec![Kind::Integer];
                    }
                }
                let productions;
                (productions, details.names) = structures::productions(&shapes);
                (productions, sorts.start)
            }
        };
        details.printing = effects(code, &entry.function, &details.names).printing;
        details.structures = code.structures.iter().map(|it| it.name.clone()).collect();
        let entries = vec![grammar::Entry { name: entry.function.clone(), sort }];
        Ok(Some((Grammar { productions, entries }, details))
            .filter(|(it, _)| !it.productions.is_empty()))
    }
}
