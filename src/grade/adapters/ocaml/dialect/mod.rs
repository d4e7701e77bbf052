//! Rewriting a term in the lecture's spelling as a value of the submission's own types.

mod constructs;
#[cfg(test)]
mod tests;

use std::slice;

use super::spellings::{self, Overrides};
use super::term::{Constructor, Term};
use super::types::{Shape, Type, Types, Variant};
use crate::grade::answer::Answer;
use crate::limits::deep;

/// A type that has one of these is a type of programs, and not of values.
const TELLTALES: [&str; 7] = ["Den", "Sum", "Let", "Ifthenelse", "Assign", "While", "Class"];
/// Tuples, records and wrappers nest no deeper than this, unless they are recursive.
const DEEPEST_GROUPING: usize = 6;

#[derive(Debug, PartialEq, Eq)]
pub enum Misfit {
    /// The submission has no way to write this construct.
    Lacks(String),
    /// Its type allows only well-formed uses of the construct, and this is not one.
    Inexpressible,
    /// The parts do not match; another constructor or arrangement may do.
    Shape,
    /// A list stands where the type has room for one item.
    Count,
    NoRecursiveDeclarations,
}

impl Misfit {
    /// The answer to a program that does not fit.
    pub fn answer(self) -> Answer {
        Answer::Lacks(match self {
            Misfit::Inexpressible => return Answer::Inexpressible,
            Misfit::Lacks(construct) => construct,
            Misfit::NoRecursiveDeclarations => "recursive declarations".to_owned(),
            Misfit::Shape | Misfit::Count => "a function that takes such a program".to_owned(),
        })
    }
}

type Fit = Result<Term, Misfit>;

#[derive(Clone, Copy)]
pub struct Dialect<'a> {
    types: &'a Types,
    overrides: &'a Overrides,
    /// Subterms are taken on trust, so that choosing among constructors never backtracks far.
    glancing: bool,
}

impl<'a> Dialect<'a> {
    pub fn new(types: &'a Types, overrides: &'a Overrides) -> Self {
        Dialect { types, overrides, glancing: false }
    }

    pub fn fit(self, term: &Term, wanted: &Type) -> Fit {
        deep(|| match (term, self.types.shape(wanted)) {
            (Term::List(items), Shape::List(item)) => {
                items.iter().map(|it| self.fit(it, &item)).collect::<Result<_, _>>().map(Term::List)
            }
            (Term::Str(_) | Term::Con(_), Shape::List(item)) => {
                Ok(Term::List(vec![self.fit(term, &item)?]))
            }
            (Term::Con(con), Shape::Variants(all))
                if !self.is_wrapper(&all) || self.has(&all, &con.name) =>
            {
                if self.glancing && self.are_syntax(&all) {
                    return Ok(Term::Opaque(String::new()));
                }
                self.construct(&con.name, &con.args, &all)
            }
            (Term::Str(_), Shape::Variants(all)) if self.are_syntax(&all) => {
                self.construct("Den", slice::from_ref(term), &all)
            }
            (Term::List(items), Shape::Basic(_) | Shape::Variants(_) | Shape::Tuple(_))
                if self.members(wanted).is_none_or(|members| members.len() > 1) =>
            {
                let [only] = &items[..] else { return Err(Misfit::Count) };
                self.fit(only, wanted)
            }
            (_, Shape::Basic(name)) => literal(term, &name).ok_or(Misfit::Shape),
            _ if self.members(wanted).is_some() => {
                self.arrange(term.leaves(), slice::from_ref(wanted))?.pop().ok_or(Misfit::Shape)
            }
            _ => Err(Misfit::Shape),
        })
    }

    /// Whether a type is that of programs or their parts.
    pub fn is_syntax(self, of: &Type) -> bool {
        self.syntax_within(of, DEEPEST_GROUPING) == Some(true)
    }

    /// Whether it holds any syntax; `None` if it holds anything but syntax and names.
    fn syntax_within(self, of: &Type, depth: usize) -> Option<bool> {
        let parts = match self.types.shape(of) {
            Shape::Variants(all) if self.are_syntax(&all) => return Some(true),
            Shape::Basic(name) if name == "string" => return Some(false),
            Shape::List(item) => vec![item],
            _ => self.members(of)?,
        };
        let inner = depth.checked_sub(1)?;
        parts.iter().try_fold(false, |any, part| Some(self.syntax_within(part, inner)? || any))
    }

    fn are_syntax(self, all: &[Variant]) -> bool {
        let takes_parts = |variant: &Variant| !variant.args.is_empty();
        let telltales = TELLTALES.iter().filter(|name| self.named(all, name).any(takes_parts));
        // One such name can be a coincidence among many, as `Class` is among values.
        telltales.take(2).count() == all.len().min(2)
    }

    fn is_wrapper(self, all: &[Variant]) -> bool {
        matches!(all, [only] if !only.args.is_empty() && !spellings::same(&only.name, "Class"))
    }

    fn has(self, all: &[Variant], name: &str) -> bool {
        self.named(all, name).next().is_some()
    }

    fn named<'v>(self, all: &'v [Variant], name: &'v str) -> impl Iterator<Item = &'v Variant>
    where
        'a: 'v,
    {
        spellings::of(name, self.overrides)
            .flat_map(|spelling| all.iter().filter(move |it| spellings::same(&it.name, spelling)))
    }

    /// The parts of a type that only groups them: a tuple, a record or a lone constructor.
    fn members(self, of: &Type) -> Option<Vec<Type>> {
        match self.types.shape(of) {
            Shape::Tuple(parts) => Some(parts),
            Shape::Record(fields) => Some(fields.into_iter().map(|(_, it)| it).collect()),
            Shape::Variants(all) if self.is_wrapper(&all) => Some(all[0].args.clone()),
            _ => None,
        }
    }

    fn width(self, types: &[Type], depth: usize) -> usize {
        let members = |of| self.members(of).filter(|_| depth > 0);
        types.iter().map(|of| members(of).map_or(1, |inner| self.width(&inner, depth - 1))).sum()
    }

    /// Deals the leaves out to the types, however either side groups them.
    fn arrange(self, mut leaves: Vec<&Term>, types: &[Type]) -> Result<Vec<Term>, Misfit> {
        let width = self.width(types, DEEPEST_GROUPING);
        // A block may have no place for recursive declarations.
        if let [.., Term::List(_), Term::List(recursive), Term::List(_)] = leaves[..]
            && leaves.len() == width + 1
        {
            if !recursive.is_empty() {
                return Err(Misfit::NoRecursiveDeclarations);
            }
            leaves.remove(width - 1);
        }
        if leaves.len() != width {
            return Err(Misfit::Shape);
        }
        self.deal(&mut leaves.into_iter(), types, DEEPEST_GROUPING)
    }

    fn deal(
        self,
        leaves: &mut std::vec::IntoIter<&Term>,
        types: &[Type],
        depth: usize,
    ) -> Result<Vec<Term>, Misfit> {
        let one = |wanted: &Type| {
            let Some(members) = self.members(wanted) else {
                return self.fit(leaves.next().ok_or(Misfit::Shape)?, wanted);
            };
            let parts = self.deal(leaves, &members, depth.checked_sub(1).ok_or(Misfit::Shape)?)?;
            Ok(match self.types.shape(wanted) {
                Shape::Record(fields) => {
                    Term::Record(fields.into_iter().map(|it| it.0).zip(parts).collect())
                }
                Shape::Variants(all) => applied(&all[0], parts),
                _ => Term::Tuple(parts),
            })
        };
        types.iter().map(one).collect()
    }
}

fn applied(variant: &Variant, parts: Vec<Term>) -> Term {
    let is_inline = !variant.labels.is_empty();
    let labelled = |parts| vec![Term::Record(variant.labels.iter().cloned().zip(parts).collect())];
    let args = if is_inline { labelled(parts) } else { parts };
    Term::Con(Constructor { name: variant.name.clone(), args, tag: variant.tag, is_inline })
}

fn literal(term: &Term, type_name: &str) -> Option<Term> {
    match (term, type_name) {
        (Term::Int(_), "int")
        | (Term::Float(_), "float")
        | (Term::Str(_), "string")
        | (Term::Char(_), "char") => Some(term.clone()),
        (Term::Con(con), _) => match (con.name.as_str(), &con.args[..], type_name) {
            ("false", [], "bool") | ("()", [], "unit") => Some(term.clone()),
            ("true", [], "bool") => Some(Term::Con(Constructor { tag: 1, ..con.clone() })),
            // Some interpreters call a function only by its name.
            ("Den", [name @ Term::Str(_)], "string") => Some(name.clone()),
            _ => None,
        },
        _ => None,
    }
}
