use super::class::Summary;
use super::*;
use crate::grade::record::{Counterexample, Group, Identity, MistakeNote};

const HOSTILE: &str = "<script>alert(1)</script>\u{1b}[2J";

fn marked(student: &str, score: f64) -> Record {
    let passed = score as usize;
    let group = Group {
        name: "scope".into(),
        score,
        max_score: 10.0,
        passed,
        total: 10,
        ..Group::default()
    };
    let blank = Record::new(student, Identity::default(), 10.0);
    Record { score: Some(score), status: Status::Graded, groups: vec![group], ..blank }
}

fn diagnosed(student: &str, text: &str) -> Record {
    let mut record = marked(student, 4.0);
    record.diagnosis = vec!["dynamic-scope".into()];
    record.notes = vec![format!("`{text}` and {text}")];
    record.mistakes = vec![MistakeNote {
        name: "dynamic-scope".into(),
        summary: "Free names come from the caller".into(),
        explanation: "A closure keeps `env`.".into(),
    }];
    record.groups[0].counterexamples = vec![Counterexample {
        name: "random program 3".into(),
        program: text.into(),
        expected: "Int 1".into(),
        actual: "Int 2".into(),
        diagnosis: record.diagnosis.clone(),
        note: None,
        trace: Some("trace-1.html".into()),
        ..Counterexample::default()
    }];
    record
}

fn fault() -> Record {
    Record { reason: Some("no disk".into()), ..Record::new("fault", Identity::default(), 10.0) }
}

fn class(records: &[Record]) -> Class<'static> {
    Class { records: records.to_vec(), ..Class::new(&[], false, &[], |_| false) }
}

/// Everything that a student can be shown of their record.
fn every_view(record: &Record) -> [String; 3] {
    [
        text::feedback("Title", record),
        html::feedback("Title", record).unwrap(),
        junit::report("Title", std::slice::from_ref(record)).unwrap(),
    ]
}

#[test]
fn feedback_has_the_program_both_answers_and_the_diagnosis() {
    let record = diagnosed("wrong", "Eint 1");
    let expected = "\
Title
Student: wrong
Mark: 4 out of 10

  scope: 4 out of 10 (4 of 10 passed)

scope: 4 out of 10 (4 of 10 passed)
-----------------------------------

random program 3

    Eint 1

  expected: Int 1
  actual:   Int 2
  fits:     dynamic-scope
  steps:    trace-1.html

Your answers fit these known mistakes
-------------------------------------

dynamic-scope: Free names come from the caller
    A closure keeps `env`.

Notes on your files
-------------------

`Eint 1` and Eint 1
";
    assert_eq!(text::feedback("Title", &record), expected);
    for view in every_view(&record) {
        assert!(
            ["Eint 1", "Int 2", "dynamic-scope"].iter().all(|part| view.contains(part)),
            "{view}"
        );
    }
    assert!(html::feedback("Title", &record).unwrap().contains(r#"href="trace-1.html""#));
}

#[test]
fn a_hidden_groups_programs_are_never_shown() {
    let mut record = diagnosed("wrong", "Secret");
    record.notes.clear();
    record.groups[0].hidden = true;
    assert!(every_view(&record).iter().all(|view| !view.contains("Secret")));
}

#[test]
fn students_text_stays_text() {
    let mut record = diagnosed(HOSTILE, HOSTILE);
    record.reason = Some(HOSTILE.into());
    let index = html::index(HOSTILE, &class(std::slice::from_ref(&record))).unwrap();
    let [text, page, xml] = every_view(&record);
    assert!(!text.contains('\u{1b}'));
    for markup in [&index, &page, &xml] {
        assert!(!markup.contains("<script>alert") && !markup.contains('\u{1b}'), "{markup}");
    }
    assert!(
        index.contains(r#"href="%3Cscript%3Ealert%281%29%3C%2Fscript%3E%1B%5B2J/feedback.html""#)
    );
}

#[test]
fn grades_have_a_row_each_and_no_formulas() {
    let records = [marked("=1+1", 10.0), marked("a;@b, \"c\"", 10.0 / 3.0), fault()];
    let expected = "\
student,score,max_score,status,diagnosis,name,id,email,reason,group: scope
'=1+1,10,10,graded,,,,,,10
\"a;'@b, \"\"c\"\"\",3.33,10,graded,,,,,,3.33
fault,,10,grader-fault,,,,,no disk,
";
    assert_eq!(String::from_utf8(grades::table(&records).unwrap()).unwrap(), expected);
}

#[test]
fn a_fault_of_the_grader_is_neither_a_zero_nor_a_pass() {
    let xml = junit::report("Title", &[fault()]).unwrap();
    assert!(xml.contains(r#"failures="0""#) && xml.contains(r#"errors="1""#), "{xml}");
    assert!(text::feedback("Title", &fault()).contains("Mark: none yet"));
}

#[test]
fn class_figures_leave_out_the_graders_faults() {
    let records =
        [marked("a", 10.0), marked("b", 9.99), diagnosed("c", ""), marked("d", 0.01), fault()];
    let class = Summary::of(&records);
    assert_eq!(
        (class.mean.map(points), class.median.map(points)),
        (Some("6".into()), Some("7".into()))
    );
    let bars: Vec<_> = class.distribution.iter().map(|bar| bar.students).collect();
    assert_eq!(bars, [1, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1]);
    assert_eq!(class.full_marks, 1);
}

#[test]
fn a_group_that_was_never_tried_is_not_coloured_as_passed() {
    let mut record = Record { status: Status::NotLoaded, ..marked("broken", 0.0) };
    record.groups[0].total = 0;
    assert!(html::index("Title", &class(&[record])).unwrap().contains(r#"class="heat few""#));
}

#[test]
fn an_empty_class_has_its_files() {
    let out = tempfile::tempdir().unwrap();
    write_class(out.path(), "Title", &class(&[])).unwrap();
    assert!(CLASS_FILES.iter().all(|name| out.path().join(name).is_file()));
}

#[test]
fn only_the_last_batch_is_read_back() {
    let out = tempfile::tempdir().unwrap();
    assert!(read_class(out.path()).unwrap_err().to_string().contains("`denota grade` writes it"));
    let records = [marked("kept", 1.0), marked("withdrawn", 2.0)];
    for record in &records {
        write_student(&out.path().join(&record.student), "Title", record).unwrap();
    }
    write_class(out.path(), "Title", &class(&records[..1])).unwrap();
    assert_eq!(read_class(out.path()).unwrap(), records[..1]);
}
