//! Racket's data, in which both its programs and the driver's messages are written.

use std::fmt::{self, Write};

use crate::limits::deep;

/// A text is read only as far as the first list that is nested deeper.
const MOST_DEPTH: usize = 4000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Datum {
    Symbol(String),
    /// As it is written.
    Number(String),
    String(String),
    Char(char),
    Boolean(bool),
    /// The dot of a pair is an item, the symbol `.`.
    List(Vec<Datum>),
}

impl Datum {
    pub fn named(name: &str) -> Datum {
        Datum::Symbol(name.to_owned())
    }

    pub fn call(function: &str, arguments: impl IntoIterator<Item = Datum>) -> Datum {
        Datum::List([Datum::named(function)].into_iter().chain(arguments).collect())
    }

    pub fn quote(self) -> Datum {
        Datum::call("quote", [self])
    }

    pub fn symbol(&self) -> Option<&str> {
        if let Datum::Symbol(name) = self { Some(name) } else { None }
    }

    pub fn string(&self) -> Option<&str> {
        if let Datum::String(text) = self { Some(text) } else { None }
    }

    /// Empty unless it is a list.
    pub fn items(&self) -> &[Datum] {
        if let Datum::List(items) = self { items } else { &[] }
    }

    /// The items from this index on.
    pub fn after(&self, index: usize) -> &[Datum] {
        self.items().get(index..).unwrap_or_default()
    }

    /// The symbol that a list begins with.
    pub fn head(&self) -> Option<&str> {
        self.items().first()?.symbol()
    }

    /// The `x` of `'x`.
    pub fn quoted(&self) -> Option<&Datum> {
        self.items().get(1).filter(|_| self.head() == Some("quote"))
    }

    /// This datum and all inside it, in the order of the text.
    pub fn descendants(&self) -> impl Iterator<Item = &Datum> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let next = waiting.pop()?;
            waiting.extend(next.items().iter().rev());
            Some(next)
        })
    }

    pub fn symbols(&self) -> impl Iterator<Item = &str> {
        self.descendants().filter_map(Datum::symbol)
    }
}

impl fmt::Display for Datum {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Datum::Symbol(name) if is_plain(name) => out.write_str(name),
            Datum::Symbol(name) => write!(out, "|{}|", name.replace('|', "|\\||")),
            Datum::Number(digits) => out.write_str(digits),
            Datum::String(text) => {
                let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n");
                write!(out, "\"{escaped}\"")
            }
            Datum::Char(letter) if letter.is_ascii_alphanumeric() => write!(out, "#\\{letter}"),
            Datum::Char(other) => write!(out, "#\\U{:x}", u32::from(*other)),
            Datum::Boolean(truth) => out.write_str(if *truth { "#t" } else { "#f" }),
            Datum::List(_) if let Some(inner) = self.quoted() => deep(|| write!(out, "'{inner}")),
            Datum::List(items) => {
                out.write_char('(')?;
                for (index, item) in items.iter().enumerate() {
                    out.write_str(if index > 0 { " " } else { "" })?;
                    deep(|| item.fmt(out))?;
                }
                out.write_char(')')
            }
        }
    }
}

fn is_delimiter(letter: char) -> bool {
    letter.is_whitespace()
        || matches!(letter, '(' | ')' | '[' | ']' | '{' | '}' | '"' | ',' | '\'' | '`' | ';')
}

fn is_plain(name: &str) -> bool {
    let is_special = name.is_empty() || (name.starts_with('#') && !name.starts_with("#%"));
    !is_special
        && !is_number(name)
        && !name.contains(|letter| is_delimiter(letter) || letter == '|' || letter == '\\')
}

pub fn is_number(word: &str) -> bool {
    let digits = word.strip_prefix(['-', '+']).unwrap_or(word);
    let is_whole = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    digits.starts_with(|first: char| first.is_ascii_digit() || first == '.')
        && (digits.parse::<f64>().is_ok()
            || digits
                .split_once('/')
                .is_some_and(|(over, under)| is_whole(over) && is_whole(under)))
}

/// A list that is being read, and the prefixes, such as `'`, that wait for its next item.
#[derive(Default)]
struct Open {
    items: Vec<Datum>,
    prefixes: Vec<&'static str>,
}

const SKIP: &str = "#;";
const PREFIXES: [(&str, &str); 6] = [
    ("'", "quote"),
    ("`", "quasiquote"),
    (",@", "unquote-splicing"),
    (",", "unquote"),
    ("#'", "syntax"),
    (SKIP, SKIP),
];

impl Open {
    fn push(&mut self, mut datum: Datum) {
        while let Some(prefix) = self.prefixes.pop() {
            if prefix == SKIP {
                return;
            }
            datum = Datum::call(prefix, [datum]);
        }
        self.items.push(datum);
    }
}

/// Reads whatever can be read. Racket itself reports what is wrong with a submission.
pub fn read(mut text: &str) -> Vec<Datum> {
    let (mut outer, mut open) = (Vec::<Open>::new(), Open::default());
    let mut depth = 0;
    let close = |outer: &mut Vec<Open>, open: &mut Open| {
        if let Some(parent) = outer.pop() {
            let list = Datum::List(std::mem::replace(open, parent).items);
            open.push(list);
        }
    };
    while let Some(first) = text.chars().next().filter(|_| depth < MOST_DEPTH) {
        let before = open.prefixes.len();
        let length = match first {
            '(' | '[' | '{' => {
                outer.push(std::mem::take(&mut open));
                depth += before + 1;
                1
            }
            ')' | ']' | '}' => {
                let closed = outer.last().map_or(0, |parent| parent.prefixes.len() + 1);
                depth = depth.saturating_sub(closed);
                close(&mut outer, &mut open);
                1
            }
            _ if first.is_whitespace() => first.len_utf8(),
            ';' => text.find('\n').unwrap_or(text.len()),
            '#' if text.starts_with("#|") => block_comment(text),
            '\'' | '`' | ',' | '#'
                if let Some((sign, name)) = PREFIXES.iter().find(|it| text.starts_with(it.0)) =>
            {
                open.prefixes.extend((before < 8).then_some(*name));
                sign.len()
            }
            _ => {
                let (datum, length) = atom(text);
                open.push(datum);
                length
            }
        };
        text = &text[length..];
    }
    while !outer.is_empty() {
        close(&mut outer, &mut open);
    }
    open.items
}

fn block_comment(text: &str) -> usize {
    let (mut depth, mut at) = (0, 0);
    while at < text.len() {
        let step = match text.as_bytes()[at..] {
            [b'#', b'|', ..] => 1,
            [b'|', b'#', ..] => -1,
            _ => 0,
        };
        depth += step;
        at += if step == 0 { 1 } else { 2 };
        if depth == 0 {
            break;
        }
    }
    at
}

/// The constant or symbol that `text` begins with, and its length, which is never 0.
fn atom(text: &str) -> (Datum, usize) {
    if let Some(rest) = text.strip_prefix('"') {
        let (string, length) = string(rest);
        return (Datum::String(string), 1 + length);
    }
    if let Some(rest) = text.strip_prefix("#\\") {
        let (letter, length) = character(rest);
        return (Datum::Char(letter), 2 + length);
    }
    let (mut name, mut in_bars, mut length) = (String::new(), false, text.len());
    let mut letters = text.char_indices();
    while let Some((at, letter)) = letters.next() {
        match letter {
            '|' => in_bars = !in_bars,
            '\\' if !in_bars => name.extend(letters.next().map(|(_, escaped)| escaped)),
            _ if !in_bars && at > 0 && is_delimiter(letter) => {
                length = at;
                break;
            }
            _ => name.push(letter),
        }
    }
    let datum = match &text[..length] {
        "#t" | "#true" | "#T" => Datum::Boolean(true),
        "#f" | "#false" | "#F" => Datum::Boolean(false),
        word if is_number(word) => Datum::Number(name),
        _ => Datum::Symbol(name),
    };
    (datum, length)
}

fn string(text: &str) -> (String, usize) {
    let (mut string, mut letters) = (String::new(), text.char_indices());
    while let Some((at, letter)) = letters.next() {
        match letter {
            '"' => return (string, at + 1),
            '\\' => string.extend(letters.next().map(|(_, escaped)| match escaped {
                'n' => '\n',
                't' => '\t',
                'r' => '\r',
                other => other,
            })),
            _ => string.push(letter),
        }
    }
    (string, text.len())
}

fn character(text: &str) -> (char, usize) {
    let Some(first) = text.chars().next() else { return (' ', 0) };
    let name = &text[..text.find(|it: char| !it.is_ascii_alphanumeric()).unwrap_or(text.len())];
    let coded = || char::from_u32(u32::from_str_radix(name.strip_prefix(['u', 'U'])?, 16).ok()?);
    let named = match name {
        "newline" | "linefeed" => Some('\n'),
        "space" => Some(' '),
        "tab" => Some('\t'),
        "return" => Some('\r'),
        _ => coded(),
    };
    named.map_or((first, first.len_utf8()), |letter| (letter, name.len()))
}
