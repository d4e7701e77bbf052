//! Rewriting a course's term as a value of the submission's own types.
//!
//! For each construct the [`mapping`] holds the submission's forms that could stand for it, by
//! name and by the [`arrangement`] of their parts. [`evidence`] chooses among them by running easy
//! programs, and [`report`] tells of the choices and of what stays in doubt.

mod arrangement;
mod constructs;
pub mod evidence;
mod inference;
mod mapping;
mod report;
mod tags;
#[cfg(test)]
mod tests;

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

pub use arrangement::Class;
use inference::Inferred;
pub use mapping::Construct;

use super::sorts::{Id, Kind, Sorts};
use super::term::Term;
use super::vocabulary::{Likeness, Name};
use crate::grade::adapters::Typing;
use crate::grade::answer::Answer;
use crate::limits::deep;

/// The rewriting of one program is given up after this many steps.
const MOST_STEPS: usize = 2_000_000;
const DEEPEST: usize = 5_000;

#[derive(Debug, PartialEq, Eq)]
pub enum Misfit {
    /// The submission has no way to write this construct.
    Lacks(String),
    /// Its type allows only some uses of the construct, and this is not one.
    Inexpressible,
    /// The parts do not match; another constructor or arrangement may do.
    Shape,
    /// A list stands where the type has room for one item.
    Count,
    NoRecursiveDeclarations,
    /// Its type has room only for a name where a function is applied.
    OnlyNamesApplied,
}

impl Misfit {
    /// The answer to a program that does not fit.
    pub fn answer(self) -> Answer {
        Answer::Lacks(match self {
            Misfit::Inexpressible => return Answer::Inexpressible,
            Misfit::OnlyNamesApplied => {
                return Answer::failure("its syntax can apply only a name");
            }
            Misfit::Lacks(construct) => construct,
            Misfit::NoRecursiveDeclarations => "recursive declarations".to_owned(),
            Misfit::Shape | Misfit::Count => "a function that takes such a program".to_owned(),
        })
    }
}

type Fit = Result<Term, Misfit>;

/// The teacher's spellings, by the course's name for a construct.
#[derive(Clone, Debug, Default)]
pub struct Spellings {
    /// For every student. They are tried first.
    pub likely: BTreeMap<String, Vec<String>>,
    /// For this student. No other is tried.
    pub certain: BTreeMap<String, String>,
}

/// How far the answer to a rewritten program can be trusted, given its types.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Caveats {
    /// An annotation had to be guessed, so a failure may be the guess's fault.
    pub may_fail: bool,
    /// An annotation that makes it ill-typed was left out, so it may rightly succeed.
    pub may_succeed: bool,
}

pub struct Dialect<'a> {
    pub sorts: Sorts,
    /// The course's constructs.
    known: &'a [Construct],
    spellings: Spellings,
    /// The submission's strings that name types, the commonest first.
    type_strings: Vec<String>,
    /// The types of element that its collections turn out not to have.
    absent_types: RefCell<Vec<&'static str>>,
    mapping: RefCell<mapping::Mapping>,
    /// What has happened since [`Dialect::begin`].
    progress: Progress,
    /// Whether some construct has needed types, so that programs are annotated beforehand.
    wants_types: Cell<bool>,
}

#[derive(Default)]
struct Progress {
    steps: Cell<usize>,
    depth: Cell<usize>,
    /// The entries of the mapping that were consulted.
    touched: RefCell<Vec<usize>>,
    /// The types of the elements of its collections.
    element_types: RefCell<Vec<&'static str>>,
    invented_type: Cell<bool>,
    dropped_type: Cell<bool>,
    caveats: Cell<Caveats>,
}

impl<'a> Dialect<'a> {
    pub fn new(
        sorts: Sorts,
        known: &'a [Construct],
        spellings: Spellings,
        type_strings: Vec<String>,
    ) -> Self {
        let (absent_types, mapping, progress, wants_types) = Default::default();
        Dialect {
            sorts,
            known,
            spellings,
            type_strings,
            absent_types,
            mapping,
            progress,
            wants_types,
        }
    }

    /// Starts on a new program, which may be rewritten in several pieces.
    pub fn begin(&self) {
        self.progress.steps.set(0);
        self.progress.touched.borrow_mut().clear();
        self.progress.element_types.borrow_mut().clear();
        self.progress.caveats.take();
    }

    pub fn caveats(&self) -> Caveats {
        self.progress.caveats.get()
    }

    /// Forgets the constructs that were met while functions were being tried.
    pub fn forget(&mut self) {
        self.mapping.take();
    }

    pub fn rewrite(&self, term: &Term, wanted: Id) -> Fit {
        let Progress { invented_type, dropped_type, caveats, .. } = &self.progress;
        invented_type.set(false);
        dropped_type.set(false);
        if !self.wants_types.get() {
            let fitted = self.fit(term, wanted);
            if !invented_type.get() && !dropped_type.get() {
                return fitted;
            }
            self.wants_types.set(true);
        }
        let inferred = inference::annotated(term, &|name| self.name(name));
        let fitted = self.fit(&inferred.term, wanted);
        let mut found = caveats.get();
        found.may_fail |= invented_type.get() && (inferred.is_ill_typed || inferred.is_guess);
        found.may_succeed |= dropped_type.get() && inferred.is_ill_typed;
        caveats.set(found);
        fitted
    }

    pub fn typing(&self, term: &Term) -> Typing {
        let name = |name: &str| self.name(name);
        match inference::annotated(term, &name) {
            Inferred { is_guess: true, .. } => Typing::Unknown,
            Inferred { has_ill_typed_function: true, .. } => Typing::IllTypedFunction,
            Inferred { is_ill_typed: true, .. } => Typing::IllTyped,
            _ => Typing::Typable,
        }
    }

    /// How many of the course's constructs a sort can hold under a clear name.
    pub fn recognised(&self, root: Id) -> usize {
        let forms: Vec<_> = self.sorts.constructs(root).collect();
        let is_there = |construct: &&Construct| {
            forms.iter().any(|form| {
                self.likeness(&construct.name, &form.name) <= Likeness::Synonym
                    && form.holes.is_empty() == construct.classes.is_empty()
            })
        };
        self.known.iter().filter(is_there).count()
    }

    /// Whether a sort holds constructs of the course, and nothing but those and names.
    pub fn is_syntax(&self, id: Id) -> bool {
        self.syntax_within(id, 6) == Some(true)
    }

    /// Whether it holds any syntax; `None` if it holds anything but syntax and names.
    fn syntax_within(&self, id: Id, depth: usize) -> Option<bool> {
        /// A type that has some of these is a type of programs, and not of values.
        const TELLTALES: [&str; 6] = ["Den", "Sum", "Let", "Ifthenelse", "Assign", "While"];
        let sort = &self.sorts[id];
        let parts = match sort.kind {
            Kind::Syntax => {
                let has = |name: &&&str| {
                    sort.forms.iter().any(|it| it.name.means(name) && !it.holes.is_empty())
                };
                return (TELLTALES.iter().filter(has).count() >= 2).then_some(true);
            }
            Kind::Str => return Some(false),
            Kind::List(item) | Kind::Chain(item) => vec![item],
            Kind::Group => sort.forms[0].holes.clone(),
            _ => return None,
        };
        let inner = depth.checked_sub(1)?;
        parts.iter().try_fold(false, |any, &part| Some(self.syntax_within(part, inner)? || any))
    }

    fn name(&self, text: &str) -> Name {
        let known = self.known.iter().find(|construct| construct.name.text == text);
        known.map_or_else(|| Name::new(text), |construct| construct.name.clone())
    }

    fn fit(&self, term: &Term, wanted: Id) -> Fit {
        let Progress { steps, depth, .. } = &self.progress;
        if steps.replace(steps.get() + 1) > MOST_STEPS || depth.get() > DEEPEST {
            return Err(Misfit::Shape);
        }
        depth.set(depth.get() + 1);
        let fitted = deep(|| self.fit_by_kind(term, wanted));
        depth.set(depth.get() - 1);
        fitted
    }

    fn fit_by_kind(&self, term: &Term, wanted: Id) -> Fit {
        match (Class::of(term), self.sorts[wanted].kind) {
            (Class::Int, Kind::Int)
            | (Class::Float, Kind::Float)
            | (Class::Char, Kind::Char)
            | (Class::Str | Class::TypeString, Kind::Str) => Ok(term.clone()),
            (Class::Bool, Kind::Bool) => Ok(Term::boolean(term.as_boolean() == Some(true))),
            (_, Kind::Group) => self.group(term, wanted),
            (_, Kind::Optional(inner)) => self.optional(term, wanted, inner),
            (_, Kind::List(item) | Kind::Chain(item)) => self.list(term, wanted, item),
            (Class::Type, _) | (Class::TypeString, Kind::Tag) => self.tag(term, wanted, 0),
            (Class::List, _) => match term.parts()[..] {
                [only] => self.fit(only, wanted),
                _ => Err(Misfit::Count),
            },
            (Class::Optional, _) => {
                self.fit(term.parts().first().ok_or(Misfit::Inexpressible)?, wanted)
            }
            (Class::Con, Kind::Str) => self.word(term),
            (_, Kind::Syntax) => match term {
                Term::Con(con) if term.as_boolean().is_none() => self.construct(con, wanted),
                _ => self.literal(term, wanted),
            },
            _ => Err(Misfit::Shape),
        }
    }

    /// The string in a variable, a wrapped name or a string constant.
    fn word(&self, term: &Term) -> Fit {
        match term.as_con() {
            Some((_, [word @ Term::Str(_)])) => Ok(word.clone()),
            _ => Err(Misfit::Inexpressible),
        }
    }

    fn optional(&self, term: &Term, wanted: Id, inner: Id) -> Fit {
        let forms = &self.sorts[wanted].forms;
        let held = match term.as_con() {
            Some(("None", [])) => return Ok(forms[0].template.clone()),
            Some(("Some", [held])) => held,
            _ => term,
        };
        let mut some = forms[1].template.clone();
        if let Term::Con(con) = &mut some {
            con.args = vec![self.fit(held, inner)?];
        }
        Ok(some)
    }

    fn list(&self, term: &Term, wanted: Id, item: Id) -> Fit {
        let items = match term {
            Term::List(items) => items.clone(),
            _ => self.unchained(term).unwrap_or_else(|| vec![term.clone()]),
        };
        let [end, link] = &self.sorts[wanted].forms[..] else {
            return items
                .iter()
                .map(|it| self.fit(it, item))
                .collect::<Result<_, _>>()
                .map(Term::List);
        };
        items.iter().rev().try_fold(end.template.clone(), |rest, next| {
            let parts = match self.fit(next, item)? {
                Term::Tuple(parts) if link.holes.len() > 2 => parts,
                only => vec![only],
            };
            Ok(link.template.filled(&mut parts.into_iter().chain([rest])))
        })
    }

    /// The items of a list that a teacher's case writes with constructors, as `Item (a, Empty)`.
    fn unchained(&self, mut term: &Term) -> Option<Vec<Term>> {
        let mut items = Vec::new();
        loop {
            let (name, args) = term.as_con()?;
            let name = self.name(name);
            let leaves: Vec<&Term> = args.iter().flat_map(Term::leaves).collect();
            let Some((rest, item)) = leaves.split_last() else {
                return (name.means("Empty") || !items.is_empty()).then_some(items);
            };
            (name.means("Cons") || name.meanings.is_empty() && item.len() > 1).then_some(())?;
            items.push(match item {
                [only] => (*only).clone(),
                _ => Term::Tuple(item.iter().map(|&part| part.clone()).collect()),
            });
            term = rest;
        }
    }
}
