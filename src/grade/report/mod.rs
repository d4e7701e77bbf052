//! What is written from the records: marks for the teacher, feedback for each student, and the
//! formats of course platforms.

mod class;
mod class_list;
mod faults;
pub mod grades;
mod html;
mod junit;
#[cfg(test)]
mod tests;
pub mod text;

use std::io;
use std::path::Path;

pub use class_list::read_class;
pub use faults::Class;
pub use junit::xml_characters;
pub use text::feedback as feedback_text;

use crate::grade::record::{Record, Status};
use crate::grade::writing::write_atomically;

/// What lies beside the students' folders, so that no student's folder may have these names.
pub const CLASS_FILES: [&str; 4] = [GRADES, INDEX, JUNIT, class_list::FILE_NAME];
pub const GRADES: &str = "grades.csv";
pub const INDEX: &str = "index.html";
const JUNIT: &str = "junit.xml";

/// Writes one student's folder. The record comes last, since it marks the student as done.
pub fn write_student(folder: &Path, title: &str, record: &Record) -> io::Result<()> {
    write_atomically(&folder.join("feedback.txt"), text::feedback(title, record).as_bytes())?;
    write_atomically(&folder.join("feedback.html"), html::feedback(title, record)?.as_bytes())?;
    record.write(folder)
}

/// Writes the files about the whole class.
pub fn write_class(out: &Path, title: &str, class: &Class) -> io::Result<()> {
    let records = &class.records;
    write_atomically(&out.join(GRADES), &grades::table(records)?)?;
    write_atomically(&out.join(INDEX), html::index(title, class)?.as_bytes())?;
    write_atomically(&out.join(JUNIT), junit::report(title, records)?.as_bytes())?;
    class_list::write(out, records)
}

/// A mark with as few decimals as it needs, and two at most.
pub fn points(mark: f64) -> String {
    // Adding zero turns a negative zero, which is what an empty sum gives, into a plain one.
    format!("{}", (mark * 100.0).round() / 100.0 + 0.0)
}

/// What a status means, for the student.
fn status_sentence(status: Status) -> Option<&'static str> {
    match status {
        Status::Graded => None,
        Status::Unreadable => Some("Your submission could not be read."),
        Status::NotLoaded => Some("Your submission could not be loaded."),
        Status::OutOfTime => Some(
            "Your submission ran out of time. The cases that it did not reach count as failed.",
        ),
        Status::NeedsReview => {
            Some("There is no mark yet: your teacher has to look at this submission first.")
        }
        Status::GraderFault => {
            Some("The grader failed, so there is no mark yet. This says nothing about your work.")
        }
    }
}

/// Text without the control characters that a terminal would execute.
pub fn printable(text: &str) -> String {
    text.replace("\r\n", "\n")
        .replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{fffd}")
}
