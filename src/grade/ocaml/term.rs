//! OCaml values that are made of constructors: programs on their way in, and results coming out.

use std::collections::HashMap;
use std::fmt::Write;

use super::lexer::{Cursor, Kind, unquote};
use crate::limits::deep;
use crate::tree::{Form, Tree};

/// Deeper terms are refused, so that nothing which walks or drops one needs a guard.
const DEEPEST: usize = 1_000;
/// Named terms are copied where they are used, and this bounds what that can come to.
const MOST_NODES: usize = 1_000_000;

static CONSTANT: Form = Form::new("constructor", "exp", "%");
static APPLIED: Form = Form::new("constructor", "exp", "% %");
static TUPLED: Form = Form::new("constructor", "exp", "%(@[@,%@])");
static TUPLE: Form = Form::new("", "tuple", "(@[%@])");
static LIST: Form = Form::new("", "list", "[@[%@]]");
static RECORD: Form = Form::new("", "record", "{ @[%@] }");
static FIELD: Form = Form::new("", "field", "% = %");
/// Layouts for a fixed number of parts, which unlike a list the shrinker leaves as many.
static PAIR: Form = Form::new("", "parts", "%,@ %");

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Int(i64),
    Float(f64),
    /// Literals, as they are spelled.
    Str(String),
    Char(String),
    Con(Constructor),
    Tuple(Vec<Term>),
    List(Vec<Term>),
    Record(Vec<(String, Term)>),
    /// A value that cannot be shown, as `<fun>` or `_`.
    Opaque(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Constructor {
    pub name: String,
    pub args: Vec<Term>,
    /// Its number at run time, known once the term has been fitted to a type.
    pub tag: usize,
    /// Its one argument is a record that shares its block.
    pub is_inline: bool,
}

impl Term {
    pub fn con(name: &str, args: impl Into<Vec<Term>>) -> Term {
        Term::Con(Constructor {
            name: name.to_owned(),
            args: args.into(),
            tag: 0,
            is_inline: false,
        })
    }

    /// The name and arguments of a constructor.
    pub fn as_con(&self) -> Option<(&str, &[Term])> {
        if let Term::Con(con) = self { Some((&con.name, &con.args)) } else { None }
    }

    /// Reads one term, which `let name = term;;` phrases may lead up to.
    pub fn parse(text: &str) -> Option<Term> {
        let mut reader = Reader { named: HashMap::new(), depth: 0, nodes: 0 };
        let cursor = &mut Cursor::new(text);
        let mut last = None;
        while cursor.eat("let") {
            let (name, before) = (cursor.take(), reader.nodes);
            cursor.expect("=")?;
            let term = last.insert(reader.term(cursor)?).clone();
            reader.named.insert(name, (reader.nodes - before, term));
            while cursor.eat(";;") || cursor.eat("in") {}
        }
        if cursor.kind().is_some() {
            last = Some(reader.term(cursor)?);
            cursor.eat(";;");
        }
        last.filter(|_| cursor.kind().is_none())
    }

    /// The parts of nested tuples, from left to right.
    pub fn leaves(&self) -> Vec<&Term> {
        match self {
            Term::Tuple(parts) => parts.iter().flat_map(Term::leaves).collect(),
            _ => vec![self],
        }
    }

    pub fn tree(&self) -> Tree {
        let parts = |terms: &[Term]| {
            let trees = terms.iter().rev().map(Term::tree);
            trees.reduce(|rest, first| PAIR.of([first, rest])).unwrap_or(Tree::text(""))
        };
        deep(|| match self {
            Term::Int(n) if *n < 0 => Tree::text(format!("({n})")),
            Term::Int(n) => Tree::text(n.to_string()),
            Term::Float(x) => Tree::text(format!("({x:?})")),
            Term::Str(text) => Tree::name(text.clone()),
            Term::Char(text) | Term::Opaque(text) => Tree::text(text.clone()),
            Term::Con(Constructor { name, args, .. }) => {
                let name = Tree::text(name.clone());
                match &args[..] {
                    [] => CONSTANT.of([name]),
                    [only] if only.as_con().is_none_or(|(_, inner)| inner.is_empty()) => {
                        APPLIED.of([name, only.tree()])
                    }
                    _ => TUPLED.of([name, parts(args)]),
                }
            }
            Term::Tuple(terms) => TUPLE.of([parts(terms)]),
            Term::List(items) => LIST.of([Tree::list(";@ ", items.iter().map(Term::tree))]),
            Term::Record(fields) => {
                let field = |(name, value): &(String, Term)| {
                    FIELD.of([Tree::text(name.clone()), value.tree()])
                };
                RECORD.of([Tree::list(";@ ", fields.iter().map(field))])
            }
        })
    }

    /// Appends the postfix words from which the driver builds a fitted term.
    pub fn encode(&self, out: &mut String) {
        let mut block = |tag: usize, fields: Vec<&Term>| {
            fields.iter().for_each(|field| field.encode(out));
            write!(out, " b{tag},{}", fields.len())
        };
        // Writing to a string cannot fail.
        let _ = match self {
            Term::Con(Constructor { args, tag, is_inline, .. }) => match &args[..] {
                [] => write!(out, " i{tag}"),
                [Term::Record(fields)] if *is_inline => {
                    block(*tag, fields.iter().map(|it| &it.1).collect())
                }
                _ => block(*tag, args.iter().collect()),
            },
            Term::Tuple(parts) => block(0, parts.iter().collect()),
            Term::Record(fields) => block(0, fields.iter().map(|it| &it.1).collect()),
            Term::List(items) => {
                items.iter().for_each(|item| item.encode(out));
                write!(out, " i0{}", " b0,2".repeat(items.len()))
            }
            Term::Int(n) => write!(out, " i{n}"),
            Term::Float(x) => write!(out, " f{x:?}"),
            Term::Char(literal) => write!(out, " i{}", unquote(literal).first().unwrap_or(&0)),
            Term::Str(literal) => {
                out.push_str(" s");
                unquote(literal).iter().try_for_each(|byte| write!(out, "{byte:02x}"))
            }
            Term::Opaque(_) => write!(out, " i0"),
        };
    }

    fn depth(&self) -> usize {
        let deepest = |terms: &[Term]| terms.iter().map(Term::depth).max().unwrap_or(0);
        1 + match self {
            Term::Con(Constructor { args: terms, .. }) | Term::Tuple(terms) | Term::List(terms) => {
                deepest(terms)
            }
            _ => 0,
        }
    }
}

struct Reader<'a> {
    /// Each with its number of nodes.
    named: HashMap<&'a str, (usize, Term)>,
    depth: usize,
    nodes: usize,
}

impl<'a> Reader<'a> {
    fn term(&mut self, cursor: &mut Cursor<'a>) -> Option<Term> {
        self.depth += 1;
        (self.depth < DEEPEST && self.nodes < MOST_NODES).then_some(())?;
        let mut parts = deep(|| cursor.separated(",", |cursor| self.application(cursor)))?;
        self.depth -= 1;
        if parts.len() == 1 { parts.pop() } else { Some(Term::Tuple(parts)) }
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
        let name = cursor.take();
        let ends = ["", ")", "]", "}", ",", ";", ";;", "in", "let"].contains(&cursor.ahead(0));
        Some(match if ends { Term::Tuple(Vec::new()) } else { self.atom(cursor)? } {
            Term::Tuple(args) => Term::con(name, args),
            only => Term::con(name, [only]),
        })
    }

    fn atom(&mut self, cursor: &mut Cursor<'a>) -> Option<Term> {
        self.nodes += 1;
        let (kind, text) = (cursor.kind()?, cursor.take());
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
            _ => return None,
        })
    }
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
    fn a_term_that_is_too_deep_or_doubles_too_often_is_refused() {
        assert_eq!(Term::parse(&format!("{}1{}", "(".repeat(100_000), ")".repeat(100_000))), None);
        assert_eq!(Term::parse(&format!("let a = Z{}", " let a = S(a, a)".repeat(60))), None);
    }
}
