//! Marks belong to one version of the program that runs submissions.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::course::{Course, GRADE, OCAML, group};
use crate::protocol::SPEAKER;
use crate::support::Run;

/// An assignment whose submissions are run by `host`, a shell with a version of its own.
fn course(settings: &str) -> Course {
    let start = OCAML.replace("\"ocaml\"", "\"command\"");
    let groups = group("all", &["Eint 1"]);
    let course =
        Course::new(&format!("{start}{settings}\ncommand.run = ['host', '{{file}}']\n{groups}"));
    course.write("class/it.sh", SPEAKER);
    course
}

fn run_under(version: &str, course: &Course, args: &[&str]) -> Run {
    let script =
        format!("#!/bin/sh\n[ \"$1\" = --version ] && exec echo v{version}\nexec sh \"$1\"\n");
    course.write("script", script);
    // Copied by another process: a file that this one's other threads hold open cannot be run.
    fs::create_dir_all(course.path("tools/bin")).unwrap();
    let host = course.path("tools/bin/host");
    assert!(
        std::process::Command::new("cp")
            .arg(course.path("script"))
            .arg(&host)
            .status()
            .unwrap()
            .success()
    );
    fs::set_permissions(host, fs::Permissions::from_mode(0o755)).unwrap();
    let path = format!("{}:/usr/bin:/bin", course.path("tools/bin").display());
    course.command(args).env("PATH", path).output().unwrap().into()
}

#[test]
fn a_result_names_its_version_and_is_not_kept_under_another() {
    let course = course("");
    for (version, is_kept) in [("4.13.1", false), ("4.13.1", true), ("5.3.0", false)] {
        let run = run_under(version, &course, &GRADE);
        assert_eq!((run.code, run.stdout.contains("1 kept")), (0, is_kept), "{run:?}");
        course.assert_full_marks("it");
        assert_eq!(course.result("it")["host"], format!("host {version}"));
        course.assert_feedback_has("it", &format!("Graded with host {version}."));
        assert!(course.read("out/it/feedback.html").contains(&format!("with host {version}.")));
    }
}

#[test]
fn another_version_than_the_assignment_expects_gives_no_marks() {
    let course = course("host_version = '4.13'");
    let difference = "expects host 4.13, and this is host 4.14.0";
    let run = run_under("4.14.0", &course, &GRADE);
    assert!(run.code == 2 && run.stderr.contains(difference), "{run:?}");
    let run = run_under("4.14.0", &course, &["try", "hw", "class/it.sh"]);
    assert!(run.code == 0 && run.stderr.contains(difference), "{run:?}");
    assert_eq!(run_under("4.13.1", &course, &GRADE).code, 0);

    let run = run_under("4.13.1", &self::course("host_version = 'newest'"), &GRADE);
    assert!(run.code == 2 && run.stderr.contains("a version is numbers"), "{run:?}");
}
