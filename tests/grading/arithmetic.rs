//! The arithmetic of marks, on a shell script that answers as each test needs.

use crate::course::group;
use crate::protocol::{SPEAKER, for_shell};

const RIGHT: &str = "Eint 1";
const WRONG: &str = "Eint 7";
const RIGHTLY_REFUSED: &str = "Not(Eint 1)";

/// The script lacks `Minus`, and all else that `speaker.sh` does not list.
fn scores(settings: &str, groups: &[&[&str]]) -> Vec<f64> {
    let groups = groups.iter().enumerate().map(|(index, it)| group(&format!("g{index}"), it));
    let course = for_shell(settings, &groups.collect::<String>());
    let wrong =
        "*'\"Eint 7;'*) answer='\"output\": [\"Int 0\"]' ;;\n*) answer='\"lacks\": \"Minus\"'";
    course.write("class/it.sh", SPEAKER.replace("*) answer='\"lacks\": \"that\"'", wrong));
    course.grade();
    let result = course.result("it");
    result["groups"].as_array().unwrap().iter().map(|it| it["score"].as_f64().unwrap()).collect()
}

#[test]
fn a_share_is_rounded_down() {
    assert_eq!(scores("", &[&[RIGHT, RIGHT, WRONG]]), [0.66]);
}

#[test]
fn errors_earn_marks_once_a_fifth_of_the_values_are_right() {
    assert_eq!(scores("", &[&[RIGHT], &[WRONG; 4], &[RIGHTLY_REFUSED]]), [1.0, 0.0, 1.0]);
    assert_eq!(scores("", &[&[RIGHT], &[WRONG; 5], &[RIGHTLY_REFUSED]]), [1.0, 0.0, 0.0]);
}

#[test]
fn an_excused_group_gives_no_marks_to_a_submission_that_gets_nothing_right() {
    let optional = "optional = ['Minus']";
    assert_eq!(scores(optional, &[&[RIGHT], &["Minus(Eint 1)"]]), [1.0, 1.0]);
    assert_eq!(scores(optional, &[&[WRONG], &["Minus(Eint 1)"]]), [0.0, 0.0]);
}

#[test]
fn a_submission_that_lacks_most_constructs_needs_review() {
    let course = for_shell("", "");
    let keys = course.read("hw/assignment.toml");
    let version = "version = 2\ntier = 'functional'\nrandom = 0";
    course.write("hw/assignment.toml", keys.replace("version = 1", version));
    course.write(
        "class/it.sh",
        r#"echo '{"protocol": 1, "ready": true}' >&4
        while read -r request <&3; do
            id=${request#*:} n=${request#*'"Eint '}
            n=${n%%;*} n=${n#(} n=${n%)}
            case $request in
            *'"Eint '*) answer="\"output\": [\"Int $n\"]" ;;
            *'"Ebool true'*) answer='"output": ["Bool true"]' ;;
            *'"Ebool false'*) answer='"output": ["Bool false"]' ;;
            *) answer='"lacks": "that"' ;;
            esac
            echo "{\"id\": ${id%%,*}, $answer}" >&4
        done"#,
    );
    course.grade();
    assert_eq!(course.result("it")["status"], "needs-review");
    assert!(course.read("out/index.html").contains("did not recognise"));
}
