//! Finding something of a wanted type among the names and members in reach.

use super::types::{CLASSES, Name, Type, visible};
use super::{Generator, den};
use crate::lang::pisa::notation::ml::forms::{FIELD, NEW, THIS, VAL};
use crate::tree::Tree;

#[derive(Clone, Copy)]
enum Receiver {
    /// The name stands alone.
    None,
    This,
    Constant(Name),
    Variable(Name),
    /// A new object of this class.
    Fresh(usize),
}

impl Generator<'_> {
    /// An expression that denotes something whose type is `wanted`, and that type.
    pub fn place(&mut self, wanted: impl Fn(&Type) -> bool, depth: usize) -> Option<(Tree, Type)> {
        let mut found: Vec<(usize, (Receiver, Name, &Type))> = Vec::new();
        let mut offer = |weight, receiver, bindings| {
            let fitting = visible(bindings).filter(|(_, of)| wanted(of));
            found.extend(fitting.map(|(name, of)| (weight, (receiver, *name, of))));
        };
        offer(6, Receiver::None, &self.scope);
        if self.allows("Field") {
            offer(self.weight(5, &["This"]), Receiver::This, &self.this);
            for (name, of) in visible(&self.scope) {
                match of {
                    Type::Object(class) => {
                        offer(6, Receiver::Constant(name), &self.classes[*class].members)
                    }
                    Type::Variable(content) => {
                        if let Type::Object(class) = **content {
                            offer(5, Receiver::Variable(name), &self.classes[class].members);
                        }
                    }
                    _ => {}
                }
            }
            for (class, shape) in self.classes.iter().enumerate().filter(|_| depth > 0) {
                offer(1, Receiver::Fresh(class), &shape.members);
            }
        }
        let (receiver, name, of) = self.rng.weighted(&found)?;
        let of = of.clone();
        let receiver = match receiver {
            Receiver::None => return Some((den(name), of)),
            Receiver::This => THIS.of([]),
            Receiver::Constant(object) => den(object),
            Receiver::Variable(object) => VAL.of([den(object)]),
            Receiver::Fresh(class) => self.instance(class, depth - 1),
        };
        Some((FIELD.of([receiver, Tree::name(name)]), of))
    }

    /// A name for the class: its own, or that of a parameter which holds it.
    pub fn class_name(&self, class: usize) -> Name {
        let alias = visible(&self.scope).find(|(_, of)| *of == Type::Class(class));
        alias.map_or(CLASSES[class], |(name, _)| name)
    }

    pub fn instance(&mut self, class: usize, depth: usize) -> Tree {
        let types: Vec<Type> =
            self.classes[class].parameters.iter().map(|(_, of)| of.clone()).collect();
        NEW.of([Tree::name(self.class_name(class)), self.arguments(&types, depth)])
    }

    /// A class that writes to a variable when it is instantiated: the only way for an expression
    /// to have an effect.
    pub fn class_with_effects(&mut self) -> Option<usize> {
        let with_effects: Vec<usize> =
            (0..self.classes.len()).filter(|&class| self.classes[class].has_effects).collect();
        self.pick(&with_effects)
    }
}
