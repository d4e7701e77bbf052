//! A scratch folder that holds a fresh assignment in `homework/`.

use std::collections::BTreeMap;
use std::fs;
use std::io::{Read, Write};
use std::path::PathBuf;

use crate::support::{self, Run};

pub struct Course(tempfile::TempDir);

impl Course {
    pub fn new(template: &str) -> Self {
        let course = Course(tempfile::tempdir().unwrap());
        course.succeed(&format!("init homework --template {template}"));
        course
    }

    pub fn at(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.at(path)).unwrap_or_else(|cause| panic!("{path}: {cause}"))
    }

    pub fn write(&self, path: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.at(path).parent().unwrap()).unwrap();
        fs::write(self.at(path), contents).unwrap();
    }

    pub fn write_zip(&self, path: &str, files: &[(&str, &str)]) {
        let mut zip = zip::ZipWriter::new(fs::File::create(self.at(path)).unwrap());
        for (name, text) in files {
            zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
            zip.write_all(text.as_bytes()).unwrap();
        }
        zip.finish().unwrap();
    }

    pub fn read_zip(&self, path: &str) -> BTreeMap<String, String> {
        let mut zip = zip::ZipArchive::new(fs::File::open(self.at(path)).unwrap()).unwrap();
        let entries = (0..zip.len()).map(|index| {
            let (mut file, mut text) = (zip.by_index(index).unwrap(), String::new());
            file.read_to_string(&mut text).unwrap();
            (String::from_utf8(file.name_raw().to_vec()).unwrap(), text)
        });
        entries.collect()
    }

    pub fn denota(&self, line: &str) -> Run {
        let mut command = support::command();
        command.current_dir(self.0.path()).args(line.split(' ')).output().unwrap().into()
    }

    pub fn succeed(&self, line: &str) -> Run {
        let run = self.denota(line);
        assert_eq!(run.code, 0, "{run:?}");
        run
    }

    pub fn assert_refused(&self, line: &str, message: &str) {
        let run = self.denota(line);
        assert!(run.code == 2 && run.stderr.contains(message), "{run:?}");
    }
}

/// For the template `pisa-program`: a right submission, and one that gets nothing.
pub const RIGHT: &str = include_str!("../../templates/pisa-program/solution/accounts.pisa");
pub const BROKEN: &str = "(";
