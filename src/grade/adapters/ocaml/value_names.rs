//! The submission's own names for the constructors of compound values.
//!
//! Where no program can look into a value, the value is compared as a whole. A student who declares
//! the type of values may call its constructors anything, so the names are matched by evidence.

use std::collections::{BTreeMap, BTreeSet};

use super::types::Types;
use crate::grade::adapters::value::{MARK, is_opaque};
use crate::grade::record::Doubt;
use crate::ocaml::{Token, tokens};

#[derive(Default)]
pub struct ValueNames {
    /// The course's name for each of the submission's.
    names: BTreeMap<String, String>,
    /// Constructors around a plain value, as where values are terms of the syntax.
    wrappers: BTreeSet<String>,
}

impl ValueNames {
    /// `answers` pairs expected lines with the submission's. A name stands for the one that is
    /// expected in its place, unless the course uses it too, or one type has both.
    pub fn found(answers: &[(String, String)], types: &Types) -> ValueNames {
        let known: BTreeSet<&str> = answers.iter().flat_map(|(it, _)| names(it)).collect();
        let mut found = BTreeMap::new();
        for (expected, actual) in answers {
            let (expected, actual) = (tokens(expected), tokens(actual));
            let pairs =
                || expected.iter().zip(&actual).filter(|(ours, theirs)| ours.text != theirs.text);
            let is_renamed = |(ours, theirs): (&Token, &Token)| {
                is_name(ours)
                    && is_name(theirs)
                    && !known.contains(theirs.text)
                    && !types.are_alternatives(ours.text, theirs.text)
            };
            if expected.len() == actual.len() && pairs().all(is_renamed) {
                for (ours, theirs) in pairs() {
                    found.entry(theirs.text.to_owned()).or_insert(ours.text.to_owned());
                }
            }
        }
        let wrapper = |(expected, actual): &(String, String)| {
            let (name, inner) = unwrapped(actual)?;
            (inner == *expected && !is_compound(expected) && !known.contains(name))
                .then(|| name.to_owned())
        };
        ValueNames { names: found, wrappers: answers.iter().filter_map(wrapper).collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.names.is_empty() && self.wrappers.is_empty()
    }

    pub fn translated(&self, mut line: String) -> String {
        if let Some((_, inner)) = unwrapped(&line).filter(|(it, _)| self.wrappers.contains(*it)) {
            return inner;
        }
        if self.names.is_empty() || !is_compound(&line) {
            return line;
        }
        let changes =
            tokens(&line).into_iter().filter_map(|it| Some((it.span, self.names.get(it.text)?)));
        for (span, name) in changes.collect::<Vec<_>>().into_iter().rev() {
            line.replace_range(span, name);
        }
        line
    }

    /// A doubt if the submission's values have names of their own, and most still differ from the
    /// course's. Their layout is then likely to be another.
    pub fn doubt(&self, answers: &[(String, String)], types: &Types) -> Option<Doubt> {
        let is_wrong =
            |(expected, actual): &&(String, String)| *expected != self.translated(actual.clone());
        let compound = || answers.iter().filter(|(expected, _)| is_compound(expected));
        let wrong: Vec<_> = compound().filter(is_wrong).collect();
        let is_foreign = |(expected, _): &&(String, String)| {
            names(expected).any(|ours| !types.has_constructor(ours))
        };
        let (expected, actual) = wrong.iter().copied().find(is_foreign)?;
        (wrong.len() * 2 > compound().count()).then(|| Doubt {
            reason: format!(
                "Its values may have another layout than the solution's. It gives `{}` where the \
                 solution gives `{}`.",
                actual.trim_start_matches(MARK),
                expected.trim_start_matches(MARK)
            ),
            ..Doubt::default()
        })
    }

    pub fn note(&self) -> Option<String> {
        let pairs = self.names.iter().map(|(theirs, ours)| format!("`{theirs}` as `{ours}`"));
        let pairs = Vec::from_iter(pairs).join("; ");
        (!pairs.is_empty())
            .then(|| format!("Your values are shown with the course's names: {pairs}."))
    }
}

/// Whether the line is a value that has constructors.
pub fn is_compound(line: &str) -> bool {
    line.starts_with(MARK) && !is_opaque(line) && names(line).next().is_some()
}

/// The outermost constructor of a value, and the line for what the constructor holds.
fn unwrapped(line: &str) -> Option<(&str, String)> {
    let (name, inner) = line.strip_prefix(MARK)?.strip_suffix(')')?.split_once('(')?;
    Some((name, format!("{MARK}{inner}")))
}

fn names(line: &str) -> impl Iterator<Item = &str> {
    tokens(line).into_iter().filter(is_name).map(|token| token.text)
}

fn is_name(token: &Token) -> bool {
    token.text.starts_with(char::is_uppercase)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn answers(pairs: &[(&str, &str)]) -> Vec<(String, String)> {
        pairs.iter().map(|(ours, theirs)| (format!("=> {ours}"), format!("=> {theirs}"))).collect()
    }

    #[test]
    fn a_name_of_the_student_s_own_stands_for_the_course_s() {
        let (types, _) = Types::declared("t", "type t = Tip | Fork of string * t");
        let given = answers(&[("Leaf", "Tip"), (r#"Node("Tip", Leaf)"#, r#"Fork("Tip", Tip)"#)]);
        let names = ValueNames::found(&given, &types);
        assert_eq!(names.translated(given[1].1.clone()), given[1].0);
        assert_eq!(names.doubt(&given, &types), None);
    }

    #[test]
    fn a_plain_value_may_have_a_wrapper() {
        let (types, _) = Types::declared("t", "type t = Constant of int");
        let names = ValueNames::found(&answers(&[("7", "Constant(7)")]), &types);
        assert_eq!(names.translated("=> Constant(3)".to_owned()), "=> 3");
    }

    #[test]
    fn the_wrong_one_of_two_constructors_stays_wrong() {
        let (types, _) = Types::declared("t", "type t = Left of int | Right of int");
        let given = answers(&[("Left(1)", "Right(1)")]);
        let names = ValueNames::found(&given, &types);
        assert_eq!(names.translated(given[0].1.clone()), "=> Right(1)");
        assert_eq!(names.doubt(&given, &types), None);
    }

    #[test]
    fn another_layout_is_a_doubt() {
        let (types, _) = Types::declared("t", "type t = Tip | Fork of t * int");
        let given = answers(&[("Node(1, Leaf)", "Fork(Tip, 1)")]);
        assert!(ValueNames::found(&given, &types).doubt(&given, &types).is_some());
    }
}
