//! What a teacher is told about an `assignment.toml` that is wrong.

use crate::course::{Course, GRADE, group};
use crate::protocol::{SPEAKER, for_shell};

#[test]
fn each_slip_gets_its_place_and_its_remedy() {
    let course = for_shell("", &group("all", &["Eint 1"]));
    course.write("class/it.sh", SPEAKER);
    let right = course.read("hw/assignment.toml");
    for (old, new, complaints) in [
        (
            "weight",
            "wieght",
            &["unknown key `wieght`", "did you mean `weight`?", "assignment.toml:11:1"][..],
        ),
        ("title", "titel", &["did you mean `title`?"]),
        ("\"interpreter\"", "\"interpeter\"", &["did you mean `interpreter`?"]),
        ("version = 1", "version = 3\nnovelty = 1", &["reads up to version 2"]),
        ("version = 1", "version = 2", &["marked by topic", "denota upgrade"]),
        ("version = 1", "version = 1\ntotal = 30", &["`total` needs"]),
        ("version = 1", "", &["version = 2"]),
        (
            "\"pisa\"",
            "\"pisa\"\nadopt = ['dynamic-scop']",
            &["did you mean `dynamic-scope`?", "assignment.toml:4:10"],
        ),
        (
            "\"pisa\"",
            "\"pisa\"\nadopt = ['short-circuit']\nunspecified = ['short-circuit']",
            &["both adopted"],
        ),
        ("\"pisa\"", "\"pisa\"\ntier = 'functionl'", &["did you mean `functional`?"]),
        ("\"pisa\"", "\"pisa\"\nforbid = ['While']", &["kind = \"program\""]),
        ("\"Test\"", "“Test”", &["straight quotes"]),
        ("weight = 1", "weight = '1'", &["expected a number"]),
        ("weight = 1", "weight = 1,5", &["decimal point"]),
        ("weight = 1", "weight = 1\nhidden = Yes", &["write `true` or `false`"]),
        ("weight = 1", "weight = 1\ncases = 'one.ml'", &["expected a list"]),
        ("weight = 1", "weight = 1\ncases = [\"cases\\one.ml\"]", &["write a path with `/`"]),
        ("[[group]]", "[group]", &["in double brackets"]),
        ("['sh',", "['/no/such/sh',", &["`/no/such/sh`, which is not installed"]),
        ("weight = 1", "weight = -1", &["a weight is from 0"]),
        ("weight = 1", "weight = nan", &["a weight is from 0"]),
        ("weight = 1", "weight = 1\ncases = ['gone.ml']", &["cannot read", "gone.ml"]),
        ("[command]", "[limits]\ncase_seconds = -1\n[command]", &["a time is from"]),
        ("[command]", "[command]\nfiles = ['../class/it.sh']", &["outside the assignment"]),
        ("[command]", "[ocaml]\n[command]", &["no effect without"]),
        (
            "'''Eint 1'''",
            "'Eint 1'\nexpect = 'Int 2'",
            &["expects `Int 2`, but the reference gives `Int 1`"],
        ),
        ("'''Eint 1'''", "'Einnt 1'", &["all-0.ml", "no solution/ folder"]),
    ] {
        course.write("hw/assignment.toml", right.replacen(old, new, 1));
        let run = course.run(&GRADE);
        assert!(
            run.code == 2 && complaints.iter().all(|it| run.stderr.contains(it)),
            "{new}: {}",
            run.stderr
        );
    }
}

#[test]
fn it_may_be_saved_as_windows_saves_it() {
    let course = Course::from_template("pisa-tests");
    let text = format!("\u{feff}{}", course.read("hw/assignment.toml").replace('\n', "\r\n"));
    course.write(
        "hw/assignment.toml",
        text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    course.succeed(&["try", "hw/assignment.toml", "hw/solution"]);
}

#[test]
fn a_guess_at_its_code_page_is_told() {
    let course = Course::from_template("pisa-tests");
    let text = course.read("hw/assignment.toml").replacen("Tests", "Perché", 1);
    course.write("hw/assignment.toml", text.chars().map(|it| it as u8).collect::<Vec<_>>());
    let run = course.succeed(&["try", "hw", "hw/solution"]);
    assert!(run.stdout.starts_with("Perché") && run.stderr.contains("line 2 of hw/"), "{run:?}");
}

#[test]
fn arguments_in_the_wrong_order_are_noticed() {
    let course = Course::from_template("pisa-tests");
    for submission in ["hw/starter", "hw/starter/tests.ml"] {
        let run = course.run(&["try", submission, "hw"]);
        let complaint = format!("{submission} is not an assignment; name first the folder");
        assert!(run.code == 2 && run.stderr.contains(&complaint), "{run:?}");
    }
}
