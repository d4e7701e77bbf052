//! Reading a submission's values in the reference's terms, and comparing them.

use std::collections::BTreeSet;

use super::term::Term;

/// The constructors that the reference prints, whose names therefore matter.
const KNOWN: [&str; 4] = ["Int", "Bool", "Object", "String"];

/// Whether a constant's name is one that people give to the absence of a value.
pub fn means_nothing(name: &str) -> bool {
    let name = name.to_lowercase().replace('_', "");
    ["unbound", "novalue", "undef", "nothing", "none", "null", "wrong"]
        .iter()
        .any(|it| name.contains(it))
}

/// The value as the reference would print it; or, as the error, a value that stands for failure.
pub fn read(printed: &str) -> Result<String, String> {
    let Some(mut term) = Term::parse(printed) else { return Ok(printed.to_owned()) };
    while let Some(("Ok" | "Some", [inner])) = term.as_con() {
        term = inner.clone();
    }
    let name = term.as_con().map(|(name, _)| name.to_lowercase()).unwrap_or_default();
    if name == "none"
        || ["err", "exception", "fail", "wrong"].iter().any(|word| name.contains(word))
    {
        return Err(term.tree().flat());
    }
    let value = match term {
        Term::Int(_) => Term::con("Int", [term]),
        _ if name == "true" || name == "false" => Term::con("Bool", [Term::con(&name, [])]),
        other => renamed(other),
    };
    Ok(value.tree().flat())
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

/// Objects may be numbered in any way that tells the same ones apart. Values of the course's own
/// types are compared by what they hold, since each student names their constructors.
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
    let mut all_alike = |left: Vec<&Term>, right: Vec<&Term>| {
        left.len() == right.len() && left.into_iter().zip(right).all(|(a, b)| alike(a, b, objects))
    };
    match (expected, actual) {
        (Term::Opaque(_), Term::Opaque(_)) => true,
        (Term::List(left), Term::List(right)) | (Term::Tuple(left), Term::Tuple(right)) => {
            all_alike(left.iter().collect(), right.iter().collect())
        }
        (Term::Con(left), Term::Con(right)) => match (&left.args[..], &right.args[..]) {
            _ if [left, right].iter().any(|it| KNOWN.contains(&&*it.name))
                && left.name != right.name =>
            {
                false
            }
            ([_], [Term::Opaque(_)]) if left.name == "Object" => true,
            ([Term::Int(ours)], [Term::Int(theirs)]) if left.name == "Object" => {
                objects.insert((*ours, *theirs));
                objects.iter().all(|(a, b)| (a == ours) == (b == theirs))
            }
            ([], []) => left.name.eq_ignore_ascii_case(&right.name),
            (left, right) => all_alike(
                left.iter().flat_map(Term::leaves).collect(),
                right.iter().flat_map(Term::leaves).collect(),
            ),
        },
        _ => expected == actual,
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
    fn only_the_names_of_a_course_s_own_constructors_are_free() {
        assert!(same("Set [Int 1]", "SetVal [Int 1]"));
        assert!(!same("Set [Int 1]", "Set [Int 2]"));
        assert!(!same("Int 1", "Object 1"));
        assert!(!same("<fun>", "Int 1"));
    }
}
