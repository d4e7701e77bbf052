//! The generator and the shrinker, for quickcheck's properties.
//!
//! quickcheck gives only the seed. Its own stream differs between targets and releases, and a
//! seed must mean the same programs wherever a class is graded.

use quickcheck::{Arbitrary, Gen};

use crate::check::smaller;
use crate::lang::pisa::language::Pisa;
use crate::lang::{Rng, Subset};
use crate::tree::Tree;

#[derive(Clone)]
pub struct Generated(pub Tree);

impl Arbitrary for Generated {
    fn arbitrary(g: &mut Gen) -> Self {
        // Two numbers, because each is often one of a few edge values.
        let mut rng = Rng::new(u64::arbitrary(g), u64::arbitrary(g));
        Generated(crate::lang::pisa::generate::varied(&mut rng, &Subset::default()))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(smaller(&Pisa, &self.0).map(Generated).collect::<Vec<_>>().into_iter())
    }
}

impl std::fmt::Debug for Generated {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.0.pretty())
    }
}
