//! The marks of a graded class in the formats of course platforms and spreadsheets.

mod excel;
mod feedback_zip;
mod gradescope;
pub mod history;
pub mod sheets;

use std::path::{Path, PathBuf};
use std::{fs, io};

use serde::{Deserialize, Serialize};

use crate::grade::record::Record;
use crate::grade::submissions::sources::has_extension;
use crate::lang::{UnknownName, position_of};
use crate::source::counted;
use sheets::{Filled, Headings, SheetError};

/// A file to write, and all that decides its contents apart from the marks.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Export {
    pub format: Format,
    pub out: PathBuf,
    /// Only this student is exported.
    pub student: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Format {
    Moodle(Download),
    MoodleFeedback,
    Canvas(Download),
    Gradescope,
    Excel,
}

/// The platform's own CSV file, which is filled in.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Download {
    pub path: PathBuf,
    pub headings: Headings,
}

pub struct Exported {
    pub bytes: Vec<u8>,
    /// What the file holds, such as "3 grades".
    pub summary: String,
    pub warnings: Vec<String>,
}

#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    #[error("cannot read {}: {cause}", path.display())]
    Unreadable { path: PathBuf, cause: io::Error },
    #[error("cannot fill in {}: {cause}", path.display())]
    Sheet { path: PathBuf, cause: SheetError },
    #[error(
        "Gradescope's results are one student's, and {} holds {count}; choose with --student",
        marks.display()
    )]
    SeveralStudents { marks: PathBuf, count: usize },
    #[error(
        "no submission has a number of Moodle's, which a feedback file needs; grade the zip from \
         Moodle's \"Download all submissions\""
    )]
    NotFromMoodle,
    #[error(transparent)]
    UnknownStudent(#[from] UnknownName),
    #[error("cannot make the zip archive: {0}")]
    Zip(#[from] zip::result::ZipError),
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl Export {
    /// The file's contents for a class whose results are in the folder `marks`.
    pub fn contents(&self, marks: &Path, class: &[Record]) -> Result<Exported, ExportError> {
        let students = class.iter().map(|record| record.student.as_str());
        let records = match &self.student {
            Some(name) => std::slice::from_ref(&class[position_of("student", name, students)?]),
            None => class,
        };
        match &self.format {
            Format::Moodle(download) => download.fill(sheets::moodle::fill, records),
            Format::MoodleFeedback => feedback_zip::pack(marks, records),
            Format::Canvas(download) => download.fill(sheets::canvas::fill, records),
            Format::Gradescope => results_json(marks, records),
            Format::Excel => {
                excel::table(marks, records, has_extension(&self.out.to_string_lossy(), &["csv"]))
            }
        }
    }
}

impl Download {
    fn fill(
        &self,
        fill: impl Fn(&[u8], &[Record], &Headings) -> Result<Filled, SheetError>,
        records: &[Record],
    ) -> Result<Exported, ExportError> {
        let Filled { bytes, graded, warnings } = fill(&read(&self.path)?, records, &self.headings)
            .map_err(|cause| ExportError::Sheet { path: self.path.clone(), cause })?;
        Ok(Exported { bytes, summary: counted(graded, "grade"), warnings })
    }
}

fn results_json(marks: &Path, records: &[Record]) -> Result<Exported, ExportError> {
    let [record] = records else {
        return Err(ExportError::SeveralStudents { marks: marks.to_owned(), count: records.len() });
    };
    Ok(Exported {
        bytes: format!("{:#}\n", gradescope::results(record)).into_bytes(),
        summary: format!("the results of {}", record.student),
        warnings: Vec::new(),
    })
}

fn read(path: &Path) -> Result<Vec<u8>, ExportError> {
    fs::read(path).map_err(|cause| ExportError::Unreadable { path: path.to_owned(), cause })
}
