//! Where OCaml's strings and comments end, for the lexers that read OCaml.

/// The length of a string's text and closing quote.
pub fn string_length(text: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        match text.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// The length of a comment after its opening. As in OCaml, it nests and its strings are strings.
pub fn comment_length(text: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (0, 1);
    while depth > 0 {
        (at, depth) = match text.get(at..)? {
            [] => return None,
            [b'(', b'*', ..] => (at + 2, depth + 1),
            [b'*', b')', ..] => (at + 2, depth - 1),
            [b'\'', b'"', b'\'', ..] => (at + 3, depth),
            [b'\'', b'\\', b'"', b'\'', ..] => (at + 4, depth),
            [b'"', rest @ ..] => (at + 1 + string_length(rest)?, depth),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}
