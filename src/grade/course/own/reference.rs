//! The reference of a built-in language, running those of a course's programs that it can read.

use std::collections::BTreeSet;

use super::kinds;
use super::suite::Likeness;
use crate::grade::adapters::Effort;
use crate::grade::adapters::value::{self, MARK, Value};
use crate::grade::answer::{Answer, Errors};
use crate::grade::course::KnownMistakes;
use crate::grade::course::semantics::Semantics;
use crate::lang::{self, Language, Mistake, MistakeSet, Program};
use crate::limits::Limits;
use crate::source::SYNTAX;
use crate::tree::Tree;

const STEPS: u64 = 20_000;

pub struct Reference {
    pub semantics: Semantics,
    /// `None` while it is not yet known which constructs the reference has right.
    pub constructs: Option<BTreeSet<String>>,
}

impl Reference {
    pub fn new(language: &'static dyn Language) -> Self {
        let (unspecified, unspecified_errors) = (Vec::new(), Vec::new());
        let (adopted, errors) = (MistakeSet::NONE, Errors::Whether);
        let semantics = Semantics { language, adopted, unspecified, unspecified_errors, errors };
        Reference { semantics, constructs: None }
    }

    pub fn of(likeness: &Likeness) -> Option<Self> {
        let mut reference = Reference::new(lang::by_name(&likeness.language).ok()?);
        let index = |name: &String| reference.semantics.language.info().mistake(name).ok();
        let adopted = likeness.shown.keys().filter(|name| !likeness.unspecified.contains(name));
        let adopted = adopted.filter_map(index).fold(MistakeSet::NONE, MistakeSet::with);
        reference.semantics.unspecified = likeness.unspecified.iter().filter_map(index).collect();
        reference.semantics.adopted = adopted;
        reference.constructs = Some(likeness.constructs.clone());
        Some(reference)
    }

    /// A course's program is in the host's syntax, which is the built-in language's own notation.
    pub fn read(&self, program: &Tree) -> Option<Box<dyn Program>> {
        let is_known =
            |known: &BTreeSet<String>| program.constructs().iter().all(|it| known.contains(*it));
        self.constructs
            .as_ref()
            .is_none_or(is_known)
            .then(|| self.semantics.language.parse_text(&program.flat()).ok())?
    }

    /// The answer as a host would write it.
    pub fn run(&self, program: &dyn Program, mistakes: &[usize]) -> Option<Answer> {
        let outcome = self.semantics.outcome(program, mistakes, &Limits::with_steps(STEPS));
        if outcome.error().is_some_and(|error| error.kind == SYNTAX) {
            return None;
        }
        Some(match outcome.into() {
            Answer::Output(mut lines) => {
                let last = lines.pop()?;
                // Hosts report a constant such as `Unbound` as a failure.
                if last.starts_with(char::is_uppercase) && last.chars().all(char::is_alphabetic) {
                    return Some(Answer::failure(""));
                }
                lines.push(value_line(&last));
                Answer::Output(lines)
            }
            Answer::Failure { .. } => Answer::failure(""),
            other => other,
        })
    }

    /// Whether the reference gives the solution's answer; `None` if it cannot run the program.
    pub fn confirms(&self, program: &Tree, expected: &Answer) -> Option<bool> {
        let answer = self.run(&*self.read(program)?, &[]).filter(Answer::is_result)?;
        Some(agree(&answer, expected))
    }

    /// Whether the answer is the book's as well as the solution's, and holds whichever side is
    /// taken on the open points. A program that the reference cannot run is the course's own.
    pub fn allows(&self, program: &Tree, expected: &Answer) -> bool {
        let Some(program) = self.read(program) else { return true };
        let sides = std::iter::once(&[][..]).chain(self.semantics.unspecified.chunks(1));
        sides
            .filter_map(|side| self.run(&*program, side))
            .filter(Answer::is_result)
            .all(|it| agree(&it, expected))
    }
}

/// The reference writes a plain value last on its line, after the name of its type if any.
fn value_line(written: &str) -> String {
    let words: Vec<&str> = written.split(' ').collect();
    let plain = match words[..] {
        [plain] => plain,
        [name, plain] if name.chars().all(char::is_alphabetic) => plain.trim_matches(['(', ')']),
        _ => "",
    };
    match kinds::of(plain) {
        kinds::INTEGER | kinds::TEXT => format!("{MARK}{plain}"),
        kinds::BOOLEAN => Value::Boolean(matches!(plain, "true" | "#t")).line(),
        _ => Value::Opaque("value".to_owned()).line(),
    }
}

pub fn agree(reference: &Answer, solution: &Answer) -> bool {
    let same = |(one, other): (&String, &String)| {
        one == other || (value::is_opaque(one) && !kinds::is_plain(kinds::of(other)))
    };
    let (one, other) = (reference.output(), solution.output());
    reference.ends_like(solution, Errors::Whether)
        && one.len() == other.len()
        && one.iter().zip(other).all(same)
}

impl KnownMistakes for Reference {
    fn catalogue(&self) -> &'static [Mistake] {
        self.semantics.language.info().mistakes
    }

    fn candidates(&self) -> Vec<usize> {
        self.semantics.mistakes().collect()
    }

    /// The reference writes compound values in its own way, so its answer is given only where
    /// the mistakes make a difference.
    fn answer(&self, program: &Tree, mistakes: &[usize], _: Effort) -> Option<Answer> {
        let program = self.read(program)?;
        let answer = self.run(&*program, mistakes)?;
        // Any value would fit an opaque answer, and so confirm any mistake.
        if answer.output().iter().any(|line| value::is_opaque(line)) {
            return None;
        }
        (mistakes.is_empty() || Some(&answer) != self.run(&*program, &[]).as_ref())
            .then_some(answer)
    }

    fn can_run(&self, program: &Tree) -> bool {
        self.read(program).is_some()
    }

    fn stepper_page(&self, program: &Tree, title: &str, mistake: Option<usize>) -> Option<String> {
        let Semantics { language, adopted, .. } = self.semantics;
        let title = format!("{title}.{}", language.info().extensions[0]);
        self.read(program)?;
        Some(crate::trace::page_for_text(language, &title, &program.pretty(), adopted, mistake))
    }
}
