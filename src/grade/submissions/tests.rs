use std::fs;
use std::io::{Cursor, Write};

use tempfile::TempDir;
use zip::write::SimpleFileOptions;

use super::*;
use crate::grade::record::Status;

type Files<'a> = [(&'a str, &'a [u8])];

fn zipped(files: &Files) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn on_disk(files: &Files) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    folder
}

/// A line a student: their name, and then their files or their status.
fn summary(path: &Path) -> Vec<String> {
    let line = |submission: &Submission| {
        let files = match submission.read() {
            Ok(contents) => contents.files.into_iter().map(|file| file.path).collect(),
            Err(refusal) => vec![refusal.status().name().to_owned()],
        };
        format!("{}: {}", submission.student, files.join(" "))
    };
    find(path, &mut Vec::new()).unwrap().iter().map(line).collect()
}

/// Checks the class as a folder, as a zip of its contents and as a zip of the folder.
fn assert_class(files: &Files, expected: &[&str]) {
    assert_eq!(summary(on_disk(files).path()), expected);
    let names: Vec<_> = files.iter().map(|(name, _)| format!("export/{name}")).collect();
    let wrapped: Vec<_> = names.iter().zip(files).map(|(name, file)| (&**name, file.1)).collect();
    for archive in [zipped(files), zipped(&wrapped)] {
        let folder = on_disk(&[("class.ZIP", &archive)]);
        assert_eq!(summary(&folder.path().join("class.ZIP")), expected);
    }
}

fn read_zip(archive: &[u8]) -> Result<Contents, Refusal> {
    let folder = on_disk(&[("one.zip", archive)]);
    single(&folder.path().join("one.zip")).unwrap().read()
}

#[test]
fn folders_files_and_zips_are_submissions() {
    let archive = zipped(&[
        ("project\\src\\a.ml", b""),
        ("project/b.ml", b""),
        ("__MACOSX/project/._b.ml", b""),
    ]);
    assert_class(
        &[
            ("folder/deep/a.ml", b""),
            ("folder/deep/a.ml~", b""),
            ("folder/.git/config", b""),
            ("single.ml", b""),
            ("zipped.zip", &archive),
            ("damaged.zip", b"PK\x03\x04"),
            ("other.rar", b"Rar!"),
            (".DS_Store", b""),
        ],
        &[
            "damaged: unreadable",
            "folder: a.ml",
            "other: unreadable",
            "single: single.ml",
            "zipped: b.ml src/a.ml",
        ],
    );
}

#[test]
fn names_that_clash_are_told_apart() {
    assert_class(
        &[("twin.ml", b""), ("Twin.txt", b""), ("index.html/a.ml", b"")],
        &["index.html-2: a.ml", "twin.ml: twin.ml", "Twin.txt: Twin.txt"],
    );
}

#[test]
fn moodle_downloads_are_read_in_both_modes() {
    let archive = zipped(&[("a.ml", b"")]);
    let files: &Files = &[
        ("Folder Mode_11_assignsubmission_file/a.ml", b""),
        ("Trailing Modè_12_assignsubmission_file_/work.zip", &archive),
        ("Flat Mode_13_assignsubmission_file_my_eval.ml", b""),
        ("Flat Mode_13_assignsubmission_file_tests.ml", b""),
        ("Participant_14_assignsubmission_file/a.ml", b""),
        ("Participant_15_assignsubmission_onlinetext/onlinetext.html", b""),
    ];
    let expected = [
        "Flat Mode: my_eval.ml tests.ml",
        "Folder Mode: a.ml",
        "Participant_14: a.ml",
        "Participant_15: onlinetext.html",
        "Trailing Modè: a.ml",
    ];
    assert_class(files, &expected);
    let download = on_disk(&[("PL-Homework-7.zip", &zipped(files))]);
    assert_eq!(summary(download.path()), expected);
    assert_eq!(
        find(download.path(), &mut Vec::new()).unwrap()[0].identity.id.as_deref(),
        Some("13")
    );
}

fn identities_and_warnings(files: &Files) -> (Vec<Identity>, Vec<String>) {
    let mut warnings = Vec::new();
    let class = find(on_disk(files).path(), &mut warnings).unwrap();
    (class.into_iter().map(|submission| submission.identity).collect(), warnings)
}

#[test]
fn moodles_default_group_has_no_number_and_a_prefix_is_kept_whole() {
    let (class, _) = identities_and_warnings(&[
        ("Default group_assignsubmission_file/a.ml", b""),
        ("With User_u7_21_assignsubmission_file/a.ml", b""),
    ]);
    let seen: Vec<_> = (class.iter())
        .map(|it| [&it.name, &it.id, &it.download_prefix].map(Option::as_deref))
        .collect();
    let default_group = [Some("Default group"), None, Some("Default group")];
    assert_eq!(seen, [default_group, [Some("With User"), Some("21"), Some("With User_u7_21")]]);
}

#[test]
fn a_canvas_download_has_one_submission_for_each_student() {
    let files: &Files = &[
        ("twofiles_101_9001_my_eval.ml", b""),
        ("twofiles_101_9002_notes.txt", b""),
        ("tardì_LATE_102_9003_eval.ml", b""),
        ("again_103_9004_eval-2.ml", b""),
        ("again_103_9005_main.ml", b"#use \"eval.ml\""),
        ("numbered_104_9006_part-1.ml", b""),
        ("numbered_104_9007_main.ml", b"#use \"part-1.ml\""),
        ("series_105_9008_test-1.ml", b""),
        ("series_105_9009_test-2.ml", b""),
        ("typed_106_text.html", b""),
        ("LATE_anon_x7Yz1_9010_eval.ml", b""),
        ("twin_107_9011_eval.ml", b""),
        ("twin_108_9012_eval.ml", b""),
        ("added-by-hand.ml", b""),
    ];
    let expected = [
        "added-by-hand: added-by-hand.ml",
        "again: eval.ml main.ml",
        "anon_x7Yz1: eval.ml",
        "numbered: main.ml part-1.ml",
        "series: test-1.ml test-2.ml",
        "tardì: eval.ml",
        "twin_107: eval.ml",
        "twin_108: eval.ml",
        "twofiles: my_eval.ml notes.txt",
        "typed: text.html",
    ];
    assert_class(files, &expected);
    let (class, warnings) = identities_and_warnings(files);
    let late = class.iter().filter(|it| it.late).map(|it| it.id.as_deref());
    assert_eq!(late.collect::<Vec<_>>(), [None, Some("102")]);
    assert!(matches!(&warnings[..], [late] if late.ends_with("off: anon_x7Yz1, tardì_102")));
}

#[test]
fn the_last_upload_of_a_file_to_canvas_replaces_the_earlier_ones() {
    let files: &Files = &[("again_1_99_eval.ml", b"old"), ("again_1_100_eval-1.ml", b"new")];
    let (folder, mut warnings) = (on_disk(files), Vec::new());
    let contents = find(folder.path(), &mut warnings).unwrap()[0].read().unwrap();
    assert_eq!(contents.files, [SubmittedFile { path: "eval.ml".into(), bytes: b"new".into() }]);
    assert!(contents.notes[0].ends_with("a later upload replaces it."));
    assert_eq!(warnings[0], "again_1: only the last upload of eval.ml is graded");
    assert!(warnings[1].ends_with("are read as one student's submission from Canvas"));
}

#[test]
fn names_that_only_look_like_canvass_are_not_joined() {
    let files: &Files = &[("hw_1_2026_first.ml", b""), ("hw_1_2026_second.ml", b"")];
    let (class, warnings) = identities_and_warnings(files);
    assert_eq!(class, [Identity::default(), Identity::default()]);
    assert!(warnings[0].starts_with("several files begin with `hw_1_`"));
    let (class, _) = identities_and_warnings(&[("a_1_2_x.ml", b""), ("b.ml", b""), ("c.ml", b"")]);
    assert!(class.iter().all(|identity| identity.platform.is_none()));
}

#[test]
fn a_blackboard_download_gives_each_students_last_attempt() {
    let files: &Files = &[
        ("HW_1_s_twice_attempt_2026-03-01-09-00-00.txt", b"Name: Tried Twice (s_twice)\r\n"),
        ("HW_1_s_twice_attempt_2026-03-01-09-00-00_old.ml", b""),
        ("HW_1_s_twice_attempt_2026-03-02-08-00-00_my_eval.ml", b""),
        ("HW_1_s_twice_attempt_2026-03-02-08-00-00_notes.txt", b""),
        ("HW_1_s_twice_attempt_2026-03-03-08-00-00.txt", b"only a comment"),
        ("HW_1_s_once_attempt_2026-03-01-10-00-00_eval.ml", b""),
        ("HW_1_s_none_attempt_2026-03-01-11-00-00.txt", b""),
    ];
    assert_class(
        files,
        &["s_none: unreadable", "s_once: eval.ml", "s_twice: my_eval.ml notes.txt"],
    );
    let (class, warnings) = identities_and_warnings(files);
    assert_eq!(class[2].name.as_deref(), Some("Tried Twice"));
    assert_eq!(warnings, ["s_twice: only the last attempt, of 2026-03-02-08-00-00, is graded"]);
    assert_class(&[("HW_1_alone_attempt_2026-03-01-10-00-00_a.ml", b"")], &["alone: a.ml"]);
}

#[test]
fn a_closing_quote_may_stand_in_the_first_column_of_the_metadata() {
    let metadata =
        b"one:\n  :tests:\n  - - output: 'a line\n\n'\n  :submitters:\n  - :name: After\n";
    assert_class(&[(gradescope::METADATA, metadata), ("one/a.ml", b"")], &["After: a.ml"]);
}

#[test]
fn each_member_of_a_gradescope_submission_has_a_submission() {
    let metadata = b"---
submission_1:
  :submitters:
  - :name: First Member
    :sid: '007'
    :email: first@example.org
  - :name: ../Second Member
    :sid: 8
  :created_at: 2026-01-05 10:00:00.000000000 Z
submission_2:
  :submitters:
  - :name: No Folder
    :sid:
";
    let files: &Files =
        &[("submission_1/a.ml", b""), ("submission_3/a.ml", b""), (gradescope::METADATA, metadata)];
    assert_class(
        files,
        &[
            "_Second Member: a.ml",
            "First Member: a.ml",
            "No Folder: unreadable",
            "submission_3: a.ml",
        ],
    );
    let first = find(on_disk(files).path(), &mut Vec::new()).unwrap().remove(1).identity;
    assert_eq!(
        (first.id.unwrap(), first.email.unwrap()),
        ("007".into(), "first@example.org".into())
    );
}

#[test]
fn a_stray_byte_in_the_metadata_changes_no_name() {
    let entry = |key, name| format!("{key}:\n  :submitters:\n  - :name: {name}\n  :output: a");
    let [first, second] = [entry(1, "Accènt"), entry(2, "Ümlaut")].map(String::into_bytes);
    let folder = on_disk(&[(gradescope::METADATA, &[&first[..], b"\xFF\0\n", &second].concat())]);
    let mut warnings = Vec::new();
    let class = find(folder.path(), &mut warnings).unwrap();
    assert_eq!(class.iter().map(|it| &it.student).collect::<Vec<_>>(), ["Accènt", "Ümlaut"]);
    assert!(warnings[0].starts_with("line 4 of submission_metadata.yml is not UTF-8"));
}

#[test]
fn damaged_metadata_is_an_error_that_names_it() {
    let folder = on_disk(&[(gradescope::METADATA, b"a: [")]);
    let message = find(folder.path(), &mut Vec::new()).err().unwrap().to_string();
    assert!(message.starts_with("cannot read submission_metadata.yml in "), "{message}");
}

#[test]
fn paths_that_escape_are_left_out() {
    let escaping = ["../up.ml", "/root.ml", "a/../../up.ml", "..\\up2.ml", "C:\\drive.ml"];
    let mut files: Vec<(&str, &[u8])> = escaping.map(|name| (name, &b""[..])).into();
    files.push(("kept.ml", b"1"));
    let contents = read_zip(&zipped(&files)).unwrap();
    assert_eq!(contents.files, [SubmittedFile { path: "kept.ml".into(), bytes: b"1".into() }]);
    let escapes = contents.notes.iter().filter(|note| note.ends_with("out of the archive."));
    assert_eq!(escapes.count(), escaping.len());
}

#[cfg(unix)]
#[test]
fn a_link_to_a_submission_is_followed_and_a_link_inside_one_is_not() {
    use std::os::unix::fs::symlink;
    let root = on_disk(&[("solution/a.ml", b""), ("class/copier/own.ml", b"")]);
    let at = |path| root.path().join(path);
    symlink(at("solution"), at("class/linked")).unwrap();
    symlink(at("solution/a.ml"), at("class/copier/a.ml")).unwrap();
    symlink(at("missing"), at("class/dangling")).unwrap();
    assert_eq!(summary(&at("class")), ["copier: own.ml", "dangling: grader-fault", "linked: a.ml"]);
}

/// An archive whose directory claims `size` bytes for each of its files.
fn claiming(size: u32, files: &Files) -> Vec<u8> {
    let mut archive = zipped(files);
    let headers = (0..archive.len()).filter(|&at| archive[at..].starts_with(b"PK\x01\x02"));
    for header in headers.collect::<Vec<_>>() {
        archive[header + 24..header + 28].copy_from_slice(&size.to_le_bytes());
    }
    archive
}

#[test]
fn sizes_are_capped_whatever_an_archive_claims() {
    let refusal = read_zip(&claiming(17 << 20, &[("a.ml", b"1")])).unwrap_err();
    assert_eq!(refusal.status(), Status::Unreadable);
    assert!(refusal.to_string().ends_with("it is larger than 16 MiB."), "{refusal}");

    let five = ["a", "b", "c", "d", "e"].map(|name| (name, &b"1"[..]));
    assert!(matches!(read_zip(&claiming(15 << 20, &five)), Err(Refusal::TooLarge)));

    let refusal = read_zip(&claiming(10, &[("a.ml", &[b' '; 100_000])])).unwrap_err();
    assert!(refusal.to_string().contains("cannot be unpacked"), "{refusal}");
}

#[test]
fn counts_of_files_and_of_nested_archives_are_capped() {
    let names: Vec<_> = (0..2_000).map(|number| format!("{number}/")).collect();
    let many: Vec<_> = names.iter().map(|name| (&**name, &b""[..])).collect();
    assert!(matches!(read_zip(&zipped(&many)), Err(Refusal::TooMany)));

    let wrap = |inner: Vec<u8>| zipped(&[("inner.zip", &inner)]);
    let three = wrap(wrap(zipped(&[("a.ml", b"")])));
    assert_eq!(read_zip(&three).unwrap().files[0].path, "a.ml");
    assert!(read_zip(&wrap(three)).unwrap_err().to_string().contains("too many other archives"));
}

#[test]
fn the_digest_follows_paths_and_contents() {
    let digest = |files: &Files| read_zip(&zipped(files)).unwrap().digest();
    assert_eq!(digest(&[("a.ml", b"1")]), digest(&[("folder/a.ml", b"1")]));
    assert_ne!(digest(&[("a.ml", b"1")]), digest(&[("a.ml", b"2")]));
    assert_ne!(digest(&[("a.ml", b"1")]), digest(&[("a.m", b"l1")]));
}
