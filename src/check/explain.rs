//! Finding the mistakes that lead to a wrong answer.

use crate::lang::{Engine, Info, Mistake, MistakeSet, Outcome, Program, RunOptions, Status};
use crate::limits::Limits;

pub struct Explanation {
    pub right: Outcome,
    pub answer_is_right: bool,
    /// Each way to get the answer: one mistake or, if no single one does, two together.
    pub causes: Vec<Vec<&'static Mistake>>,
}

pub fn explain(
    info: &'static Info,
    program: &dyn Program,
    answer: &str,
    limits: &Limits,
) -> Explanation {
    let run = |indices: &[usize]| {
        let mistakes = indices.iter().fold(MistakeSet::NONE, |set, &index| set.with(index));
        // Every run is on the machine, so that a step means the same with a mistake and without.
        let (engine, limits) = (Some(Engine::Iterative), limits.clone());
        program.run(&RunOptions { engine, mistakes, limits, ..RunOptions::default() }, None)
    };
    let right = run(&[]);
    let answer_is_right = describes(answer, &right);
    let mut causes = Vec::new();
    if !answer_is_right && right.status() != Status::Limit {
        let alone = (0..info.mistakes.len()).map(|index| (index, run(&[index])));
        let effective: Vec<_> = alone.filter(|(_, outcome)| !outcome.same_result(&right)).collect();
        let fitting = effective.iter().filter(|(_, outcome)| describes(answer, outcome));
        causes.extend(fitting.map(|(index, _)| vec![*index]));
        if causes.is_empty() {
            let ending = effective.iter().filter(|(_, outcome)| outcome.status() != Status::Limit);
            let indices: Vec<usize> = ending.map(|(index, _)| *index).collect();
            causes.extend(pairs(&indices).filter(|pair| describes(answer, &run(pair))));
        }
    }
    let named = |cause: Vec<usize>| cause.into_iter().map(|index| &info.mistakes[index]).collect();
    Explanation { right, answer_is_right, causes: causes.into_iter().map(named).collect() }
}

fn pairs(indices: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    (0..indices.len())
        .flat_map(move |at| indices[at + 1..].iter().map(move |&other| vec![indices[at], other]))
}

/// Whether a student who wrote `answer` means this outcome. People leave out `Int`, the names
/// before `=` and the kind of an error, and lay lines out as they like.
pub fn describes(answer: &str, outcome: &Outcome) -> bool {
    let said = words(answer);
    let whole = outcome.result_lines();
    let values =
        whole.iter().map(|line| line.split_once(" = ").map_or(line.as_str(), |(_, value)| value));
    let mut spellings = vec![whole.join("\n"), values.collect::<Vec<_>>().join("\n")];
    match (outcome.status(), outcome.error()) {
        (Status::Limit, _) => spellings.extend(["limit", "loops", "diverges"].map(String::from)),
        (_, Some(error)) => {
            let kind = error.kind;
            spellings.extend([kind.to_owned(), format!("{kind} error"), format!("error {kind}")]);
            spellings.extend(["error", "exception", "fails"].map(String::from));
        }
        (_, None) => {}
    }
    let names_one_line = said.iter().filter(|word| *word == "=").count() == 1
        && outcome.output.iter().any(|line| has_words(line, &said));
    names_one_line || spellings.iter().any(|spelling| has_words(spelling, &said))
}

/// An output can be far longer than any answer, and its words would take many times its memory.
fn has_words(text: &str, said: &[String]) -> bool {
    // The longest spelling of one word is `Int ( n )`.
    let most_pieces = 4 * said.len();
    let mut pieces = text.split_whitespace().filter(|piece| !piece.contains([',', ';', '\\']));
    pieces.nth(most_pieces).is_none() && words(text) == said
}

/// The words of an answer, less the punctuation and tags that do not change what it says.
fn words(text: &str) -> Vec<String> {
    let spaced = text.replace("\\n", " ").replace([',', ';'], " ").replace("error:", "error ");
    let spaced = ["(", ")", "[", "]", "="]
        .iter()
        .fold(spaced, |text, sign| text.replace(sign, &format!(" {sign} ")));
    let mut words: Vec<String> = Vec::new();
    let mut rest: &[&str] = &spaced.split_whitespace().collect::<Vec<_>>();
    loop {
        let (word, after) = match rest {
            ["Int", "(", word, ")", after @ ..] | ["Int" | "Bool", word, after @ ..] => {
                (word, after)
            }
            [word, after @ ..] => (word, after),
            [] => return words,
        };
        words.push((*word).to_owned());
        rest = after;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Diagnostic;

    #[test]
    fn answers_may_be_written_loosely() {
        let output = vec!["x = Int (-3)".to_owned(), "y = Bool true".to_owned()];
        let outcome = Outcome { output, ..Outcome::default() };
        for answer in ["x = Int (-3)\ny = Bool true", "x=-3, y=true", "-3 true", "y = true"] {
            assert!(describes(answer, &outcome), "{answer}");
        }
        for answer in ["x = 3, y = true", "-3", "error", ""] {
            assert!(!describes(answer, &outcome), "{answer}");
        }
    }

    #[test]
    fn the_longest_spelling_of_an_answer_is_still_that_answer() {
        let outcome = Outcome::of(Ok("Int ( 1 ) , Int ( 2 ) ; ;".to_owned()));
        assert!(describes("1 2", &outcome) && !describes("1", &outcome));
    }

    #[test]
    fn an_error_may_be_named_or_not() {
        let outcome = Outcome::failure(Diagnostic::error("type", "no"));
        assert!(
            ["error", "type", "type error", "error: type"]
                .iter()
                .all(|answer| describes(answer, &outcome))
        );
        assert!(!describes("arity", &outcome));
    }
}
