//! The zip that Moodle's "Upload multiple feedback files in a zip" takes.

use std::io::{Cursor, Write};
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::{ExportError, Exported, read};
use crate::grade::record::{Identity, Record};
use crate::source::counted;

const PAGE: &str = "feedback.html";

/// Only a student's own page and the pages that it links to are read, so nothing else of the
/// folder of marks can reach a student.
pub fn pack(marks: &Path, records: &[Record]) -> Result<Exported, ExportError> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let (mut packed, mut warnings) = (0, Vec::new());
    for record in records {
        match moodle_folder(&record.identity, records) {
            Ok(folder) => {
                zip.start_file(format!("{folder}/{PAGE}"), SimpleFileOptions::default())?;
                zip.write_all(whole_page(&marks.join(&record.student), record)?.as_bytes())?;
                packed += 1;
            }
            Err(cause) => warnings.push(format!(
                "{}: {cause}; add {} to the submission in Moodle yourself",
                record.student,
                marks.join(&record.student).join(PAGE).display()
            )),
        }
    }
    if packed == 0 {
        return Err(ExportError::NotFromMoodle);
    }
    let summary = counted(packed, "feedback file");
    Ok(Exported { bytes: zip.finish()?.into_inner(), summary, warnings })
}

/// Moodle gives a file to whoever has the number in its folder's name.
fn moodle_folder(identity: &Identity, class: &[Record]) -> Result<String, &'static str> {
    let Some(name) = identity.name.as_ref().filter(|_| identity.is_from_moodle()) else {
        return Err("the submission is not from Moodle's download");
    };
    let id = identity.id.as_ref().ok_or("Moodle imports no feedback for the default group")?;
    let from_moodle = class.iter().filter(|record| record.identity.is_from_moodle());
    if from_moodle.filter(|record| record.identity.id.as_ref() == Some(id)).count() > 1 {
        return Err("another submission has the same number");
    }
    let prefix = identity.download_prefix.clone().unwrap_or_else(|| format!("{name}_{id}"));
    Ok(format!("{}_assignsubmission_file", prefix.replace(['/', '\\'], "")))
}

/// The feedback page with its pages of steps inside it. Moodle has a student download each file
/// by itself, so a link from one file to another would lead nowhere.
fn whole_page(folder: &Path, record: &Record) -> Result<String, ExportError> {
    let mut page = String::from_utf8_lossy(&read(&folder.join(PAGE))?).into_owned();
    let examples = record.groups.iter().flat_map(|group| group.shown());
    for name in examples.filter_map(|example| example.trace.as_ref()) {
        let link = format!("href=\"{name}\"");
        if page.contains(&link) && !name.contains(['/', '\\']) {
            let steps = BASE64_STANDARD.encode(read(&folder.join(name))?);
            let inline = format!("download=\"{name}\" href=\"data:text/html;base64,{steps}\"");
            page = page.replace(&link, &inline);
        }
    }
    Ok(page)
}
