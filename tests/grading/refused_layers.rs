//! Grading where the system refuses a layer of isolation. A thread of the test gives up a right of
//! its own and then starts Denota, which inherits the loss.

use std::collections::BTreeMap;
use std::os::unix::fs::PermissionsExt;

use rustix::thread::{CapabilitySet, remove_capability_from_bounding_set};
use seccompiler::{
    BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition, SeccompFilter,
    SeccompRule,
};

use crate::course::{Course, GRADE, group};
use crate::protocol::{SPEAKER, for_shell};
use crate::support::{self, Run, is_root};

#[derive(Clone, Copy)]
enum Refused {
    Call(libc::c_long),
    /// As on macOS, where the limit cannot be lowered below the size of the address space.
    DataLimit,
    Capability(CapabilitySet),
}

const LANDLOCK: Refused = Refused::Call(libc::SYS_landlock_create_ruleset);
const SECCOMP: Refused = Refused::Call(libc::SYS_seccomp);

fn grade_without(course: &Course, refused: &[Refused], flags: &[&str]) -> Run {
    let grade = || {
        let mut calls = BTreeMap::new();
        for &right in refused {
            match right {
                Refused::Call(call) => drop(calls.insert(call, Vec::new())),
                Refused::DataLimit => drop(calls.insert(libc::SYS_prlimit64, setting_data_limit())),
                Refused::Capability(right) => remove_capability_from_bounding_set(right).unwrap(),
            }
        }
        let (allow, refuse) = (SeccompAction::Allow, SeccompAction::Errno(libc::ENOSYS as u32));
        let machine = std::env::consts::ARCH.try_into().unwrap();
        let filter = SeccompFilter::new(calls, allow, refuse, machine).unwrap();
        seccompiler::apply_filter(&BpfProgram::try_from(filter).unwrap()).unwrap();
        course.run(&[&GRADE, flags].concat())
    };
    std::thread::scope(|scope| scope.spawn(grade).join().unwrap())
}

fn setting_data_limit() -> Vec<SeccompRule> {
    let argument = |index, test, value| {
        SeccompCondition::new(index, SeccompCmpArgLen::Qword, test, value).unwrap()
    };
    let is_data = argument(1, SeccompCmpOp::Eq, libc::RLIMIT_DATA as u64);
    vec![SeccompRule::new(vec![is_data, argument(2, SeccompCmpOp::Ne, 0)]).unwrap()]
}

/// A class of a right submission and one that runs `script` while it loads.
fn course(limits: &str, script: &str) -> Course {
    let course = for_shell(&format!("[limits]\n{limits}"), &group("all", &["Eint 1"]));
    course.write("class/right.sh", SPEAKER);
    course.write("class/other.sh", script);
    course
}

fn looping() -> Course {
    course("load_seconds = 0.2", "while :; do :; done")
}

/// The layer is reported as missing, and the class is graded all the same.
fn assert_graded_without(layer: &str, course: &Course, run: &Run) {
    assert!(run.code == 0 && run.stderr.contains(&format!("no {layer} here")), "{run:?}");
    course.assert_full_marks("right");
    assert!(!course.result("right")["isolation"].as_array().unwrap().contains(&layer.into()));
}

#[test]
fn a_refused_layer_of_the_kernel_is_left_out_and_reported() {
    let not_enforced = Refused::Call(libc::SYS_landlock_restrict_self);
    let no_groups = Refused::Call(libc::SYS_setpgid);
    for (layer, refused) in [
        ("Landlock", LANDLOCK),
        ("Landlock", not_enforced),
        ("system call filter", SECCOMP),
        ("process group", no_groups),
    ] {
        let course = looping();
        assert_graded_without(layer, &course, &grade_without(&course, &[refused], &[]));
        course.assert_feedback_has("other", "did not finish in time");
    }
}

#[test]
fn root_without_one_of_its_rights_goes_on_with_no_separate_user() {
    use CapabilitySet as Right;
    if !is_root() {
        return;
    }
    for right in [Right::SETUID, Right::CHOWN, Right::KILL, Right::DAC_OVERRIDE] {
        let (course, refused) = (looping(), [Refused::Capability(right)]);
        let run = grade_without(&course, &refused, &["--allow-weak-isolation"]);
        assert_graded_without("separate user", &course, &run);
    }
}

#[test]
fn a_process_that_cannot_be_killed_does_not_stop_the_batch() {
    // It waits for a request, and so ends only when Denota lets go of it.
    let course = course("load_seconds = 0.1", "read -r request <&3");
    let run = grade_without(&course, &[Refused::Call(libc::SYS_kill)], &["--allow-weak-isolation"]);
    assert_graded_without("process group", &course, &run);
    course.assert_feedback_has("other", "did not finish in time");
}

#[test]
fn root_with_neither_landlock_nor_a_separate_user_needs_a_flag() {
    if !is_root() {
        return;
    }
    let (course, refused) = (looping(), [LANDLOCK, Refused::Capability(CapabilitySet::CHOWN)]);
    let run = grade_without(&course, &refused, &[]);
    assert!(run.code == 2 && run.stderr.contains("--allow-weak-isolation"), "{run:?}");
    assert!(!course.path("out/other").exists());
    let run = grade_without(&course, &refused, &["--allow-weak-isolation"]);
    assert_graded_without("Landlock", &course, &run);
    assert!(run.stderr.contains("can read the solution"), "{run:?}");
}

#[test]
fn a_second_program_is_refused_alike_if_it_alone_would_run_as_root() {
    if !is_root() {
        return;
    }
    // Other users cannot enter the tool's folder, so the tool can have no separate user.
    let course = looping();
    course.write("private/tool", "#!/bin/sh\n");
    std::fs::set_permissions(course.path("private"), PermissionsExt::from_mode(0o700)).unwrap();
    let commands = format!("build = ['true']\nrun = ['{}'", course.path("private/tool").display());
    let settings = course.read("hw/assignment.toml").replace("run = ['sh'", &commands);
    course.write("hw/assignment.toml", settings);
    grade_without(&course, &[LANDLOCK], &[]);
    assert_eq!(course.result("right")["status"], "grader-fault");
    course.assert_feedback_has("right", "would run as root");
}

#[test]
fn memory_is_watched_with_only_the_layers_that_macos_has() {
    if !support::installed("ps") {
        return;
    }
    // A child of the submission holds 100 MiB while it waits to write them.
    let course = course("memory_mib = 64", "dd if=/dev/zero bs=100M count=1 | sleep 20");
    let run = grade_without(&course, &[LANDLOCK, SECCOMP, Refused::DataLimit], &[]);
    assert_graded_without("memory limit", &course, &run);
    let layers = course.result("right")["isolation"].to_string();
    assert!(layers.contains(r#""time and output limits","memory watch""#), "{layers}");
    assert!(!layers.contains("time, memory"), "{layers}");
    course.assert_feedback_has("other", "used more than the limit of 64 MiB of memory");
}
