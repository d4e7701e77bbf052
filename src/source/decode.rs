//! From bytes as editors save them to clean text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Why some bytes are not program text.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum NotText {
    #[error(
        "this file is in DrRacket's binary editor format, which it uses once a file holds \
         an image or a comment box; save it with File > Save Other > Save Definitions As Text"
    )]
    DrRacket,
    #[error("this is {0}, not program text; save the program as a plain text file")]
    Document(&'static str),
}

/// Decodes UTF-8, UTF-16 or Windows-1252, and gives every line a plain `\n` and every space
/// a plain ` `.
pub fn decode(bytes: &[u8]) -> Result<String, NotText> {
    refuse_documents(bytes)?;
    let (encoding, mark) = encoding_of(bytes);
    let body = &bytes[mark..];
    Ok(normalise(&if encoding == UTF_8 {
        decode_narrow(body)
    } else {
        encoding.decode_without_bom_handling(body).0
    }))
}

/// The encoding and the length of its byte-order mark. Any encoding that extends ASCII is
/// reported as UTF-8.
pub fn encoding_of(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0))
}

/// Decodes UTF-8, Windows-1252 or a mixture. Each line is decoded separately, so that a damaged or
/// pasted line does not affect the other lines.
pub fn decode_narrow(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => bytes.split_inclusive(|&byte| byte == b'\n').map(mixed_line).collect(),
    }
}

/// A few bytes of Windows-1252 can be valid UTF-8 by chance, so the greater part decides.
fn mixed_line(line: &[u8]) -> String {
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let stray: usize = line.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let valid = line.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    if valid.filter(|c| !c.is_ascii()).count() < stray {
        return legacy(line).into_owned();
    }
    line.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())]).collect()
}

/// A warning for a file whose words reach reports, if its code page had to be guessed.
pub fn encoding_warning(name: &str, bytes: &[u8]) -> Option<String> {
    let stray = str::from_utf8(bytes).err().filter(|_| encoding_of(bytes).0 == UTF_8)?;
    let line = 1 + bytes[..stray.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
    Some(format!(
        "line {line} of {name} is not UTF-8, so Windows-1252 is assumed; if letters come out \
         wrong, save the file as UTF-8"
    ))
}

fn refuse_documents(bytes: &[u8]) -> Result<(), NotText> {
    const SIGNATURES: [(&[u8], &str); 4] = [
        (b"PK\x03\x04", "a zip archive or a word processor's document"),
        (b"%PDF-", "a PDF document"),
        (b"{\\rtf", "a rich text document"),
        (b"\xD0\xCF\x11\xE0", "a word processor's document"),
    ];
    if bytes.starts_with(b"#reader(lib\"read.ss\"\"wxme\")") || bytes.starts_with(b"WXME01") {
        return Err(NotText::DrRacket);
    }
    match SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature)) {
        Some((_, kind)) => Err(NotText::Document(kind)),
        None => Ok(()),
    }
}

/// Programs and tables are mostly ASCII, so unmarked UTF-16 shows as a zero in every other byte.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(512)];
    let mostly_zero_from = |first: usize| {
        let zeros = sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
        zeros * 4 > sample.len()
    };
    if mostly_zero_from(1) {
        UTF_16LE
    } else if mostly_zero_from(0) {
        UTF_16BE
    } else {
        UTF_8
    }
}

fn normalise(text: &str) -> String {
    // DOS editors end a file with Ctrl-Z; joined files carry a mark in the middle.
    text.trim_end_matches('\u{1a}')
        .replace("\r\n", "\n")
        .chars()
        .filter_map(|c| match c {
            '\r' => Some('\n'),
            '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}' => Some(' '),
            '\u{feff}' | '\u{200b}' => None,
            other => Some(other),
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "let perché = 1\nin perché\n";

    #[test]
    fn every_encoding_gives_the_clean_text() {
        let little: Vec<u8> = CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = CLEAN.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let saved = [
            [b"\xEF\xBB\xBF", CLEAN.as_bytes()].concat(),
            [b"\xFF\xFE", &little[..]].concat(),
            [b"\xFE\xFF", &big[..]].concat(),
            little,
            big,
            WINDOWS_1252.encode(CLEAN).0.into_owned(),
            CLEAN.replace('\n', "\r\n").into_bytes(),
            CLEAN.replace('\n', "\r").into_bytes(),
            CLEAN.replace(' ', "\u{a0}").into_bytes(),
        ];
        for bytes in saved {
            assert_eq!(decode(&bytes).as_deref(), Ok(CLEAN), "{bytes:?}");
        }
    }

    #[test]
    fn documents_are_named() {
        assert_eq!(decode(b"#reader(lib\"read.ss\"\"wxme\")WXME0109 ## "), Err(NotText::DrRacket));
        assert_eq!(decode(b"%PDF-1.7"), Err(NotText::Document("a PDF document")));
    }

    #[test]
    fn a_stray_byte_spoils_no_other_letter() {
        let mixed = ["é \n".as_bytes(), b"\xE0 \xE8\n", "ò ".as_bytes(), b"\xF9"].concat();
        assert_eq!(decode(&mixed).unwrap(), "é \nà è\nò ù");
        assert!(encoding_warning("it", &mixed).unwrap().starts_with("line 2 of it "));
        assert_eq!(encoding_warning("it", b"\xFF\xFE\xE9\0"), None);
    }

    #[test]
    fn windows_1252_that_is_utf_8_by_chance_stays_as_it_is() {
        assert_eq!(decode(b"\xAB\xA0caf\xE9\xA0\xBB").unwrap(), "« café »");
    }
}
