//! The submission's forms that could stand for each construct, and the choice among them.

use indexmap::IndexMap;

use super::Dialect;
use super::arrangement::{Arrangement, Class, FAR, Slot, arrangements};
use crate::grade::adapters::ocaml::sorts::{Form, Id, Kind};
use crate::grade::adapters::ocaml::term::Term;
use crate::grade::adapters::ocaml::vocabulary::{Likeness, Name, same};

/// The ways to write a type that are tried for one arrangement. See [`Dialect::annotation`].
const STYLES: usize = 3;
const MOST_ARRANGEMENTS: usize = 6;

/// A construct of the course.
#[derive(Clone, Debug)]
pub struct Construct {
    pub name: Name,
    pub classes: Vec<Class>,
}

impl Construct {
    /// The number of its operands may tell which meaning its name has, as for `Minus`.
    pub fn new(name: &str, classes: Vec<Class>) -> Self {
        let operands = classes.iter().filter(|it| matches!(it, Class::Con | Class::List)).count();
        let has_as_many = |signature: &str| {
            signature.split('>').next().unwrap_or_default().split_terminator(',').count()
                == operands
        };
        Construct {
            name: Name::new(name).narrowed(|it| it.signature.is_none_or(has_as_many)),
            classes,
        }
    }

    /// The constructs that a term uses, in the order of its text.
    pub fn all_in(term: &Term) -> impl Iterator<Item = (&str, Vec<Class>)> {
        let constructs = term.descendants().filter(|it| Class::of(it) == Class::Con);
        constructs
            .filter_map(Term::as_con)
            .map(|(name, args)| (name, args.iter().flat_map(Term::leaves).map(Class::of).collect()))
    }
}

/// A construct, where a term of some sort is wanted.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    pub sort: Id,
    pub name: String,
    pub classes: Vec<Class>,
}

#[derive(Clone, Debug)]
pub struct Candidate {
    /// The index of the form in its sort.
    pub form: usize,
    pub likeness: Likeness,
    pub arrangement: Arrangement,
    pub style: usize,
}

#[derive(Debug)]
pub struct Entry {
    pub name: Name,
    /// The likeliest first.
    pub candidates: Vec<Candidate>,
    pub chosen: Option<usize>,
    /// A program could not be written for want of this construct.
    pub was_lacking: bool,
    /// A form that may stand for it, on evidence that is not enough.
    pub suspect: Option<usize>,
}

pub type Mapping = IndexMap<Key, Entry>;

impl Entry {
    pub fn choice(&self) -> Option<&Candidate> {
        self.candidates.get(self.chosen?)
    }
}

impl Dialect<'_> {
    /// The index of a construct's entry, which is made when the construct is first met.
    pub(super) fn entry(&self, name: &str, leaves: &[&Term], sort: Id) -> usize {
        let classes = leaves.iter().map(|leaf| Class::of(leaf)).collect();
        let key = Key { sort, name: name.to_owned(), classes };
        let known = self.mapping.borrow().get_index_of(&key);
        let index = known.unwrap_or_else(|| {
            let entry = self.by_name(&key);
            self.mapping.borrow_mut().insert_full(key, entry).0
        });
        let mut touched = self.progress.touched.borrow_mut();
        if !touched.contains(&index) {
            touched.push(index);
        }
        index
    }

    pub(super) fn likeness(&self, construct: &Name, form: &Name) -> Likeness {
        let is_form = |name: &String| same(name, &form.text);
        if let Some(certain) = self.spellings.certain.get(&construct.text) {
            return if is_form(certain) { Likeness::Given } else { Likeness::Unrelated };
        }
        match self.spellings.likely.get(&construct.text) {
            Some(names) if names.iter().any(is_form) => Likeness::Given,
            _ => construct.likeness(form),
        }
    }

    fn by_name(&self, key: &Key) -> Entry {
        let (name, sort) = (self.name(&key.name), &self.sorts[key.sort]);
        let is_settled = self.spellings.certain.contains_key(&key.name);
        let mut candidates = Vec::new();
        for (index, form) in sort.forms.iter().enumerate() {
            let likeness = if sort.kind == Kind::Group {
                Likeness::Same
            } else {
                self.likeness(&name, &form.name)
            };
            let is_clear = likeness <= Likeness::Synonym;
            // A name with another meaning is never taken for this construct, whatever it does.
            if likeness == Likeness::Unrelated && (is_settled || is_other(&name, &form.name)) {
                continue;
            }
            let all = arrangements(&self.sorts, &name, &key.classes, form).into_iter();
            for arrangement in all.filter(|it| is_clear || it.cost < FAR).take(MOST_ARRANGEMENTS) {
                let styles = if self.has_styles(key, form, &arrangement) { STYLES } else { 1 };
                let styled = |style| Candidate {
                    form: index,
                    likeness,
                    arrangement: arrangement.clone(),
                    style,
                };
                candidates.extend((0..styles).map(styled));
            }
        }
        candidates.sort_by_key(|it| {
            let is_exact = sort.forms[it.form].name.text == key.name;
            (
                it.arrangement.cost >= FAR && it.likeness != Likeness::Given,
                it.likeness,
                !is_exact,
                it.arrangement.cost,
            )
        });
        let is_sole = |form: usize| candidates.iter().all(|it| it.form == form);
        let chosen = candidates.iter().position(|it| {
            // In a small type, as that of a tree, a construct has only one place to go.
            let is_likely =
                it.likeness < Likeness::Unrelated || sort.forms.len() <= 3 && is_sole(it.form);
            is_likely && !self.is_claimed(key, &sort.forms[it.form], it.likeness)
        });
        Entry { name, candidates, chosen, was_lacking: false, suspect: None }
    }

    fn has_styles(&self, key: &Key, form: &Form, arrangement: &Arrangement) -> bool {
        arrangement.slots.iter().zip(&form.holes).any(|(slot, &hole)| match *slot {
            Slot::Part(at) => match (key.classes[at], self.sorts[hole].kind) {
                (Class::Type | Class::TypeString, kind) => kind != Kind::Tag,
                (Class::Str, Kind::Syntax) => true,
                _ => false,
            },
            Slot::Annotation => true,
            Slot::Nothing => false,
        })
    }

    /// Whether another construct of the course has a better right to a form, by its name.
    pub(super) fn is_claimed(&self, key: &Key, form: &Form, likeness: Likeness) -> bool {
        let own = self.name(&key.name);
        let is_paraphrase = self.known.iter().all(|it| it.name.text != key.name);
        let others = self.known.iter().filter(|other| {
            other.name.text != key.name
                && !(is_paraphrase && other.name.likeness(&own) <= Likeness::Synonym)
        });
        let fits = |other: &Construct| {
            let all = arrangements(&self.sorts, &other.name, &other.classes, form);
            all.first().is_some_and(|it| it.cost < FAR)
        };
        likeness > Likeness::Same
            && others
                .into_iter()
                .any(|it| self.likeness(&it.name, &form.name) < likeness && fits(it))
    }

    /// Whether the submission's functions have types that the course does not write.
    pub fn annotates_functions(&self) -> bool {
        let mapping = self.mapping.borrow();
        let functions = mapping.values().filter(|entry| entry.name.means("Fun"));
        functions
            .filter_map(Entry::choice)
            .any(|it| it.arrangement.slots.contains(&Slot::Annotation))
    }

    /// Whether the submission has the course's own constructors, so that they were given to it.
    pub fn is_identical(&self, root: Id) -> bool {
        let forms: Vec<&Form> = self.sorts.constructs(root).collect();
        let is_same = |construct: &Construct, form: &Form| {
            let classes = form.holes.iter().map(|&hole| Class::of_kind(self.sorts[hole].kind));
            form.name.text == construct.name.text && classes.eq(construct.classes.iter().copied())
        };
        forms.iter().all(|form| self.known.iter().any(|construct| is_same(construct, form)))
    }
}

/// Whether a form's name has a meaning, and the construct's name has another.
fn is_other(construct: &Name, form: &Name) -> bool {
    !form.meanings.is_empty() && !construct.meanings.is_empty()
}
