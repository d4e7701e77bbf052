//! What the recursive evaluator computes with.

use std::rc::Rc;

use crate::lang::objects::compare::{Contents, Open};
use crate::lang::objects::names::Names;
use crate::lang::objects::reference::{self, Cells, Closure, Location, address};
use crate::lang::objects::value::{self, Kind};
use crate::source::Symbol;

pub type Value = value::Value<Entity>;
pub type Env = reference::Env<Entity>;

#[derive(Clone)]
pub enum Entity {
    /// Methods are procedures too.
    Procedure(Rc<Closure<Entity>>),
    Object(Object),
}

#[derive(Clone)]
pub struct Object {
    pub names: Names,
    pub fields: Cells<Entity>,
}

impl Object {
    pub fn field(&self, name: Symbol) -> Option<Location<Entity>> {
        Some(self.fields.at(self.names.position(name)?))
    }
}

impl value::Entity for Entity {
    fn kind(&self) -> Kind {
        match self {
            Entity::Procedure(_) => Kind::Procedure,
            Entity::Object(_) => Kind::Object,
        }
    }

    fn identity(&self) -> u64 {
        match self {
            Entity::Procedure(closure) => address(closure),
            Entity::Object(object) => object.fields.identity(),
        }
    }

    fn release(self, orphans: &mut Vec<Value>) {
        match self {
            Entity::Procedure(closure) => closure.release(orphans),
            Entity::Object(object) => object.fields.release(orphans),
        }
    }
}

impl Open for Entity {
    fn contents(&self) -> Contents<Entity> {
        match self {
            Entity::Procedure(closure) => closure.contents(),
            Entity::Object(Object { names, fields }) => {
                Contents { source: None, members: fields.entries(names) }
            }
        }
    }
}
