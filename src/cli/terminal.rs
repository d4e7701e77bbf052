//! Writing results, diagnostics and progress.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};

use indicatif::{ProgressBar, ProgressStyle};

use super::{Exit, Failure};
use crate::source::{Diagnostic, Sources};

/// Laying out a diagnostic is slow, and nobody reads past this many.
const MOST_DIAGNOSTICS: usize = 100;

/// Writes to standard output. A closed pipe ends the command quietly.
pub fn print(text: impl Display) -> Result<(), Failure> {
    written(|out| write!(out, "{text}"))
}

pub fn print_lines(lines: impl IntoIterator<Item = impl Display>) -> Result<(), Failure> {
    written(|out| lines.into_iter().try_for_each(|line| writeln!(out, "{line}")))
}

pub fn print_json(value: &serde_json::Value) -> Result<(), Failure> {
    print_lines([value])
}

fn written(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    write(&mut out).and_then(|()| out.flush()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::Quiet(Exit::Success),
        _ => Failure::usage(format!("cannot write to standard output: {error}")),
    })
}

/// Writes a line to standard error. If that fails there is nowhere left to say so.
pub fn tell(line: impl Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

pub fn warn(warning: impl Display) {
    tell(format_args!("warning: {warning}"));
}

pub fn report(diagnostics: &[Diagnostic], sources: &Sources) {
    let colour = wants_colour(&io::stderr());
    // The last is kept whatever comes before, since it says why the run ended.
    let Some((last, others)) = diagnostics.split_last() else { return };
    for diagnostic in others.iter().take(MOST_DIAGNOSTICS) {
        tell(diagnostic.render(sources, colour));
    }
    if others.len() > MOST_DIAGNOSTICS {
        tell(format_args!("note: {} more messages are not shown", others.len() - MOST_DIAGNOSTICS));
    }
    tell(last.render(sources, colour));
}

pub fn wants_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// A bar on standard error, which stays hidden unless that is a terminal.
pub fn progress_bar(total: u64, unit: &str) -> ProgressBar {
    let template = format!("{{bar:40}} {{human_pos}}/{{human_len}} {unit}, {{eta}} left");
    let style =
        ProgressStyle::with_template(&template).unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(total).with_style(style)
}
