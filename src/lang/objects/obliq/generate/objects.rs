//! Random objects, and the expressions that use them.

use std::ops::Range;

use super::{FIELDS, FIRST_METHOD, Fields, Generator, Holds, OBJECTS, RECEIVER};
use crate::lang::objects::obliq::forms::{
    BEGIN, BINDING, CLONE, FIELD, GET, LET, OBJECT, SEND, UPDATE, VARIABLE,
};
use crate::lang::objects::sampler::{Generate, named, names};
use crate::lang::objects::syntax::{COMMA, SPACE, STEPS};
use crate::tree::Tree;

const NUMERIC: Range<usize> = 0..FIRST_METHOD;
const METHODS: Range<usize> = FIRST_METHOD..FIELDS.len();

fn among(fields: Fields, range: Range<usize>) -> Vec<usize> {
    range.filter(|index| fields >> index & 1 == 1).collect()
}

/// The fields that come before the `index`th.
fn below(fields: Fields, index: usize) -> Fields {
    fields & ((1 << index) - 1)
}

impl Generator<'_> {
    /// An expression for an object, and its fields.
    pub(super) fn object(&mut self) -> (Fields, Tree) {
        // A receiver may have more fields than its method knows of, so it is never copied.
        let known = self.choose(|holds| matches!(holds, Holds::Object(_)));
        let Some((name, Holds::Object(fields))) = known.filter(|(name, _)| *name != RECEIVER)
        else {
            return self.fresh_object(0);
        };
        let others =
            self.choose(|holds| matches!(holds, Holds::Object(other) if other & fields == 0));
        let others = others.filter(|(other, _)| *other != RECEIVER);
        match (self.sampler.rng.below(6), others) {
            (0..4, Some((other, Holds::Object(more)))) if self.sampler.allows(&["clone"]) => {
                (fields | more, CLONE.of([names(COMMA, &[name, other])]))
            }
            (0, _) if self.sampler.allows(&["clone"]) => {
                (fields, CLONE.of([names(COMMA, &[name])]))
            }
            (1, _) => (fields, named(&VARIABLE, name)),
            (2 | 3, _) => self.fresh_object(fields),
            _ => self.fresh_object(0),
        }
    }

    fn fresh_object(&mut self, without: Fields) -> (Fields, Tree) {
        let last = if self.sampler.allows(&["meth"]) { FIELDS.len() } else { FIRST_METHOD };
        let chosen = (0..last).filter(|_| self.sampler.rng.percent(60));
        let fields = chosen.fold(0, |fields, index| fields | 1 << index) & !without;
        let written = among(fields, 0..last).into_iter();
        let written =
            written.map(|index| FIELD.of([Tree::name(FIELDS[index]), self.content(fields, index)]));
        (fields, OBJECT.of([Tree::list(SPACE, written)]))
    }

    /// Something for the `index`th field to hold.
    fn content(&mut self, fields: Fields, index: usize) -> Tree {
        if NUMERIC.contains(&index) {
            return self.number();
        }
        self.procedure(self.arities[index], Some(below(fields, index)))
    }

    /// An object in scope, its fields, and one of those in `range`.
    fn member(&mut self, range: Range<usize>) -> Option<(&'static str, Fields, usize)> {
        let has_one = |holds| match holds {
            Holds::Object(fields) => !among(fields, range.clone()).is_empty(),
            _ => false,
        };
        let (name, Holds::Object(fields)) = self.choose(has_one)? else { return None };
        Some((name, fields, *self.sampler.rng.choose(&among(fields, range))?))
    }

    fn field_name(&mut self, index: usize) -> Tree {
        Tree::name(if self.sampler.errs(10) { "absent" } else { FIELDS[index] })
    }

    pub(super) fn get(&mut self) -> Option<Tree> {
        let (object, _, index) = self.member(NUMERIC)?;
        Some(GET.of([Tree::name(object), self.field_name(index)]))
    }

    pub(super) fn update(&mut self) -> Option<Tree> {
        let range = if self.sampler.rng.percent(25) { METHODS } else { NUMERIC };
        let (object, fields, index) = self.member(range)?;
        let may_call = self.may_call;
        self.may_call &= NUMERIC.contains(&index);
        let content = self.content(fields, index);
        self.may_call = may_call;
        Some(UPDATE.of([Tree::name(object), self.field_name(index), content]))
    }

    pub(super) fn update_absent(&mut self) -> Option<Tree> {
        let (name, (_, object)) = (self.sampler.rng.one_of(OBJECTS), self.fresh_object(1));
        let update = UPDATE.of([Tree::name(name), Tree::name(FIELDS[0]), self.digit()]);
        Some(self.let_then(name, object, update))
    }

    pub(super) fn send(&mut self) -> Option<Tree> {
        let (object, _, index) = self.member(METHODS).filter(|_| self.may_call)?;
        Some(SEND.of([
            Tree::name(object),
            self.field_name(index),
            self.arguments(self.arities[index]),
        ]))
    }

    /// Clones an object, changes one of the two, and reads the other.
    pub(super) fn clone_and_change(&mut self) -> Option<Tree> {
        let (original, _, index) = self.member(NUMERIC)?;
        let copy = OBJECTS.into_iter().find(|name| *name != original)?;
        let binding = BINDING.of([Tree::name(copy), CLONE.of([names(COMMA, &[original])])]);
        let mut both = [original, copy];
        self.sampler.rng.shuffle(&mut both);
        let field = || Tree::name(FIELDS[index]);
        let steps = [
            UPDATE.of([Tree::name(both[0]), field(), self.digit()]),
            GET.of([Tree::name(both[1]), field()]),
        ];
        Some(LET.of([Tree::list(COMMA, [binding]), BEGIN.of([Tree::list(STEPS, steps)])]))
    }
}
