//! A CSV file that is written back in the encoding, separator and line ends that it came in.
//!
//! Cells stay bytes, so that a code page need never be guessed in order to be kept.

use csv::{ReaderBuilder, Terminator, WriterBuilder};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::SheetError;
use crate::source::{decode_narrow, encoding_of};

/// Moodle offers the first four.
const SEPARATORS: [u8; 5] = *b",;\t:|";

/// The code pages in which spreadsheets save CSV files around the world.
const CODE_PAGES: [&Encoding; 11] = [
    encoding_rs::WINDOWS_1250,
    encoding_rs::WINDOWS_1251,
    encoding_rs::WINDOWS_1252,
    encoding_rs::WINDOWS_1253,
    encoding_rs::WINDOWS_1254,
    encoding_rs::WINDOWS_1257,
    encoding_rs::MACINTOSH,
    encoding_rs::EUC_KR,
    encoding_rs::SHIFT_JIS,
    encoding_rs::GBK,
    encoding_rs::BIG5,
];

type Row = Vec<Vec<u8>>;

pub struct Sheet {
    rows: Vec<Row>,
    byte_order_mark: Vec<u8>,
    /// UTF-8 stands for every encoding in which ASCII is itself.
    encoding: &'static Encoding,
    separator: u8,
    line_end: Terminator,
}

impl Sheet {
    pub fn read(bytes: &[u8]) -> Result<Sheet, SheetError> {
        if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
            return Err(SheetError::NotCsv);
        }
        let (encoding, mark) = encoding_of(bytes);
        let (byte_order_mark, body) = bytes.split_at(mark);
        let text = if encoding == UTF_8 {
            body.to_vec()
        } else {
            encoding.decode_without_bom_handling(body).0.into_owned().into_bytes()
        };
        let mut best = (b',', Vec::new());
        for separator in SEPARATORS {
            let rows = split(&text, separator)?;
            if usual_width(&rows) > usual_width(&best.1) {
                best = (separator, rows);
            }
        }
        let (separator, rows) = best;
        let byte_order_mark = byte_order_mark.to_vec();
        Ok(Sheet { rows, byte_order_mark, encoding, separator, line_end: line_end(&text) })
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// The cells of a row, decoded as well as can be and trimmed.
    pub fn texts(&self, row: usize) -> impl Iterator<Item = String> {
        (0..self.rows[row].len()).map(move |column| self.text(row, column))
    }

    pub fn text(&self, row: usize, column: usize) -> String {
        decode_narrow(self.bytes(row, column)).trim().to_owned()
    }

    /// All that a cell may say: one text in UTF-8, and otherwise a text for each code page.
    pub fn readings(&self, row: usize, column: usize) -> Vec<String> {
        let bytes = self.bytes(row, column);
        if str::from_utf8(bytes).is_ok() {
            return vec![self.text(row, column)];
        }
        let decoded = CODE_PAGES
            .iter()
            .filter_map(|page| page.decode_without_bom_handling_and_without_replacement(bytes));
        decoded.map(|text| text.trim().to_owned()).collect()
    }

    fn bytes(&self, row: usize, column: usize) -> &[u8] {
        self.rows[row].get(column).map_or(&[], Vec::as_slice)
    }

    /// `ascii` reads the same in every encoding that the sheet may be in.
    pub fn set(&mut self, row: usize, column: usize, ascii: &str) {
        let row = &mut self.rows[row];
        row.resize(row.len().max(column + 1), Vec::new());
        row[column] = ascii.into();
    }

    pub fn write(&self) -> csv::Result<Vec<u8>> {
        let mut format = WriterBuilder::new();
        format.flexible(true).delimiter(self.separator).terminator(self.line_end);
        let mut writer = format.from_writer(Vec::new());
        self.rows.iter().try_for_each(|row| writer.write_record(row))?;
        let text = writer.into_inner().map_err(csv::IntoInnerError::into_error)?;
        let wide = |unit: fn(u16) -> [u8; 2]| {
            String::from_utf8_lossy(&text).encode_utf16().flat_map(unit).collect()
        };
        let body: Vec<u8> = match self.encoding {
            little if little == UTF_16LE => wide(u16::to_le_bytes),
            big if big == UTF_16BE => wide(u16::to_be_bytes),
            _ => text,
        };
        Ok([self.byte_order_mark.as_slice(), &body].concat())
    }
}

fn split(text: &[u8], separator: u8) -> csv::Result<Vec<Row>> {
    let mut format = ReaderBuilder::new();
    let reader = format.has_headers(false).flexible(true).delimiter(separator).from_reader(text);
    reader.into_byte_records().map(|row| Ok(row?.iter().map(<[u8]>::to_vec).collect())).collect()
}

/// The median width of the first rows, which neither a title nor one long comment can change.
fn usual_width(rows: &[Row]) -> usize {
    let mut widths: Vec<usize> = rows.iter().take(8).map(Vec::len).collect();
    widths.sort_unstable();
    widths.get(widths.len() / 2).copied().unwrap_or(0)
}

fn line_end(text: &[u8]) -> Terminator {
    match text.iter().position(|byte| matches!(byte, b'\r' | b'\n')).map(|at| &text[at..]) {
        Some([b'\r', b'\n', ..]) => Terminator::CRLF,
        Some([b'\r', ..]) => Terminator::Any(b'\r'),
        _ => Terminator::Any(b'\n'),
    }
}
