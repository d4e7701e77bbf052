//! Giving any text to each reader of this adapter that needs no process.

use std::collections::{BTreeMap, BTreeSet};

use super::effects::effects;
use super::samples::samples;
use crate::grade::adapters::grammar::{Entry, Grammar, Syntax};
use crate::grade::adapters::racket::code::{Code, Datum};
use crate::grade::adapters::racket::course::Details;
use crate::grade::adapters::racket::output;
use crate::grade::adapters::racket::sllgen::{Language, Tables};
use crate::grade::adapters::racket::structures::{self, Sorts};
use crate::grade::adapters::racket::values::{Packing, Values, as_built_in};
use crate::grade::adapters::racket::writing::{Source, Writer};
use crate::lang::{self, Rng, Subset};

/// Reads the text as printed values, as a solution with its examples, and as a submission's
/// grammar. Gives the number of programs that it could make. Panics on a fault.
pub fn read(text: &str) -> usize {
    let code = Code::of_text(text);
    let values = Values::new(&code, &BTreeSet::new());
    for packing in [Packing::Plain, Packing::Tagged, Packing::First] {
        for form in &code.forms {
            as_built_in(&values.read(form, packing), ["#t", "#f", ""]);
        }
    }
    let lines: Vec<String> = text.lines().map(String::from).collect();
    let (first, second) = lines.split_at(lines.len() / 2);
    let _ = (output::same_lines(first, second), output::same(&first.concat(), &second.concat()));
    solution(&code, text).unwrap_or(0) + submission(&code).unwrap_or(0)
}

fn solution(code: &Code, text: &str) -> Option<usize> {
    let (mut details, entry) = (Details::default(), code.functions.last()?.name.clone());
    let (productions, sort) = if let Some(tables) = Tables::find(code) {
        let language = Language::new(&tables);
        details.tables = Some(tables.written.each_ref().map(Datum::to_string));
        (details.names, details.lax) = (language.rule_names(), language.lax_operators());
        (language.productions, tables.start().to_owned())
    } else {
        let mut sorts = Sorts::new(code, &entry)?;
        let (productions, names) = structures::productions(&sorts.shapes(&code.forms));
        details.names = names;
        (productions, sorts.start)
    };
    effects(code, &entry, &details.names);
    let entries = vec![Entry { name: entry, sort }];
    let syntax = Syntax::new(Grammar { productions, entries }).ok()?;
    let mut programs = samples(syntax);
    programs.extend(super::terms(syntax, &details, text));
    Some(
        programs.iter().take(10).map(|it| super::terms(syntax, &details, &it.pretty()).len()).sum(),
    )
}

fn submission(code: &Code) -> Option<usize> {
    let eopl = lang::by_name("eopl").ok()?;
    let source = Source::built_in(eopl.info().constructs);
    let writer = Writer::new(Tables::find(code)?, &source, BTreeMap::new(), BTreeSet::new());
    let subset: Subset = eopl.info().subset(Some("state"), &[]).ok()?;
    let program = eopl.generate(&mut Rng::new(0, code.forms.len() as u64), &subset);
    let parts = program.descendants().filter(|tree| tree.form().is_some()).take(10);
    let term = |part| {
        let tables = writer.tables();
        tables.term(&writer.write(part).ok()?.tokens(&tables.scanner)?)
    };
    Some(parts.filter_map(term).count())
}
