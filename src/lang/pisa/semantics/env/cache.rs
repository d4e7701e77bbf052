//! Caches that keep look-ups short in a very long environment or a very tall hierarchy, so that
//! running time grows in proportion to the program. They are no part of the semantics, and a
//! program of the usual size never fills one.

use std::cell::{OnceCell, RefCell};
use std::panic::AssertUnwindSafe;
use std::rc::Rc;

use rpds::RedBlackTreeMap;
use rustc_hash::FxHashMap;

use super::{Env, Frame, Link};
use crate::lang::pisa::semantics::domains::Dval;
use crate::limits::deep;
use crate::source::Symbol;

/// One frame in so many can have an index, and one class in so many a memo.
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
            Frame::Fix(functional) if functional.len() <= STRIDE as usize => {
                Some((self, functional.keys().copied().collect()))
            }
            Frame::Fix(_) | Frame::Overlay(_) | Frame::Filter(_) => None,
        }
    }
}

type Answers = AssertUnwindSafe<RefCell<FxHashMap<Symbol, Option<Dval>>>>;

/// The members that an object with many superclasses has been asked for.
#[derive(Clone, Debug, Default)]
pub struct Memo(Option<Rc<Answers>>);

impl Memo {
    pub fn for_object(members: &Env) -> Memo {
        Memo((members.height() % STRIDE == STRIDE - 1).then(Rc::default))
    }

    /// What `search` gives for `name`, which is the same each time.
    pub fn find(&self, name: Symbol, search: impl FnOnce() -> Option<Dval>) -> Option<Dval> {
        let Some(answers) = &self.0 else { return search() };
        answers.borrow_mut().entry(name).or_insert_with(|| deep(search)).clone()
    }
}
