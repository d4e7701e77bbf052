use super::{downloaded, plain};
use crate::grade::export::sheets::{Headings, SheetError, canvas};
use crate::grade::record::{Platform, Record, Status};

fn gradebook(grades: [&str; 5]) -> String {
    let [a, b, c, d, e] = grades;
    format!(
        "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (7),Interpreter (8),Current Score
,,,,,,Manual Posting,
    Points Possible,,,,,5.00,30.00,(read only)
\"D'Arco, Élise\",101,102,darco,A,1.00,{a},20
\"Member, Team\",102,s2,member,A,,{b},
\"Review, In\",103,s3,review,A,,{c},
\"Excused, Was\",104,s4,excused,A,,{d},
\"Folder, Plain\",105,s5,folder,A,,{e},
"
    )
}

fn from_canvas(name: &str, id: &str, score: f64) -> Record {
    downloaded(Platform::Canvas, name, Some(id), score)
}

fn column(name: &str) -> Headings {
    Headings { grade: Some(name.into()), ..Headings::default() }
}

#[test]
fn marks_go_to_the_row_with_the_users_number() {
    let in_review = from_canvas("reviewin", "103", 0.0);
    let records = [
        from_canvas("darcoélise", "101", 10.0),
        from_canvas("redteam", "102", 5.0),
        Record { score: None, status: Status::NeedsReview, ..in_review },
        from_canvas("excusedwas", "104", 1.0),
        plain("plain_folder", 2.0),
        from_canvas("folderplain", "999", 3.0),
        downloaded(Platform::Moodle, "Other Platform", Some("101"), 4.0),
    ];
    let before = gradebook(["", "", "", "EX", ""]);
    let filled = canvas::fill(before.as_bytes(), &records, &column("interpreter")).unwrap();
    let after = gradebook(["30.00", "15.00", "", "EX", "6.00"]);
    assert_eq!((String::from_utf8(filled.bytes).unwrap(), filled.graded), (after, 3));
    let warnings = [
        "folderplain: the gradebook has no ID 999",
        "Other Platform: no row is theirs",
        "redteam: the ID is that of Member, Team; if this is a group, give its other members the \
         same grade, since the gradebook does not list them",
        "reviewin: the submission needs your review, so the grade is left blank",
        "excusedwas: the student is excused, and stays so",
    ];
    assert_eq!(filled.warnings, warnings);
}

#[test]
fn the_assignments_column_is_never_guessed() {
    let records = [from_canvas("darcoélise", "101", 10.0)];
    let fill = |sheet: &str, named| canvas::fill(sheet.as_bytes(), &records, &named);
    let several = gradebook([""; 5]);
    let refusal = fill(&several, Headings::default()).err().unwrap().to_string();
    assert!(refusal.ends_with("--grade-column, from: Quiz (7), Interpreter (8)"), "{refusal}");
    let expected = gradebook(["30.00", "", "", "", ""]);
    for name in ["Interpreter (8)", "7"] {
        assert_eq!(fill(&several, column(name)).unwrap().bytes, expected.as_bytes());
    }
    let only = |sheet: &str| sheet.replace("Quiz (7)", "Notes");
    assert_eq!(
        fill(&only(&several), Headings::default()).unwrap().bytes,
        only(&expected).as_bytes()
    );
    assert!(matches!(fill("a,b\n1,2\n", Headings::default()), Err(SheetError::NoStudents)));
}

#[test]
fn numbers_may_be_as_a_spreadsheet_saves_them() {
    let sheet = |grade| {
        format!("Student,ID,A (1)\nPoints Possible,,３０\nDamaged,1.2E-5,\nOne,101.0,{grade}\n")
    };
    let records = [from_canvas("one", "101", 5.0), from_canvas("other", "5", 1.0)];
    let filled = canvas::fill(sheet("").as_bytes(), &records, &Headings::default()).unwrap();
    assert_eq!(filled.bytes, sheet("15.00").as_bytes());
}
