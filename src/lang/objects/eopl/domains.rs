//! What the recursive evaluator computes with: the lecture's first design, in which an object is
//! a list of parts, one for each class on the way up to `object`.

use std::cell::OnceCell;
use std::rc::Rc;

use super::syntax::ClassDecl;
use crate::lang::objects::compare::{Contents, Open};
use crate::lang::objects::directory::Directory;
use crate::lang::objects::names::NAMELESS;
use crate::lang::objects::reference::{self, Cells, Closure, address};
use crate::lang::objects::value::{self, Kind};

pub type Value = value::Value<Entity>;
pub type Env = reference::Env<Entity>;

/// An index into the class environment. Two classes can have one name, so a name would not do.
pub type ClassRef = usize;

#[derive(Clone)]
pub enum Entity {
    Procedure(Rc<Closure<Entity>>),
    Object(Object),
    /// One cell.
    Reference(Cells<Entity>),
    /// The value of the hidden variable `%super`. `None` is `object`.
    Superclass(Option<ClassRef>),
}

/// The part for the object's own class comes first.
pub type Object = Rc<[Part]>;

pub struct Part {
    pub class: ClassRef,
    pub decl: Rc<ClassDecl>,
    pub fields: Cells<Entity>,
    /// The fields of this part and the later ones, once `build_field_env` has been asked for them.
    pub field_env: OnceCell<Env>,
}

pub struct Class {
    pub decl: Rc<ClassDecl>,
    /// `None` is `object`.
    pub parent: Option<ClassRef>,
    /// The number of parts in an instance.
    pub height: usize,
    /// For the search for a method.
    pub directory: Directory<ClassRef>,
}

impl value::Entity for Entity {
    fn kind(&self) -> Kind {
        match self {
            Entity::Procedure(_) => Kind::Procedure,
            Entity::Object(_) => Kind::Object,
            Entity::Reference(_) => Kind::Reference,
            Entity::Superclass(_) => Kind::Class,
        }
    }

    fn identity(&self) -> u64 {
        match self {
            Entity::Procedure(closure) => address(closure),
            Entity::Object(parts) => address(parts),
            Entity::Reference(cell) => cell.identity(),
            Entity::Superclass(_) => 0,
        }
    }

    fn release(self, orphans: &mut Vec<Value>) {
        match self {
            Entity::Procedure(closure) => closure.release(orphans),
            Entity::Reference(cell) => cell.release(orphans),
            Entity::Object(parts) if Rc::strong_count(&parts) == 1 => {
                let fields: Vec<_> = parts.iter().map(|part| part.fields.clone()).collect();
                drop(parts);
                fields.into_iter().for_each(|cells| cells.release(orphans));
            }
            Entity::Object(_) | Entity::Superclass(_) => {}
        }
    }
}

impl Open for Entity {
    fn contents(&self) -> Contents<Entity> {
        match self {
            Entity::Procedure(closure) => closure.contents(),
            Entity::Reference(cell) => {
                Contents { source: None, members: cell.entries(&[NAMELESS]) }
            }
            Entity::Object(parts) => {
                let oldest_first = parts.iter().rev();
                let members =
                    oldest_first.flat_map(|part| part.fields.entries(&part.decl.field_ids));
                let source = parts.first().map(|part| part.decl.heading);
                Contents { source, members: members.collect() }
            }
            Entity::Superclass(_) => Contents { source: None, members: Vec::new() },
        }
    }
}
