//! Times `denota grade` on classes of OCaml and Racket submissions, and checks the marks.
//!
//! `cargo bench --bench grading [-- SUBMISSIONS TEMPLATE...]`. The class is a template's samples over and over, so
//! most submissions have a bug to diagnose and shrink.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use serde_json::Value;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const TEMPLATES: [&str; 4] =
    ["pisa-ocaml-functional", "pisa-ocaml-objects", "eopl3-racket", "obliq-racket"];
const USUAL_CLASS: usize = 200;
const JOBS: &str = "2";

fn main() -> Result<()> {
    let size = std::env::args().skip(1).find_map(|arg| arg.parse().ok()).unwrap_or(USUAL_CLASS);
    println!(
        "| Template | Submissions | Programs each | Seconds, {JOBS} at a time |\n|---|---|---|---|"
    );
    let named: Vec<_> =
        TEMPLATES.into_iter().filter(|it| std::env::args().any(|arg| arg == *it)).collect();
    for template in if named.is_empty() { TEMPLATES.to_vec() } else { named } {
        let course = tempfile::tempdir()?;
        let course = course.path();
        denota(course, &["init", "hw", "--template", template])?;
        let students = enrol(course, size)?;
        let started = Instant::now();
        denota(course, &["grade", "hw", "class", "--out", "out", "--jobs", JOBS])?;
        let seconds = started.elapsed().as_secs_f64();
        let programs = check_marks(course, &students)?;
        println!("| {template} | {size} | {programs} | {seconds:.1} |");
    }
    Ok(())
}

/// Standard error stays the terminal's, for the progress bar.
fn denota(folder: &Path, args: &[&str]) -> Result<()> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_denota"));
    let status = command.current_dir(folder).args(args).stdout(Stdio::null()).status()?;
    if status.success() { Ok(()) } else { Err(format!("denota {}: {status}", args[0]).into()) }
}

/// Writes the submissions, no two alike, and gives the students' names.
fn enrol(course: &Path, size: usize) -> Result<Vec<String>> {
    let samples = fs::read_dir(course.join("hw/submissions"))?.map(|entry| Ok(entry?.path()));
    let mut samples = samples.collect::<Result<Vec<PathBuf>>>()?;
    samples.sort();
    fs::create_dir(course.join("class"))?;
    let enrolled = samples.iter().cycle().take(size).enumerate().map(|(number, sample)| {
        let name = format!("{}-{number}", sample.file_stem().unwrap_or_default().display());
        let text = fs::read_to_string(sample)? + &"\n".repeat(number);
        let file = Path::new(&name).with_extension(sample.extension().unwrap_or_default());
        fs::write(course.join("class").join(file), text)?;
        Ok(name)
    });
    enrolled.collect()
}

/// Exactly the samples that are named right must have full marks. Gives the count of programs.
fn check_marks(course: &Path, students: &[String]) -> Result<u64> {
    let mut most_programs = 0;
    for student in students {
        let result: Value = serde_json::from_slice(&fs::read(
            course.join("out").join(student).join("result.json"),
        )?)?;
        let is_full = result["score"] == result["max_score"];
        if result["score"].is_null() || is_full != student.starts_with("right") {
            return Err(format!("{student} has the mark {}", result["score"]).into());
        }
        let groups = result["groups"].as_array().into_iter().flatten();
        most_programs = most_programs.max(groups.filter_map(|group| group["total"].as_u64()).sum());
    }
    Ok(most_programs)
}
