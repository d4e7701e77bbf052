//! Splitting a text into tokens as SLLGEN does: the longest match wins, and then the action that
//! comes first in [`Action`].

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::grade::adapters::racket::code::Datum;

const MOST_NESTING: usize = 30;
/// A class with more tokens than this is not a set of keywords.
const MOST_KEYWORDS: usize = 64;
const MOST_CACHED_STATES: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Action {
    String,
    /// A literal of the grammar.
    Literal,
    Symbol,
    Number,
    Skip,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    pub text: String,
    pub action: Action,
    classes: Rc<[String]>,
}

impl Token {
    pub fn is_of(&self, class: &str) -> bool {
        self.classes.iter().any(|own| own == class)
    }

    pub fn is_literal(&self, text: &str) -> bool {
        self.action <= Action::Literal && self.text == text
    }
}

#[derive(Clone, Debug)]
enum Pattern {
    Letter,
    Digit,
    Space,
    Any,
    Is(char),
    Not(char),
    Or(Vec<Pattern>),
    Sequence(Vec<Pattern>),
    Repeat(Box<Pattern>),
}

struct Class {
    name: String,
    pattern: Pattern,
    action: Action,
}

/// A state of the nondeterministic automaton.
enum State {
    Test(Pattern, usize),
    Either(Vec<usize>),
    Accept(usize),
}

/// A set of states, which is a state of the deterministic automaton.
struct Place {
    states: Vec<usize>,
    accepts: Option<(Action, Rc<[String]>)>,
    next: FxHashMap<char, usize>,
}

pub struct Scanner {
    classes: Vec<Class>,
    states: Vec<State>,
    /// Made as they are needed. The first is the start.
    places: RefCell<Vec<Place>>,
}

impl Scanner {
    pub fn new(lexicon: &Datum, literals: &[&str]) -> Option<Scanner> {
        let mut classes: Vec<Class> = lexicon.items().iter().map(class).collect::<Option<_>>()?;
        classes.first()?;
        classes.extend(BTreeSet::from_iter(literals).into_iter().map(|text| Class {
            name: String::new(),
            pattern: Pattern::text(text),
            action: Action::Literal,
        }));
        let (mut states, mut starts) = (Vec::new(), Vec::new());
        for (index, class) in classes.iter().enumerate() {
            states.push(State::Accept(index));
            starts.push(class.pattern.compile(states.len() - 1, &mut states));
        }
        let scanner = Scanner { classes, states, places: RefCell::default() };
        let start = scanner.place(scanner.closure(starts));
        scanner.places.borrow_mut().push(start);
        Some(scanner)
    }

    /// `None` if a part of the text is no token.
    pub fn scan(&self, mut text: &str) -> Option<Vec<Token>> {
        let mut tokens = Vec::new();
        while !text.is_empty() {
            let token = self.longest(text)?;
            text = &text[token.text.len()..];
            tokens.extend((token.action != Action::Skip).then_some(token));
        }
        Some(tokens)
    }

    /// The token that is the whole of `text`.
    pub fn token(&self, text: &str) -> Option<Token> {
        self.longest(text).filter(|it| it.text.len() == text.len() && it.action != Action::Skip)
    }

    pub fn accepts(&self, class: &str, text: &str) -> bool {
        self.token(text).is_some_and(|token| token.is_of(class))
    }

    /// All the tokens of a class that has only a few, such as `(or "+" "-")`.
    pub fn keywords(&self, class: &str) -> Option<Vec<String>> {
        let rows = self.classes.iter().filter(|row| row.name == class);
        let all: Vec<Vec<String>> = rows.map(|row| row.pattern.texts()).collect::<Option<_>>()?;
        Some(all.concat()).filter(|texts| !texts.is_empty())
    }

    /// A short token of each row of a class, with `x` for its letters and `1` for its digits.
    pub fn samples(&self, class: &str) -> Vec<String> {
        let rows = self.classes.iter().filter(|row| row.name == class);
        let both = rows.flat_map(|row| [false, true].map(|once| row.pattern.sample(once)));
        both.filter(|text| self.accepts(class, text)).collect()
    }

    fn longest(&self, text: &str) -> Option<Token> {
        let mut places = self.places.borrow_mut();
        if places.len() > MOST_CACHED_STATES {
            places.truncate(1);
            places[0].next.clear();
        }
        let (mut at, mut best) = (0, None);
        for (offset, letter) in text.char_indices() {
            at = self.step(&mut places, at, letter);
            if places[at].states.is_empty() {
                break;
            } else if places[at].accepts.is_some() {
                best = Some((at, offset + letter.len_utf8()));
            }
        }
        let (place, length) = best?;
        let (action, classes) = places[place].accepts.clone()?;
        Some(Token { text: text[..length].to_owned(), action, classes })
    }

    fn step(&self, places: &mut Vec<Place>, from: usize, letter: char) -> usize {
        if let Some(&known) = places[from].next.get(&letter) {
            return known;
        }
        let passed = places[from].states.iter().filter_map(|&state| match &self.states[state] {
            State::Test(pattern, next) if pattern.admits(letter) => Some(*next),
            _ => None,
        });
        let states = self.closure(passed.collect());
        let to = places.iter().position(|place| place.states == states).unwrap_or_else(|| {
            places.push(self.place(states));
            places.len() - 1
        });
        places[from].next.insert(letter, to);
        to
    }

    fn closure(&self, mut waiting: Vec<usize>) -> Vec<usize> {
        let mut reached = BTreeSet::new();
        while let Some(state) = waiting.pop() {
            if let (true, State::Either(others)) = (reached.insert(state), &self.states[state]) {
                waiting.extend(others);
            }
        }
        reached.into_iter().collect()
    }

    fn place(&self, states: Vec<usize>) -> Place {
        let accepted = states.iter().filter_map(|&state| match self.states[state] {
            State::Accept(class) => Some(&self.classes[class]),
            State::Test(..) | State::Either(_) => None,
        });
        let accepts = accepted.clone().map(|class| class.action).min().map(|action| {
            let winners = accepted.filter(|class| class.action == action);
            (action, winners.map(|class| class.name.clone()).collect())
        });
        Place { states, accepts, next: FxHashMap::default() }
    }
}

fn class(row: &Datum) -> Option<Class> {
    let [name, Datum::List(parts), action] = row.items() else { return None };
    let action = match action.symbol()?.trim_start_matches("make-") {
        "string" => Action::String,
        "symbol" => Action::Symbol,
        "number" => Action::Number,
        "skip" => Action::Skip,
        _ => return None,
    };
    let pattern = Pattern::Sequence(Pattern::all(parts, MOST_NESTING)?);
    Some(Class { name: name.symbol()?.to_owned(), pattern, action })
}

impl Pattern {
    fn text(text: &str) -> Pattern {
        Pattern::Sequence(text.chars().map(Pattern::Is).collect())
    }

    fn all(parts: &[Datum], room: usize) -> Option<Vec<Pattern>> {
        parts.iter().map(|part| Pattern::new(part, room.checked_sub(1)?)).collect()
    }

    fn new(written: &Datum, room: usize) -> Option<Pattern> {
        Some(match written {
            Datum::Char(letter) => Pattern::Is(*letter),
            Datum::String(text) => Pattern::text(text),
            Datum::Symbol(name) => match name.as_str() {
                "letter" => Pattern::Letter,
                "digit" => Pattern::Digit,
                "whitespace" => Pattern::Space,
                "any" => Pattern::Any,
                _ => return None,
            },
            _ => match (written.head()?, written.after(1)) {
                ("or", parts) => Pattern::Or(Pattern::all(parts, room)?),
                ("concat", parts) => Pattern::Sequence(Pattern::all(parts, room)?),
                // SLLGEN ignores all but the first part of these two.
                ("arbno", [part, ..]) => {
                    Pattern::Repeat(Box::new(Pattern::new(part, room.checked_sub(1)?)?))
                }
                ("not", [Datum::Char(letter), ..]) => Pattern::Not(*letter),
                _ => return None,
            },
        })
    }

    fn admits(&self, letter: char) -> bool {
        match self {
            Pattern::Letter => letter.is_alphabetic(),
            Pattern::Digit => letter.is_numeric(),
            Pattern::Space => letter.is_whitespace(),
            Pattern::Any => true,
            Pattern::Is(only) => letter == *only,
            Pattern::Not(other) => letter != *other,
            Pattern::Or(_) | Pattern::Sequence(_) | Pattern::Repeat(_) => false,
        }
    }

    /// Adds states that lead through this pattern to `next`, and gives the first.
    fn compile(&self, next: usize, states: &mut Vec<State>) -> usize {
        let state = match self {
            Pattern::Sequence(parts) => {
                return parts.iter().rfold(next, |next, part| part.compile(next, states));
            }
            Pattern::Repeat(part) => {
                let start = states.len();
                states.push(State::Either(Vec::new()));
                let again = part.compile(start, states);
                states[start] = State::Either(vec![again, next]);
                return start;
            }
            Pattern::Or(parts) => {
                State::Either(parts.iter().map(|part| part.compile(next, states)).collect())
            }
            test => State::Test(test.clone(), next),
        };
        states.push(state);
        states.len() - 1
    }

    fn texts(&self) -> Option<Vec<String>> {
        let few = |texts: Vec<String>| Some(texts).filter(|texts| texts.len() <= MOST_KEYWORDS);
        match self {
            Pattern::Is(letter) => Some(vec![letter.to_string()]),
            Pattern::Or(parts) => {
                few(parts.iter().map(Pattern::texts).collect::<Option<Vec<_>>>()?.concat())
            }
            Pattern::Sequence(parts) => {
                parts.iter().try_fold(vec![String::new()], |starts, part| {
                    let ends = part.texts()?;
                    let joined = |start| ends.iter().map(move |end| format!("{start}{end}"));
                    few(starts.iter().flat_map(joined).collect())
                })
            }
            _ => None,
        }
    }

    /// `once` says whether a repetition is taken once, or not at all.
    fn sample(&self, once: bool) -> String {
        match self {
            Pattern::Letter | Pattern::Any | Pattern::Not(_) => "x".to_owned(),
            Pattern::Digit => "1".to_owned(),
            Pattern::Space => " ".to_owned(),
            Pattern::Is(letter) => letter.to_string(),
            Pattern::Or(parts) => {
                let samples: Vec<String> = parts.iter().map(|part| part.sample(once)).collect();
                samples
                    .iter()
                    .find(|it| *it == "x")
                    .or(samples.first())
                    .cloned()
                    .unwrap_or_default()
            }
            Pattern::Sequence(parts) => parts.iter().map(|part| part.sample(once)).collect(),
            Pattern::Repeat(part) if once => part.sample(once),
            Pattern::Repeat(_) => String::new(),
        }
    }
}
