//! The class's page and each student's page. Each is one file that needs no network.

use std::io;
use std::sync::LazyLock;

use minijinja::value::Serde;
use minijinja::{Environment, HtmlEscape, Value, context};

use super::class::Summary;
use super::{Class, points, printable, status_sentence};
use crate::grade::record::Record;

/// A name that ends in `.html` makes the engine escape every value.
const PAGES: [(&str, &str); 6] = [
    ("base.html", include_str!("pages/base.html")),
    ("example.html", include_str!("pages/example.html")),
    ("feedback.html", include_str!("pages/feedback.html")),
    ("index.html", include_str!("pages/index.html")),
    ("report.css", include_str!("pages/report.css")),
    ("table.js", include_str!("pages/table.js")),
];

static ENGINE: LazyLock<Environment> = LazyLock::new(|| {
    let mut engine = Environment::new();
    engine.set_loader(|name| {
        Ok(PAGES.iter().find(|page| page.0 == name).map(|page| page.1.to_owned()))
    });
    engine.add_filter("points", points);
    engine.add_filter("prose", prose);
    engine.add_filter("path_segment", path_segment);
    engine.add_function("percent", percent);
    engine
});

pub fn feedback(title: &str, record: &Record) -> io::Result<String> {
    let verdict = status_sentence(record.status);
    render("feedback.html", context! { title, verdict, record => Serde(record) })
}

pub fn index(title: &str, class: &Class) -> io::Result<String> {
    let figures = Summary::of(&class.records);
    render("index.html", context! { title, class => Serde(class), figures => Serde(&figures) })
}

fn render(page: &str, values: Value) -> io::Result<String> {
    let html = ENGINE.get_template(page).and_then(|page| page.render(values));
    html.map(|html| printable(&html) + "\n").map_err(io::Error::other)
}

/// Text in which what stands between backticks is set as code.
fn prose(text: &str) -> Value {
    let paired = text.matches('`').count().is_multiple_of(2);
    let pieces = text.split('`').enumerate().map(|(place, piece)| match place {
        0 => HtmlEscape(piece).to_string(),
        _ if !paired => format!("`{}", HtmlEscape(piece)),
        _ if place % 2 == 1 => format!("<code>{}</code>", HtmlEscape(piece)),
        _ => HtmlEscape(piece).to_string(),
    });
    Value::from_safe_string(pieces.collect())
}

/// A file name as part of a relative address.
fn path_segment(name: &str) -> String {
    let encode = |byte: u8| match byte {
        b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'_' | b'.' => char::from(byte).into(),
        _ => format!("%{byte:02X}"),
    };
    name.bytes().map(encode).collect()
}

/// Rounded down, so that only the whole is 100.
fn percent(part: f64, whole: f64) -> u32 {
    if whole > 0.0 { (100.0 * part / whole + 1e-9) as u32 } else { 0 }
}
