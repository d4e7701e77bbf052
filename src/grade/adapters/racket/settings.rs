//! The `[racket]` table of `assignment.toml`.

use serde::Deserialize;
use serde_json::{Value, json};

use super::spelling::Spelling;
use crate::grade::adapters::one_or_more::OneOrMore;

const PARSERS: &str = "scan&parse scan-and-parse scan-parse";
const EVALUATORS: &str = "eval-program evaluar-programa value-of-program eval-programa \
    evaluar-program evaluate-program interp interpret value-of";
const RUNNERS: &str = "run evaluate ejecutar";
const ENVIRONMENTS: &str = "empty-env mt-env empty-environment init-env empty";
const STORES: &str = "empty-store empty-sto mt-store init-store new-store";

/// A name that is given here is tried before the usual ones.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// From a text to its syntax tree.
    parser: OneOrMore,
    /// From a syntax tree to its value.
    evaluator: OneOrMore,
    /// From a program as it is written to its value.
    run: OneOrMore,
    /// What classc's `interp` starts with.
    environment: OneOrMore,
    store: OneOrMore,
    pub spelling: Option<Spelling>,
    /// Keep to `spelling` even where a submission's grammar has another.
    pub strict_spelling: bool,
}

fn before(given: &OneOrMore, usual: &str) -> Vec<String> {
    given.names().chain(usual.split(' ')).map(String::from).collect()
}

impl Settings {
    pub fn check(&self, language: &str) -> Result<(), String> {
        if language != "obliq" && (self.spelling.is_some() || self.strict_spelling) {
            return Err(format!("only Obliq has a choice of spelling, and this is {language}"));
        }
        let all = [&self.parser, &self.evaluator, &self.run, &self.environment, &self.store];
        let is_expression = |name: &&str| name.contains(|c: char| c == '(' || c.is_whitespace());
        match all.iter().flat_map(|names| names.names()).find(is_expression) {
            Some(text) => {
                Err(format!("`{text}` is not a name; give only the name of the function"))
            }
            None => Ok(()),
        }
    }

    pub fn evaluators(&self) -> Vec<String> {
        before(&self.evaluator, EVALUATORS)
    }

    pub fn for_driver(&self, language: &str, files: &[String]) -> Value {
        json!({
            "language": language,
            "files": files,
            "parser": before(&self.parser, PARSERS),
            "evaluator": self.evaluators(),
            "run": before(&self.run, RUNNERS),
            "environment": before(&self.environment, ENVIRONMENTS),
            "store": before(&self.store, STORES),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn settings(text: &str) -> Settings {
        toml::from_str(text).unwrap()
    }

    #[test]
    fn given_names_come_before_the_usual_ones() {
        assert_eq!(settings("evaluator = 'a'").evaluators()[..2], ["a", "eval-program"]);
        assert_eq!(settings("evaluator = ['a', 'b']").evaluators()[..2], ["a", "b"]);
    }

    #[test]
    fn settings_that_could_have_no_effect_are_refused() {
        assert!(settings("run = '(run text)'").check("eopl").unwrap_err().contains("not a name"));
        assert!(settings("spelling.steps = 'comma'").check("eopl").is_err());
        assert_eq!(settings("spelling.steps = 'comma'").check("obliq"), Ok(()));
    }
}
