//! How students write tests: programs, with the answers that they expect in comments.

use crate::grade::submissions::sources::Text;

/// The ways to begin a comment, in all the languages.
const COMMENT_SIGNS: [char; 7] = ['(', '*', '/', '%', ';', '#', '|'];

#[derive(Debug, PartialEq, Eq)]
pub struct Test {
    pub name: String,
    pub path: String,
    /// Blank lines stand for the earlier tests of its file, so that line numbers hold.
    pub text: String,
    /// The lines that its author expects, the last perhaps `error` or `error: KIND`.
    pub expected: Vec<String>,
}

/// A file is one test, or several if comments that begin `test:` divide it.
pub fn tests_in(file: &Text, most: usize) -> Vec<Test> {
    let lines: Vec<&str> = file.text.lines().collect();
    let titled = lines.iter().enumerate().filter_map(|(at, line)| Some((at, title(line)?)));
    let mut starts: Vec<(usize, String)> =
        titled.take(most + 1).map(|(at, title)| (at, format!("{}: {title}", file.path))).collect();
    let untitled = &lines[..starts.first().map_or(lines.len(), |(at, _)| *at)];
    if starts.is_empty() || untitled.iter().any(|line| expectation(line).is_some()) {
        starts.insert(0, (0, file.path.clone()));
    }
    let ends = starts.iter().skip(1).map(|(at, _)| *at).chain([lines.len()]);
    let tests = starts.iter().zip(ends).map(|((start, name), end)| Test {
        name: name.clone(),
        path: file.path.clone(),
        text: "\n".repeat(*start) + &lines[*start..end].join("\n"),
        expected: lines[*start..end].iter().filter_map(|line| expectation(line)).collect(),
    });
    tests.collect()
}

fn title(line: &str) -> Option<&str> {
    let comment = line.trim_start().strip_prefix(COMMENT_SIGNS)?.trim_start_matches(COMMENT_SIGNS);
    after_word(comment.trim_start(), "test")?.strip_prefix(':').map(uncommented)
}

fn expectation(line: &str) -> Option<String> {
    let lowered = line.to_ascii_lowercase();
    lowered.match_indices("expect").find_map(|(at, _)| {
        let rest =
            ["expected", "expects", "expect"].iter().find_map(|it| after_word(&line[at..], it))?;
        if let Some(answer) = rest.strip_prefix(':') {
            return Some(uncommented(answer).to_owned());
        }
        let in_comment = line[..at].trim_end().ends_with(COMMENT_SIGNS);
        let ending = ["error", "suspended"].iter().any(|word| rest.starts_with(word));
        (in_comment && ending).then(|| uncommented(rest).to_owned())
    })
}

fn after_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(word.len())?;
    head.eq_ignore_ascii_case(word).then(|| rest.trim_start())
}

/// The text up to the end of its comment.
fn uncommented(text: &str) -> &str {
    ["*)", "*/", "|#"].iter().fold(text, |text, end| text.split(end).next().unwrap_or(text)).trim()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Vec<(String, Vec<String>)> {
        let file = Text { path: "t".to_owned(), text: text.to_owned() };
        tests_in(&file, 10).into_iter().map(|test| (test.name, test.expected)).collect()
    }

    #[test]
    fn expectations_are_read_from_any_kind_of_comment() {
        let text =
            "Eint 1;; (* Expected: Int 1 *)\n% expect : 2\n// expect error: type\nexpect error";
        assert_eq!(read(text)[0].1, ["Int 1", "2", "error: type"]);
    }

    #[test]
    fn titles_divide_a_file() {
        let tests =
            read("(* mine *)\n(* test: one *)\n(* expect: 1 *)\n// Test: two\n// expect: 2");
        assert_eq!(
            tests,
            [("t: one".into(), vec!["1".into()]), ("t: two".into(), vec!["2".into()])]
        );
    }
}
