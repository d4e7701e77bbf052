//! The version of the program that runs submissions. The same file can load under one version of
//! OCaml and not under another, so a mark holds only for the version that gave it.

use super::{NoReply, Policy, Process, Quota, Sandbox};
use crate::grade::submissions::Contents;

/// The first version number that `program --version` prints, such as `4.13.1`.
pub fn installed_version(program: &str, policy: &Policy) -> Option<String> {
    // The teacher may have named any program, so it gets the limits of a submission.
    let sandbox = Sandbox::new(&Contents::default(), &Quota::default(), policy).ok()?;
    let mut process = Process::start(&sandbox, &[program.into(), "--version".into()]).ok()?;
    let reply = process.ask(b"", sandbox.quota().load_time()).ok()?;
    (reply == Err(NoReply::Exited(0))).then(|| first_version(&process.printed()))?
}

fn first_version(text: &str) -> Option<String> {
    let words = text.split(|c: char| !c.is_ascii_digit() && c != '.');
    words.map(|word| word.trim_matches('.')).find(|word| word.contains('.')).map(str::to_owned)
}

/// Whether `installed` is `wanted` or a release of it, as 4.13.1 is of 4.13 and of 4.
pub fn is_version(installed: &str, wanted: &str) -> bool {
    let mut numbers = installed.split('.').map(str::parse::<u32>);
    wanted.split('.').all(|number| numbers.next().unwrap_or(Ok(0)) == number.parse())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_version_is_found_in_a_greeting() {
        assert_eq!(first_version("The OCaml toplevel, version 5.3.0+dev").unwrap(), "5.3.0");
        assert_eq!(first_version("Welcome to Racket v8.7 [cs].").unwrap(), "8.7");
        assert_eq!(first_version("python3: no version."), None);
    }

    #[test]
    fn versions_are_compared_number_by_number() {
        assert!(["4", "4.08", "4.8.1", "4.8.1.0"].iter().all(|it| is_version("4.08.1", it)));
        assert!(!["4.1", "4.13.2", "5", "13"].iter().any(|it| is_version("4.13.1", it)));
    }
}
