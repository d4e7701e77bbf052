//! Program assignments that demand the right answer on every schedule.

use crate::course::Course;

const LOCKED: &str = "declare L = {NewLock} proc {Add C} lock L then C := @C + 1 end end";
const UNLOCKED: &str = "declare\nproc {Add C}\n   C := @C + 1\nend";

/// Two threads add to one cell. `keys` go before the group.
fn counter_course(keys: &str, solution: &str) -> Course {
    let course = Course::new(&format!(
        "version = 1\ntitle = 'Counter'\nlanguage = 'oz'\nkind = 'program'\n{keys}
         [[group]]\nname = 'threads'\nweight = 10
         [[group.case]]\nname = 'two'
         program = 'local C = {{NewCell 0}} D in thread {{Add C}} D = unit end {{Add C}} {{Wait D}} {{Show @C}} end'"
    ));
    course.write("hw/solution/counter.oz", solution);
    course
}

#[test]
fn a_race_costs_marks_only_where_every_schedule_is_demanded() {
    for (keys, racy_score) in [("", 10.0), ("every_schedule = true", 0.0)] {
        let course = counter_course(keys, LOCKED);
        course.write("class/racy.oz", UNLOCKED);
        course.write("class/atomic.oz", "declare proc {Add C} New in New = (C := New) + 1 end");
        course.grade();
        course.assert_full_marks("atomic");
        assert_eq!(course.result("racy")["score"], racy_score, "{keys}");
    }
}

#[test]
fn the_student_is_shown_a_schedule_that_fails() {
    let course = counter_course("every_schedule = true", LOCKED);
    course.write("class/racy.oz", UNLOCKED);
    course.grade();
    let result = course.result("racy");
    let example = &result["groups"][0]["counterexamples"][0];
    assert_eq!([&example["expected"], &example["actual"]], ["2", "1"]);
    let note = example["note"].as_str().unwrap();
    assert_eq!(note.matches("line 3: `@C` reads 0").count(), 2, "{note}");
    assert_eq!(result["diagnosis"], serde_json::json!([]));
    let page = course.read(&format!("out/racy/{}", example["trace"].as_str().unwrap()));
    assert!(page.contains(r#""output":["1"]"#));
}

#[test]
fn a_solution_with_a_race_is_refused() {
    let course = counter_course("every_schedule = true", UNLOCKED);
    course.write("class/locked.oz", LOCKED);
    let run = course.run(&["grade", "hw", "class", "--out", "marks"]);
    assert!(run.code == 2 && run.stderr.contains("another answer on some schedule"), "{run:?}");
}

#[test]
fn a_search_that_does_not_finish_goes_to_the_teacher() {
    let course = counter_course("every_schedule = true\nlimits.steps = 5000", LOCKED);
    let busy = "declare Spare = {NewCell 0} proc {Add C} New in
        for I in 1..60 do Spare := @Spare + I end New = (C := New) + 1 end";
    course.write("class/busy.oz", busy);
    course.grade();
    assert_eq!(course.result("busy")["status"], "needs-review");
}

#[test]
fn a_forbidden_construct_counts_in_a_library_name_and_in_an_imported_file() {
    let course = Course::new(
        "version = 1\ntitle = 'Pure'\nlanguage = 'oz'\nkind = 'program'\nfile = 'main.oz'\nforbid = ['cell']
         [[group]]\nname = 'all'\nweight = 1\n[[group.case]]\nname = 'one'\nprogram = '{Show One}'\nexpect = '1'",
    );
    course.write("class/own.oz", "declare fun {NewDictionary} 1 end One = {NewDictionary}");
    course.write("class/library.oz", "declare _ = {NewDictionary} One = 1");
    course.write("class/imports/main.oz", "functor import Other define One = Other.one end");
    course.write("class/imports/Other.oz", "functor export One define One = @{NewCell 1} end");
    course.grade();
    course.assert_full_marks("own");
    for student in ["library", "imports"] {
        course.assert_feedback_has(student, "`cell` is forbidden");
    }
}
