//! Unbound variables: binding them, merging their classes, and who waits for them.

use slotmap::new_key_type;
use smallvec::SmallVec;

use super::Store;
use crate::lang::oz::domains::{Address, Value};

new_key_type! {
    pub struct ThreadKey;
    pub struct WaitKey;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unbound {
    pub needed: bool,
    /// Bounds the length of the chains that lead here. The lower class joins the higher.
    rank: u8,
    pub(super) waiters: Option<WaitKey>,
}

impl Value {
    pub const UNBOUND: Value = Value::Unbound(Unbound { needed: false, rank: 0, waiters: None });
}

/// One suspension of one thread.
#[derive(Clone, Copy, Debug)]
pub struct Waiter {
    pub thread: ThreadKey,
    /// Counts suspensions, so it orders waiters, and tells one whose thread has since moved on.
    pub ticket: u64,
    /// It waits for a merge too, as `==` does.
    pub for_change: bool,
}

pub type Waiters = SmallVec<[Waiter; 1]>;

impl Store {
    fn unbound(&self, address: Address) -> Unbound {
        match self[address] {
            Value::Unbound(unbound) => unbound,
            _ => Unbound { needed: true, rank: 0, waiters: None },
        }
    }

    pub fn is_needed(&self, address: Address) -> bool {
        self.unbound(address).needed
    }

    /// Until a variable is needed, all its waiters wait for just that.
    pub fn make_needed(&mut self, address: Address) {
        let unbound = self.unbound(address);
        if !unbound.needed {
            self[address] = Value::Unbound(Unbound { needed: true, waiters: None, ..unbound });
            self.wake(unbound.waiters);
        }
    }

    pub fn add_waiter(&mut self, address: Address, waiter: Waiter) {
        let mut unbound = self.unbound(address);
        let key = *unbound.waiters.get_or_insert_with(|| self.waiting.insert(Waiters::new()));
        self.waiting[key].push(waiter);
        self[address] = Value::Unbound(unbound);
        self.external += 2;
    }

    #[inline(always)]
    pub(super) fn bind(&mut self, address: Address, value: Value) {
        if let Value::Unbound(Unbound { waiters: waiters @ Some(_), .. }) =
            std::mem::replace(&mut self[address], value)
        {
            self.wake(waiters);
        }
    }

    fn take_waiters(&mut self, key: Option<WaitKey>) -> Waiters {
        key.and_then(|key| self.waiting.remove(key)).unwrap_or_default()
    }

    fn wake(&mut self, key: Option<WaitKey>) {
        let waiters = self.take_waiters(key);
        self.woken.extend(waiters);
    }

    /// Makes one class of two.
    pub(super) fn merge(&mut self, one: Address, other: Address) {
        if self.is_needed(one) || self.is_needed(other) {
            self.make_needed(one);
            self.make_needed(other);
        }
        let mut both = [one, other];
        both.sort_by_key(|&address| (std::cmp::Reverse(self.unbound(address).rank), address));
        let [root, joining] = both.map(|address| self.unbound(address));
        let waiters = match (root.waiters, joining.waiters) {
            (Some(kept), Some(_)) => {
                // A comparison that this merge decides waits on both sides.
                for waiter in self.take_waiters(joining.waiters) {
                    let is_same = |other: &Waiter| other.ticket == waiter.ticket;
                    if waiter.for_change && self.waiting[kept].iter().any(is_same) {
                        self.woken.push(waiter)
                    } else {
                        self.waiting[kept].push(waiter)
                    }
                }
                Some(kept)
            }
            (either, or) => either.or(or),
        };
        let rank = root.rank.max(joining.rank + 1);
        self[both[0]] = Value::Unbound(Unbound { needed: root.needed, rank, waiters });
        self[both[1]] = Value::Variable(both[0]);
    }
}
