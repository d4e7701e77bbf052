//! Who gets a mark from Moodle's download, and who must not.

use super::{downloaded, plain};
use crate::grade::export::sheets::{Headings, SheetError, moodle};
use crate::grade::record::{Platform, Record};

const ENGLISH: &str = "Identifier,Full name,Status,Group,Grade,Maximum grade";
const UNKNOWN: &str = "a,b,c,d,e,f";

fn team(name: &str, id: Option<&str>, score: f64) -> Record {
    downloaded(Platform::Moodle, name, id, score)
}

/// A worksheet whose participants 1, 2, … are in these groups.
fn worksheet(headings: &str, groups: &[&str]) -> String {
    let row = |(number, group)| format!("P {number},Student {number},Submitted,{group},,10\n");
    format!("{headings}\n{}", (1..).zip(groups).map(row).collect::<String>())
}

/// The grade of each row, with `-` for none, and the warnings about submissions.
fn grades(sheet: &str, records: &[Record]) -> (String, Vec<String>) {
    let filled = moodle::fill(sheet.as_bytes(), records, &Headings::default()).unwrap();
    let text = String::from_utf8(filled.bytes).unwrap();
    let grades = text.lines().skip(1).map(|row| row.rsplit(',').nth(1).unwrap());
    let grades: Vec<_> = grades.map(|grade| grade.strip_suffix(".00").unwrap_or("-")).collect();
    let warnings = filled.warnings.into_iter().filter(|it| !it.starts_with("no column of"));
    (grades.join(" "), warnings.collect())
}

#[test]
fn a_team_is_found_by_its_name_as_moodle_strips_it_and_never_by_its_number() {
    let groups =
        ["Red/Blue", "Red/Blue", "Green", "Ant's Nest", "Default group", "R&D", "a_b: è", "Q & A"];
    let records = [
        team("RedBlue", Some("3"), 1.0),
        team("Ants Nest", Some("70"), 2.0),
        team("Default group", None, 3.0),
        team("Ramp;D", Some("1"), 4.0),
        team("a b e\u{300}", Some("2"), 5.0),
        team("Q  A", Some("4"), 6.0),
    ];
    for headings in [ENGLISH, UNKNOWN] {
        let expected = ("1 1 - 2 3 4 5 6".to_owned(), Vec::new());
        assert_eq!(grades(&worksheet(headings, &groups), &records), expected);
    }
}

#[test]
fn teams_with_the_same_words_in_another_order_are_told_apart() {
    let sheet = worksheet(ENGLISH, &["Red Blue", "Blue Red", "red blue", "Team 1-2", "Team 2-1"]);
    let records = [team("Red Blue", Some("2"), 1.0), team("Team 2-1", Some("4"), 2.0)];
    assert_eq!(grades(&sheet, &records).0, "1 - - - 2");
    assert_eq!(grades(&sheet, &[plain("blue_red", 3.0)]).0, "- 3 - - -");
}

#[test]
fn a_doubt_about_a_team_leaves_its_rows_blank() {
    let sheet = worksheet(ENGLISH, &["A/B", "AB", "Twice", "Student 5", "Sure", "Absent"]);
    let sheet = sheet.replace("Submitted,Absent", "No submission,Absent");
    let records = [
        team("AB", Some("1"), 1.0),
        team("Twice", Some("8"), 2.0),
        team("Twice", Some("9"), 3.0),
        team("Student 5", Some("5"), 4.0),
        team("Renamed", Some("2"), 5.0),
        team("Absent", Some("6"), 6.0),
        team("Sure", Some("10"), 7.0),
    ];
    let (grades, warnings) = grades(&sheet, &records);
    assert_eq!(grades, "- - - - 7 -");
    let expected = [
        "AB: the name fits the groups `A/B`, `AB`",
        "Student 5: both a group and a student have this name",
        "Renamed: no group of the worksheet has this name",
        "Absent: the worksheet says that this group has submitted nothing",
        "Twice, Twice all fit `P 3`",
    ];
    assert_eq!(warnings.len(), expected.len(), "{warnings:?}");
    assert!(warnings.iter().zip(expected).all(|(it, start)| it.starts_with(start)), "{warnings:?}");
}

#[test]
fn teams_of_one_under_an_unknown_heading_need_their_column_named() {
    let sheet = worksheet(UNKNOWN, &["Team 12", "Team 21"]);
    let records = [team("Team 12", Some("2"), 5.0)];
    let refusal = moodle::fill(sheet.as_bytes(), &records, &Headings::default()).err().unwrap();
    assert!(refusal.to_string().contains("--group-column"), "{refusal}");
    let named = Headings { group: Some("4".into()), ..Headings::default() };
    let filled = moodle::fill(sheet.as_bytes(), &records, &named).unwrap();
    assert_eq!(filled.bytes, sheet.replace("Team 12,", "Team 12,5.00").into_bytes());
}

#[test]
fn an_older_moodle_gives_each_member_an_entry_with_the_teams_name() {
    let sheet = worksheet(ENGLISH, &["Red", "Red", "Blue"]);
    let records = [team("Red-Student 1", Some("1"), 5.0), team("Red-Student 2", Some("2"), 5.0)];
    assert_eq!(grades(&sheet, &records), ("5 5 -".to_owned(), Vec::new()));
}

#[test]
fn a_marker_who_is_a_student_too_is_no_team() {
    let sheet = worksheet(UNKNOWN, &["Student 1", "Student 1"]);
    assert_eq!(grades(&sheet, &[team("Student 1", Some("1"), 5.0)]).0, "5 -");
}

#[test]
fn a_student_needs_both_the_number_and_the_name() {
    let sheet =
        "a,b,c,d\nP 1,Anna D'Arco,,10\nP 2,Second,,10\nP 3,Third,,10\nP 4,A,,10\nP 4,B,,10\n";
    let records = [
        team("DArco Anna", Some("1"), 1.0),
        team("Some Team", Some("2"), 2.0),
        team("Third", Some("503"), 3.0),
        team("A", Some("4"), 4.0),
    ];
    let (grades, warnings) = grades(sheet, &records);
    assert_eq!(grades, "1 - - - -");
    assert!(warnings[0].starts_with("Some Team: participant 2 has another name"));
    assert_eq!(warnings[1], "Third: the worksheet has no participant 503");
    let other_assignment = moodle::fill(sheet.as_bytes(), &records[2..3], &Headings::default());
    assert!(matches!(other_assignment, Err(SheetError::NobodyMatches { .. })));
}

#[test]
fn under_blind_marking_the_number_is_enough() {
    let sheet = "a,b,c,d\nParticipant 1,Submitted,,10\nParticipant 2,Submitted,,10\n";
    assert_eq!(grades(sheet, &[team("Participant", Some("2"), 2.0)]).0, "- 2");
    let records = [team("Anonymous", Some("1"), 1.0), team("Anonymous", Some("2"), 2.0)];
    assert_eq!(grades(sheet, &records).0, "1 2");
}
