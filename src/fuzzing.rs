//! The way in for the coverage-guided fuzzer in `fuzz/`.

use std::path::Path;

use crate::grade::assignment::Assignment;
use crate::grade::export::sheets::{Headings, canvas, moodle};
use crate::grade::record::{Identity, Record};
use crate::lang::{self, Language, ParseOptions, Verdict};
use crate::limits::Limits;
use crate::source::Sources;

/// Hands `bytes` to the reader of files with that extension. Panics on a fault.
pub fn read(extension: &str, bytes: &[u8], scratch: &Path) {
    let name = format!("input.{extension}");
    match (extension, lang::for_path(Path::new(&name))) {
        ("toml", _) => assignment(bytes, scratch),
        // An OCaml submission, as the grader reads it. The reader of `.ml` is Pisa's.
        ("mli", _) => {
            std::hint::black_box(crate::grade::adapters::ocaml::fuzzing::read(bytes));
        }
        ("csv", _) => {
            let records = [Record::new("7", Identity::default(), 10.0)];
            let _ = moodle::fill(bytes, &records, &Headings::default());
            let _ = canvas::fill(bytes, &records, &Headings::default());
        }
        (_, Some(language)) => program(language, &name, bytes, scratch),
        (_, None) => panic!("nothing reads files that end in .{extension}"),
    }
}

fn assignment(bytes: &[u8], scratch: &Path) {
    // An assignment names files and folders, and the fuzzer is to stay in its own.
    let leaves = bytes.contains(&0)
        || bytes
            .windows(2)
            .any(|pair| matches!(pair, b".." | b"\"/" | b"'/" | b"\n/" | b"\\u" | b"\\U" | b"\\x"));
    if !leaves && std::fs::write(scratch.join("assignment.toml"), bytes).is_ok() {
        let _ = Assignment::load(scratch);
    }
}

fn program(language: &dyn Language, name: &str, bytes: &[u8], scratch: &Path) {
    let limits = Limits { digits: 1000, memory_bytes: 64 << 20, ..Limits::with_steps(2000) };
    let options = ParseOptions {
        limits: limits.clone(),
        keep_going: true,
        confine_to: Some(scratch.to_owned()),
    };
    let mut sources = Sources::default();
    let Ok(file) = sources.read(name, bytes, &limits) else { return };
    let diagnostics = match language.parse(&mut sources, file, &options) {
        Err(error) => vec![error],
        Ok(program) => {
            for notation in language.info().notations {
                let _ = program.tree(notation).map(|tree| tree.pretty());
            }
            let comparison = program.check(&limits, None);
            if let Verdict::Differ(difference) = &comparison.verdict {
                // Threads may rightly print in another order under another schedule.
                assert!(difference.contains("schedule"), "{difference}");
            }
            comparison.outcome.diagnostics
        }
    };
    for diagnostic in diagnostics {
        std::hint::black_box(diagnostic.render(&sources, false));
    }
}
