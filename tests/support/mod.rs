//! Running the `denota` binary from tests.

#![allow(dead_code, reason = "each test binary uses its own part of this module")]

use std::io::Write;
use std::process::{Command, Output, Stdio};

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|cause| panic!("no JSON ({cause}) in {self:?}"))
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
        let code = output.status.code().unwrap_or_else(|| panic!("{}: {stderr}", output.status));
        // A test that only looks for the absence of something would pass on a panic.
        assert!(!stderr.contains("panicked at"), "{stderr}");
        Run { code, stdout: String::from_utf8_lossy(&output.stdout).into_owned(), stderr }
    }
}

/// The binary, to be run from the root of the project.
pub fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_denota"));
    command.current_dir(env!("CARGO_MANIFEST_DIR"));
    command
}

pub fn denota(args: &[&str]) -> Run {
    denota_reading("", args)
}

/// Runs the binary with `input` on its standard input.
pub fn denota_reading(input: impl AsRef<[u8]>, args: &[&str]) -> Run {
    let piped = Stdio::piped;
    let mut child = command()
        .args(args)
        .stdin(piped())
        .stdout(piped())
        .stderr(piped())
        .spawn()
        .expect("denota starts");
    let mut stdin = child.stdin.take().expect("standard input is a pipe");
    let input = input.as_ref();
    std::thread::scope(|scope| {
        // A command may rightly stop before it has read everything.
        scope.spawn(move || stdin.write_all(input).is_ok());
        child.wait_with_output().expect("denota ends").into()
    })
}

/// Whether a test that needs `program` can run. If not, says so loudly, and in CI fails.
pub fn installed(program: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    if std::env::split_paths(&path).any(|folder| folder.join(program).is_file()) {
        return true;
    }
    assert!(std::env::var_os("CI").is_none(), "`{program}` is not installed, and CI skips no test");
    skip(&format!("`{program}` is not installed"))
}

/// Whether a test that needs the rights of root can run. If not, says so loudly.
#[cfg(unix)]
pub fn is_root() -> bool {
    rustix::process::geteuid().is_root() || skip("it needs to run as root")
}

/// Says that the current test shows nothing, and gives `false`.
pub fn skip(reason: &str) -> bool {
    // Written past the test harness, which would swallow the output of a test that passes.
    let test = std::thread::current().name().unwrap_or("a test").to_owned();
    let _ = writeln!(std::io::stderr(), "\n*** SKIPPED {test}: {reason} ***");
    false
}
