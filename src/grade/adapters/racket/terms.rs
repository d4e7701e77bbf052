//! Writing a program with a submission's own constructors, for a language that has no parser.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use super::code::words::meaning;
use super::code::{Datum, read};
use super::session::Contents;
use crate::limits::deep;

const OPERATORS: [&str; 9] = ["+", "-", "*", "/", "=", "<", "<=", ">", ">="];

pub struct Terms {
    /// The submission's name for each of the course's constructors that it has.
    names: BTreeMap<String, String>,
    /// Constructors that hold an operator as a symbol where the course has Racket's own procedure,
    /// or the other way round.
    pub other_operators: BTreeSet<String>,
    renamed: RefCell<BTreeSet<String>>,
}

impl Terms {
    pub fn new(
        contents: &Contents,
        constructors: &BTreeSet<&str>,
        spellings: &BTreeMap<String, String>,
    ) -> Terms {
        let plain =
            |name: &str| name.trim_start_matches("make-").to_lowercase().replace(['-', '_'], "");
        let own_name = |wanted: &str| {
            let structures = contents.code.structures.iter();
            let mut others = structures.filter(|it| !constructors.contains(&*it.constructor));
            let is_same = |name: &str| {
                plain(name) == plain(wanted)
                    || meaning(name).is_some_and(|it| meaning(wanted) == Some(it))
            };
            match spellings.get(wanted.trim_start_matches("make-")) {
                Some(given) => {
                    Some(contents.code.structure(given).map_or(given, |it| &it.constructor).clone())
                }
                None if contents.offers.get(wanted).is_some_and(Option::is_some) => {
                    Some(wanted.to_owned())
                }
                None => others.find(|it| is_same(&it.name)).map(|it| it.constructor.clone()),
            }
        };
        let names =
            constructors.iter().filter_map(|name| Some((name.to_string(), own_name(name)?)));
        Terms {
            names: names.collect(),
            other_operators: BTreeSet::new(),
            renamed: RefCell::default(),
        }
    }

    /// The call that builds the program with this text, or the constructor that is lacking.
    pub fn write(&self, text: &str, contents: &Contents) -> Result<Datum, String> {
        let mut forms = read(text);
        forms.iter_mut().try_for_each(|form| self.adapt(form, contents))?;
        Ok(if forms.len() == 1 { forms.swap_remove(0) } else { Datum::call("#%begin", forms) })
    }

    fn adapt(&self, term: &mut Datum, contents: &Contents) -> Result<(), String> {
        let Datum::List(items) = term else { return Ok(()) };
        let Some((Datum::Symbol(head), parts)) = items.split_first_mut() else { return Ok(()) };
        if self.other_operators.contains(head) {
            parts.iter_mut().for_each(other_operator);
        }
        match (head.as_str(), self.names.get(head)) {
            ("quote", _) => return Ok(()),
            ("define", _) => "#%define".clone_into(head),
            (_, Some(own)) if contents.takes(own, parts.len()) => {
                if own != head {
                    self.renamed.borrow_mut().insert(std::mem::replace(head, own.clone()));
                }
            }
            ("list", _) => "#%list".clone_into(head),
            ("cons", _) => {}
            // A teacher's case may use a function that the course's language does not have.
            (other, None) if contents.takes(other, parts.len()) => {}
            _ => return Err(head.clone()),
        }
        parts.iter_mut().try_for_each(|part| deep(|| self.adapt(part, contents)))
    }

    /// The text of a program, with the submission's names and operators.
    pub fn show(&self, text: &str, contents: &Contents) -> String {
        let is_same = self.other_operators.is_empty() && self.renamed.borrow().is_empty();
        match self.write(text, contents) {
            Ok(term) if !is_same => {
                let forms = if term.head() == Some("#%begin") {
                    term.after(1)
                } else {
                    std::slice::from_ref(&term)
                };
                forms.iter().map(|form| form.to_string().replace("(#%", "(") + "\n").collect()
            }
            _ => text.to_owned(),
        }
    }

    pub fn notes(&self) -> Vec<String> {
        let renamed = self.renamed.borrow();
        let pairs: Vec<String> =
            renamed.iter().map(|it| format!("`{it}` as `{}`", self.names[it])).collect();
        let note = format!("Programs were built with your constructors: {}.", pairs.join(", "));
        if pairs.is_empty() { Vec::new() } else { vec![note] }
    }
}

fn is_operator(datum: &Datum) -> bool {
    datum.symbol().is_some_and(|sign| OPERATORS.contains(&sign))
}

fn other_operator(part: &mut Datum) {
    if is_operator(part) {
        *part = part.clone().quote();
    } else if let Some(sign) = part.quoted().filter(|sign| is_operator(sign)) {
        *part = sign.clone();
    }
}

/// The constructors in a program's text that hold an operator.
pub fn with_operators(text: &str) -> BTreeSet<String> {
    let holds = |term: &&Datum| {
        term.head() != Some("quote")
            && term.after(1).iter().any(|it| is_operator(it.quoted().unwrap_or(it)))
    };
    let forms = read(text);
    let terms = forms.iter().flat_map(Datum::descendants).filter(holds);
    terms.filter_map(Datum::head).map(String::from).collect()
}
