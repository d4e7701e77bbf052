//! Whether a submission's value is the expected one, when its representation is the student's choice.

use super::code::words::stem;
use crate::grade::adapters::value::MARK;

/// Where a procedure or an object is expected, any structure or list will do. A word or a
/// character may be held as a string, and a string as a symbol.
pub fn same(expected: &str, actual: &str) -> bool {
    let mut actual = tokens(actual);
    let matched = tokens(expected).all(|expected| match actual.next() {
        Some("(") if is_opaque(expected) => skip_list(&mut actual),
        // A location may be a plain number.
        Some(_) if expected == "#<location>" => true,
        Some(actual) => same_token(expected, actual),
        None => false,
    });
    matched && actual.next().is_none()
}

/// The same for the lines of a course's own language. Printed text is compared word by word.
pub fn same_lines(expected: &[String], actual: &[String]) -> bool {
    let (Some((expected, printed)), Some((actual, other))) = (split(expected), split(actual))
    else {
        return words(expected).eq(words(actual));
    };
    words(printed).eq(words(other)) && same(&as_list(expected), &as_list(actual))
}

/// The value, and the lines before it.
fn split(lines: &[String]) -> Option<(&str, &[String])> {
    let (last, printed) = lines.split_last()?;
    Some((last.strip_prefix(MARK)?, printed))
}

fn words(lines: &[String]) -> impl Iterator<Item = &str> {
    lines.iter().flat_map(|line| line.split_whitespace())
}

/// Writes `[1, <function>]` as `(1 #<function>)`, and `pair(1, 2)` as `(pair 1 2)`.
fn as_list(value: &str) -> String {
    let (mut list, mut word_start, mut in_string) = (String::new(), 0, false);
    for letter in value.chars() {
        in_string ^= letter == '"';
        match letter {
            _ if in_string => list.push(letter),
            '(' => list.insert(word_start, '('),
            '[' => list.push('('),
            ']' => list.push(')'),
            '<' if list.len() == word_start => list.push_str("#<"),
            ',' => {}
            _ => list.push(letter),
        }
        if !in_string && matches!(letter, '(' | '[' | ' ') {
            list.push(' ');
            word_start = list.len();
        }
    }
    list
}

fn same_token(expected: &str, actual: &str) -> bool {
    let float =
        |token: &str| token.contains(['.', 'e']).then(|| token.parse::<f64>().ok()).flatten();
    let is_number =
        |token: &str| token.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit());
    if expected == actual || is_opaque(expected) {
        expected == actual || is_opaque(actual)
    } else if is_number(expected) || is_number(actual) {
        float(expected).is_some() && float(expected) == float(actual)
    } else {
        // A word such as `ok` may be held as the name of its rule, `ok-exp`.
        let actual = actual.trim_matches(['"', '\'']);
        expected.trim_matches(['"', '\'']) == actual || expected == stem(actual)
    }
}

fn is_opaque(token: &str) -> bool {
    token.starts_with("#<")
}

/// Whether the list whose opening was just read comes to an end.
fn skip_list<'a>(tokens: &mut impl Iterator<Item = &'a str>) -> bool {
    let mut depth = 1;
    tokens.any(|token| {
        depth += i32::from(token == "(") - i32::from(token == ")");
        depth == 0
    })
}

fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.trim_start();
        let length = match text.chars().next()? {
            '(' | ')' => Some(1),
            '"' => text[1..].find('"').map(|end| end + 2),
            _ => text.find(|c: char| c.is_whitespace() || c == '(' || c == ')'),
        };
        let token;
        (token, text) = text.split_at(length.unwrap_or(text.len()));
        Some(token)
    })
}

#[cfg(test)]
mod tests {
    use super::same;

    #[test]
    fn representations_may_differ() {
        assert!(same("(1 #<object> 2)", "(1 (#<part> (#<part>)) 2)"));
        assert!(same("#<procedure>", "#<closure>"));
        assert!(same("ok", "\"ok-exp\""));
        assert!(same("(ok true 'h' \"a (b\")", "(\"ok\" \"true\" \"'h'\" \"a (b\")"));
        assert!(same("1000000000000000000000.0", "1e21"));
    }

    #[test]
    fn values_may_not() {
        let pairs = [
            ("#<object>", "5"),
            ("5", "#<object>"),
            ("6.0", "6"),
            ("12", "\"12\""),
            ("\"a b\"", "\"a  b\""),
            ("(1 2)", "(1 . 2)"),
            ("(1)", "(1) 2"),
            ("true", "false"),
        ];
        for (expected, actual) in pairs {
            assert!(!same(expected, actual), "{expected} and {actual}");
        }
    }
}
