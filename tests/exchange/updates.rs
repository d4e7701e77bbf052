//! Grading again brings earlier exports up to date.

use std::fs;

use crate::course::{BROKEN, Course, RIGHT};

const WORK: &str = "class/One_1_assignsubmission_file/accounts.pisa";
const GRADE: &str = "grade homework class --out marks";

fn sheet(grade: &str) -> String {
    format!("Identifier,Full name,Grade,Maximum grade\nParticipant 1,One,{grade},10\n")
}

/// A class whose one student got nothing, and has since submitted right work.
fn exported() -> Course {
    let course = Course::new("pisa-program");
    course.write(WORK, BROKEN);
    course.write("sheet.csv", sheet(""));
    course.succeed(GRADE);
    course.succeed("export marks --for moodle --worksheet sheet.csv");
    assert_eq!(course.read("sheet-filled.csv"), sheet("0.00"));
    course.write(WORK, RIGHT);
    course
}

#[test]
fn each_export_is_written_again_as_often_as_marks_change() {
    let course = exported();
    for _ in 0..2 {
        course.succeed("export marks --for moodle-feedback");
    }
    let run = course.succeed(GRADE);
    let updated = "updated sheet-filled.csv: 1 grade\nupdated feedback.zip: 1 feedback file\n";
    assert!(run.stdout.ends_with(updated) && !run.stderr.contains("not updated"), "{run:?}");
    assert_eq!(course.read("sheet-filled.csv"), sheet("10.00"));
    let pages: Vec<_> = course.read_zip("feedback.zip").into_values().collect();
    assert_eq!(pages, [course.read("marks/One/feedback.html")]);
    assert!(course.succeed(GRADE).stdout.ends_with("feedback.zip is up to date\n"));

    course.write(WORK, BROKEN);
    course.succeed(GRADE);
    assert_eq!(course.read("sheet-filled.csv"), sheet("0.00"));
}

#[test]
fn a_file_that_the_teacher_changed_or_removed_is_left_so() {
    let course = exported();
    course.succeed("export marks --for excel");
    fs::remove_file(course.at("grades.xlsx")).unwrap();
    course.write("sheet-filled.csv", sheet("7.00"));
    for _ in 0..2 {
        let run = course.succeed(GRADE);
        assert!(run.stderr.contains("sheet-filled.csv is not updated: it has changed"), "{run:?}");
        assert!(!run.stderr.contains("xlsx") && !course.at("grades.xlsx").exists(), "{run:?}");
        assert_eq!(course.read("sheet-filled.csv"), sheet("7.00"));
    }
}

#[test]
fn exports_move_with_their_course_and_not_with_a_copy_of_the_marks() {
    let course = exported();
    fs::create_dir(course.at("moved")).unwrap();
    for name in ["marks", "sheet.csv", "sheet-filled.csv"] {
        fs::rename(course.at(name), course.at(&format!("moved/{name}"))).unwrap();
    }
    course.write("moved/trial/.exports.json", course.read("moved/marks/.exports.json"));
    course.succeed("grade homework class --out moved/trial");
    assert_eq!(course.read("moved/sheet-filled.csv"), sheet("0.00"));
    course.succeed("grade homework class --out moved/marks");
    assert_eq!(course.read("moved/sheet-filled.csv"), sheet("10.00"));
}

#[test]
fn what_keeps_an_export_out_of_date_is_said() {
    let course = exported();
    fs::remove_file(course.at("sheet.csv")).unwrap();
    assert!(course.succeed(GRADE).stderr.contains("sheet-filled.csv is not updated: cannot read"));
    let newer = r#"{"version": 2}"#;
    course.write("marks/.exports.json", newer);
    assert!(course.succeed(GRADE).stderr.contains("a newer Denota wrote it"));
    assert!(course.succeed("export marks --for excel").stderr.contains("will not update"));
    assert_eq!(course.read("marks/.exports.json"), newer);
}
