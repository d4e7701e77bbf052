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
fn folders_files_and_zips_are_hand_ins() {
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

#[test]
fn each_member_of_a_gradescope_submission_has_a_hand_in() {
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
fn a_link_to_a_hand_in_is_followed_and_a_link_inside_one_is_not() {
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
