//! One test for each file under `tests/programs` and `examples`.
//!
//! A file says what it expects in comments, one expectation to a line:
//!
//! | Comment holds | Meaning |
//! |---|---|
//! | `expect: TEXT` | the next line of output |
//! | `expect error: KIND` | the kind of the first error |
//! | `expect suspended` | the program suspends |
//! | `expect message: TEXT` | standard error holds this text |
//! | `expect race` | `check` finds that the result depends on the schedule |
//! | `expect engine: NAME` | only this engine runs it |
//! | `expect flags: FLAGS` | more arguments for `run` |
//!
//! A file with no expectation fails, unless it lies in a folder named `included`.

mod support;

use std::path::{Path, PathBuf};

use libtest_mimic::{Arguments, Failed, Trial};
use serde_json::{Value, json};

const EXTENSIONS: [&str; 7] = ["ml", "pisa", "eopl", "eopl3", "rkt", "obl", "oz"];

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files =
        ["tests/programs", "examples"].iter().flat_map(|folder| programs_in(&root.join(folder)));
    let trials = files.map(|file| {
        let name = file.strip_prefix(root).unwrap_or(&file).display().to_string();
        Trial::test(name, move || test(&file))
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}

fn programs_in(folder: &Path) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter();
    let paths = entries.filter_entry(|entry| entry.file_name() != "included").flatten();
    let is_program = |path: &PathBuf| {
        path.extension().is_some_and(|ext| EXTENSIONS.iter().any(|known| ext == *known))
    };
    paths.map(walkdir::DirEntry::into_path).filter(is_program).collect()
}

/// The text after each occurrence of `marker`, up to the end of its line or comment.
fn expectations<'a>(text: &'a str, marker: &str) -> Vec<&'a str> {
    let rests = text.lines().filter_map(|line| Some(line.split_once(marker)?.1));
    rests.map(|rest| rest.trim_end().trim_end_matches("*)").trim()).collect()
}

fn test(file: &Path) -> Result<(), Failed> {
    let text = std::fs::read_to_string(file)?;
    if !["expect:", "expect error:", "expect suspended"].iter().any(|it| text.contains(it)) {
        return Err("the file expects nothing".into());
    }
    let path = file.to_str().ok_or("the path is not UTF-8")?;
    let only = expectations(&text, "expect engine:");
    let flags: Vec<&str> =
        expectations(&text, "expect flags:").iter().flat_map(|line| line.split(' ')).collect();
    let is_pisa = path.ends_with(".ml") || path.ends_with(".pisa");
    let all = &["recursive", "iterative", "compiled"][..2 + usize::from(is_pisa)];
    for engine in if only.is_empty() { all } else { &only } {
        let run =
            support::denota(&[&["run", path, "--json", "--engine", engine], &flags[..]].concat());
        compare(&text, &run).map_err(|fault| format!("[{engine}] {fault}\n{}", run.stderr))?;
    }
    // `check` takes no mistake: it runs the program by the right rules.
    let options = flags.split_inclusive(|word| !word.starts_with("--"));
    let options = options.filter(|option| option[0] != "--mistake").flatten().copied();
    let check = support::denota(&["check", path].into_iter().chain(options).collect::<Vec<_>>());
    // Its code tells of a limit, or of a program that it cannot read, and of no other error.
    let wanted = match expectations(&text, "expect error:").first() {
        _ if text.contains("expect race") => 4,
        Some(&"limit") => 3,
        Some(&"syntax") => 1,
        Some(&"unsupported") if check.stdout.is_empty() => 1,
        _ => 0,
    };
    if check.code == wanted { Ok(()) } else { Err(format!("check: {check:?}").into()) }
}

fn compare(text: &str, run: &support::Run) -> Result<(), String> {
    let kind = expectations(text, "expect error:").first().copied();
    let (status, code) = match kind {
        Some("limit") => ("limit", 3),
        Some(_) => ("error", 1),
        None if text.contains("expect suspended") => ("suspended", 1),
        None => ("ok", 0),
    };
    let got: Value = run.json();
    let wanted = json!([status, code, kind, expectations(text, "expect:")]);
    let seen = json!([got["status"], run.code, got["error"]["kind"], got["output"]]);
    if seen != wanted {
        return Err(format!("wanted {wanted}, got {seen}"));
    }
    match expectations(text, "expect message:").iter().find(|part| !run.stderr.contains(*part)) {
        Some(missing) => Err(format!("no `{missing}` in the messages")),
        None => Ok(()),
    }
}
