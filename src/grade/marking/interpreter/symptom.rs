//! The ways in which an answer can be wrong.

use crate::grade::answer::Answer;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symptom {
    WrongValue,
    /// It fails on a correct program.
    Fails,
    /// It gives a value where it should fail.
    Accepts,
    /// It fails as it should, but with another kind of error.
    WrongError,
    NoAnswer,
    /// Its syntax has no way to write a correct program.
    Refuses,
}

impl Symptom {
    /// The symptom of an answer that is not the expected one. `None` if the program was not run
    /// and was faulty anyway: an interpreter's syntax may rule such a program out.
    pub fn of(expected: &Answer, actual: &Answer) -> Option<Symptom> {
        Some(match (expected.is_output(), actual) {
            (true, Answer::Output(_)) => Symptom::WrongValue,
            (true, Answer::Failure { .. }) => Symptom::Fails,
            (true, Answer::Lacks(_)) => Symptom::Refuses,
            (false, Answer::Output(_)) => Symptom::Accepts,
            (false, Answer::Failure { .. }) => Symptom::WrongError,
            (_, Answer::Stopped(_)) => Symptom::NoAnswer,
            (false, Answer::Lacks(_)) | (_, Answer::Inexpressible) => return None,
        })
    }

    /// Whether it shows only on programs that are themselves faulty.
    pub fn concerns_errors(self) -> bool {
        matches!(self, Symptom::Accepts | Symptom::WrongError)
    }

    /// Whether the program was run at all.
    pub fn was_run(self) -> bool {
        self != Symptom::Refuses
    }

    /// Whether a fault with this symptom can also give the other. A missing check cannot spoil a
    /// correct program, and a form that cannot be read spoils no program that was read.
    pub fn can_cause(self, other: Symptom) -> bool {
        self.was_run() == other.was_run() && (!self.concerns_errors() || other.concerns_errors())
    }

    /// The end of a fault's id.
    pub fn name(self) -> &'static str {
        match self {
            Symptom::WrongValue => "wrong result",
            Symptom::Fails => "fails",
            Symptom::Accepts => "accepts",
            Symptom::WrongError => "wrong error",
            Symptom::NoAnswer => "no answer",
            Symptom::Refuses => "refuses",
        }
    }

    /// Follows the name of a construct.
    pub fn phrase(self) -> &'static str {
        match self {
            Symptom::WrongValue => "gives a wrong result",
            Symptom::Fails => "fails on a correct program",
            Symptom::Accepts => "gives a result instead of an error",
            Symptom::WrongError => "gives the wrong kind of error",
            Symptom::NoAnswer => "gives no answer",
            Symptom::Refuses => "cannot be written in one of its correct forms",
        }
    }
}
