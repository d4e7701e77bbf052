//! Feeding programs to a submission, and Obliq in the spelling that its grammar has.

use super::Racket;
use super::spelling::Spelling;
use crate::grade::adapters::protocol::Client;
use crate::grade::adapters::{Effort, Interpreter};
use crate::grade::answer::Answer;
use crate::grade::sandbox::{RunError, Sandbox};
use crate::tree::Tree;

/// Obliq programs, each with the keys that it settles. None needs a key that a later one settles.
const PROBES: [(&str, &[&str]); 15] = [
    ("+(1 2)", &["operands"]),
    ("if <(1, 2) then 1 else 2 end", &["tests"]),
    ("if and(true, true) then 1 else 2 end", &["connectives"]),
    ("let p = 1, q = 2 in p end", &["bindings", "before_in"]),
    ("set p := 1", &["set"]),
    ("begin 1; 2; 3 end", &["steps", "first_step"]),
    ("proc(p, q) p end", &["proc", "parameters"]),
    ("apply p(1, 2)", &["arguments"]),
    ("letrec p(n) = 1 q(n) = 2 in 1 end", &["letrec", "definitions"]),
    ("object { p => 1 q => 2 }", &["object", "fields"]),
    ("meth(s) 1 end", &["after_self"]),
    ("meth(s, p, q) 1 end", &["method_parameters", "after_self"]),
    ("update p.q := 1", &["update"]),
    ("send p.q(1, 2)", &["send"]),
    ("clone(p, q)", &["clone"]),
];

pub struct Feeder<'a> {
    client: Client<'a>,
    /// Only Obliq has more than one.
    spelling: Option<Spelling>,
    /// The programs that showed the submission's spelling to differ, as it spells them.
    differences: Vec<String>,
}

impl<'a> Feeder<'a> {
    pub fn start(
        sandbox: &'a Sandbox,
        argv: Vec<String>,
        racket: &Racket,
    ) -> Result<Self, RunError> {
        // SLLGEN's scanner is slow on every character, those of indentation included.
        let client = Client::start(sandbox, argv, Box::new(Tree::flat))?;
        let is_obliq = racket.language.info().name == "obliq";
        let spelling = is_obliq.then(|| racket.settings.spelling.clone().unwrap_or_default());
        let mut feeder = Feeder { client, spelling, differences: Vec::new() };
        for (text, keys) in PROBES.iter().filter(|_| is_obliq && !racket.settings.strict_spelling) {
            let probe = racket.language.parse_text(text).and_then(|program| program.tree("obl"));
            feeder.adapt(&probe.map_err(|error| RunError::Fault(error.message.clone()))?, keys)?;
        }
        Ok(feeder)
    }

    /// Takes the first spelling in which the submission reads the probe, if it does not in this one.
    fn adapt(&mut self, probe: &Tree, keys: &[&str]) -> Result<(), RunError> {
        if self.run(probe, Effort::Slight)?.was_run() {
            return Ok(());
        }
        for spelling in self.spelling.as_ref().map(|now| now.variants(keys)).unwrap_or_default() {
            let respelled = spelling.respell(probe);
            if self.client.run(&respelled, Effort::Slight)?.was_run() {
                self.differences.push(format!("`{}`", respelled.flat()));
                self.spelling = Some(spelling);
                break;
            }
        }
        Ok(())
    }

    fn spelled(&self, program: &Tree) -> Tree {
        self.spelling.as_ref().map_or_else(|| program.clone(), |spelling| spelling.respell(program))
    }
}

impl Interpreter for Feeder<'_> {
    fn run(&mut self, program: &Tree, effort: Effort) -> Result<Answer, RunError> {
        self.client.run(&self.spelled(program), effort)
    }

    fn show(&self, program: &Tree) -> String {
        self.spelled(program).pretty()
    }

    fn notes(&self) -> Vec<String> {
        let respelled = (!self.differences.is_empty()).then(|| {
            format!(
                "Programs were spelled for your grammar, as in {}.",
                self.differences.join(", ")
            )
        });
        self.client.notes().into_iter().chain(respelled).collect()
    }

    fn printed(&self) -> String {
        self.client.printed()
    }
}
