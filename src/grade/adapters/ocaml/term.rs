//! OCaml values that are made of constructors: programs on their way in, and results coming out.

use std::fmt::Write;

use super::reader;
use crate::limits::deep;
use crate::ocaml::unquote;
use crate::tree::{Form, Tree};

static CONSTANT: Form = Form::new("constructor", "exp", "%");
static APPLIED: Form = Form::new("constructor", "exp", "% %");
static TUPLED: Form = Form::new("constructor", "exp", "%(@[%@])");
static TUPLE: Form = Form::new("", "tuple", "(@|%@])");
static LIST: Form = Form::new("", "list", "[@|%@]]");
static RECORD: Form = Form::new("", "record", "{ @[%@] }");
static FIELD: Form = Form::new("", "field", "% = %");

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

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Constructor {
    pub name: String,
    pub args: Vec<Term>,
    /// Its number at run time, known once the term has been fitted to a type.
    pub tag: usize,
    /// Its one argument is a record that shares its block.
    pub is_inline: bool,
    /// It names a type of the interpreted language, and is no construct.
    pub is_type: bool,
    /// It is known to be a construct, even if it is called `None` or `Int`.
    pub is_construct: bool,
    /// The types that a submission may want written in it, once they have been inferred.
    pub annotations: Vec<Term>,
}

impl Term {
    pub fn con(name: &str, args: impl Into<Vec<Term>>) -> Term {
        Term::Con(Constructor { name: name.to_owned(), args: args.into(), ..Default::default() })
    }

    /// The name of a type of the interpreted language, with its arguments.
    pub fn type_name(name: &str, args: impl Into<Vec<Term>>) -> Term {
        let (name, args) = (name.to_owned(), args.into());
        Term::Con(Constructor { name, args, is_type: true, ..Default::default() })
    }

    pub fn construct(name: &str, args: Vec<Term>) -> Term {
        Term::Con(Constructor {
            name: name.to_owned(),
            args,
            is_construct: true,
            ..Default::default()
        })
    }

    pub fn boolean(truth: bool) -> Term {
        let (name, tag) = (truth.to_string(), usize::from(truth));
        Term::Con(Constructor { name, tag, ..Default::default() })
    }

    pub fn as_boolean(&self) -> Option<bool> {
        self.as_con()?.0.parse().ok()
    }

    /// The place of a part in a template.
    pub fn hole() -> Term {
        Term::Opaque("_".to_owned())
    }

    /// A template with parts in its holes, from left to right.
    pub fn filled(&self, parts: &mut dyn Iterator<Item = Term>) -> Term {
        let mut all = |terms: &[Term]| terms.iter().map(|it| it.filled(parts)).collect();
        match self {
            Term::Con(Constructor { name, args, tag, is_inline, .. }) => Term::Con(Constructor {
                name: name.clone(),
                args: all(args),
                tag: *tag,
                is_inline: *is_inline,
                ..Default::default()
            }),
            Term::Tuple(terms) => Term::Tuple(all(terms)),
            Term::Record(fields) => Term::Record(
                fields.iter().map(|(it, part)| (it.clone(), part.filled(parts))).collect(),
            ),
            Term::Opaque(_) => parts.next().unwrap_or_else(Term::hole),
            other => other.clone(),
        }
    }

    /// The terms directly inside it.
    pub fn parts(&self) -> Vec<&Term> {
        match self {
            Term::Con(Constructor { args: terms, .. }) | Term::Tuple(terms) | Term::List(terms) => {
                terms.iter().collect()
            }
            Term::Record(fields) => fields.iter().map(|(_, part)| part).collect(),
            _ => Vec::new(),
        }
    }

    /// This term and all inside it, in the order of the text.
    pub fn descendants(&self) -> impl Iterator<Item = &Term> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let next = waiting.pop()?;
            waiting.extend(next.parts().into_iter().rev());
            Some(next)
        })
    }

    /// The name and arguments of a constructor.
    pub fn as_con(&self) -> Option<(&str, &[Term])> {
        if let Term::Con(con) = self { Some((&con.name, &con.args)) } else { None }
    }

    pub fn parse(text: &str) -> Option<Term> {
        <[Term; 1]>::try_from(reader::programs(text)?).ok().map(|[only]| only)
    }

    /// The parts of nested tuples and records, from left to right.
    pub fn leaves(&self) -> Vec<&Term> {
        match self {
            Term::Tuple(_) | Term::Record(_) => {
                self.parts().into_iter().flat_map(Term::leaves).collect()
            }
            _ => vec![self],
        }
    }

    pub fn tree(&self) -> Tree {
        let parts = |terms: &[Term]| Tree::list(",@ ", terms.iter().map(Term::tree));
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
            Term::Record(fields) if fields.iter().all(|it| matches!(it.1, Term::Float(_))) => {
                fields.iter().for_each(|field| field.1.encode(out));
                write!(out, " d{}", fields.len())
            }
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

    pub fn depth(&self) -> usize {
        1 + self.parts().into_iter().map(Term::depth).max().unwrap_or(0)
    }
}
