//! The commands in the manual print what the manual says.
//!
//! In a `console` block, a line that starts with `$ ` is a shell command and the lines after it are
//! its output. The blocks of a page share a scratch folder, which starts with a copy of `examples`.
//!
//! - A command must succeed, in every part of a pipe, unless `$ echo $?` follows and shows its code.
//! - A line of `...` stands for one or more lines, but never for an error or a warning.
//! - Output may not be `...` alone.

mod support;

use std::path::Path;
use std::process::{Command, Stdio};

use libtest_mimic::{Arguments, Failed, Trial};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const SHOW_CODE: &str = "echo $?";
/// The code of a program whose reader, such as `head`, has read enough.
const BROKEN_PIPE: i32 = 141;
/// Warnings that depend on the machine, and not on the command.
const MACHINE_WARNINGS: [&str; 2] = ["warning: isolation: ", "warning: this denota asks for glibc"];

fn main() {
    let folders = ["docs", "spec"].map(|folder| Path::new(ROOT).join(folder));
    let listed = folders.iter().flat_map(walkdir::WalkDir::new);
    let pages = listed
        .map(|entry| entry.expect("the folder can be read").into_path())
        .chain([Path::new(ROOT).join("README.md")]);
    let trials = pages.filter(|page| page.extension().is_some_and(|ext| ext == "md")).map(|page| {
        let name = page.strip_prefix(ROOT).unwrap_or(&page).display().to_string();
        Trial::test(name, move || test(&page))
    });
    let trials = trials.chain([Trial::test("a wrong page fails", a_wrong_page_fails)]);
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}

fn test(page: &Path) -> Result<(), Failed> {
    let text = std::fs::read_to_string(page)?;
    if let Some(link) = broken_link(page, &text) {
        return Err(format!("the link to {link} leads nowhere").into());
    }
    let commands = commands(&text);
    let lacks = |program| {
        commands.iter().any(|(command, _)| command.contains(program))
            && !support::installed(program)
    };
    if lacks("ocaml") || lacks("racket") {
        return Ok(());
    }
    let scratch = tempfile::tempdir()?;
    let examples = Path::new(ROOT).join("examples");
    assert!(Command::new("cp").arg("-R").arg(examples).arg(scratch.path()).status()?.success());
    check(&commands, scratch.path())
}

/// Runs all the commands, and reports each that does not do what the page says.
fn check(commands: &[(&str, Vec<&str>)], folder: &Path) -> Result<(), Failed> {
    let mut faults = String::new();
    let mut commands = commands.iter().peekable();
    while let Some((command, expected)) = commands.next() {
        let (code, output) = run(command, folder)?;
        let shown = commands.next_if(|(next, _)| *next == SHOW_CODE);
        let wanted = shown.map_or("0".to_owned(), |(_, lines)| lines.join("\n"));
        let is_general = |line: &&str| !MACHINE_WARNINGS.iter().any(|it| line.starts_with(it));
        let lines: Vec<_> = output.lines().map(str::trim_end).filter(is_general).collect();
        let fault = if code.to_string() != wanted {
            format!("exits with {code} and not {wanted}; `$ {SHOW_CODE}` shows a failure")
        } else if expected.contains(&"...") && expected.iter().all(|it| matches!(*it, "..." | "")) {
            "has only `...` for its output".to_owned()
        } else if !fits(expected, &lines) {
            "prints something else".to_owned()
        } else {
            continue;
        };
        faults += &format!("$ {command}\n{output}^ {fault}\n\n");
    }
    if faults.is_empty() { Ok(()) } else { Err(faults.into()) }
}

fn a_wrong_page_fails() -> Result<(), Failed> {
    let scratch = tempfile::tempdir()?;
    let passes =
        |block| check(&commands(&format!("```console\n{block}\n```")), scratch.path()).is_ok();
    for right in ["$ seq 3\n1\n...", "$ false\n$ echo $?\n1", "$ yes | head -n 1\ny"] {
        assert!(passes(right), "{right}");
    }
    for wrong in [
        "$ false",
        "$ false | cat",
        "$ false; true",
        "$ true\n$ echo $?\n1",
        "$ seq 3\n...",
        "$ seq 1\n1\n...",
        "$ seq 2\n1",
        "$ echo 1; echo 'warning: unseen' >&2\n1\n...",
    ] {
        assert!(!passes(wrong), "{wrong}");
    }
    Ok(())
}

fn broken_link<'a>(page: &Path, text: &'a str) -> Option<&'a str> {
    let prose = text.split("```").step_by(2).flat_map(|part| part.split('`').step_by(2));
    let links = prose
        .flat_map(|part| part.split("](").skip(1))
        .filter_map(|rest| rest.split([')', '#']).next());
    links
        .filter(|link| !link.is_empty() && !link.contains("://"))
        .find(|link| !page.with_file_name(link).exists())
}

/// Each command of the page, with the lines that it should print.
fn commands(text: &str) -> Vec<(&str, Vec<&str>)> {
    let blocks = text.split("```console\n").skip(1).filter_map(|rest| rest.split("```").next());
    let mut commands: Vec<(&str, Vec<&str>)> = Vec::new();
    for line in blocks.flat_map(str::lines) {
        match (line.strip_prefix("$ "), commands.last_mut()) {
            (Some(command), _) => commands.push((command, Vec::new())),
            (None, Some((_, output))) => output.push(line.trim_end()),
            (None, None) => panic!("a console block starts with `{line}`, which is no command"),
        }
    }
    commands
}

/// The exit code, and standard output and standard error together.
fn run(command: &str, folder: &Path) -> Result<(i32, String), Failed> {
    let binaries = Path::new(env!("CARGO_BIN_EXE_denota")).with_file_name("");
    let others = std::env::var_os("PATH").unwrap_or_default();
    let path = std::env::join_paths([binaries].into_iter().chain(std::env::split_paths(&others)))?;
    let mut shell = Command::new("bash");
    shell.args(["-e", "-o", "pipefail", "-c", &format!("exec 2>&1\n{command}")]);
    let output = shell.current_dir(folder).env("PATH", path).stdin(Stdio::null()).output()?;
    let code = output.status.code().ok_or_else(|| format!("$ {command}\n{}", output.status))?;
    Ok((if code == BROKEN_PIPE { 0 } else { code }, String::from_utf8(output.stdout)?))
}

fn fits(expected: &[&str], actual: &[&str]) -> bool {
    match expected {
        [] => actual.is_empty(),
        ["...", rest @ ..] => {
            let is_plain =
                |line: &&&str| !line.starts_with("error") && !line.starts_with("warning");
            let most = actual.iter().take_while(is_plain).count();
            (1..=most).any(|skipped| fits(rest, &actual[skipped..]))
        }
        [line, rest @ ..] => actual.first() == Some(line) && fits(rest, &actual[1..]),
    }
}
