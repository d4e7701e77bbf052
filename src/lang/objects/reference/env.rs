//! Environments as chains of ribs, searched by name, and the closures that keep them.

use std::rc::{Rc, Weak};

use super::{Cells, Location, Memory};
use crate::lang::objects::compare::Contents;
use crate::lang::objects::directory::{self, Directory, Link, NEAR};
use crate::lang::objects::error::{Failure, Fault};
use crate::lang::objects::names::{Names, Winner};
use crate::lang::objects::syntax::{Bindings, Procedure};
use crate::lang::objects::value::{Entity, Value};
use crate::source::Symbol;

#[derive(Clone)]
pub struct Env<X: Entity>(Option<Rc<Rib<X>>>);

struct Rib<X: Entity> {
    names: Names,
    cells: Cells<X>,
    assignable: bool,
    outer: Env<X>,
    directory: Directory<Weak<Rib<X>>>,
}

/// The expression that made a procedure, and the environment in which it did.
pub struct Closure<X: Entity> {
    pub code: Rc<Procedure>,
    pub env: Env<X>,
}

impl<X: Entity> Env<X> {
    pub const EMPTY: Self = Env(None);

    /// The environment in which a program starts.
    pub fn initial(variables: &[(Symbol, i64)]) -> Self {
        let values = variables.iter().map(|&(_, value)| Value::integer(value)).collect();
        Self::EMPTY.extend(&Names::of(variables.iter().map(|&(name, _)| name)), Cells::new(values))
    }

    pub fn extend(&self, names: &Names, cells: Cells<X>) -> Self {
        self.with_rib(names, cells, true)
    }

    pub fn extend_with_constants(&self, names: &Names, cells: Cells<X>) -> Self {
        self.with_rib(names, cells, false)
    }

    /// Binds procedures that see one another. `wrap` makes each closure a value.
    pub fn extend_recursively(
        &self,
        procedures: &Bindings<Rc<Procedure>>,
        assignable: bool,
        memory: &mut Memory<X>,
        wrap: fn(Rc<Closure<X>>) -> X,
    ) -> Self {
        let cells = Cells::new(vec![Value::Unset; procedures.names.len()]);
        let env = self.with_rib(&procedures.names, cells.clone(), assignable);
        for (position, (name, code)) in procedures.iter().enumerate() {
            let closure = Value::Entity(wrap(env.close(code)));
            memory.assign(name, &cells.at(position), closure);
        }
        env
    }

    fn with_rib(&self, names: &Names, cells: Cells<X>, assignable: bool) -> Self {
        let (names, outer, directory) = (names.clone(), self.clone(), Directory::default());
        Env(Some(Rc::new(Rib { names, cells, assignable, outer, directory })))
    }

    pub fn close(&self, code: &Rc<Procedure>) -> Rc<Closure<X>> {
        Rc::new(Closure { code: Rc::clone(code), env: self.clone() })
    }

    pub fn value_of(&self, name: Symbol) -> Result<Value<X>, Failure> {
        Ok(self.find(name, |rib, position| rib.cells.get(position))?)
    }

    /// The location of a variable that is to be assigned.
    pub fn location_of(&self, name: Symbol) -> Result<Location<X>, Fault> {
        let location =
            self.find(name, |rib, position| rib.assignable.then(|| rib.cells.at(position)));
        location?.ok_or(Fault::Immutable(name))
    }

    /// What `read` makes of the nearest rib that binds `name`, and the name's position in it.
    #[inline(always)]
    fn find<T>(&self, name: Symbol, read: impl Fn(&Rib<X>, usize) -> T) -> Result<T, Fault> {
        let mut near = self.ribs().take(NEAR);
        match near.find_map(|rib| Some((rib, rib.names.position(name)?))) {
            Some((rib, position)) => Ok(read(rib, position)),
            None => self.find_far(name).map(|(rib, position)| read(&rib, position)),
        }
    }

    #[cold]
    fn find_far(&self, name: Symbol) -> Result<(Rc<Rib<X>>, usize), Fault> {
        let links = self.ribs().map(|rib| Link {
            id: Rc::downgrade(rib),
            names: &rib.names,
            directory: &rib.directory,
        });
        let rib = directory::search(name, links, Winner::First).and_then(|rib| rib.upgrade());
        let position = rib.as_ref().and_then(|rib| rib.names.position(name));
        let known = || self.ribs().flat_map(|rib| rib.names.to_vec()).collect();
        rib.zip(position).ok_or_else(|| Fault::Unbound { name, known: known() })
    }

    fn ribs(&self) -> impl Iterator<Item = &Rc<Rib<X>>> {
        std::iter::successors(self.0.as_ref(), |rib| rib.outer.0.as_ref())
    }

    /// Gives up the cells of the ribs that nothing else holds, one rib after another.
    fn unlink(&mut self) -> impl Iterator<Item = Cells<X>> {
        std::iter::from_fn(|| {
            let Rib { cells, mut outer, .. } = Rc::into_inner(self.0.take()?)?;
            self.0 = outer.0.take();
            Some(cells)
        })
    }

    pub fn release(mut self, orphans: &mut Vec<Value<X>>) {
        self.unlink().for_each(|cells| cells.release(orphans));
    }
}

impl<X: Entity> Drop for Env<X> {
    fn drop(&mut self) {
        self.unlink().for_each(drop);
    }
}

impl<X: Entity> Closure<X> {
    /// Its environment is not among them: the journal has each binding already.
    pub fn contents(&self) -> Contents<X> {
        Contents { source: Some(self.code.span), members: Vec::new() }
    }

    pub fn release(self: Rc<Self>, orphans: &mut Vec<Value<X>>) {
        if let Some(closure) = Rc::into_inner(self) {
            closure.env.release(orphans);
        }
    }
}
