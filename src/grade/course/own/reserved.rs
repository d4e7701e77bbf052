//! The names that a solution may treat specially, such as `main` or `Object`.
//!
//! No search could guess them, so they are taken from the solution's strings and quoted symbols.

use indexmap::IndexSet;

const MOST_WORDS: usize = 8;
const SHORTEST_WORD: usize = 3;
/// How far before a word to look for a sign of its purpose.
const NEARBY: usize = 32;
const SIGNS_OF_A_MESSAGE: [&str; 7] = ["error", "fail", "raise", "print", "invalid", "exn", "^"];
const SIGNS_OF_A_COMPARISON: [&str; 5] = ["= ", "<> ", "eq?", "eqv?", "equal?"];

/// The likeliest come first: those that the solution compares with something.
pub fn words(text: &str) -> Vec<String> {
    let mut found: Vec<(bool, &str)> = text.lines().flat_map(words_in).collect();
    found.sort_by_key(|(is_compared, _)| !is_compared);
    let distinct: IndexSet<&str> = found.into_iter().map(|(_, word)| word).collect();
    distinct.into_iter().take(MOST_WORDS).map(String::from).collect()
}

fn words_in(line: &str) -> impl Iterator<Item = (bool, &str)> {
    line.match_indices(['"', '\'']).filter_map(|(at, quote)| {
        let (before, rest) = (&line[..at], &line[at + 1..]);
        let end = rest.find(|it: char| !it.is_ascii_alphanumeric()).unwrap_or(rest.len());
        let (word, after) = rest.split_at(end);
        let is_whole = match quote {
            "\"" => after.starts_with('"'),
            _ => after.is_empty() || after.starts_with([' ', ')', ']']),
        };
        let nearby = before[before.floor_char_boundary(at.saturating_sub(NEARBY))..].to_lowercase();
        let has = |signs: &[&str]| signs.iter().any(|sign| nearby.contains(sign));
        let is_name = word.len() >= SHORTEST_WORD
            && word.starts_with(char::is_alphabetic)
            && !before.ends_with(char::is_alphanumeric);
        (is_name && is_whole && !has(&SIGNS_OF_A_MESSAGE))
            .then(|| (has(&SIGNS_OF_A_COMPARISON), word))
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn names_are_found_and_messages_are_not() {
        let ocaml = "call \"main\" (* isn't é *)\nif c = \"Root\" then\nfailwith \"cycle\" \"x\"";
        assert_eq!(super::words(ocaml), ["Root", "main"]);
        let racket = "(error 'lookup \"no such name\")\n(send it 'start) '%self";
        assert_eq!(super::words(racket), ["start"]);
    }
}
