//! The commands in the manual print what the manual says.
//!
//! In a `console` block, a line that starts with `$ ` is a shell command and the lines after it are
//! its output, where `...` stands for any lines. The blocks of a page share a scratch folder, which
//! starts with a copy of `examples`.

mod support;

use std::path::Path;
use std::process::{Command, Stdio};

use libtest_mimic::{Arguments, Failed, Trial};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn main() {
    let folders = ["docs", "spec"].map(|folder| Path::new(ROOT).join(folder));
    let listed = folders.iter().flat_map(|folder| folder.read_dir().expect("the folder exists"));
    let pages =
        listed.flatten().map(|entry| entry.path()).chain([Path::new(ROOT).join("README.md")]);
    let trials = pages.filter(|page| page.extension().is_some_and(|ext| ext == "md")).map(|page| {
        let name = page.strip_prefix(ROOT).unwrap_or(&page).display().to_string();
        Trial::test(name, move || test(&page))
    });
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
    Command::new("cp")
        .arg("-R")
        .arg(Path::new(ROOT).join("examples"))
        .arg(scratch.path())
        .status()?;
    for (command, expected) in commands {
        let output = run(command, scratch.path())?;
        if !fits(&expected, &output.lines().map(str::trim_end).collect::<Vec<_>>()) {
            return Err(format!("$ {command}\n{output}").into());
        }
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

fn run(command: &str, folder: &Path) -> Result<String, Failed> {
    let binaries = Path::new(env!("CARGO_BIN_EXE_denota")).with_file_name("");
    let others = std::env::var_os("PATH").unwrap_or_default();
    let path = std::env::join_paths([binaries].into_iter().chain(std::env::split_paths(&others)))?;
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(format!("exec 2>&1\n{command}")).current_dir(folder).env("PATH", path);
    Ok(String::from_utf8(shell.stdin(Stdio::null()).output()?.stdout)?)
}

fn fits(expected: &[&str], actual: &[&str]) -> bool {
    match expected {
        [] => actual.is_empty(),
        ["...", rest @ ..] => (0..=actual.len()).any(|skipped| fits(rest, &actual[skipped..])),
        [line, rest @ ..] => actual.first() == Some(line) && fits(rest, &actual[1..]),
    }
}
