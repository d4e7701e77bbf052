//! Choosing a submission's file and entry point by the answers that they give.

use super::Racket;
use super::entry::{self, Entry};
use super::files::{Candidate, Files};
use super::interpreter::Submission;
use super::notation::Notation;
use super::runner::{READINGS, Reading, Runner};
use super::session::{Contents, Reply, Session};
use super::terms::with_operators;
use crate::grade::adapters::{Adapter, Effort, Hints, Sample};
use crate::grade::record::Doubt;
use crate::grade::sandbox::{RunError, Sandbox};
use crate::grade::submissions::SubmittedFile;

/// So many samples choose an entry point, and so many choose between two interpreters.
const FEW: usize = 12;
const MANY: usize = 200;

/// How many samples were answered rightly, and how many wrongly.
#[derive(Clone, Copy, Default)]
struct Score {
    right: usize,
    wrong: usize,
}

impl Racket {
    pub(super) fn choose_file<'a>(
        &'a self,
        sandbox: &'a Sandbox,
        submitted: &[SubmittedFile],
        hints: &Hints,
    ) -> Result<Submission<'a>, RunError> {
        let preferred: Vec<&str> =
            hints.entry.as_deref().into_iter().chain(self.course.entry()).collect();
        let usual = self.settings.evaluators().chain(self.settings.runners());
        let entries: Vec<&str> = preferred.iter().copied().chain(usual).collect();
        let mut files =
            Files::prepare(sandbox, submitted, &entries, self.wanted.as_deref(), hints)?;
        files.add_support(sandbox, &self.support)?;
        let mut best: Option<(&Candidate, Submission, Score)> = None;
        let (mut failed, mut scores) = (Vec::new(), Vec::new());
        for candidate in &files.candidates {
            let is_settled = best.as_ref().is_some_and(|(.., score)| score.wrong == 0);
            let is_rival = candidate.is_interpreter && !candidate.is_starter;
            // The starter must not be graded in place of work that does not compile.
            if (is_settled && !is_rival) || (candidate.is_starter && !failed.is_empty()) {
                continue;
            }
            match self.open(sandbox, &files, candidate, &preferred, hints) {
                Ok(mut loaded) => {
                    let count = if files.candidates.len() > 1 { MANY } else { 0 };
                    let score = self.score(&mut loaded, &spread(&hints.samples, count))?;
                    scores.push((candidate, score.right));
                    if best
                        .as_ref()
                        .is_none_or(|(.., best)| score.right > best.right && !candidate.is_starter)
                    {
                        best = Some((candidate, loaded, score));
                    }
                }
                Err(error @ (RunError::NotLoaded(_) | RunError::NeedsReview(_))) => {
                    failed.push((candidate, error))
                }
                Err(error) => return Err(error),
            }
        }
        let Some((chosen, mut loaded, score)) = best else { return Err(failed.swap_remove(0).1) };
        let main = &chosen.paths[0];
        if files.submitted > 1 {
            let later: String = chosen.paths[1..]
                .iter()
                .map(|it| format!(", and then `{it}` was loaded"))
                .collect();
            loaded.note(format!("`{main}` was taken as the main file{later}."));
        }
        let is_other = |it: &Candidate| it.is_interpreter && !it.is_starter && it.paths[0] != *main;
        let settled_by = || Some(format!("file = {main:?}"));
        for (other, error) in failed.iter().filter(|(other, _)| is_other(other)) {
            loaded.note(format!("`{}` could not be loaded: {error}", other.paths[0]));
            let reason = format!(
                "`{main}` was graded, but `{}` is an interpreter too, and does not load.",
                other.paths[0]
            );
            if std::ptr::eq(*other, &files.candidates[0]) || other.size > chosen.size {
                loaded.doubt(reason, [], settled_by());
            }
        }
        for (other, _) in scores.iter().filter(|(it, right)| is_other(it) && *right == score.right)
        {
            let reason = format!(
                "`{main}` was graded, but `{}` does as well on the sample programs.",
                other.paths[0]
            );
            loaded.doubt(reason, [], settled_by());
        }
        Ok(loaded)
    }

    fn open<'a>(
        &'a self,
        sandbox: &'a Sandbox,
        files: &Files,
        candidate: &Candidate,
        preferred: &[&str],
        hints: &Hints,
    ) -> Result<Submission<'a>, RunError> {
        let constructors = self.course.constructors().unwrap_or_default();
        let wanted: Vec<&str> = preferred.iter().chain(&constructors).copied().collect();
        let (session, contents) =
            Session::start(sandbox, &self.settings, files, candidate, &wanted)?;
        let notation = Notation::new(&self.course, &self.settings, &contents, &hints.spellings);
        let mut guesses = entry::guesses(&contents, &self.settings, preferred, notation.forms());
        if let Some(given) = &hints.entry {
            guesses.retain(|guess| guess.function == *given);
        }
        let file = &candidate.paths[0];
        let Some(first) = guesses.first().cloned() else {
            return Err(self.no_entry(file, &contents, hints));
        };
        let runner = Runner::new(&self.course, &contents, notation, first);
        let mut loaded = Submission::new(session, contents, runner);
        let mut samples = self.course.simplest.clone();
        samples.extend(spread(&hints.samples, FEW).into_iter().cloned());
        let samples: Vec<&Sample> = samples.iter().collect();
        let score = self.choose_entry(&mut loaded, guesses, &samples)?;
        let function = loaded.runner.entry.function.clone();
        if !loaded.runner.entry.is_likely && score.right == 0 && !samples.is_empty() {
            return Err(self.no_entry(file, &loaded.contents, hints));
        } else if !loaded.runner.entry.is_likely {
            loaded.note(format!("`{function}` was taken as the evaluator."));
        }
        if hints.entry.is_none()
            && score.wrong > score.right
            && (score.right == 0 || !loaded.runner.entry.is_likely)
        {
            let reason = format!(
                "`{function}` fails on the simplest programs, and may not be the right function to call."
            );
            loaded.doubt(reason, [], Some(format!("entry = {function:?}")));
        }
        self.choose_operators(&mut loaded, &hints.samples)?;
        Ok(loaded)
    }

    /// Sets the entry point and the reading that answer most samples rightly.
    fn choose_entry(
        &self,
        loaded: &mut Submission,
        guesses: Vec<Entry>,
        samples: &[&Sample],
    ) -> Result<Score, RunError> {
        let mut best: Option<(Score, Entry, Reading)> = None;
        for guess in guesses {
            if best.as_ref().is_some_and(|(it, ..)| {
                (it.wrong == 0 && (it.right > 0 || samples.is_empty()))
                    || (it.right > 0 && !guess.is_likely)
            }) {
                break;
            }
            loaded.runner.entry = guess.clone();
            let replies = replies(loaded, samples)?;
            for reading in READINGS {
                loaded.runner.reading = reading;
                let score = self.judged(loaded, &replies);
                if best.as_ref().is_none_or(|(best, ..)| score.right > best.right) {
                    best = Some((score, guess.clone(), reading));
                }
            }
        }
        let Some((score, entry, reading)) = best else { return Ok(Score::default()) };
        (loaded.runner.entry, loaded.runner.reading) = (entry, reading);
        Ok(score)
    }

    /// Some courses hold an operator as a symbol, and others as Racket's own procedure.
    fn choose_operators(
        &self,
        loaded: &mut Submission,
        samples: &[Sample],
    ) -> Result<(), RunError> {
        if !matches!(loaded.runner.notation, Notation::Terms(_)) {
            return Ok(());
        }
        let mut by_constructor = std::collections::BTreeMap::<String, Vec<&Sample>>::new();
        for sample in samples.iter().filter(|sample| sample.expected.is_output()).take(MANY) {
            for name in with_operators(&sample.program.flat()) {
                by_constructor.entry(name).or_default().push(sample);
            }
        }
        for (name, mut samples) in by_constructor {
            samples.sort_by_key(|sample| sample.program.nodes());
            samples.truncate(FEW);
            let usual = self.score(loaded, &samples)?;
            if usual.right == 0 {
                loaded.runner.notation.swap_operators(&name);
                if self.score(loaded, &samples)?.right == 0 {
                    loaded.runner.notation.swap_operators(&name);
                }
            }
        }
        Ok(())
    }

    fn score(&self, loaded: &mut Submission, samples: &[&Sample]) -> Result<Score, RunError> {
        let replies = replies(loaded, samples)?;
        Ok(self.judged(loaded, &replies))
    }

    fn judged(&self, loaded: &Submission, replies: &[(&Sample, Reply)]) -> Score {
        let is_right = |(sample, reply): &&(&Sample, Reply)| {
            let answer = loaded.runner.answer(&sample.program, reply);
            answer.is_output() && self.same_output(sample.expected.output(), answer.output())
        };
        let right = replies.iter().filter(is_right).count();
        Score { right, wrong: replies.len() - right }
    }

    fn no_entry(&self, file: &str, contents: &Contents, hints: &Hints) -> RunError {
        if let Some(given) = &hints.entry {
            return RunError::NotLoaded(format!(
                "{file} has no function `{given}` that takes a program"
            ));
        }
        let code = &contents.code;
        let evaluator = code.functions.iter().max_by_key(|function| code.clauses(function).len());
        match evaluator.filter(|function| code.clauses(function).len() >= 3) {
            Some(function) => RunError::NeedsReview(Doubt {
                reason: format!(
                    "`{}` in {file} looks like an evaluator, but Denota found no function that runs a whole program.",
                    function.name
                ),
                constructs: Vec::new(),
                settled_by: Some(format!("entry = {:?}", function.name)),
            }),
            None => {
                let usual =
                    self.course.entry().or(self.settings.evaluators().next()).unwrap_or_default();
                RunError::NotLoaded(format!(
                    "{file} has no function that evaluates a program, such as `{usual}`"
                ))
            }
        }
    }
}

/// The replies to those samples that the submission can read.
fn replies<'s>(
    loaded: &mut Submission,
    samples: &[&'s Sample],
) -> Result<Vec<(&'s Sample, Reply)>, RunError> {
    let mut replies = Vec::new();
    for sample in samples {
        replies
            .extend(loaded.ask(&sample.program, Effort::Short)?.ok().map(|reply| (*sample, reply)));
    }
    Ok(replies)
}

/// Up to `count` samples with a value, from among the first, which are the simplest.
fn spread(samples: &[Sample], count: usize) -> Vec<&Sample> {
    let first: Vec<&Sample> =
        samples.iter().filter(|it| it.expected.is_output()).take(count * 5).collect();
    first.iter().step_by(first.len().div_ceil(count.max(1)).max(1)).copied().collect()
}
