//! The ways in which a submission might be called to run a program.

use super::code::Datum;
use super::code::words::{ENVIRONMENT, EVALUATOR, STORE, has_part};
use super::session::Contents;
use super::settings::Settings;

/// What stands in a call for the program's syntax tree, and for its text.
const TREE: &str = "#%tree";
const TEXT: &str = "#%text";
/// The driver's name for the teacher's observer.
const OBSERVER: &str = "#%observer";
const MOST_UNLIKELY: usize = 80;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub function: String,
    call: Datum,
    /// Whether its name is one that an evaluator has.
    pub is_likely: bool,
}

/// In which forms a program can be had.
#[derive(Clone, Copy)]
pub struct Forms {
    pub tree: bool,
    pub text: bool,
}

impl Entry {
    pub fn is_observed(&self) -> bool {
        self.call.head() == Some(OBSERVER)
    }

    /// The call for one program. The text comes with its tree, so that it need not be parsed again.
    pub fn call(&self, tree: Option<Datum>, text: impl FnOnce() -> String) -> Datum {
        let program = match tree {
            Some(tree) if !self.call.symbols().any(|name| name == TEXT) => tree,
            Some(tree) => Datum::call("#%parsed", [Datum::String(text()), tree]),
            None => Datum::String(text()),
        };
        filled(&self.call, &mut Some(program))
    }
}

fn filled(call: &Datum, program: &mut Option<Datum>) -> Datum {
    match call {
        Datum::Symbol(name) if name == TREE || name == TEXT => {
            program.take().unwrap_or(call.clone())
        }
        Datum::List(items) => Datum::List(items.iter().map(|item| filled(item, program)).collect()),
        _ => call.clone(),
    }
}

/// The likeliest first. `preferred` are tried before the usual names.
pub fn guesses(
    contents: &Contents,
    settings: &Settings,
    preferred: &[&str],
    forms: Forms,
) -> Vec<Entry> {
    let functions = || contents.code.functions.iter().map(|function| function.name.as_str());
    let mut by_name: Vec<&str> = functions().filter(|name| has_part(name, EVALUATOR)).collect();
    by_name.sort_by_key(|name| (!contents.takes(name, 1), name.len()));
    let usual = settings.evaluators().chain(settings.runners());
    let mut likely: Vec<&str> = usual.collect();
    likely.sort_by_key(|name| !contents.takes(name, 1));
    let likely = preferred.iter().copied().chain(settings.given_entries()).chain(likely);
    let others = by_name.into_iter().chain(functions().filter(|name| contents.takes(name, 1)));
    let named =
        likely.map(|name| (name, true)).chain(others.map(|name| (name, false)).take(MOST_UNLIKELY));
    let mut entries: Vec<Entry> = Vec::new();
    for (name, is_likely) in named {
        if entries.iter().all(|known| known.function != name) {
            let is_runner = settings.runners().any(|runner| runner == name);
            let mut programs = programs(contents, settings, forms);
            programs.sort_by_key(|program| (program.symbol() == Some(TEXT)) != is_runner);
            let calls = programs.into_iter().filter_map(|it| call(contents, settings, name, it));
            entries.extend(calls.map(|call| Entry { function: name.to_owned(), call, is_likely }));
        }
    }
    entries
}

/// The expressions that give a program to an evaluator.
fn programs(contents: &Contents, settings: &Settings, forms: Forms) -> Vec<Datum> {
    let is_parser = |name: &&str| {
        contents.code.value(name).and_then(Datum::head) == Some("sllgen:make-string-parser")
    };
    let made = contents.code.defined().into_iter().filter(is_parser);
    let parser = settings.parsers().chain(made).find(|name| contents.takes(name, 1));
    let parsed = parser.map(|name| Datum::call("#%parse", [name, TEXT].map(Datum::named)));
    let texts = parsed.into_iter().chain([Datum::named(TEXT)]).filter(|_| forms.text);
    forms.tree.then(|| Datum::named(TREE)).into_iter().chain(texts).collect()
}

/// A call of `name` in which each argument but the program is chosen by its parameter's name.
fn call(contents: &Contents, settings: &Settings, name: &str, program: Datum) -> Option<Datum> {
    let parameters = match contents.code.function(name) {
        _ if contents.takes(name, 1) => &[][..],
        Some(function) if contents.takes(name, function.parameters.len()) => &function.parameters,
        _ => return None,
    };
    let start = |names: &mut dyn Iterator<Item = &str>| {
        let first = |name: &str| match contents.offers.get(name)? {
            None => Some(Datum::named(name)),
            Some(_) => contents.takes(name, 0).then(|| Datum::call(name, [])),
        };
        names.filter_map(first).next().unwrap_or(Datum::List(Vec::new()).quote())
    };
    let other = |parameter: &String| match parameter {
        _ if has_part(parameter, ENVIRONMENT) => Some(start(&mut settings.environments())),
        _ if has_part(parameter, STORE) => Some(start(&mut settings.stores())),
        _ if has_part(parameter, "o. obj self this") => {
            Some(start(&mut ["voidV", "voidC"].into_iter()))
        }
        _ => None,
    };
    let mut arguments: Vec<Option<Datum>> = parameters.iter().map(other).collect();
    match arguments.iter().position(Option::is_none) {
        _ if contents.takes(name, 1) => arguments = vec![Some(program)],
        // The program comes first where every name could be that of something else, as `s` can.
        found => *arguments.get_mut(found.unwrap_or(0))? = Some(program),
    }
    let argument =
        |given: Option<Datum>| given.unwrap_or_else(|| start(&mut settings.environments()));
    let call = Datum::call(name, arguments.into_iter().map(argument));
    Some(if settings.observer.is_some() { Datum::call(OBSERVER, [call]) } else { call })
}
