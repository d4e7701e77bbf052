//! Which constructs of a solution's language print, and which read input.

use std::collections::{BTreeMap, BTreeSet};

use crate::grade::adapters::racket::code::words::{has_part, meaning};
use crate::grade::adapters::racket::code::{Clause, Code, Datum};

const OUTPUT: &str = "display displayln print println printf eopl:printf write writeln write-string \
    write-char pretty-print eopl:pretty-print";
const INPUT: &str = "read read-line read-char read-string";

pub struct Effects {
    pub printing: BTreeSet<String>,
    pub reading: BTreeSet<String>,
}

/// `names` has the rule or the constructor of each construct.
pub fn effects(code: &Code, entry: &str, names: &BTreeMap<String, String>) -> Effects {
    let reached = code.reached_from(entry);
    let clauses: Vec<Clause> = reached.iter().flat_map(|function| code.clauses(function)).collect();
    let having = |keyword: &str, functions: &str| -> BTreeSet<String> {
        let has_effect = |(construct, name): &(&String, &String)| {
            let is_own = |clause: &&Clause| clause.structure == name.trim_start_matches("make-");
            let mut bodies = clauses.iter().filter(is_own).flat_map(|clause| clause.body);
            let is_named = meaning(construct) == Some(keyword) || has_part(construct, keyword);
            is_named || bodies.any(|body| always_calls(body, functions))
        };
        names.iter().filter(has_effect).map(|(construct, _)| construct.clone()).collect()
    };
    Effects { printing: having("print", OUTPUT), reading: having("read", INPUT) }
}

/// Tracing, and the message before an error, are printed only under a condition.
fn always_calls(body: &Datum, functions: &str) -> bool {
    let mut waiting = vec![body];
    while let Some(form) = waiting.pop() {
        match form.head().unwrap_or_default() {
            head if functions.split_whitespace().any(|name| name == head) => return true,
            "when" | "unless" | "if" | "and" | "or" | "match" | "case" => {
                waiting.extend(form.items().get(1))
            }
            "cond" | "cases" | "type-case" | "quote" => {}
            _ => waiting.extend(form.items()),
        }
    }
    false
}
