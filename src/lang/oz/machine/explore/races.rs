//! The statements at which the search branches.

use rustc_hash::FxHashSet;

use crate::lang::oz::error::Site;

/// Races that a round finds count only from the next round on, so a round is consistent.
#[derive(Default)]
pub struct Races {
    adopted: FxHashSet<Site>,
    new: FxHashSet<Site>,
    /// Every statement races.
    is_total: bool,
    will_be_total: bool,
}

impl Races {
    #[inline]
    pub fn contains(&self, site: Site) -> bool {
        self.is_total || (!self.adopted.is_empty() && self.adopted.contains(&site))
    }

    pub fn add(&mut self, site: Site) {
        if !self.contains(site) {
            self.new.insert(site);
        }
    }

    pub fn add_everything(&mut self) {
        self.will_be_total = true;
    }

    pub fn has_new(&self) -> bool {
        !self.new.is_empty() || self.will_be_total != self.is_total
    }

    /// Says whether there were any.
    pub fn adopt_new(&mut self) -> bool {
        let has_new = self.has_new();
        self.adopted.extend(self.new.drain());
        self.is_total = self.will_be_total;
        has_new
    }
}
