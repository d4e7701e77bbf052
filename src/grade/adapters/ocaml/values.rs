//! Reading a submission's values in the reference's terms, and comparing them.

use std::collections::BTreeSet;

use super::term::Term;
use super::vocabulary::words;
use crate::grade::adapters::value::{MARK, Value};
use crate::ocaml::unquoted;

/// The constructors that the reference prints, whose names therefore matter.
const KNOWN: [&str; 5] = ["Int", "Bool", "Object", "String", "Novalue"];

/// Whether a constant's name is one that people give to the absence of a value.
pub fn means_nothing(name: &str) -> bool {
    let name = name.to_lowercase().replace('_', "");
    ["unbound", "novalue", "undef", "nothing", "none", "null", "wrong"]
        .iter()
        .any(|it| name.contains(it))
}

/// Whether a constructor's name says that the program has failed.
pub fn means_failure(name: &str) -> bool {
    let name = name.to_lowercase();
    ["err", "exception", "fail", "wrong"].iter().any(|word| name.contains(word))
}

pub fn means_location(name: &str) -> bool {
    const WORDS: [&str; 11] = [
        "loc", "location", "addr", "address", "ptr", "pointer", "ref", "cell", "obj", "object",
        "box",
    ];
    // The first letter may mark the type, as in `Dloc`.
    let is_word =
        |word: &str| WORDS.contains(&word) || word.get(1..).is_some_and(|it| WORDS.contains(&it));
    words(name).iter().any(|word| is_word(word))
}

/// The value of a course's own language; or, as the error, a value that stands for failure.
pub fn read_own(printed: &str) -> Result<Value, String> {
    let Some(mut term) = Term::parse(printed) else {
        return Ok(if printed.is_empty() {
            Value::Unit
        } else {
            Value::Data(printed.to_owned(), Vec::new())
        });
    };
    while let Some(("Ok" | "Some", [inner])) = term.as_con() {
        term = inner.clone();
    }
    match term.as_con() {
        Some((name, _)) if means_failure(name) || name.to_lowercase().contains("unbound") => {
            Err(term.tree().flat())
        }
        _ => Ok(own(&term)),
    }
}

/// The lines for a store, which the driver gives as a list of names and values.
pub fn read_store(printed: &str) -> Vec<String> {
    let line = |binding: &Term| match binding.parts()[..] {
        [Term::Str(name), value] if !value.as_con().is_some_and(|(it, _)| means_nothing(it)) => {
            let value = if let Some(("Some", [held])) = value.as_con() { held } else { value };
            Some(format!("{} = {}", unquoted(name), own(value)))
        }
        _ => None,
    };
    Term::parse(printed).iter().flat_map(Term::parts).filter_map(line).collect()
}

fn own(term: &Term) -> Value {
    let parts = || crate::limits::deep(|| term.parts().into_iter().map(own).collect());
    match term {
        Term::Int(n) => Value::Integer(n.to_string()),
        Term::Float(x) => Value::Float(*x),
        Term::Str(literal) | Term::Char(literal) => Value::Text(unquoted(literal)),
        Term::Opaque(text) if ["<fun>", "<proc>"].contains(&text.as_str()) => Value::Function,
        Term::Opaque(text) if text == "_" => Value::Opaque("abstract".to_owned()),
        Term::Opaque(text) => Value::Opaque(text.trim_matches(['<', '>']).to_owned()),
        Term::List(_) | Term::Tuple(_) | Term::Record(_) => Value::List(parts()),
        Term::Con(con) => match (term.as_boolean(), words(&con.name)) {
            (Some(truth), _) => Value::Boolean(truth),
            (_, words) if con.args.is_empty() && words.iter().any(|it| is_unit(it)) => Value::Unit,
            _ => Value::Data(con.name.clone(), parts()),
        },
    }
}

/// Whether two answers to a course's own program agree in all that is not a compound value.
pub fn observably_same(expected: &[String], actual: &[String]) -> bool {
    let is_compound = |line: &str| {
        line.strip_prefix(MARK)
            .is_some_and(|it| it.starts_with(|c: char| c.is_uppercase() || "<[".contains(c)))
    };
    let is_function = |line: &str| line == Value::Function.line();
    let same =
        |(a, b): (&String, &String)| a == b || is_compound(a) && is_compound(b) && !is_function(a);
    expected.len() == actual.len() && expected.iter().zip(actual).all(same)
}

fn is_unit(word: &str) -> bool {
    ["()", "unit", "none", "void"].contains(&word)
}

/// The value as the reference would print it; or, as the error, a value that stands for failure.
pub fn read(printed: &str) -> Result<String, String> {
    let Some(mut term) = Term::parse(printed) else { return Ok(printed.to_owned()) };
    while let Some(("Ok" | "Some", [inner])) = term.as_con() {
        term = inner.clone();
    }
    let name = term.as_con().map(|(name, _)| name.to_lowercase()).unwrap_or_default();
    if name == "none" || means_failure(&name) {
        return Err(term.tree().flat());
    }
    let value = match term {
        Term::Int(_) => Term::con("Int", [term]),
        _ if name == "true" || name == "false" => Term::con("Bool", [Term::con(&name, [])]),
        other => renamed(other),
    };
    Ok(value.tree().flat())
}

fn is_constant(term: &Term) -> bool {
    matches!(term.as_con(), Some((_, [held])) if matches!(held, Term::Int(_)) || held.as_boolean().is_some())
}

fn renamed(term: Term) -> Term {
    let all = |terms: Vec<Term>| terms.into_iter().map(renamed).collect::<Vec<_>>();
    let con = match term {
        Term::Con(con) => con,
        Term::List(items) => return Term::List(all(items)),
        Term::Tuple(parts) => return Term::Tuple(all(parts)),
        other => return other,
    };
    let lowered = con.name.to_lowercase();
    let is_called = |words: &[&str]| words.iter().any(|word| lowered.contains(word));
    let is_generic = lowered.len() <= 2 || is_called(&["val", "const"]);
    let name = match &con.args[..] {
        // Where values are terms, a constant may be wrapped twice, as `Const (Int 1)`.
        [inner @ Term::Con(_)] if (is_generic || is_called(&["lit"])) && is_constant(inner) => {
            return renamed(inner.clone());
        }
        // A flag beside a number or a truth value, as for tainted data, is no part of the value.
        [held, flag] if flag.as_boolean().is_some() && is_called(&["int", "bool"]) => {
            return renamed(Term::con(&con.name, [held.clone()]));
        }
        [] if means_nothing(&con.name) => "Novalue",
        [Term::Int(_)] if is_called(&["obj", "pointer", "ptr"]) => "Object",
        [Term::Int(_)] if is_called(&["loc", "ref"]) => &con.name,
        [Term::Int(_)] if is_generic || is_called(&["int", "num"]) => "Int",
        [Term::Str(_)] if is_generic || is_called(&["str"]) => "String",
        [only] if matches!(only.as_con(), Some(("true" | "false", _))) => "Bool",
        _ => &con.name,
    };
    Term::con(name, all(con.args.clone()))
}

/// Objects may be numbered in any way that tells the same ones apart. The layout of a value of the
/// course's own types is free, so it need only hold the integers and booleans that it should.
pub fn same_output(expected: &[String], actual: &[String]) -> bool {
    let mut objects = BTreeSet::new();
    let mut same_line = |(expected, actual): (&String, &String)| {
        let value =
            |line: &str| Term::parse(line.split_once(" = ").map_or(line, |(_, value)| value));
        match (value(expected), value(actual)) {
            (Some(expected), Some(actual)) => alike(&expected, &actual, &mut objects),
            _ => expected == actual,
        }
    };
    expected == actual
        || expected.len() == actual.len() && expected.iter().zip(actual).all(&mut same_line)
}

/// `objects` pairs the reference's numbers with the submission's.
fn alike(expected: &Term, actual: &Term, objects: &mut BTreeSet<(i64, i64)>) -> bool {
    let is_known = |term: &Term| term.as_con().is_some_and(|(name, _)| KNOWN.contains(&name));
    match (expected.as_con(), actual.as_con()) {
        (Some(("Object", [Term::Int(ours)])), Some(("Object", [Term::Int(theirs)]))) => {
            objects.insert((*ours, *theirs));
            objects.iter().all(|(a, b)| (a == ours) == (b == theirs))
        }
        (Some(("Object", _)), Some(("Object", [Term::Opaque(_)]))) => true,
        _ if is_known(expected) || is_known(actual) => expected == actual,
        _ if matches!(expected, Term::Opaque(_)) => matches!(actual, Term::Opaque(_)),
        _ => {
            let is_observed = |it: &&Term| matches!(it.as_con(), Some(("Int" | "Bool", _)));
            let holds = |leaf: &Term| {
                actual.descendants().any(|it| matches!(it, Term::Opaque(_)) || leaf.parts() == [it])
            };
            expected.descendants().filter(is_observed).all(holds)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn same(expected: &str, actual: &str) -> bool {
        let lines = |text: &str| text.lines().map(String::from).collect::<Vec<_>>();
        same_output(&lines(expected), &lines(actual))
    }

    #[test]
    fn values_take_the_names_of_the_reference() {
        for (theirs, ours) in [
            ("Dint ((-3))", "Int (-3)"),
            ("Ok (VBool (true))", "Bool true"),
            ("(4)", "Int 4"),
            ("UnBound", "Novalue"),
            ("Mobject ((2))", "Object 2"),
            ("Set ([Num ((1))])", "Set [Int 1]"),
        ] {
            assert_eq!(read(theirs).as_deref(), Ok(ours));
        }
        assert!(read("TypeError (\"no\")").is_err());
    }

    #[test]
    fn objects_are_compared_up_to_their_numbering() {
        assert!(same("a = Object 0\nb = Object 1", "a = Object 7\nb = Object 3"));
        assert!(!same("a = Object 0\nb = Object 1", "a = Object 7\nb = Object 7"));
        assert!(!same("a = Object 0\nb = Object 0", "a = Object 7\nb = Object 3"));
    }

    #[test]
    fn the_layout_of_a_course_s_own_values_is_free() {
        assert!(same("Set [Int 1]", "SetVal [Int 1]"));
        assert!(same(r#"Set("int", [Int 1; Int 2])"#, "Node(2, Node(1, Tip), TInt)"));
        assert!(!same("Set [Int 1]", "Set [Int 2]"));
        assert!(!same("Int 1", "Object 1"));
        assert!(!same("<fun>", "Int 1"));
    }
}
