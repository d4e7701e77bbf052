//! What a submission cannot do. Every file and process here is the test's own.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::course::{Course, GRADE, group};
use crate::protocol::{SPEAKER, for_shell};
use crate::support::{self, Run};

/// Grades a submission that runs `probe` and then stops, and gives what the probe printed.
fn probed(course: &Course, probe: &str) -> String {
    course.write("class/probe.sh", format!("{probe}\nexit 0"));
    course.write("class/neighbour.sh", SPEAKER);
    let run: Run = course.command(&GRADE).env("MARKS_SECRET", "swordfish").output().unwrap().into();
    assert_eq!(run.code, 0, "{run:?}");
    course.assert_full_marks("neighbour");
    course.result("probe")["reason"].as_str().unwrap().to_owned()
}

fn course() -> Course {
    for_shell("[limits]\nmemory_mib = 64", &group("all", &["Eint 1"]))
}

/// Whether the kernel has Landlock; if not, says loudly that the test shows nothing. The kernel is
/// asked, since Denota's own word would skip the test just when the layer is broken.
fn has_landlock() -> bool {
    #[cfg(target_os = "linux")]
    {
        use landlock::{AccessFs, Ruleset, RulesetAttr};
        let ruleset =
            Ruleset::default().handle_access(AccessFs::ReadFile).and_then(Ruleset::create);
        if ruleset.is_ok_and(|ruleset| Option::<std::os::fd::OwnedFd>::from(ruleset).is_some()) {
            return true;
        }
    }
    support::skip("this kernel has no Landlock")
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
    if has_landlock() {
        assert!(printed.ends_with("refused\nrefused\nrefused\nrefused\nallowed"), "{printed}");
        assert!(!course.path("out/forged").exists());
    }
}

#[cfg(target_os = "linux")]
#[test]
fn its_children_are_killed_and_cannot_leave_the_group() {
    if !support::installed("setsid") {
        return;
    }
    let printed =
        probed(&course(), "setsid true 2>/dev/null || echo stays; sleep 200 & echo child $!");
    assert!(printed.contains("stays"), "{printed}");
    let child = printed.rsplit_once("child ").unwrap().1;
    let is_alive =
        || fs::read_to_string(format!("/proc/{child}/stat")).is_ok_and(|it| !it.contains(") Z "));
    // A killed process needs a moment to end.
    let pause = || std::thread::sleep(std::time::Duration::from_millis(10));
    assert!((0..1000).inspect(|_| pause()).any(|_| !is_alive()), "{child} outlived its submission");
}

#[cfg(target_os = "linux")]
#[test]
fn it_makes_no_socket() {
    if support::installed("python3") {
        let printed =
            probed(&course(), "python3 -c 'import socket; socket.socket()' 2>&1 | tail -1");
        assert!(printed.ends_with("Operation not permitted"), "{printed}");
    }
}

#[test]
fn the_size_of_its_files_is_limited() {
    let extend =
        |mib| format!("dd if=/dev/zero of=f bs=1k seek={mib}k count=1 && echo wrote {mib}");
    let printed = probed(&course(), &format!("exec 2>/dev/null; {}; {}", extend(8), extend(64)));
    assert!(printed.ends_with("wrote 8"), "{printed}");
}

#[test]
fn it_is_not_root_even_if_denota_is() {
    if support::is_root() {
        let printed = probed(&course(), "echo ids $(id -u) $(id -G)");
        let ids: Vec<_> = printed.rsplit_once("ids ").unwrap().1.split(' ').collect();
        assert!(ids.len() == 2 && !ids.contains(&"0"), "{printed}");
    }
}

#[test]
fn the_solution_is_protected_even_inside_a_folder_that_it_may_read() {
    let course = course();
    let settings = course.read("hw/assignment.toml");
    course
        .write("hw/assignment.toml", settings.replace("[command]", "[command]\nreadable = ['..']"));
    course.write("hw/solution/it.sh", SPEAKER);
    course.write("library/helper", "");
    fs::set_permissions(course.path(""), fs::Permissions::from_mode(0o755)).unwrap();
    let root = course.path("").display().to_string();
    let read = |file| format!("cat '{root}{file}' >/dev/null 2>&1 && echo read || echo refused");
    let printed = probed(&course, &["library/helper", "hw/solution/it.sh"].map(read).join("\n"));
    assert!(!has_landlock() || printed.ends_with("read\nrefused"), "{printed}");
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
