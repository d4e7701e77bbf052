//! What a submission cannot do. Every file and process here is the test's own.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::course::{Course, GRADE, group};
use crate::protocol::{SPEAKER, for_shell};

/// Grades a submission that runs `probe` and then stops, and gives what the probe printed.
fn probed(course: &Course, probe: &str) -> String {
    course.write("class/probe.sh", format!("{probe}\nexit 0"));
    course.write("class/neighbour.sh", SPEAKER);
    let output = course.command(&GRADE).env("MARKS_SECRET", "swordfish").output().unwrap();
    assert!(output.status.success(), "{output:?}");
    course.assert_full_marks("neighbour");
    course.result("probe")["reason"].as_str().unwrap().to_owned()
}

fn course() -> Course {
    for_shell("[limits]\nmemory_mib = 64", &group("all", &["Eint 1"]))
}

/// Whether the layer was in force; if not, says loudly that the test shows nothing.
fn has_layer(course: &Course, layer: &str) -> bool {
    let is_in_force =
        course.result("probe")["isolation"].as_array().unwrap().contains(&layer.into());
    if !is_in_force {
        use std::io::Write;
        let _ = writeln!(std::io::stderr(), "\n*** SKIPPED: this kernel has no {layer} ***");
    }
    is_in_force
}

#[test]
fn it_runs_in_a_fresh_folder_with_a_cleared_environment() {
    let printed = probed(&course(), "env; echo files: *; echo folder: \"$PWD\"");
    assert!(printed.contains("files: probe.sh\n") && !printed.contains("swordfish"), "{printed}");
    let folder = printed.rsplit_once("folder: ").unwrap().1;
    assert!(!fs::exists(folder).unwrap(), "{folder} is removed afterwards");
}

#[test]
fn it_reads_neither_the_solution_nor_its_neighbours_and_writes_no_results() {
    let course = course();
    course.write("hw/solution/it.sh", SPEAKER);
    course.write("out/open-to-all", "");
    // Open to every user, so that only Landlock stands in the way.
    for folder in ["", "out"] {
        fs::set_permissions(course.path(folder), fs::Permissions::from_mode(0o777)).unwrap();
    }
    let root = course.path("").display().to_string();
    let printed = probed(
        &course,
        &format!(
            "for f in hw/solution/it.sh hw/assignment.toml class/neighbour.sh; do
                cat '{root}'$f >/dev/null 2>&1 || echo refused
            done
            touch '{root}out/forged' 2>/dev/null || echo refused
            touch own && echo allowed"
        ),
    );
    if has_layer(&course, "Landlock") {
        assert!(printed.ends_with("refused\nrefused\nrefused\nrefused\nallowed"), "{printed}");
        assert!(!course.path("out/forged").exists());
    }
}

#[cfg(target_os = "linux")]
#[test]
fn its_children_are_killed_and_cannot_leave_the_group() {
    let course = course();
    let printed =
        probed(&course, "setsid true 2>/dev/null || echo stays; sleep 20 & echo child $!");
    let child = printed.rsplit_once("child ").unwrap().1;
    let is_alive = || {
        fs::read_to_string(format!("/proc/{child}/stat")).is_ok_and(|it| it.contains("(sleep) S"))
    };
    assert!(!is_alive(), "process {child} outlived its submission");
    if has_layer(&course, "system call filter") {
        assert!(printed.contains("stays"), "{printed}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn its_memory_is_limited() {
    let take = |mib| {
        format!("dd if=/dev/zero of=/dev/null bs={mib}M count=1 2>/dev/null && echo got {mib}")
    };
    let printed = probed(&course(), &format!("{}; {}", take(8), take(128)));
    assert!(printed.ends_with("got 8"), "{printed}");
}

#[test]
fn no_expected_answer_reaches_it() {
    let course = for_shell("", &group("all", &["Prod(Eint 1234, Eint 1000)"]));
    let echo = r#"echo '{"protocol": 1, "ready": true}' >&4
        while read -r request <&3; do
            echo "$request"; env; ls -A
            id=${request#*:}
            echo "{\"id\": ${id%%,*}, \"output\": [\"wrong\"]}" >&4
        done"#;
    course.write("class/echo.sh", echo);
    course.grade();
    let example = &course.result("echo")["groups"][0]["counterexamples"][0];
    let (expected, seen) =
        (example["expected"].as_str().unwrap(), example["note"].as_str().unwrap());
    assert!(seen.contains(r#""program":"Eint"#) && !seen.contains(expected), "{example}");
}
