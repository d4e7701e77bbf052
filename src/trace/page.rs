//! A trace as one HTML file that needs nothing else.

use std::io::Read;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::read::ZlibEncoder;

use super::{Request, Trace, USUAL_STEPS};
use crate::lang::{Language, MistakeSet, ParseOptions};
use crate::limits::Limits;
use crate::source::Sources;

/// A record of more bytes than this is compressed. Long runs repeat themselves, so it shrinks well.
const LARGEST_PLAIN: usize = 1 << 20;

const SKELETON: &str = include_str!("page/page.html");
const STYLES: &[&str] = &[
    include_str!("page/theme.css"),
    include_str!("page/layout.css"),
    include_str!("page/pair.css"),
    include_str!("page/state.css"),
    include_str!("page/narrow.css"),
];
/// Each after those that it imports.
const MODULES: &[&str] = &[
    include_str!("page/dom.js"),
    include_str!("page/replay.js"),
    include_str!("page/survey.js"),
    include_str!("page/source.js"),
    include_str!("page/routes.js"),
    include_str!("page/arrows.js"),
    include_str!("page/state.js"),
    include_str!("page/caption.js"),
    include_str!("page/run.js"),
    include_str!("page/controls.js"),
    include_str!("page/main.js"),
];

/// The page for a program that stands alone. With a mistake it shows that run too.
pub fn page_for_text(
    language: &dyn Language,
    title: &str,
    text: &str,
    adopted: MistakeSet,
    mistake: Option<usize>,
) -> String {
    let (mut sources, file) = Sources::single(title, text);
    let parsed = language.parse(&mut sources, file, &ParseOptions::default());
    let request = Request {
        limits: Limits::with_steps(USUAL_STEPS),
        adopted,
        mistakes: mistake.into_iter().collect(),
        ..Request::default()
    };
    request.trace(language.info(), &parsed, &sources).page()
}

impl Trace {
    pub fn json(&self) -> String {
        serde_json::to_string(self).expect("a trace has only texts as keys")
    }

    /// The program's text reaches the page only inside the record, which the script reads.
    pub fn page(&self) -> String {
        let record = embedded(&self.json());
        SKELETON
            .replacen("/* style */", &STYLES.concat(), 1)
            .replacen("/* script */", &script(), 1)
            .replacen("/* record */", &record, 1)
    }
}

/// The record as the text of an element. It has no `<`, so nothing in it can close the element.
fn embedded(json: &str) -> String {
    if json.len() <= LARGEST_PLAIN {
        return json.replace('<', "\\u003c");
    }
    let mut packed = Vec::new();
    ZlibEncoder::new(json.as_bytes(), Compression::new(3))
        .read_to_end(&mut packed)
        .expect("reading from memory cannot fail");
    format!("\"{}\"", BASE64_STANDARD.encode(packed))
}

/// The modules as one, in which they need no imports.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.split_inclusive('\n'));
    lines.filter(|line| !line.starts_with("import ")).collect()
}
