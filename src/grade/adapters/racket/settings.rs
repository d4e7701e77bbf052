//! The `[racket]` table of `assignment.toml`.

use serde::Deserialize;

use super::code::read;
use super::spelling::Spelling;
use crate::grade::adapters::one_or_more::OneOrMore;

const PARSERS: &str = "scan&parse scan-and-parse scan-parse";
const EVALUATORS: &str = "eval-program evaluar-programa value-of-program eval-programa \
    evaluar-program evaluate-program result-of-program run-program execute-program interp interpret value-of";
const RUNNERS: &str = "run evaluate ejecutar";
const ENVIRONMENTS: &str = "empty-env mt-env mtSub empty-environment init-env empty";
const STORES: &str = "empty-store empty-sto mt-store mtSto init-store new-store";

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
    /// What an evaluator of several parameters starts with.
    environment: OneOrMore,
    store: OneOrMore,
    /// An expression whose value is a function. It turns a result into the value that is compared.
    pub observer: Option<String>,
    /// The constructs of a course's own language whose output is a part of the answer.
    pub printing: Option<Vec<String>>,
    /// The file of the solution that holds its interpreter.
    pub main: Option<String>,
    /// The files of the solution that a submission is loaded with if it lacks them.
    pub support: Option<Vec<String>>,
    pub spelling: Option<Spelling>,
    /// Keep to `spelling` even where a submission's grammar has another.
    pub strict_spelling: bool,
}

fn before<'a>(given: &'a OneOrMore, usual: &'a str) -> impl Iterator<Item = &'a str> {
    given.names().chain(usual.split_whitespace())
}

impl Settings {
    pub fn from_table(table: &toml::Table) -> Result<Settings, String> {
        table.clone().try_into().map_err(|cause| format!("in `[racket]`: {}", cause.message()))
    }

    /// `constructs` are those of `language`.
    pub fn check(&self, language: &str, constructs: &[&str]) -> Result<(), String> {
        if !Spelling::concerns(constructs) && (self.spelling.is_some() || self.strict_spelling) {
            return Err(format!("only Obliq has a choice of spelling, and this is {language}"));
        } else if self.observer.as_ref().is_some_and(|text| read(text).len() != 1) {
            return Err("`observer` is one Racket expression, such as `(lambda (v) v)`".to_owned());
        }
        let mut printing = self.printing.iter().flatten();
        if let Some(name) = printing.find(|name| !constructs.contains(&name.as_str())) {
            return Err(format!("`printing` names `{name}`, which is no construct of {language}"));
        }
        let is_expression = |name: &&str| name.contains(|c: char| c == '(' || c.is_whitespace());
        match self.names().find(is_expression) {
            Some(text) => {
                Err(format!("`{text}` is not a name; give only the name of the function"))
            }
            None => Ok(()),
        }
    }

    /// The evaluators and runners that the teacher has named.
    pub fn given_entries(&self) -> impl Iterator<Item = &str> {
        self.evaluator.names().chain(self.run.names())
    }

    pub fn parsers(&self) -> impl Iterator<Item = &str> {
        before(&self.parser, PARSERS)
    }

    pub fn evaluators(&self) -> impl Iterator<Item = &str> {
        before(&self.evaluator, EVALUATORS)
    }

    pub fn runners(&self) -> impl Iterator<Item = &str> {
        before(&self.run, RUNNERS)
    }

    pub fn environments(&self) -> impl Iterator<Item = &str> {
        before(&self.environment, ENVIRONMENTS)
    }

    pub fn stores(&self) -> impl Iterator<Item = &str> {
        before(&self.store, STORES)
    }

    /// All the names that are looked for.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let functions = self.parsers().chain(self.evaluators()).chain(self.runners());
        functions.chain(self.environments()).chain(self.stores())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn settings(text: &str) -> Settings {
        toml::from_str(text).unwrap()
    }

    fn check(text: &str, language: &str) -> Result<(), String> {
        settings(text).check(language, crate::lang::by_name(language).unwrap().info().constructs)
    }

    #[test]
    fn given_names_come_before_the_usual_ones() {
        assert!(settings("evaluator = 'a'").evaluators().take(2).eq(["a", "eval-program"]));
        assert!(settings("evaluator = ['a', 'b']").evaluators().take(2).eq(["a", "b"]));
    }

    #[test]
    fn settings_that_could_have_no_effect_are_refused() {
        assert!(check("run = '(run text)'", "eopl").unwrap_err().contains("not a name"));
        assert!(check("observer = 'a b'", "eopl").unwrap_err().contains("one Racket expression"));
        assert!(check("printing = ['print']", "eopl").unwrap_err().contains("no construct"));
        assert!(check("spelling.steps = 'comma'", "eopl").is_err());
        assert_eq!(check("spelling.steps = 'comma'", "obliq"), Ok(()));
    }
}
