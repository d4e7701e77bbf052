//! Languages whose constructs work only together, and solutions that check too little.

use crate::course::Course;
use crate::own::{changed, from, topics_that_lost};

/// A variable is declared by one statement, and used by later statements.
const DECLARATIONS: &str = include_str!("solutions/declarations.ml");
/// A program is a list of functions, one of which is `main`.
const MAIN: &str = include_str!("solutions/main-function.ml");
const PATTERNS: &str = include_str!("solutions/patterns.ml");
const REFERENCES: &str = include_str!("solutions/by-reference.ml");

/// Grades the solution with each change, and checks that only the `right` ones get full marks.
fn grade(solution: &str, changes: &[(&str, (&str, &str))]) -> Option<(Course, String)> {
    let (course, printed) = from(solution)?;
    assert!(!printed.contains("found no program"), "{printed}");
    for (name, change) in changes {
        course.write(&format!("class/{name}.ml"), changed(solution, *change));
    }
    course.grade();
    for (name, _) in changes {
        assert_eq!(topics_that_lost(&course, name).is_empty(), name.starts_with("right"), "{name}");
    }
    Some((course, printed))
}

#[test]
fn a_declaration_is_tested_with_the_statements_after_it() {
    grade(
        DECLARATIONS,
        &[
            ("right", ("(x, n) :: List.remove_assoc x env", "(x, n) :: env")),
            ("stops-early", ("value env (Name x) > last", "value env (Name x) >= last")),
            ("declares-again", ("if List.mem_assoc x env then", "if false then")),
        ],
    );
}

#[test]
fn the_name_that_a_program_must_have_is_found() {
    grade(
        MAIN,
        &[
            ("right", ("List.iter (run env) body; 0", "List.iter (run env) body; 1 - 1")),
            (
                "arguments-reversed",
                ("List.combine parameters", "List.combine (List.rev parameters)"),
            ),
        ],
    );
}

#[test]
fn patterns_bind_names() {
    grade(
        PATTERNS,
        &[
            ("right", ("Some (left @ right)", "Some (right @ left)")),
            ("pair-swapped", ("(fits p x, fits q y)", "(fits p y, fits q x)")),
            ("outer-name-wins", ("eval (bound @ env)", "eval (env @ bound)")),
        ],
    );
}

#[test]
fn a_second_parameter_and_the_effect_of_a_loops_condition_are_tested() {
    let checks = "if truth (eval env a) then Bool (truth (eval env b))";
    let Some((_, printed)) = grade(
        REFERENCES,
        &[
            ("right-checks-more", ("if truth (eval env a) then eval env b", checks)),
            ("references-reversed", ("(cell env) names", "(cell env) (List.rev names)")),
            ("condition-twice", ("while truth", "while ignore (eval env guard); truth")),
        ],
    ) else {
        return;
    };
    assert!(printed.contains("the kinds of the operands of `And`"), "{printed}");
}
