//! The table of grades for Excel, which reads a plain CSV file in the computer's own code page.
//!
//! A workbook also opens alike whatever the computer's list separator and decimal sign are.

use std::io::{self, Cursor, Write};
use std::path::Path;

use csv::StringRecord;
use zip::ZipWriter;
use zip::result::ZipResult;
use zip::write::SimpleFileOptions;

use super::{ExportError, Exported, read};
use crate::grade::record::Record;
use crate::grade::report::{GRADES, grades, xml_characters};
use crate::source::counted;

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
const SCHEMAS: &str = "http://schemas.openxmlformats.org";
const TYPES: &str = "application/vnd.openxmlformats-";

/// The table is that of `grades.csv`, which says more than the students' own results do.
pub fn table(marks: &Path, records: &[Record], as_csv: bool) -> Result<Exported, ExportError> {
    let path = marks.join(GRADES);
    let bytes = read(&path)?;
    let reader = csv::ReaderBuilder::new().has_headers(false).from_reader(&bytes[..]);
    let rows: Result<Vec<_>, _> = reader.into_records().collect();
    let wanted: Vec<_> = records.iter().map(|record| grades::as_text(&record.student)).collect();
    let rows = rows.map_err(io::Error::from).and_then(|rows| chosen(rows, &wanted));
    let rows = rows.map_err(|cause| ExportError::Unreadable { path, cause })?;
    let bytes = if as_csv { marked_csv(&rows)? } else { workbook(&rows)? };
    Ok(Exported { bytes, summary: counted(records.len(), "row"), warnings: Vec::new() })
}

/// The headings, and the rows of these students.
fn chosen(rows: Vec<StringRecord>, students: &[String]) -> io::Result<Vec<StringRecord>> {
    let mut rows = rows.into_iter();
    let headings = rows.next();
    let rows: Vec<_> = rows.filter(|row| students.iter().any(|name| row[0] == **name)).collect();
    if rows.len() < students.len() {
        return Err(io::Error::other("a student's row is missing; run `denota grade` again"));
    }
    Ok(headings.into_iter().chain(rows).collect())
}

fn marked_csv(rows: &[StringRecord]) -> io::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(BYTE_ORDER_MARK.to_vec());
    rows.iter().try_for_each(|row| writer.write_record(row))?;
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}

/// The five parts that make the smallest `.xlsx` file.
fn workbook(rows: &[StringRecord]) -> ZipResult<Vec<u8>> {
    let content_types = format!(
        "<Types xmlns=\"{SCHEMAS}/package/2006/content-types\">\
         <Default Extension=\"rels\" ContentType=\"{TYPES}package.relationships+xml\"/>\
         <Default Extension=\"xml\" ContentType=\"application/xml\"/>\
         <Override PartName=\"/xl/workbook.xml\" \
         ContentType=\"{TYPES}officedocument.spreadsheetml.sheet.main+xml\"/>\
         <Override PartName=\"/xl/worksheets/sheet1.xml\" \
         ContentType=\"{TYPES}officedocument.spreadsheetml.worksheet+xml\"/></Types>"
    );
    let workbook = format!(
        "<workbook xmlns=\"{SCHEMAS}/spreadsheetml/2006/main\" \
         xmlns:r=\"{SCHEMAS}/officeDocument/2006/relationships\">\
         <sheets><sheet name=\"Grades\" sheetId=\"1\" r:id=\"rId1\"/></sheets></workbook>"
    );
    let parts = [
        ("[Content_Types].xml", content_types),
        ("_rels/.rels", relationship("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", workbook),
        ("xl/_rels/workbook.xml.rels", relationship("worksheet", "worksheets/sheet1.xml")),
        ("xl/worksheets/sheet1.xml", worksheet(rows)),
    ];
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in parts {
        zip.start_file(name, SimpleFileOptions::default())?;
        write!(zip, "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n{xml}")?;
    }
    Ok(zip.finish()?.into_inner())
}

fn relationship(kind: &str, target: &str) -> String {
    format!(
        "<Relationships xmlns=\"{SCHEMAS}/package/2006/relationships\"><Relationship Id=\"rId1\" \
         Type=\"{SCHEMAS}/officeDocument/2006/relationships/{kind}\" Target=\"{target}\"/>\
         </Relationships>"
    )
}

fn worksheet(rows: &[StringRecord]) -> String {
    let rows = (1..).zip(rows).map(|(number, row)| {
        let filled = row.iter().enumerate().filter(|(_, text)| !text.is_empty());
        let cells = filled.map(|(column, text)| cell(column, number, text));
        format!("<row r=\"{number}\">{}</row>", cells.collect::<String>())
    });
    let rows: String = rows.collect();
    format!(
        "<worksheet xmlns=\"{SCHEMAS}/spreadsheetml/2006/main\"><sheetData>{rows}</sheetData>\
         </worksheet>"
    )
}

/// A text cell has its type stated, so no text can become a formula, a date or a number.
fn cell(column: usize, row: usize, text: &str) -> String {
    let place = format!("{}{row}", letters(column));
    if grades::holds_marks(column) && text.parse().is_ok_and(f64::is_finite) {
        return format!("<c r=\"{place}\"><v>{text}</v></c>");
    }
    let text = xml_characters(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    format!("<c r=\"{place}\" t=\"inlineStr\"><is><t xml:space=\"preserve\">{text}</t></is></c>")
}

/// The name of a column that is counted from 0: A to Z, then AA.
fn letters(column: usize) -> String {
    let before = (column / 26).checked_sub(1).map(letters).unwrap_or_default();
    format!("{before}{}", char::from(b'A' + (column % 26) as u8))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_are_named_as_excel_names_them() {
        assert_eq!([0, 25, 26, 51, 52, 702].map(letters), ["A", "Z", "AA", "AZ", "BA", "AAA"]);
    }

    #[test]
    fn text_stays_text_and_a_missing_mark_is_an_empty_cell() {
        let sheet = worksheet(&[StringRecord::from(vec!["007", "", "7.5", "=É<&\u{fffe}"])]);
        let text = |place, text| {
            format!(
                "<c r=\"{place}\" t=\"inlineStr\"><is><t xml:space=\"preserve\">{text}</t></is></c>"
            )
        };
        let cells = [text("A1", "007"), text("D1", "=É&lt;&amp;\u{fffd}")];
        assert!(sheet.contains(&cells.join("<c r=\"C1\"><v>7.5</v></c>")), "{sheet}");
    }
}
