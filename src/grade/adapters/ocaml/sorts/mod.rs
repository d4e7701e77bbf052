//! Types seen as syntax: what can be written at each place of a program, however it is grouped.
//!
//! A [`Form`] is one construct. Tuples, records and wrappers are part of its template, and so is an
//! operator or a literal's own constructor: `Binop (Add, _, _)` and `Value (Int _)` are the forms
//! `Add` and `Int`. So two types that group their parts differently have the same forms.

mod builder;

use std::collections::HashMap;

use super::term::Term;
use super::types::{Type, Types};
use super::vocabulary::Name;

/// The index of a sort.
pub type Id = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Int,
    Float,
    Bool,
    Char,
    Str,
    List(Id),
    /// A list with constructors of its own, and these items. Its forms are its end and its link.
    Chain(Id),
    /// Its forms are `None` and `Some`.
    Optional(Id),
    /// A tuple, a record or a lone constructor, which is its only form.
    Group,
    /// The types of the interpreted language, as annotations name them.
    Tag,
    Syntax,
    /// No value of it can be written.
    Unusable,
}

#[derive(Debug)]
pub struct Sort {
    /// The type, as OCaml writes it.
    pub name: String,
    pub kind: Kind,
    pub forms: Vec<Form>,
    /// Constructors that hold what only an evaluator can make, such as an environment.
    pub left_out: Vec<Name>,
}

#[derive(Clone, Debug)]
pub struct Form {
    pub name: Name,
    pub template: Term,
    /// The sorts of the template's holes, from left to right.
    pub holes: Vec<Id>,
}

#[derive(Default)]
pub struct Sorts {
    all: Vec<Sort>,
    /// By the identity of the type.
    ids: HashMap<String, Id>,
    /// The strings that stand for operators in a constructor such as `Prim of string * exp * exp`.
    operators: Vec<String>,
}

impl std::ops::Index<Id> for Sorts {
    type Output = Sort;

    fn index(&self, id: Id) -> &Sort {
        &self.all[id]
    }
}

impl Sorts {
    pub fn new(operators: Vec<String>) -> Self {
        Sorts { operators, ..Sorts::default() }
    }

    /// The sort of a type, which is worked out with all that it leads to if it is new.
    pub fn of(&mut self, types: &Types, of: &Type) -> Id {
        builder::Builder { types, sorts: self }.sort(of)
    }

    /// The sort of a type that has been worked out already.
    pub fn find(&self, types: &Types, of: &Type) -> Option<Id> {
        self.ids.get(&types.identity(of)).copied()
    }

    /// The sorts that can stand inside a term of this sort, the nearest first.
    pub fn below(&self, root: Id) -> Vec<Id> {
        let inside = |id: Id| {
            let item = if let Kind::List(item) = self[id].kind { Some(item) } else { None };
            self[id].forms.iter().flat_map(|form| form.holes.iter().copied()).chain(item)
        };
        let mut found: indexmap::IndexSet<Id> = inside(root).collect();
        let mut next = 0;
        while let Some(&id) = found.get_index(next) {
            found.extend(inside(id));
            next += 1;
        }
        found.into_iter().collect()
    }

    pub fn is_recursive(&self, id: Id) -> bool {
        self.below(id).contains(&id)
    }

    /// The sort and those below it, each once.
    pub fn within(&self, root: Id) -> Vec<Id> {
        [root].into_iter().chain(self.below(root).into_iter().filter(|&id| id != root)).collect()
    }

    /// The constructs that a term of this sort can hold.
    pub fn constructs(&self, root: Id) -> impl Iterator<Item = &Form> {
        let sorts = self.within(root).into_iter().map(|id| &self[id]);
        sorts.filter(|sort| sort.kind == Kind::Syntax).flat_map(|sort| &sort.forms)
    }
}
