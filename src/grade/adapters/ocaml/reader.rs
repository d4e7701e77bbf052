//! Reading terms, whatever their constructors.

use indexmap::IndexMap;

use super::term::Term;
use crate::limits::deep;
use crate::ocaml::{Cursor, Kind, Token};

/// Deeper terms are refused, so that nothing which walks or drops one needs a guard.
const DEEPEST: usize = 1_000;
/// Named terms are copied where they are used, and this bounds what that can come to.
const MOST_NODES: usize = 1_000_000;

/// The programs that a text runs, each from the empty state; or else the last that it names.
pub fn programs(text: &str) -> Option<Vec<Term>> {
    let (mut reader, mut programs) = (Reader::default(), Vec::new());
    let cursor = &mut Cursor::new(text);
    while cursor.kind().is_some() {
        programs.extend(reader.phrase(cursor)?);
        ["", ";;", "in", "let"].contains(&cursor.ahead(0)).then_some(())?;
        while cursor.eat(";;") || cursor.eat("in") {}
    }
    if programs.is_empty() {
        programs.push(reader.named.pop()?.1.1);
    }
    Some(programs)
}

#[derive(Default)]
struct Reader<'a> {
    /// Each with its number of nodes.
    named: IndexMap<&'a str, (usize, Term)>,
    /// The names of empty environments, stores and heaps.
    empties: Vec<&'a str>,
    depth: usize,
    nodes: usize,
}

impl<'a> Reader<'a> {
    /// Reads one phrase, and gives the program that it runs, if it runs one.
    fn phrase(&mut self, cursor: &mut Cursor<'a>) -> Option<Option<Term>> {
        let name = cursor.eat("let").then(|| cursor.take());
        name.map_or(Some(()), |_| cursor.expect("="))?;
        if ["eval", "sem", "semprog"].contains(&cursor.ahead(0)) {
            cursor.take();
            let program =
                if cursor.eat("(") { self.application(cursor) } else { self.atom(cursor) };
            return self.empty_state(cursor).and(program).map(Some);
        }
        if cursor.ahead(0).starts_with("empty") {
            self.empties.extend(name);
            return self.empty_state(cursor).map(|()| None);
        }
        let before = self.nodes;
        let term = self.term(cursor)?;
        let Some(name) = name else { return Some(Some(term)) };
        self.named.shift_remove(name);
        self.named.insert(name, (self.nodes - before, term));
        Some(None)
    }

    /// Skips the rest of a phrase, which may mention no state but the empty one.
    fn empty_state(&self, cursor: &mut Cursor<'a>) -> Option<()> {
        while !["", ";;", "in", "let"].contains(&cursor.ahead(0)) {
            let (kind, text) = (cursor.kind()?, cursor.take());
            (kind != Kind::Lower || text.starts_with("empty") || self.empties.contains(&text))
                .then_some(())?;
        }
        Some(())
    }

    fn term(&mut self, cursor: &mut Cursor<'a>) -> Option<Term> {
        self.depth += 1;
        (self.depth < DEEPEST && self.nodes < MOST_NODES).then_some(())?;
        let mut parts = deep(|| cursor.separated(",", |cursor| self.joined(cursor)))?;
        self.depth -= 1;
        if parts.len() == 1 { parts.pop() } else { Some(Term::Tuple(parts)) }
    }

    /// A term, or a list that is written with `::`.
    fn joined(&mut self, cursor: &mut Cursor<'a>) -> Option<Term> {
        let mut items = vec![self.application(cursor)?];
        while cursor.ahead(1) == ":" && cursor.eat(":") && cursor.eat(":") {
            items.push(self.application(cursor)?);
        }
        match items.pop()? {
            only if items.is_empty() => Some(only),
            Term::List(rest) => Some(Term::List(items.into_iter().chain(rest).collect())),
            _ => None,
        }
    }

    fn field(&mut self, cursor: &mut Cursor<'a>) -> Option<(String, Term)> {
        let label = unqualified(cursor).to_owned();
        cursor.expect("=")?;
        Some((label, self.term(cursor)?))
    }

    fn application(&mut self, cursor: &mut Cursor<'a>) -> Option<Term> {
        if cursor.eat("-") {
            return match cursor.kind()? {
                Kind::Int => {
                    format!("-{}", cursor.take().replace('_', "")).parse().ok().map(Term::Int)
                }
                _ => cursor.take().parse().ok().map(|x: f64| Term::Float(-x)),
            };
        }
        if cursor.kind() != Some(Kind::Upper) {
            return self.atom(cursor);
        }
        let name = unqualified(cursor);
        let ends = ["", ")", "]", "}", ",", ";", ";;", ":", "in", "let"].contains(&cursor.ahead(0));
        Some(match if ends { Term::Tuple(Vec::new()) } else { self.atom(cursor)? } {
            Term::Tuple(args) => Term::con(name, args),
            only => Term::con(name, [only]),
        })
    }

    fn atom(&mut self, cursor: &mut Cursor<'a>) -> Option<Term> {
        self.nodes += 1;
        let (kind, text) = (cursor.kind()?, unqualified(cursor));
        Some(match (kind, text) {
            (Kind::Int, _) => Term::Int(text.replace('_', "").parse().ok()?),
            (Kind::Float, _) => Term::Float(text.parse().ok()?),
            (Kind::Str, _) => Term::Str(text.to_owned()),
            (Kind::Char, _) => Term::Char(text.to_owned()),
            (Kind::Upper, _) | (_, "true" | "false") => Term::con(text, []),
            (_, "_") => Term::Opaque(text.to_owned()),
            (Kind::Lower, _) => {
                let (nodes, term) = self.named.get(text)?;
                self.nodes += nodes;
                (self.nodes < MOST_NODES && self.depth + term.depth() < DEEPEST)
                    .then(|| term.clone())?
            }
            (_, "<") => (Term::Opaque(format!("<{}>", cursor.take())), cursor.expect(">")?).0,
            (_, "(") if cursor.eat(")") => Term::con("()", []),
            (_, "(") => (self.term(cursor)?, cursor.expect(")")?).0,
            (_, "[") if cursor.eat("]") => Term::List(Vec::new()),
            (_, "[") => {
                (Term::List(cursor.separated(";", |it| self.term(it))?), cursor.expect("]")?).0
            }
            (_, "{") => {
                (Term::Record(cursor.separated(";", |it| self.field(it))?), cursor.expect("}")?).0
            }
            _ => return None,
        })
    }
}

/// Takes a token, and the path of modules before it.
fn unqualified<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    while cursor.kind() == Some(Kind::Upper) && cursor.ahead(1) == "." {
        cursor.take();
        cursor.take();
    }
    cursor.take()
}

/// Offers `accept` each term in a text of any other code, the largest first. The terms inside one
/// that it accepts are passed over.
pub fn pick(text: &str, mut accept: impl FnMut(&Term) -> bool) {
    let tokens = crate::ocaml::tokens(text);
    let (mut reader, mut at, mut room) = (Reader::default(), 0, MOST_NODES);
    while at < tokens.len() && room > 0 {
        let length = extent(&tokens[at..], room);
        room = room.saturating_sub(length);
        let piece =
            tokens[at..at + length].last().map(|last| &text[tokens[at].span.start..last.span.end]);
        let cursor = &mut Cursor::new(piece.unwrap_or_default());
        (reader.depth, reader.nodes) = (0, 0);
        let Some(term) = reader.term(cursor).filter(|_| cursor.kind().is_none()) else {
            at += 1;
            continue;
        };
        room = room.saturating_sub(reader.nodes);
        let name = bound_name(&tokens[..at]);
        at += if accept(&term) { length } else { 1 };
        reader.named.extend(name.map(|name| (name, (reader.nodes, term))));
    }
}

/// The name in a `let name =` or `let name : t =` that ends these tokens.
fn bound_name<'a>(before: &[Token<'a>]) -> Option<&'a str> {
    let (equals, before) = before.split_last()?;
    let start = before.iter().rev().take(8).position(|token| token.text == "let")?;
    match &before[before.len() - start..] {
        [name] | [name, Token { text: ":", .. }, ..] if equals.text == "=" => Some(name.text),
        _ => None,
    }
}

/// How many tokens a constructor with its argument takes, or anything in brackets.
fn extent(tokens: &[Token], most: usize) -> usize {
    let is_path = |pair: &&[Token]| pair[0].kind == Kind::Upper && pair[1].text == ".";
    let path = |from: usize| 2 * tokens[from..].chunks_exact(2).take(8).take_while(is_path).count();
    let mut head = path(0);
    match tokens.get(head) {
        Some(first) if first.kind == Kind::Upper => head += 1 + path(head + 1),
        Some(first) if ["(", "[", "{"].contains(&first.text) => {}
        _ => return 0,
    }
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate().skip(head).take(most) {
        match token.text {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" if depth > 0 => depth -= 1,
            "in" | "let" | "and" | "then" | "else" | "with" if depth == 0 => return head,
            _ if depth == 0 && token.kind == Kind::Sign => return head,
            _ => {}
        }
        if depth == 0 {
            return at + 1;
        }
    }
    head
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_term_reads_back_as_it_is_printed() {
        let text = r#"Dict([("a", Eint (-3)); ("b", Not(Ebool true))], Leaf 'c', Empty)"#;
        assert_eq!(Term::parse(text).unwrap().tree().flat(), text);
    }

    #[test]
    fn names_stand_for_their_terms() {
        assert_eq!(
            Term::parse("let a = Eint 1;; Sum (a, (a));;"),
            Term::parse("Sum(Eint 1, Eint 1)")
        );
    }

    #[test]
    fn a_program_may_be_given_to_an_evaluator_in_an_empty_state() {
        let text = "let r = emptyenv Unbound;; eval (Eint 1) r;; let e = This;; sem (e, r, emptystore Undefined)";
        assert_eq!(programs(text), programs("Eint 1;; This"));
        assert_eq!(programs(r#"eval (Den "x") (bind r "x" (Int 1))"#), None);
    }

    #[test]
    fn a_term_that_is_too_deep_or_doubles_too_often_is_refused() {
        assert_eq!(Term::parse(&format!("{}1{}", "(".repeat(100_000), ")".repeat(100_000))), None);
        assert_eq!(Term::parse(&format!("let a = Z{}", " let a = S(a, a)".repeat(60))), None);
    }
}
