//! The store and the heap.
//!
//! Both are passed by value and given back. Whoever hands one on no longer has it, so going on
//! with a stale store is a compile error; keeping an old one takes an explicit `clone`.

use std::marker::PhantomData;
use std::rc::Rc;

use slotmap::{Key, KeyData, SlotMap, new_key_type};

use super::domains::{Dval, Mval, UNBOUND};
use super::env::Env;
use super::error::{Fault, Result};
use super::object::Obj;

new_key_type! {
    pub struct StoreKey;
    pub struct HeapKey;
}

/// A location of the [`Store`].
pub type Loc = Address<StoreKey>;
/// An address in the [`Heap`].
pub type Pointer = Address<HeapKey>;

/// The key of a location or of an object.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Address<K>(u64, PhantomData<K>);

impl<K: Key> Address<K> {
    fn of(key: K) -> Self {
        Address(key.data().as_ffi(), PhantomData)
    }

    pub(crate) fn key(self) -> K {
        KeyData::from_ffi(self.0).into()
    }
}

/// A function from locations to storable values. The default is empty.
#[derive(Clone, Debug, Default)]
pub struct Store(pub(crate) Box<Locations>);

/// A function from pointers to objects. The default is empty.
#[derive(Clone, Debug, Default)]
pub struct Heap(pub(crate) Box<Objects>);

pub type Locations = Numbered<StoreKey, Mval>;
pub type Objects = Numbered<HeapKey, Obj>;

/// Slots are used again after a collection, so each entry keeps the number that it is shown by.
#[derive(Clone, Debug, Default)]
pub struct Numbered<K: Key, V> {
    slots: SlotMap<K, (u64, V)>,
    allocated: u64,
}

impl<K: Key, V> Numbered<K, V> {
    pub fn add(&mut self, value: V) -> Address<K> {
        self.allocated += 1;
        Address::of(self.slots.insert((self.allocated - 1, value)))
    }

    /// An entry that is shown by the same number as `original`.
    pub fn add_with_number_of(&mut self, original: Address<K>, value: V) -> Address<K> {
        Address::of(self.slots.insert((self.number(original).unwrap_or_default(), value)))
    }

    pub fn get(&self, at: Address<K>) -> Option<&V> {
        self.slots.get(at.key()).map(|(_, value)| value)
    }

    pub fn get_mut(&mut self, at: Address<K>) -> Option<&mut V> {
        self.slots.get_mut(at.key()).map(|(_, value)| value)
    }

    pub fn number(&self, at: Address<K>) -> Option<u64> {
        self.slots.get(at.key()).map(|(number, _)| *number)
    }

    /// The entries with their numbers; in order of allocation unless some were collected.
    pub fn iter(&self) -> impl Iterator<Item = (Address<K>, u64, &V)> {
        self.slots.iter().map(|(key, (number, value))| (Address::of(key), *number, value))
    }

    pub fn len(&self) -> usize {
        self.slots.len()
    }

    /// About how much a copy takes.
    pub fn bytes(&self) -> usize {
        self.len() * size_of::<(K, u64, V)>()
    }

    /// How many entries it has ever had, which is the number of the next.
    pub fn allocated(&self) -> u64 {
        self.allocated
    }

    pub fn retain(&mut self, mut keep: impl FnMut(K) -> bool) {
        self.slots.retain(|key, _| keep(key));
    }
}

impl Store {
    /// The content of `l`.
    pub fn applystore(&self, l: Loc) -> Mval {
        self.0.get(l).copied().unwrap_or(Mval::Undefined)
    }

    /// A new location that holds `m`, and the store that has it.
    pub fn allocate(mut self, m: Mval) -> (Loc, Store) {
        (self.0.add(m), self)
    }

    /// The store in which `l` holds `m`. It fails for a location of some other store.
    pub fn update(mut self, l: Loc, m: Mval) -> Result<Store> {
        self.write(l, m).map(|()| self)
    }

    pub(crate) fn write(&mut self, l: Loc, m: Mval) -> Result<()> {
        let Some(content) = self.0.get_mut(l) else { return Err(Fault::ForeignLocation.into()) };
        *content = m;
        Ok(())
    }
}

impl Heap {
    /// The object at `n`, unless that is a pointer of some other heap.
    pub fn applyheap(&self, n: Pointer) -> Option<&Obj> {
        self.0.get(n)
    }

    /// A new pointer to an object without members, and the heap that has it.
    pub(crate) fn newpoint(mut self) -> (Pointer, Heap) {
        (self.0.add(Obj::default()), self)
    }

    /// The heap in which `n` points to `obj`.
    pub(crate) fn allocateheap(mut self, n: Pointer, obj: Obj) -> Heap {
        self.write(n, obj);
        self
    }

    pub(crate) fn write(&mut self, n: Pointer, obj: Obj) {
        if let Some(old) = self.0.get_mut(n) {
            *old = obj;
        }
    }
}

/// What a run starts from, and what it leaves.
#[derive(Default)]
pub struct State {
    pub env: Env,
    pub store: Store,
    pub heap: Heap,
}

/// A value with the state that came with it, which later phrases may share.
#[derive(Clone)]
pub struct Results {
    pub value: Dval,
    pub env: Env,
    pub store: Rc<Store>,
    pub heap: Rc<Heap>,
}

impl Default for Results {
    fn default() -> Self {
        Results { value: UNBOUND, env: Env::default(), store: Rc::default(), heap: Rc::default() }
    }
}
