//! The way in for the coverage-guided fuzzer in `fuzz/`.

use std::path::Path;

use crate::grade::adapters::{ocaml, racket};
use crate::grade::assignment::decisions::Decisions;
use crate::grade::assignment::{self, Assignment, own};
use crate::grade::export::sheets::{Headings, canvas, moodle};
use crate::grade::record::{Identity, Record};
use crate::grade::sandbox::Policy;
use crate::lang::{self, Language, ParseOptions, Verdict};
use crate::limits::Limits;
use crate::source::{Sources, decode};

/// Hands `bytes` to the reader of files with that extension, and says whether the reader accepted
/// them. Panics on a fault.
pub fn read(extension: &str, bytes: &[u8], scratch: &Path) -> bool {
    let name = format!("input.{extension}");
    match (extension, lang::for_path(Path::new(&name))) {
        ("toml", _) => assignment(bytes, scratch),
        ("decisions", _) => decode(bytes).is_ok_and(|text| decisions(&text)),
        ("json", _) => ["ocaml", "racket"].iter().any(|host| stored_tests(host, bytes, scratch)),
        // Submissions, as the grader reads them. The readers of `.ml` and `.rkt` are the languages'.
        ("mli", _) => ocaml::fuzzing::read(bytes) > 0,
        ("scm", _) => decode(bytes).is_ok_and(|text| racket::fuzzing::read(&text) > 0),
        ("csv", _) => {
            let records = [Record::new("7", Identity::default(), 10.0)];
            moodle::fill(bytes, &records, &Headings::default()).is_ok()
                | canvas::fill(bytes, &records, &Headings::default()).is_ok()
        }
        (_, Some(language)) => program(language, &name, bytes, scratch),
        (_, None) => panic!("nothing reads files that end in .{extension}"),
    }
}

/// What a bundle or a handout keeps of the decisions must be readable too.
fn decisions(text: &str) -> bool {
    let (sources, _) = Sources::single("decisions.toml", text);
    let read = Decisions::parse(text).map_err(|error| error.render(&sources, false));
    let Ok(decisions) = read else { return false };
    if let Some(shared) = decisions.shared(|_| true) {
        let again = Decisions::parse(&shared).expect("shared decisions can be read");
        assert!(again.faults.keys().eq(decisions.faults.keys()));
    }
    true
}

/// Opens a handout with this `tests.json`. A handout has no solution, so no program is run.
fn stored_tests(host: &str, bytes: &[u8], scratch: &Path) -> bool {
    let text = format!(
        "version = 2\ntitle = ''\nkind = 'interpreter'\nlanguage = 'own'\nadapter = '{host}'"
    );
    std::fs::write(scratch.join(assignment::FILE_NAME), text)
        .expect("the scratch folder is writable");
    std::fs::write(scratch.join(own::SUITE_FILE), bytes).expect("the scratch folder is writable");
    let Ok(handout) = Assignment::load(scratch) else { return false };
    let (Some(topics), Some(adapter)) = (&handout.topics, &handout.adapter) else { return false };
    let course = handout.course(topics, &**adapter, &Policy::default(), &mut Vec::new());
    course.is_ok_and(|course| {
        course
            .tests()
            .iter()
            .map(|test| test.program.pretty().len() + test.program.flat().len())
            .sum::<usize>()
            > 0
    })
}

fn assignment(bytes: &[u8], scratch: &Path) -> bool {
    // An assignment names files and folders, and the fuzzer is to stay in its own.
    let leaves = bytes.contains(&0)
        || bytes
            .windows(2)
            .any(|pair| matches!(pair, b".." | b"\"/" | b"'/" | b"\n/" | b"\\u" | b"\\U" | b"\\x"));
    !leaves
        && std::fs::write(scratch.join(assignment::FILE_NAME), bytes).is_ok()
        && Assignment::load(scratch).is_ok()
}

fn program(language: &dyn Language, name: &str, bytes: &[u8], scratch: &Path) -> bool {
    let limits = Limits { digits: 1000, memory_bytes: 64 << 20, ..Limits::with_steps(2000) };
    let options = ParseOptions {
        limits: limits.clone(),
        keep_going: true,
        confine_to: Some(scratch.to_owned()),
    };
    let mut sources = Sources::default();
    let Ok(file) = sources.read(name, bytes, &limits) else { return false };
    let parsed = language.parse(&mut sources, file, &options);
    let is_accepted = parsed.is_ok();
    let diagnostics = match parsed {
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
    is_accepted
}

#[cfg(test)]
mod tests {
    /// A fuzzer that starts from a refused file seldom gets past the reader's first check.
    #[test]
    fn each_reader_accepts_its_seed_and_refuses_an_unclosed_bracket() {
        let seeds = [
            ("decisions", include_str!("../tests/seeds/marks.decisions")),
            ("json", include_str!("../tests/seeds/ocaml.json")),
            ("json", include_str!("../tests/seeds/racket.json")),
            ("scm", include_str!("../tests/seeds/grammar.scm")),
            ("scm", include_str!("../tests/seeds/structures.scm")),
            ("mli", include_str!("../tests/seeds/terms.mli")),
            ("pisa", "1 + 2"),
        ];
        let scratch = tempfile::tempdir().unwrap();
        for (reader, seed) in seeds {
            assert!(super::read(reader, seed.as_bytes(), scratch.path()), "{reader}: {seed}");
            assert!(!super::read(reader, b"(", scratch.path()), "{reader}");
        }
    }
}
