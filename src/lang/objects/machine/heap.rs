//! The machine's memory: blocks of slots, reclaimed by marking and sweeping.

use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::lang::objects::core::{ClassId, LambdaId, Layout, ScopeId};
use crate::lang::objects::directory::Directory;
use crate::lang::objects::value::{self, Entity, Kind};
use crate::source::Symbol;

pub type Value = value::Value<Handle>;
pub type Slots = SmallVec<[Value; 3]>;

/// No collection happens before this many blocks have been made since the last one.
const LEAST_ALLOWANCE: usize = 8192;
/// The heap grows by pages of this many blocks. One vector would need three times its size to move.
const PAGE: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key(NonZeroU32);

/// A block that a program can hold as a value.
#[derive(Clone, Copy, Debug)]
pub struct Handle {
    pub kind: Kind,
    pub key: Key,
}

impl Entity for Handle {
    fn kind(&self) -> Kind {
        self.kind
    }

    fn identity(&self) -> u64 {
        self.key.0.get().into()
    }
}

impl Key {
    pub fn value(self, kind: Kind) -> Value {
        Value::Entity(Handle { kind, key: self })
    }

    #[inline(always)]
    fn index(self) -> usize {
        self.0.get() as usize
    }
}

#[derive(Clone, Default)]
pub struct Block {
    pub role: Role,
    pub link: Option<Key>,
    pub slots: Slots,
    /// Counts the blocks of its series from 1, so no collection changes a name in a picture.
    pub serial: u32,
}

#[derive(Clone, Default)]
pub enum Role {
    #[default]
    Free,
    /// Variables. The link is the enclosing environment.
    Rib(ScopeId, Directory<Key>),
    /// The link is its environment.
    Closure(LambdaId),
    Reference,
    /// An EOPL object, whose fields lowering has placed. The link is its class.
    Instance(ClassId),
    /// An object whose fields are found by name. The link is its class, if it has one.
    Object(Rc<Layout>),
    /// The link is its parent. In the class language the slots hold the initializer and methods.
    Class(Box<Class>),
}

#[derive(Clone, Default)]
pub struct Class {
    pub text: ClassId,
    /// The methods that have been looked for from here.
    pub found: FxHashMap<Symbol, Method>,
    /// For the first search for each of them.
    pub directory: Directory<Key>,
    /// Worked out for the first instance.
    pub layout: Option<Rc<Layout>>,
}

/// The class that declares a method, and the method's place in it.
#[derive(Clone, Copy)]
pub struct Method {
    pub host: Key,
    pub text: ClassId,
    pub index: u32,
}

/// The blocks of each series are numbered by themselves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Series {
    Ribs,
    Closures,
    References,
    Objects,
    Classes,
}

impl Role {
    #[inline(always)]
    pub fn rib(scope: ScopeId) -> Self {
        Role::Rib(scope, Directory::default())
    }

    #[inline(always)]
    pub fn series(&self) -> Series {
        match self {
            Role::Free | Role::Rib(..) => Series::Ribs,
            Role::Closure(_) => Series::Closures,
            Role::Reference => Series::References,
            Role::Instance(_) | Role::Object(_) => Series::Objects,
            Role::Class(_) => Series::Classes,
        }
    }
}

#[derive(Clone)]
pub struct Heap {
    pages: Vec<Box<[Block; PAGE]>>,
    /// The index of the last block that has been used. The first never is, since no key is zero.
    last: u32,
    free: Vec<Key>,
    /// The last number given in each [`Series`].
    serials: [u32; 5],
    /// What has been taken since the last collection, and what may be, in blocks.
    spent: usize,
    allowance: usize,
    /// Makes a collection due at every step, which only a test asks for.
    eager: bool,
}

impl Default for Heap {
    fn default() -> Self {
        let (pages, free, allowance) = (Vec::new(), Vec::new(), LEAST_ALLOWANCE);
        Heap { pages, last: 0, free, serials: [0; 5], spent: 0, allowance, eager: false }
    }
}

impl Heap {
    #[inline(always)]
    pub fn allocate(&mut self, role: Role, link: Option<Key>, slots: Slots) -> Key {
        self.spent += 1 + slots.len() / 4;
        let serial = &mut self.serials[role.series() as usize];
        *serial = serial.wrapping_add(1);
        let block = Block { role, link, slots, serial: *serial };
        let key = self.free.pop().unwrap_or_else(|| self.grow());
        self[key] = block;
        key
    }

    fn grow(&mut self) -> Key {
        let key = Key(NonZeroU32::MIN.saturating_add(self.last));
        self.last += 1;
        if key.index() / PAGE == self.pages.len() {
            self.pages.push(Box::new(std::array::from_fn(|_| Block::default())));
        }
        key
    }

    /// Frees a block that is known to be dead, so that the next one is made while it is in cache.
    #[inline(always)]
    pub fn release(&mut self, key: Key) {
        self[key] = Block::default();
        self.free.push(key);
        self.spent = self.spent.saturating_sub(1);
    }

    #[inline(always)]
    pub fn closures_made(&self) -> u32 {
        self.serials[Series::Closures as usize]
    }

    /// Counts data that lies outside the blocks, but that a dead block may be keeping alive.
    pub fn charge(&mut self, bytes: usize) {
        self.spent += bytes.div_ceil(size_of::<Block>());
    }

    #[inline(always)]
    pub fn is_due(&self) -> bool {
        self.spent >= self.allowance
    }

    #[cfg(test)]
    pub fn make_eager(&mut self) {
        (self.eager, self.allowance) = (true, 0);
    }

    /// The room that the heap has grown to, in blocks.
    pub fn extent(&self) -> usize {
        self.last as usize
    }

    pub fn keys(&self) -> impl Iterator<Item = Key> {
        let keys = (1..=self.last).filter_map(NonZeroU32::new).map(Key);
        keys.filter(|&key| !matches!(self[key].role, Role::Free))
    }

    /// Frees every block that the roots do not lead to.
    pub fn collect<'v>(&mut self, keys: Vec<Key>, values: impl Iterator<Item = &'v Value>) {
        let (marks, work) = self.mark(keys, values);
        self.free.clear();
        for index in (1..=self.last).rev().filter_map(NonZeroU32::new) {
            if !marks[Key(index).index()] {
                self[Key(index)] = Block::default();
                self.free.push(Key(index));
            }
        }
        // The next collection costs about as much as this one, so it waits for as much work.
        self.spent = 0;
        self.allowance =
            if self.eager { 0 } else { work.max(self.free.len()).max(LEAST_ALLOWANCE) };
    }

    /// Which blocks can be reached, and how many roots, blocks and pairs it took to find out.
    fn mark<'v>(
        &self,
        mut keys: Vec<Key>,
        roots: impl Iterator<Item = &'v Value>,
    ) -> (Vec<bool>, usize) {
        let mut marks = vec![false; self.extent() + 1];
        let mut shared_pairs = FxHashSet::default();
        let mut work = keys.len() / 4;
        let mut values: Vec<&Value> = Vec::new();
        for root in roots {
            work += 1;
            values.extend(root.holds_values().then_some(root));
        }
        loop {
            if let Some(value) = values.pop() {
                if let Value::Entity(handle) = value {
                    keys.push(handle.key);
                } else if let Value::Pair(pair) = value
                    && (Rc::strong_count(pair) == 1 || shared_pairs.insert(Rc::as_ptr(pair)))
                {
                    work += 1;
                    values.extend([&pair.second, &pair.first]);
                }
            } else if let Some(key) = keys.pop() {
                if !std::mem::replace(&mut marks[key.index()], true) {
                    let block = &self[key];
                    work += 1 + block.slots.len() / 4;
                    keys.extend(block.link);
                    values.extend(block.slots.iter().filter(|value| value.holds_values()));
                }
            } else {
                return (marks, work);
            }
        }
    }
}

impl Index<Key> for Heap {
    type Output = Block;

    #[inline(always)]
    fn index(&self, key: Key) -> &Block {
        &self.pages[key.index() / PAGE][key.index() % PAGE]
    }
}

impl IndexMut<Key> for Heap {
    #[inline(always)]
    fn index_mut(&mut self, key: Key) -> &mut Block {
        &mut self.pages[key.index() / PAGE][key.index() % PAGE]
    }
}
