//! Caches that keep look-ups short in a very long environment or a very tall hierarchy, so that
//! running time grows in proportion to the program. They are no part of the semantics, and a
//! program of the usual size never fills one.

use std::cell::OnceCell;
use std::panic::AssertUnwindSafe;
use std::rc::Rc;

use rpds::RedBlackTreeMap;

use super::{Env, Frame, Link};
use crate::lang::pisa::semantics::domains::Dval;
use crate::lang::pisa::semantics::object::Obj;
use crate::limits::deep;
use crate::source::Symbol;

/// One frame in so many can have an index, and one class in so many a table of members.
const STRIDE: u32 = 32;

#[derive(Default)]
pub(super) struct Cache {
    /// The frames from this one down.
    length: u32,
    /// The classes that have added members, from this frame down.
    height: u32,
    index: OnceCell<Box<Index>>,
}

/// For the frames under some frame, down to `below`: the newest that binds each name.
#[derive(Clone)]
struct Index {
    newest: RedBlackTreeMap<Symbol, Env>,
    below: Env,
}

impl Cache {
    pub fn for_frame(frame: &Frame, rest: &Env) -> Cache {
        let height = match frame {
            Frame::Overlay(obj) => obj.env().height() + 1,
            _ => rest.height(),
        };
        let length = rest.0.as_ref().map_or(0, |link| link.cache.length).wrapping_add(1);
        Cache { length, height, index: OnceCell::new() }
    }
}

impl Env {
    fn height(&self) -> u32 {
        self.0.as_ref().map_or(0, |link| link.cache.height)
    }
}

impl Link {
    /// Where a search for `name` goes on from here, after so many frames.
    pub(super) fn next_to_search(&self, name: Symbol, searched: u32) -> &Env {
        if searched >= STRIDE && self.has_index() { self.skip_to(name) } else { &self.rest }
    }

    fn has_index(&self) -> bool {
        self.cache.length.is_multiple_of(STRIDE)
    }

    #[cold]
    fn skip_to(&self, name: Symbol) -> &Env {
        let index = self.index();
        index.newest.get(&name).unwrap_or(&index.below)
    }

    /// Extends the next index down. It ends at a frame with too many names to list.
    fn index(&self) -> &Index {
        self.cache.index.get_or_init(|| {
            let (mut frames, mut r) = (Vec::new(), &self.rest);
            let mut index = loop {
                let Some((link, names)) = r.0.as_deref().and_then(Link::with_few_names) else {
                    break Index { newest: RedBlackTreeMap::new(), below: r.clone() };
                };
                frames.push((r, names));
                if link.has_index() {
                    break deep(|| link.index()).clone();
                }
                r = &link.rest;
            };
            for (frame, names) in frames.into_iter().rev() {
                names.into_iter().for_each(|name| index.newest.insert_mut(name, frame.clone()));
            }
            Box::new(index)
        })
    }

    fn with_few_names(&self) -> Option<(&Link, Vec<Symbol>)> {
        match &self.frame {
            Frame::Bind(name, _) | Frame::Rec(name, _) => Some((self, vec![*name])),
            Frame::Fix(functional) if functional.definitions().len() <= STRIDE as usize => {
                Some((self, functional.definitions().iter().map(|&(name, _)| name).collect()))
            }
            Frame::Fix(_) | Frame::Overlay(_) | Frame::Filter(_) => None,
        }
    }
}

type Members = RedBlackTreeMap<Symbol, Dval>;

/// Room for a table of all the members, in an object with many superclasses.
#[derive(Clone, Debug, Default)]
pub struct MemberTable(Option<Rc<AssertUnwindSafe<OnceCell<Option<Members>>>>>);

impl MemberTable {
    pub fn for_object(members: &Env) -> MemberTable {
        MemberTable((members.height() % STRIDE == STRIDE - 1).then(Rc::default))
    }

    /// What `search` gives for the member `name` of `obj`.
    pub fn find(obj: &Obj, name: Symbol, search: impl FnOnce() -> Option<Dval>) -> Option<Dval> {
        if obj.table().0.is_none() {
            return search();
        }
        Self::of(obj).map_or_else(|| deep(search), |members| members.get(&name).cloned())
    }

    fn of(obj: &Obj) -> Option<&Members> {
        obj.table().0.as_ref()?.get_or_init(|| deep(|| Self::build(obj))).as_ref()
    }

    /// Extends the next table up the hierarchy. `None` unless all the classes share one environment.
    fn build(obj: &Obj) -> Option<Members> {
        let envv = class_env(obj)?;
        let (mut frames, mut r) = (Vec::new(), obj.env());
        let mut members = loop {
            match r.split()? {
                _ if r.address() == envv.address() => break Members::new(),
                (Frame::Overlay(inherited), rest) => {
                    let outer = [rest, class_env(inherited)?];
                    outer.iter().all(|it| it.address() == envv.address()).then_some(())?;
                    if inherited.table().0.is_some() {
                        break Self::of(inherited)?.clone();
                    }
                    r = inherited.env();
                }
                (_, rest) => frames.push(std::mem::replace(&mut r, rest)),
            }
        };
        for frame in frames.into_iter().rev() {
            if let (Frame::Filter(local), _) = frame.split()? {
                local.li.iter().for_each(|name| _ = members.remove_mut(name));
            }
            for (name, value) in frame.newest_bindings(usize::MAX) {
                if value.is_unbound() || !envv.applyenv(name).is_unbound() {
                    members.remove_mut(&name);
                } else {
                    members.insert_mut(name, value);
                }
            }
        }
        Some(members)
    }
}

fn class_env(obj: &Obj) -> Option<&Env> {
    if let (Frame::Filter(local), _) = obj.env().split()? { Some(&local.envv) } else { None }
}
