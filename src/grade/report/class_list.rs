//! `class.json`: who was in the last batch. A folder of results may also hold those of students
//! whose submissions have since been taken away, and exports must not include them.

use std::io;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::grade::record::{self, Record, RecordError};
use crate::grade::writing::write_atomically;

pub const FILE_NAME: &str = "class.json";

#[derive(Serialize, Deserialize)]
struct ClassList {
    version: u32,
    students: Vec<String>,
}

pub fn write(out: &Path, records: &[Record]) -> io::Result<()> {
    let students = records.iter().map(|record| record.student.clone()).collect();
    let json = serde_json::to_string_pretty(&ClassList { version: record::VERSION, students })?;
    write_atomically(&out.join(FILE_NAME), (json + "\n").as_bytes())
}

/// The records of the last batch that was graded into `out`.
pub fn read_class(out: &Path) -> Result<Vec<Record>, RecordError> {
    fn required<T>(path: &Path, found: Option<T>) -> Result<T, RecordError> {
        found.ok_or_else(|| RecordError::Missing { path: path.to_owned() })
    }
    let path = out.join(FILE_NAME);
    let class_list: ClassList = required(&path, record::read_versioned(&path)?)?;
    let folders = class_list.students.iter().map(|student| out.join(student));
    folders
        .map(|folder| required(&folder.join(record::FILE_NAME), Record::read(&folder)?))
        .collect()
}
