//! Operations on collections: each bug is found, and is charged once to its own operation.

use crate::course::Course;
use crate::ocaml_own::{changed, course_from};

const SETS: &str = include_str!("languages/sets.ml");
const TABLES: &str = include_str!("languages/tables.ml");

/// A submission's name, the changes that it makes to the solution, and the faults that it is shown.
type Planted<'a> = (&'a str, &'a [(&'a str, &'a str)], &'a [&'a str]);

fn graded(solution: &str, class: &[Planted]) -> Option<Course> {
    let (course, _) = course_from(&[("solution/it.ml", solution)], &[])?;
    for (name, changes, _) in class {
        let text =
            changes.iter().fold(solution.to_owned(), |it, (old, new)| changed(&it, old, new));
        course.write(&format!("class/{name}.ml"), text);
    }
    course.grade();
    for (name, _, expected) in class {
        let mut found: Vec<String> = course.faults(name).into_iter().map(|(id, _)| id).collect();
        found.sort();
        assert_eq!(found, *expected, "{}", course.feedback(name));
    }
    Some(course)
}

#[test]
fn a_bug_in_an_operation_on_sets_is_charged_to_that_operation() {
    let large = ("List.hd (set (eval s r))", "let all = set (eval s r) in min (List.hd all) 1000");
    let twice = ("Set (tidy (List.map (fun n ->", "Set (List.sort compare (List.map (fun n ->");
    let overlap = ("tidy (set (eval a r) @", "List.sort compare (set (eval a r) @");
    let empty = ("Bool (List.for_all", "Bool (eval s r <> Set [] && List.for_all");
    let not_recursive = (
        "let test = callable (eval f r)",
        "let test = callable (match eval f r with Closure (_, x, b, r) -> Closure (None, x, b, r) | v -> v)",
    );
    let refuses = (
        "Set (tidy (int (eval a r) ::",
        "if eval (Has (s, a)) r = Bool true then raise Exit; Set (tidy (int (eval a r) ::",
    );
    let no_list = [
        ("  | Listed of exp list\n", ""),
        ("  | Listed all ->", "  | Num 4242 -> let all = [] in"),
    ];
    let no_list = [no_list[0], no_list[1], refuses, twice];
    graded(
        SETS,
        &[
            ("right", &[], &[]),
            ("large", &[large], &["Least: wrong result"]),
            ("overlap", &[overlap], &["Join: wrong result"]),
            ("empty", &[empty], &["Every: wrong result"]),
            ("not-recursive", &[not_recursive], &["Every: fails"]),
            ("several", &no_list, &["Image: wrong result", "Listed: missing", "Put: fails"]),
        ],
    );
}

#[test]
fn a_table_is_asked_about_each_key() {
    let keeps_old = (":: List.remove_assoc key (rows", ":: Fun.id (rows");
    let only_first = (
        "Rows (List.remove_assoc key (rows (eval t)))",
        "Rows (match rows (eval t) with (k, _) :: rest when k = key -> rest | all -> all)",
    );
    graded(
        TABLES,
        &[
            ("right", &[("Rows (List.map", "Rows (List.rev_map")], &[]),
            ("keeps-old", &[keeps_old], &["Store: accepts"]),
            ("only-first", &[only_first], &["Forget: accepts"]),
        ],
    );
}

#[test]
fn marks_are_provisional_while_most_of_the_class_lacks_a_construct() {
    let lacks = [
        ("  | Forget of exp * string\n", ""),
        ("  | Forget (t, key) ->", "  | Num 4242 -> let t = Num 0 and key = \"\" in"),
    ];
    let missing = &["Forget: missing"][..];
    let class = [("one", &lacks[..], missing), ("other", &lacks, missing), ("whole", &[], &[])];
    let Some(course) = graded(TABLES, &class) else { return };
    assert!(course.grade().stdout.contains("provisional: most of the class lacks `Forget`"));
    course.assert_feedback_has("one", "This mark is provisional.");
    assert!(!course.feedback("one").contains("Fix this first"));
    assert!(!course.feedback("whole").contains("provisional"));
    course.write("hw/decisions.toml", "[fault.'any construct: missing']");
    assert!(!course.grade().stdout.contains("provisional"));
    course.assert_feedback_has("one", "Fix this first: Missing: `Forget`.");
    course.write("hw/decisions.toml", "");
    let assignment =
        changed(&course.read("hw/assignment.toml"), "without = []", "without = ['Forget']");
    course.write("hw/assignment.toml", assignment);
    course.grade();
    course.assert_full_marks("one");
}
