use encoding_rs::{SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

use super::{downloaded, plain};
use crate::grade::export::sheets::moodle::fill;
use crate::grade::export::sheets::{Headings, SheetError};
use crate::grade::record::{Platform, Record};

const ENGLISH: &str = "Identifier,Full name,Email address,Status,Grade,Maximum Grade,\
    Grade can be changed,Last modified (submission),Last modified (grade),Feedback comments\n";

fn record(name: &str, id: Option<&str>, score: f64) -> Record {
    id.map_or(plain(name, score), |_| downloaded(Platform::Moodle, name, id, score))
}

fn english(rows: &[(u32, &str, &str, &str)]) -> String {
    let row = |(id, name, grade, comment): &(u32, &str, &str, &str)| {
        format!(
            "Participant {id},{name},,Submitted,{grade},30.00,Yes,\"Monday, 10:00\",-,{comment}\n"
        )
    };
    ENGLISH.to_owned() + &rows.iter().map(row).collect::<String>()
}

fn filled(sheet: &str, records: &[Record]) -> (String, Vec<String>) {
    let filled = fill(sheet.as_bytes(), records, &Headings::default()).unwrap();
    (String::from_utf8(filled.bytes).unwrap(), filled.warnings)
}

#[test]
fn marks_are_scaled_and_nothing_else_is_touched() {
    let mut wrong = record("Wrong", Some("2"), 2.5);
    wrong.diagnosis = vec!["dynamic-scope".into()];
    let fault = Record { score: None, ..record("Fault", Some("4"), 0.0) };
    let records = [record("Right", Some("1"), 10.0), wrong, fault, record("Stranger", None, 1.0)];
    let before = english(&[
        (1, "Right", "12.00", "Well done"),
        (2, "Wrong", "", "Denota: old"),
        (3, "Absent", "", ""),
        (4, "Fault", "18.00", ""),
    ]);
    let after = english(&[
        (1, "Right", "30.00", "Well done"),
        (2, "Wrong", "7.50", "Denota: 2.5 out of 10. Known mistakes that fit: dynamic-scope."),
        (3, "Absent", "", ""),
        (4, "Fault", "18.00", ""),
    ]);
    let warnings = [
        "Stranger: no row is theirs",
        "Right: the grade 12.00 is replaced by 30.00",
        "Fault: the grader failed, so the grade stays 18.00",
    ];
    assert_eq!(filled(&before, &records), (after, warnings.map(String::from).into()));
}

#[test]
fn any_language_separator_and_encoding_comes_back_as_it_came() {
    type Encode = fn(&str) -> Vec<u8>;
    let cases: [(&str, &str, &str, Encode); 6] = [
        ("Partecipante 7", ";", "\r\n", |text| WINDOWS_1252.encode(text).0.into()),
        ("Participante7", "\t", "\r\n", |text| {
            format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
        }),
        ("Teilnehmer/in7", ":", "\r", |text| {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        }),
        ("7. résztvevő", ";", "\n", |text| format!("\u{feff}sep=;\n{text}").into()),
        ("Участник 7", ";", "\n", |text| WINDOWS_1251.encode(text).0.into()),
        ("参加者7", "\t", "\n", |text| SHIFT_JIS.encode(text).0.into()),
    ];
    for (identifier, separator, end, encode) in cases {
        // A name in the letters of the language, which only the right code page reads.
        let name = &format!("{} Name", identifier.replace('7', ""));
        let sheet = |grade: &str, comment: &str| {
            let row = [identifier, name, "1234", "", grade, "100,00", "Si", "-", "-", comment];
            let headings = ["a", "b", "c", "d", "e", "f", "g", "h", "i", "j"];
            encode(&[headings, row].map(|cells| cells.join(separator) + end).concat())
        };
        let comment = "Denota: 7.25 out of 10.";
        let comment = if separator == ":" { format!("\"{comment}\"") } else { comment.into() };
        let records = [record(name, Some("7"), 7.25)];
        let filled = fill(&sheet("", ""), &records, &Headings::default()).unwrap();
        assert_eq!(filled.bytes, sheet("72,50", &comment), "{identifier}");
    }
}

#[test]
fn a_last_column_of_dates_is_not_taken_for_comments() {
    let sheet = |grade| format!("a,b,c,d,e,f,g,h\nP 1,One,{grade},10.00,x,Yes,-,-\n");
    assert_eq!(filled(&sheet(""), &[record("One", Some("1"), 5.0)]).0, sheet("5.00"));
}

#[test]
fn a_teachers_name_for_a_mistake_stays_text_in_the_comment() {
    let named = Record { diagnosis: vec!["<b>è".into()], ..record("One", Some("1"), 5.0) };
    let (after, _) = filled(&english(&[(1, "One", "", "")]), &[named]);
    assert!(after.ends_with("that fit: &#60;b&#62;&#232;.\n"), "{after}");
}

#[test]
fn plain_folders_are_matched_by_name_unless_two_share_it() {
    let sheet = |grade| {
        format!("a,b,c,d\nP 1,Given Family,{grade},10\nP 2,Same Name,,10\nP 3,Same Name,,10\n")
    };
    let records = [record("family_given", None, 5.0), record("same-name", None, 1.0)];
    let (after, warnings) = filled(&sheet(""), &records);
    assert_eq!(after, sheet("5.00"));
    assert_eq!(warnings[0], "same-name: several rows have their name, so none is filled in");
    assert!(warnings[1].starts_with("no column of comments"), "{warnings:?}");
}

#[test]
fn an_accent_may_be_apart_from_its_letter() {
    let sheet = |grade| format!("a,b,c,d\nP 1,Accènt,{grade},10\n");
    assert_eq!(filled(&sheet(""), &[record("Acce\u{300}nt", None, 5.0)]).0, sheet("5.00"));
}

#[test]
fn the_header_may_have_several_rows() {
    let foreign = "a,b,c,d,e,f,g,h,i,j\n";
    for header in [
        format!("Student,,,Grade,,,,,,\n{ENGLISH}"),
        format!("Course,Languages\n2026,Autumn\n{ENGLISH}"),
        format!("{ENGLISH},,,,points,points,,,,\n"),
        format!("Studente,,,,Voto\n{foreign}"),
    ] {
        let sheet =
            |grade, comment| english(&[(1, "One", grade, comment)]).replace(ENGLISH, &header);
        let after = sheet("15.00", "Denota: 5 out of 10.");
        assert_eq!(filled(&sheet("", ""), &[record("One", Some("1"), 5.0)]), (after, Vec::new()));
    }
}

#[test]
fn columns_can_be_named_and_doubt_is_an_error() {
    let records = [record("One", Some("1"), 5.0)];
    let sheet = b"Nome,Codice,Voto\nOne,P 1,\n";
    let attempt = |identifier: Option<&str>, grade: Option<&str>| {
        let [identifier, grade] = [identifier, grade].map(|name| name.map(String::from));
        let filled = fill(sheet, &records, &Headings { identifier, grade, ..Headings::default() });
        filled.map(|filled| filled.bytes)
    };
    assert!(matches!(attempt(None, None), Err(SheetError::NoParticipants)));
    assert!(matches!(attempt(Some("2"), None), Err(SheetError::NoGradeColumn { .. })));
    assert!(matches!(attempt(Some("2"), Some("Nota")), Err(SheetError::NoSuchColumn { .. })));
    assert_eq!(attempt(Some("codice"), Some("Voto")).unwrap(), b"Nome,Codice,Voto\nOne,P 1,5.00\n");
}

#[test]
fn the_sheet_of_another_assignment_is_refused() {
    let sheet = english(&[(1, "One", "", "")]);
    let filled = fill(sheet.as_bytes(), &[record("Two", Some("2"), 5.0)], &Headings::default());
    assert!(matches!(filled, Err(SheetError::NobodyMatches { .. })));
}

#[test]
fn one_damaged_maximum_does_not_change_the_scale() {
    let sheet = |grade| format!("a,b,c,d\nP 1,One,{grade},n/a\nP 2,Two,,30\nP 3,Three,,30\n");
    assert_eq!(filled(&sheet(""), &[record("One", Some("1"), 5.0)]).0, sheet("15.00"));
}

#[test]
fn rounding_never_takes_a_grade_above_the_maximum() {
    let sheet = |grade| format!("a,b,c,d\nP 1,One,{grade},6.666\n");
    assert_eq!(filled(&sheet(""), &[record("One", Some("1"), 10.0)]).0, sheet("6.66"));
}
