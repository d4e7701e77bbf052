//! What the recursive evaluator computes with, under the note's names.

use std::rc::{Rc, Weak};

use super::syntax::ClassC;
use crate::lang::objects::compare::{Contents, Open};
use crate::lang::objects::directory::Directory;
use crate::lang::objects::names::{INITIALIZE, NAMELESS, Names, SUPER};
use crate::lang::objects::reference::{self, Cells, Closure, Location, Memory, address};
use crate::lang::objects::value::{self, Kind};
use crate::source::Symbol;

pub type Value = value::Value<Entity>;
pub type Env = reference::Env<Entity>;
pub type ClosV = Rc<Closure<Entity>>;

#[derive(Clone)]
pub enum Entity {
    ClosV(ClosV),
    /// One cell.
    RefV(Cells<Entity>),
    ClassV(Rc<ClassV>),
    ObjV(Rc<ObjV>),
}

pub struct ClassV {
    pub superclass: Option<Rc<ClassV>>,
    pub init: ClosV,
    /// It has the names of the fields and of the methods.
    pub text: Rc<ClassC>,
    pub methods: Vec<ClosV>,
    /// For the search for a method.
    pub directory: Directory<Weak<ClassV>>,
}

pub struct ObjV {
    pub class: Rc<ClassV>,
    pub fields: Names,
    pub locs: Cells<Entity>,
}

/// The store, which every step of `interp` takes and gives back.
///
/// It cannot be copied, so going on with an old store does not compile. And since no old store can
/// be seen again, the next one is made by changing this one.
pub struct Store<'m>(pub &'m mut Memory<Entity>);

impl Store<'_> {
    pub fn fetch(&self, loc: &Location<Entity>) -> Value {
        loc.get()
    }

    pub fn store(self, name: Symbol, loc: &Location<Entity>, value: Value) -> Self {
        self.0.assign(name, loc, value);
        self
    }

    /// The environment with new locations for some names, and the store that holds their values.
    pub fn bind(self, env: &Env, names: &Names, values: Vec<Value>) -> (Env, Self) {
        (env.extend(names, self.0.bind(names, values)), self)
    }

    /// Takes note of something new, for `check`.
    pub fn made(self, entity: Entity) -> (Value, Self) {
        let value = Value::Entity(entity);
        self.0.journal.note(NAMELESS, &value);
        (value, self)
    }
}

impl value::Entity for Entity {
    fn kind(&self) -> Kind {
        match self {
            Entity::ClosV(_) => Kind::Procedure,
            Entity::RefV(_) => Kind::Reference,
            Entity::ClassV(_) => Kind::Class,
            Entity::ObjV(_) => Kind::Object,
        }
    }

    fn identity(&self) -> u64 {
        match self {
            Entity::ClosV(closure) => address(closure),
            Entity::RefV(cell) => cell.identity(),
            Entity::ClassV(class) => address(class),
            Entity::ObjV(object) => address(object),
        }
    }

    fn release(self, orphans: &mut Vec<Value>) {
        match self {
            Entity::ClosV(closure) => closure.release(orphans),
            Entity::RefV(cell) => cell.release(orphans),
            Entity::ClassV(class) => {
                orphans.extend(Rc::into_inner(class).iter().flat_map(ClassV::parts))
            }
            Entity::ObjV(object) => {
                if let Some(ObjV { class, locs, .. }) = Rc::into_inner(object) {
                    orphans.push(Value::Entity(Entity::ClassV(class)));
                    locs.release(orphans);
                }
            }
        }
    }
}

impl ClassV {
    /// The initializer, the methods, and then the superclass if there is one.
    fn parts(&self) -> impl Iterator<Item = Value> {
        let closures = [&self.init].into_iter().chain(&self.methods).cloned().map(Entity::ClosV);
        closures.chain(self.superclass.clone().map(Entity::ClassV)).map(Value::Entity)
    }
}

/// A chain of classes can be as long as a program likes, so it is not left to drop by recursion.
impl Drop for ClassV {
    fn drop(&mut self) {
        let mut next = self.superclass.take();
        while let Some(mut class) = next.and_then(Rc::into_inner) {
            next = class.superclass.take();
        }
    }
}

impl Open for Entity {
    fn contents(&self) -> Contents<Entity> {
        match self {
            Entity::ClosV(closure) => closure.contents(),
            Entity::RefV(cell) => Contents { source: None, members: cell.entries(&[NAMELESS]) },
            Entity::ClassV(class) => {
                let names =
                    [INITIALIZE].into_iter().chain(class.text.mnames.to_vec()).chain([SUPER]);
                Contents {
                    source: Some(class.text.span),
                    members: names.zip(class.parts()).collect(),
                }
            }
            Entity::ObjV(object) => {
                let mut members = object.locs.entries(&object.fields);
                members.push((NAMELESS, Value::Entity(Entity::ClassV(Rc::clone(&object.class)))));
                Contents { source: None, members }
            }
        }
    }
}
