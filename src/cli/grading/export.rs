//! `denota export`.

use std::path::{Path, PathBuf};

use crate::cli::{Done, Exit, Failure, terminal};
use crate::grade::export::sheets::Headings;
use crate::grade::export::{Download, Export, Format, history};
use crate::grade::report;
use crate::grade::writing::write_atomically;

const SHEETS: &str = "Moodle and Canvas";

/// Write the marks of a graded class for a course platform or a spreadsheet
///
/// Denota remembers each export. When you run `denota grade` again, it writes the file again,
/// unless you have changed the file.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  denota export marks --for moodle --worksheet Grades.csv
  denota export marks --for moodle-feedback --out feedback.zip
  denota export marks --for canvas --gradebook Grades.csv --grade-column 'Homework 2'
  denota export marks --for excel")]
pub struct Args {
    /// The folder of marks that `denota grade --out` wrote
    results: PathBuf,
    /// The platform or program that will read the file
    #[arg(long = "for", value_name = "PLATFORM")]
    platform: Platform,
    /// The file to write
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Export only this student's mark
    #[arg(long, value_name = "NAME")]
    student: Option<String>,
    /// The CSV file to fill in: Moodle's grading worksheet, or Canvas's gradebook
    #[arg(
        long,
        visible_alias = "gradebook",
        value_name = "FILE",
        required_if_eq_any([("platform", "moodle"), ("platform", "canvas")]),
        help_heading = SHEETS
    )]
    worksheet: Option<PathBuf>,
    /// The heading or number of the column that identifies students
    #[arg(long, value_name = "COLUMN", requires = "worksheet", help_heading = SHEETS)]
    identifier_column: Option<String>,
    /// The heading or number of the column of grades; in Canvas, the assignment's title
    #[arg(long, value_name = "COLUMN", requires = "worksheet", help_heading = SHEETS)]
    grade_column: Option<String>,
    /// The heading or number of Moodle's column of comments
    #[arg(long, value_name = "COLUMN", requires = "worksheet", help_heading = SHEETS)]
    feedback_column: Option<String>,
    /// The heading or number of the column of groups, if teams submit
    #[arg(long, value_name = "COLUMN", requires = "worksheet", help_heading = SHEETS)]
    group_column: Option<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Platform {
    /// Fill in Moodle's grading worksheet, and save it as WORKSHEET-filled.csv
    Moodle,
    /// Write feedback.zip, for Moodle's "Upload multiple feedback files in a zip"
    MoodleFeedback,
    /// Fill in Canvas's gradebook, and save it as GRADEBOOK-filled.csv
    Canvas,
    /// Write one student's results to results.json
    Gradescope,
    /// Write the table of marks to grades.xlsx, or to a .csv file for Excel
    Excel,
}

impl Args {
    pub fn run(self) -> Done {
        let class = report::read_class(&self.results).map_err(Failure::usage)?;
        let (format, usual_name) = self.format()?;
        let export = Export { format, out: self.out.unwrap_or(usual_name), student: self.student };
        check_is_not_a_report(&export.out, &self.results)?;
        let exported = export.contents(&self.results, &class).map_err(Failure::usage)?;
        write_atomically(&export.out, &exported.bytes).map_err(Failure::usage)?;
        exported.warnings.iter().for_each(terminal::warn);
        let out = export.out.display();
        if let Err(cause) = history::remember(&self.results, &export, &exported.bytes) {
            terminal::warn(format_args!("`denota grade` will not update {out}: {cause}"));
        }
        terminal::print_lines([format!("Wrote {} into {out}", exported.summary)])?;
        Ok(Exit::Success)
    }

    /// The format, and the name that its file has without --out.
    fn format(&self) -> Result<(Format, PathBuf), Failure> {
        let filled = |path: &PathBuf, format: fn(Download) -> Format| {
            let headings = Headings {
                identifier: self.identifier_column.clone(),
                grade: self.grade_column.clone(),
                feedback: self.feedback_column.clone(),
                group: self.group_column.clone(),
            };
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let out = path.with_file_name(format!("{stem}-filled.csv"));
            (format(Download { path: path.clone(), headings }), out)
        };
        Ok(match (self.platform, &self.worksheet) {
            (Platform::Moodle, Some(path)) => filled(path, Format::Moodle),
            (Platform::Canvas, Some(path)) => filled(path, Format::Canvas),
            (Platform::MoodleFeedback, None) => (Format::MoodleFeedback, "feedback.zip".into()),
            (Platform::Gradescope, None) => (Format::Gradescope, "results.json".into()),
            (Platform::Excel, None) => (Format::Excel, "grades.xlsx".into()),
            _ => return Err(Failure::usage("--worksheet goes with --for moodle or --for canvas")),
        })
    }
}

/// Scripts read `grades.csv` as `denota grade` wrote it, and later exports read `class.json`.
fn check_is_not_a_report(out: &Path, marks: &Path) -> Result<(), Failure> {
    let mut reports = report::CLASS_FILES.iter().flat_map(|name| marks.join(name).canonicalize());
    if out.canonicalize().is_ok_and(|out| reports.any(|report| report == out)) {
        let out = out.display();
        return Err(Failure::usage(format!("`denota grade` writes {out}; choose another --out")));
    }
    Ok(())
}

/// Writes again what was exported from `marks`, and says so.
pub fn update_earlier(marks: &Path) -> Result<(), Failure> {
    let updates = history::update(marks);
    updates.warnings.iter().for_each(terminal::warn);
    terminal::print_lines(updates.done)
}
