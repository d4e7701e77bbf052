//! The ways in which the parts of a construct can fill the holes of a form.

use crate::grade::adapters::ocaml::sorts::{Form, Kind, Sorts};
use crate::grade::adapters::ocaml::term::Term;
use crate::grade::adapters::ocaml::vocabulary::{Name, type_named};

/// More parts than this are taken only in their own order.
const MOST_REORDERED: usize = 4;
const MOST_STEPS: usize = 5_000;
/// An arrangement that costs this much changes what a part is, and so needs a clear name.
pub const FAR: usize = 3;

/// What a part of a construct is, judged only by its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    Int,
    Float,
    Bool,
    Char,
    Str,
    /// A string such as `"int"`, which may name a type.
    TypeString,
    Type,
    List,
    Optional,
    Tuple,
    Con,
}

impl Class {
    pub fn of(term: &Term) -> Class {
        match term {
            Term::Int(_) => Class::Int,
            Term::Float(_) => Class::Float,
            Term::Char(_) => Class::Char,
            Term::Str(text) if text.len() > 4 && type_named(text.trim_matches('"')).is_some() => {
                Class::TypeString
            }
            Term::Str(_) | Term::Opaque(_) => Class::Str,
            Term::List(_) => Class::List,
            Term::Tuple(_) | Term::Record(_) => Class::Tuple,
            Term::Con(con) => match (con.name.as_str(), con.args.len()) {
                _ if con.is_type => Class::Type,
                _ if con.is_construct => Class::Con,
                ("true" | "false", 0) => Class::Bool,
                ("None", 0) | ("Some", 1) => Class::Optional,
                (name, 0) if type_named(name).is_some() => Class::Type,
                _ => Class::Con,
            },
        }
    }

    /// The class of the terms of a sort.
    pub fn of_kind(kind: Kind) -> Class {
        match kind {
            Kind::Int => Class::Int,
            Kind::Float => Class::Float,
            Kind::Bool => Class::Bool,
            Kind::Char => Class::Char,
            Kind::Str => Class::Str,
            Kind::List(_) | Kind::Chain(_) => Class::List,
            Kind::Optional(_) => Class::Optional,
            Kind::Tag => Class::Type,
            Kind::Group => Class::Tuple,
            Kind::Syntax | Kind::Unusable => Class::Con,
        }
    }
}

/// What goes into one hole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    /// The construct's part with this index.
    Part(usize),
    /// A type that the course does not write.
    Annotation,
    /// `None` or `false`, for something that the course does not have.
    Nothing,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arrangement {
    pub cost: usize,
    pub slots: Vec<Slot>,
}

impl Arrangement {
    /// How many pairs of parts have changed places.
    pub fn inversions(&self) -> usize {
        let parts: Vec<&Slot> =
            self.slots.iter().filter(|it| matches!(it, Slot::Part(_))).collect();
        let later = |at: usize| parts[at..].iter().filter(|&&it| it < parts[at]).count();
        (0..parts.len()).map(later).sum()
    }
}

struct Search<'a> {
    name: &'a Name,
    classes: &'a [Class],
    holes: Vec<Kind>,
    slots: Vec<Slot>,
    found: Vec<Arrangement>,
    steps: usize,
}

/// The cheapest arrangements, those nearest to the course's order first.
pub fn arrangements(
    sorts: &Sorts,
    name: &Name,
    classes: &[Class],
    form: &Form,
) -> Vec<Arrangement> {
    let holes: Vec<Kind> = form.holes.iter().map(|&hole| sorts[hole].kind).collect();
    let mut search =
        Search { name, classes, holes, slots: Vec::new(), found: Vec::new(), steps: 0 };
    search.extend(0);
    let mut found = search.found;
    let least = found.iter().map(|it| it.cost).min();
    found.retain(|it| Some(it.cost) == least);
    found.sort_by_key(Arrangement::inversions);
    found
}

impl Search<'_> {
    fn extend(&mut self, cost: usize) {
        self.steps += 1;
        let unused = (0..self.classes.len()).filter(|&at| !self.slots.contains(&Slot::Part(at)));
        let unused: Vec<usize> = unused.collect();
        let Some(&hole) = self.holes.get(self.slots.len()) else {
            let dropped: Option<usize> = unused.iter().map(|&at| self.cost_to_drop(at)).sum();
            let slots = self.slots.clone();
            self.found.extend(dropped.map(|more| Arrangement { cost: cost + more, slots }));
            return;
        };
        let reach = if self.classes.len() > MOST_REORDERED { 2 } else { MOST_REORDERED };
        let parts = unused.iter().take(reach);
        let parts = parts.filter_map(|&at| Some((Slot::Part(at), self.cost_to_place(at, hole)?)));
        for (slot, more) in parts.chain(self.invented(hole)).collect::<Vec<_>>() {
            if self.steps < MOST_STEPS {
                self.slots.push(slot);
                self.extend(cost + more);
                self.slots.pop();
            }
        }
    }

    fn cost_to_place(&self, at: usize, hole: Kind) -> Option<usize> {
        let (class, name) = (self.classes[at], self.name);
        let is_list = matches!(hole, Kind::List(_) | Kind::Chain(_));
        let is_function = ["Fun", "Rec", "Letrec"].iter().any(|it| name.means(it));
        // A literal's own part is never wrapped, which would lead back to the same literal.
        let has_operands = self.classes.len() > 1 || name.is_about_collections();
        Some(match (class, hole) {
            _ if class == Class::of_kind(hole) && hole != Kind::Unusable => 0,
            (Class::TypeString, Kind::Str) | (Class::Con, Kind::Group) => 0,
            (Class::TypeString, Kind::Tag) | (Class::Type, Kind::Str) => 1,
            (Class::Con, Kind::Chain(_)) => 1,
            (Class::Con, _) if is_list => 2,
            (Class::Str | Class::TypeString, _) if is_list && has_operands => 2,
            (Class::List, Kind::Str) if is_function => 2,
            (Class::List, Kind::Syntax) if name.means("Appl") => 2,
            (Class::List, Kind::Syntax) if name.means("Of") => FAR,
            (Class::Optional, _) | (_, Kind::Optional(_)) if has_operands => FAR,
            (Class::Type | Class::TypeString, Kind::Syntax) if has_operands => FAR,
            (Class::Str | Class::Int, Kind::Syntax) if self.classes.len() > 1 => FAR,
            (Class::Con, Kind::Str) if name.means("Appl") && at == 0 => FAR,
            (Class::Con, Kind::Str) if name.is_about_collections() && self.classes.len() > 1 => {
                FAR + 1
            }
            // A case may wrap a name, as `Den (Ide "x")`.
            (Class::Con, Kind::Str)
                if ["Den", "Let", "Fun", "Letrec"].iter().any(|it| name.means(it)) =>
            {
                FAR + 1
            }
            _ => return None,
        })
    }

    fn cost_to_drop(&self, at: usize) -> Option<usize> {
        // A block may have no place for recursive declarations.
        let is_recursive =
            at + 2 == self.classes.len() && self.classes.ends_with(&[Class::List; 3]);
        match self.classes[at] {
            Class::Type => Some(2),
            Class::TypeString if self.name.is_about_collections() => Some(2),
            Class::List if is_recursive => Some(2),
            _ => None,
        }
    }

    fn invented(&self, hole: Kind) -> Option<(Slot, usize)> {
        let makes_collection = ["Empty", "Singleton", "Of"].iter().any(|it| self.name.means(it));
        let is_literal =
            matches!(self.classes, [Class::Int | Class::Bool | Class::Str | Class::Char]);
        match hole {
            Kind::Tag => Some((Slot::Annotation, 1)),
            Kind::Str if makes_collection => Some((Slot::Annotation, 2)),
            Kind::Syntax if makes_collection => Some((Slot::Annotation, FAR + 1)),
            Kind::Optional(_) => Some((Slot::Nothing, 1)),
            Kind::Bool if is_literal || self.name.means("Let") => Some((Slot::Nothing, FAR)),
            _ => None,
        }
    }
}
