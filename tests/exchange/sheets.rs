//! Moodle, Canvas and Excel.

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::course::{BROKEN, Course, RIGHT};

#[test]
fn a_moodle_download_of_teams_ends_as_a_filled_worksheet_and_a_feedback_zip() {
    let course = Course::new("pisa-program");
    course.write_zip(
        "download.zip",
        &[
            ("Équipe AB_13_assignsubmission_file/accounts.pisa", RIGHT),
            ("Lòca_11_assignsubmission_file_accounts.pisa", BROKEN),
            ("Gruppo predefinito_assignsubmission_file/accounts.pisa", RIGHT),
        ],
    );
    let sheet = |right: &str, broken: &str| {
        format!(
            "\u{feff}Identificativo;Nome;Stato;Gruppo;Voto;Voto massimo\r\n\
             Partecipante 11;Primo Niccolò;Consegnato;Équipe A/B;{right};30,00\r\n\
             Partecipante 12;Segunda Peña;Consegnato;Équipe A/B;{right};30,00\r\n\
             Partecipante 13;Tredje Bjørn;Nessuna consegna;Verde;;30,00\r\n\
             Partecipante 14;넷째;Consegnato;L'òca;{broken};30,00\r\n\
             Partecipante 15;Quinto;Consegnato;Gruppo predefinito;{right};30,00\r\n"
        )
    };
    course.write("Voti.csv", sheet("", ""));
    course.succeed("grade homework download.zip --out marks");

    let run = course.succeed("export marks --for moodle --worksheet Voti.csv");
    assert_eq!(run.stdout, "Wrote 4 grades into Voti-filled.csv\n");
    assert_eq!(course.read("Voti-filled.csv"), sheet("30,00", "0,00"));

    let run = course.succeed("export marks --for moodle-feedback --out feedback.zip");
    assert!(run.stderr.contains("Gruppo predefinito: Moodle imports no feedback"), "{run:?}");
    let expected = [("Lòca", 11), ("Équipe AB", 13)].map(|(team, number)| {
        let page = course.read(&format!("marks/{team}/feedback.html"));
        (format!("{team}_{number}_assignsubmission_file/feedback.html"), page)
    });
    assert_eq!(course.read_zip("feedback.zip"), expected.into());

    course.assert_refused("export marks --for gradescope", "choose with --student");
    course.succeed("export marks --for gradescope --student Lòca");
    assert!(course.read("results.json").contains(r#""score": 0.0"#));
}

#[test]
fn a_feedback_file_holds_its_pages_of_steps() {
    let course = Course::new("pisa-program");
    let assignment = "version = 1\ntitle = 'T'\nlanguage = 'pisa'\nkind = 'interpreter'\n\
        adapter = 'command'\ncommand.run = ['sh', '{file}']\n\
        [[group]]\nname = 'all'\nweight = 1\ncase = [{ name = 'seven', program = 'Eint 7' }]";
    course.write("sums/assignment.toml", assignment);
    let always_one = include_str!("../grading/speaker.sh")
        .replace(r#""lacks": "that""#, r#""output": ["Int 1"]"#);
    course.write("download/With User_u7_21_assignsubmission_file/it.sh", always_one);
    course.succeed("grade sums download --out marks");
    course.succeed("export marks --for moodle-feedback");
    let files = course.read_zip("feedback.zip");
    let page = &files["With User_u7_21_assignsubmission_file/feedback.html"];
    let links = page.split("href=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
    let links: Vec<_> = links.filter(|link| !link.starts_with('#')).collect();
    let inside =
        |link: &str| BASE64_STANDARD.decode(link.strip_prefix("data:text/html;base64,")?).ok();
    let pages: Vec<_> = links.into_iter().map(|link| inside(link).expect(link)).collect();
    assert!(pages.contains(&course.read("marks/With User/trace-1.html").into_bytes()));
}

#[test]
fn feedback_files_need_moodles_numbers_and_one_owner_for_each() {
    let course = Course::new("pisa-program");
    for file in
        ["plain", "Old Name_5_assignsubmission_file_a", "New Name_5_assignsubmission_file_a"]
    {
        course.write(&format!("class/{file}.pisa"), BROKEN);
    }
    course.write("class/fromcanvas_7_8_a.pisa", BROKEN);
    course.succeed("grade homework class --out marks");
    course.assert_refused("export marks --for moodle-feedback", "Download all submissions");
}

#[test]
fn a_canvas_download_ends_as_a_filled_gradebook() {
    let course = Course::new("pisa-program");
    course.write_zip(
        "submissions.zip",
        &[
            ("peñaana_LATE_101_9001_accounts-1.pisa", RIGHT),
            ("peñaana_LATE_101_9002_notes.txt", "hello"),
            ("brokenone_102_9003_accounts.pisa", BROKEN),
        ],
    );
    let gradebook = |right, broken| {
        format!(
            "Student,ID,Section,Accounts (12)\n    Points Possible,,,20.00\n\
             \"Peña, Ana\",101,A,{right}\n\"Broken, One\",102,A,{broken}\n\"Absent, One\",103,A,\n"
        )
    };
    course.write("Grades.csv", gradebook("", ""));
    course.succeed("grade homework submissions.zip --out marks");
    let run = course.succeed("export marks --for canvas --gradebook Grades.csv");
    assert_eq!((course.read("Grades-filled.csv"), &*run.stderr), (gradebook("20.00", "0.00"), ""));
}

#[test]
fn excel_gets_a_workbook_or_a_marked_csv_file() {
    let course = Course::new("pisa-program");
    course.write("class/Élève.pisa", RIGHT);
    course.succeed("grade homework class --out marks");
    course.succeed("export marks --for excel");
    let sheet = &course.read_zip("grades.xlsx")["xl/worksheets/sheet1.xml"];
    assert!(sheet.contains(r#">Élève</t></is></c><c r="B2"><v>100</v></c>"#), "{sheet}");

    course.succeed("export marks --for excel --out excel.csv");
    course.assert_refused("export marks --for excel --out marks/grades.csv", "another --out");
    let plain = course.read("marks/grades.csv");
    assert!(plain.starts_with("student,"));
    assert_eq!(course.read("excel.csv"), format!("\u{feff}{plain}"));
}

#[test]
fn an_export_of_one_student_holds_no_other() {
    let course = Course::new("pisa-program");
    course.write("class/chosen.pisa", BROKEN);
    course.write("class/other.pisa", BROKEN);
    course.succeed("grade homework class --out marks");
    course.succeed("export marks --for excel --student chosen --out one.csv");
    let table = course.read("one.csv");
    assert!(table.contains("\nchosen,0,") && !table.contains("other"), "{table}");
}
