//! `denota export`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::cli::{Done, Exit, Failure, terminal};
use crate::grade::record::Record;
use crate::grade::report::{self, gradescope, worksheet};
use crate::grade::writing::write_atomically;
use crate::lang::position_of;
use crate::source::counted;

/// Put the marks of a graded batch into a course platform's format
#[derive(clap::Args)]
#[command(after_help = "Examples:
  denota export marks --for moodle --worksheet Grades.csv
  denota export marks --for gradescope --out results.json")]
pub struct Args {
    /// The folder that `denota grade` was given as --out
    results: PathBuf,
    #[arg(long = "for", value_name = "PLATFORM")]
    platform: Platform,
    /// The file to write [default: the worksheet's name with -filled, or results.json]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Only this student
    #[arg(long, value_name = "NAME")]
    student: Option<String>,
    /// The file from "Download grading worksheet"
    #[arg(
        long,
        value_name = "FILE",
        required_if_eq("platform", "moodle"),
        help_heading = "Moodle"
    )]
    worksheet: Option<PathBuf>,
    /// The heading or number of the column of identifiers [default: the first]
    #[arg(long, value_name = "COLUMN", requires = "worksheet", help_heading = "Moodle")]
    identifier_column: Option<String>,
    /// The heading or number of the column of grades [default: the one before the maximum]
    #[arg(long, value_name = "COLUMN", requires = "worksheet", help_heading = "Moodle")]
    grade_column: Option<String>,
    /// The heading or number of the column of comments [default: the last, if it holds comments]
    #[arg(long, value_name = "COLUMN", requires = "worksheet", help_heading = "Moodle")]
    feedback_column: Option<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Platform {
    /// Fill in a grading worksheet
    Moodle,
    /// Write one student's results.json
    Gradescope,
}

impl Args {
    pub fn run(self) -> Done {
        let mut records = report::read_class(&self.results).map_err(Failure::usage)?;
        if let Some(name) = &self.student {
            let students = records.iter().map(|record| record.student.as_str());
            records = vec![records.swap_remove(position_of("student", name, students)?)];
        }
        let summary = match (self.platform, &self.worksheet) {
            (Platform::Moodle, Some(sheet)) => self.fill_worksheet(sheet, &records)?,
            (Platform::Gradescope, None) => self.write_results(&records)?,
            _ => return Err(Failure::usage("--worksheet goes with --for moodle")),
        };
        terminal::print_lines([summary]).map(|()| Exit::Success)
    }

    fn fill_worksheet(&self, path: &Path, records: &[Record]) -> Result<String, Failure> {
        let name = path.display();
        let bytes = fs::read(path)
            .map_err(|cause| Failure::usage(format!("cannot read {name}: {cause}")))?;
        let headings = worksheet::Headings {
            identifier: self.identifier_column.clone(),
            grade: self.grade_column.clone(),
            feedback: self.feedback_column.clone(),
        };
        let filled = worksheet::fill(&bytes, records, &headings)
            .map_err(|cause| Failure::usage(format!("cannot fill in {name}: {cause}")))?;
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let out = self.out.clone().unwrap_or(path.with_file_name(format!("{stem}-filled.csv")));
        write_atomically(&out, &filled.bytes).map_err(Failure::usage)?;
        filled.warnings.iter().for_each(terminal::warn);
        Ok(format!("Wrote {} into {}", counted(filled.graded, "grade"), out.display()))
    }

    fn write_results(&self, records: &[Record]) -> Result<String, Failure> {
        let [record] = records else {
            return Err(Failure::usage(format!(
                "Gradescope's results are one student's, and {} holds {}; choose with --student",
                self.results.display(),
                records.len()
            )));
        };
        let out = self.out.as_deref().unwrap_or(Path::new("results.json"));
        let json = format!("{:#}\n", gradescope::results(record));
        write_atomically(out, json.as_bytes()).map_err(Failure::usage)?;
        Ok(format!("Wrote the results of {} into {}", record.student, out.display()))
    }
}
