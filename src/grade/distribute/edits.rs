//! A template's files that are stored as small changes to another of its files, so that a sample
//! submission with one planted bug is not a second copy of the solution.
//!
//! `NAME.edits` stands for `NAME`. Its first line is the path of the file that it starts from.
//! Hunks follow, parted by empty lines. Each replaces its `-` lines, whose text must occur exactly
//! once, by its `+` lines; one that has only `+` lines is added at the end.

use std::path::Path;

use crate::grade::writing::Files;

/// The files, with each `.edits` file replaced by the one that it stands for.
pub fn expand(files: Files) -> Result<Files, String> {
    let (edits, mut plain): (Files, Files) =
        files.into_iter().partition(|(path, _)| path.extension().is_some_and(|end| end == "edits"));
    for (path, script) in edits {
        let text = apply(&String::from_utf8_lossy(&script), &plain)
            .map_err(|cause| format!("{}: {cause}", path.display()))?;
        plain.push((path.with_extension(""), text.into_bytes()));
    }
    Ok(plain)
}

fn apply(script: &str, files: &Files) -> Result<String, String> {
    let (origin, hunks) = script.split_once('\n').unwrap_or((script, ""));
    let found = files.iter().find(|(path, _)| path == Path::new(origin));
    let (_, bytes) = found.ok_or_else(|| format!("there is no {origin}"))?;
    hunks.split("\n\n").try_fold(String::from_utf8_lossy(bytes).into_owned(), |text, hunk| {
        let marked = |mark| hunk.lines().filter_map(|line| line.strip_prefix(mark)).collect();
        let [old, new] = ['-', '+'].map(marked).map(|lines: Vec<&str>| lines.join("\n"));
        match text.matches(&old).count() {
            _ if old.is_empty() => Ok(format!("{text}{new}\n")),
            1 => Ok(text.replacen(&old, &new, 1)),
            count => Err(format!("{origin} has this text {count} times: {old}")),
        }
    })
}

#[cfg(test)]
mod tests {
    use std::path::PathBuf;

    use super::*;

    fn edited(script: &str) -> Result<(PathBuf, Vec<u8>), String> {
        let files = [("a.ml", "one\ntwo\nthree\n"), ("b.ml.edits", script)];
        expand(files.map(|(path, text)| (path.into(), text.into())).into())
            .map(|mut files| files.remove(1))
    }

    #[test]
    fn hunks_replace_or_append() {
        let expected = ("b.ml".into(), b"1\nthree\nfour\n".into());
        assert_eq!(edited("a.ml\n\n-one\n-two\n+1\n\n+four\n"), Ok(expected));
    }

    #[test]
    fn a_hunk_must_fit_in_one_place() {
        assert_eq!(
            edited("a.ml\n-t\n+T").unwrap_err(),
            "b.ml.edits: a.ml has this text 2 times: t"
        );
        assert!(edited("a.ml\n-five").is_err());
    }
}
