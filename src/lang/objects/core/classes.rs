//! What the text says about classes, worked out once.

use rustc_hash::FxHashMap;

use super::{LambdaId, enter};
use crate::lang::objects::directory::{self, Directory, Link};
use crate::lang::objects::names::{Names, Winner};
use crate::source::{Span, Symbol};

pub type ClassId = u32;

#[derive(Clone, Default)]
pub struct ClassText {
    pub name: Option<Symbol>,
    /// EOPL's `object` has none.
    pub span: Option<Span>,
    pub fields: Names,
    pub methods: Names,
    /// Only EOPL's text fixes the parent and the methods' code.
    pub parent: Option<ClassId>,
    pub lambdas: Vec<LambdaId>,
}

/// The fields of an object that is searched by name.
#[derive(Default)]
pub struct Layout {
    pub names: Names,
    /// The serial number of the class that gave each field, if any did.
    pub origins: Vec<u32>,
}

#[derive(Clone, Default)]
pub struct Classes {
    pub texts: Vec<ClassText>,
    places: Vec<Place>,
    named: FxHashMap<Symbol, ClassId>,
    /// For each class, and the search for a field.
    directories: Vec<Directory<ClassId>>,
}

/// A class's place in the hierarchy.
#[derive(Clone, Copy, Default)]
struct Place {
    depth: u32,
    /// An instance holds its oldest class's fields first.
    first_slot: u32,
    /// An ancestor, so chosen that any other is reached in logarithmically many jumps.
    jump: ClassId,
}

impl Classes {
    /// Adds a class. It takes its name from any earlier one.
    pub fn add(&mut self, text: ClassText) -> ClassId {
        let id = self.texts.len() as ClassId;
        let place = text.parent.map_or(Place { jump: id, ..Place::default() }, |parent| {
            let near = self.place(parent);
            let far = self.place(near.jump);
            let even = near.depth - far.depth == far.depth - self.place(far.jump).depth;
            let jump = if even { far.jump } else { parent };
            Place { depth: near.depth + 1, first_slot: self.field_length(parent) as u32, jump }
        });
        self.places.push(place);
        self.directories.push(Directory::default());
        self.named.extend(text.name.map(|name| (name, id)));
        enter(&mut self.texts, text)
    }

    pub fn named(&self, name: Symbol) -> Option<ClassId> {
        self.named.get(&name).copied()
    }

    pub fn names(&self) -> Vec<Symbol> {
        self.texts.iter().filter_map(|text| text.name).collect()
    }

    pub fn text(&self, class: ClassId) -> &ClassText {
        &self.texts[class as usize]
    }

    fn place(&self, class: ClassId) -> Place {
        self.places[class as usize]
    }

    /// The class and its ancestors, the nearest first.
    pub fn chain(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&class| self.text(class).parent)
    }

    fn first_slot(&self, class: ClassId) -> usize {
        self.place(class).first_slot as usize
    }

    /// The number of fields in an instance.
    pub fn field_length(&self, class: ClassId) -> usize {
        self.first_slot(class) + self.text(class).fields.len()
    }

    /// The slot that `name` means in a method of `class`. The first declaration is the nearest.
    pub fn field_slot(&self, class: ClassId, name: Symbol, winner: Winner) -> Option<u32> {
        let links = self.chain(class).map(|id| Link {
            id,
            names: &self.text(id).fields,
            directory: &self.directories[id as usize],
        });
        let host = directory::search(name, links, winner)?;
        Some((self.first_slot(host) + self.text(host).fields.position(name)?) as u32)
    }

    /// Whether `class` is `ancestor` or descends from it.
    pub fn descends(&self, class: ClassId, ancestor: ClassId) -> bool {
        let depth = self.place(ancestor).depth;
        self.climb_while(class, |place| place.depth > depth) == ancestor
    }

    /// The name of a slot in an instance of `class`, and the class that declares it.
    pub fn field_at(&self, class: ClassId, slot: usize) -> (Symbol, ClassId) {
        let host = self.climb_while(class, |place| place.first_slot as usize > slot);
        (self.text(host).fields[slot - self.first_slot(host)], host)
    }

    /// The nearest of a class and its ancestors that is not `too_low`.
    fn climb_while(&self, mut class: ClassId, too_low: impl Fn(Place) -> bool) -> ClassId {
        while let Some(parent) = self.text(class).parent.filter(|_| too_low(self.place(class))) {
            let jump = self.place(class).jump;
            class = if too_low(self.place(jump)) { jump } else { parent };
        }
        class
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::Rng;

    #[test]
    fn jumping_finds_the_same_ancestors_as_climbing() {
        let (mut classes, mut rng) = (Classes::default(), Rng::new(1, 0));
        for id in 0..80u32 {
            let parent = id.checked_sub(1).map(|last| last.saturating_sub(rng.below(3) as u32));
            classes.add(ClassText { parent, ..ClassText::default() });
        }
        for (class, other) in (0..80).flat_map(|class| (0..80).map(move |other| (class, other))) {
            assert_eq!(classes.descends(class, other), classes.chain(class).any(|id| id == other));
        }
    }
}
