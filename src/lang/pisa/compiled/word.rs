//! A value in 64 bits.
//!
//! An integer is its 63 bits followed by a 0, so it wraps as OCaml's integers do. Any other value
//! ends in an odd tag of four bits, with an index above the tag. A function or procedure has the
//! index of its code there, and the address of its record in the upper half.

use crate::lang::pisa::semantics::domains::Kind;
use crate::lang::pisa::syntax::{Exp, Id};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word(u64);

/// The tags from 9 up are those that an expression cannot give.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tag {
    Int = 0,
    Bool = 1,
    /// The index is one more than that of the expression whose look-up found nothing, or 0.
    Nothing = 3,
    /// The index is a place in the heap.
    Object = 5,
    Function = 7,
    /// The index is a place in the store.
    Location = 9,
    Procedure = 11,
    Class = 13,
}

const TAG_BITS: u32 = 4;
const TAG_MASK: u64 = 0b1111;
const ADDRESS_SHIFT: u32 = 32;
const CODE_MASK: u64 = u32::MAX as u64;

impl Default for Word {
    fn default() -> Self {
        Word::NOTHING
    }
}

impl Word {
    pub const ZERO: Word = Word(0);
    pub const FALSE: Word = Word::of_bool(false);
    pub const TRUE: Word = Word::of_bool(true);
    pub const NOTHING: Word = Word::indexed(Tag::Nothing, 0);
    /// A location that no store has.
    pub(super) const NO_LOCATION: Word = Word(!TAG_MASK | Tag::Location as u64);

    pub const fn of_int(n: i64) -> Word {
        Word((n << 1) as u64)
    }

    pub const fn of_bool(b: bool) -> Word {
        Word::indexed(Tag::Bool, b as usize)
    }

    pub(super) const fn indexed(tag: Tag, index: usize) -> Word {
        Word((index as u64) << TAG_BITS | tag as u64)
    }

    /// What the look-up `e` gives when it finds nothing.
    pub(super) fn not_found(e: Id<Exp>) -> Word {
        Word::indexed(Tag::Nothing, e.index() + 1)
    }

    /// A word that only keeps a record alive.
    pub(super) fn holding(address: usize) -> Word {
        Word::indexed(Tag::Function, 0).at_address(address)
    }

    pub(super) fn int(self) -> i64 {
        self.0 as i64 >> 1
    }

    pub(super) fn index(self) -> usize {
        (self.0 >> TAG_BITS) as usize
    }

    pub(super) fn routine(self) -> usize {
        (self.0 as u32 >> TAG_BITS) as usize
    }

    pub(super) fn address(self) -> usize {
        (self.0 >> ADDRESS_SHIFT) as usize
    }

    /// The same function or procedure, closed over the record at `address`.
    pub(super) fn at_address(self, address: usize) -> Word {
        Word(self.0 & CODE_MASK | (address as u64) << ADDRESS_SHIFT)
    }

    /// This function or procedure, which has no record, closed over the record of `holder`.
    pub(super) fn closed_like(self, holder: Word) -> Word {
        Word(self.0 | holder.0 & !CODE_MASK)
    }

    pub(super) fn is_int(self) -> bool {
        self.0 & 1 == 0
    }

    /// For any tag but `Int`.
    pub(super) fn is(self, tag: Tag) -> bool {
        self.0 & TAG_MASK == tag as u64
    }

    pub(super) fn is_expressible(self) -> bool {
        self.0 & 0b1001 != 0b1001
    }

    /// For an expressible value.
    pub(super) fn is_storable(self) -> bool {
        self.0 & 0b11 != 0b11
    }

    pub(super) fn plus(self, other: Word) -> Word {
        Word(self.0.wrapping_add(other.0))
    }

    pub(super) fn minus(self, other: Word) -> Word {
        Word(self.0.wrapping_sub(other.0))
    }

    pub(super) fn times(self, other: Word) -> Word {
        Word((self.0 >> 1).wrapping_mul(other.0))
    }

    pub(super) fn and(self, other: Word) -> Word {
        Word(self.0 & other.0)
    }

    pub(super) fn or(self, other: Word) -> Word {
        Word(self.0 | other.0)
    }

    pub(super) fn tag(self) -> Tag {
        use Tag::*;
        let tags = [Bool, Nothing, Object, Function, Location, Procedure, Class];
        if self.is_int() { Int } else { tags[(self.0 & TAG_MASK) as usize / 2] }
    }

    pub(super) fn kind(self) -> Kind {
        match self.tag() {
            Tag::Int => Kind::Int,
            Tag::Bool => Kind::Bool,
            Tag::Nothing => Kind::Nothing(self.index().checked_sub(1).map(|e| Id::at(e as u32))),
            Tag::Object => Kind::Object,
            Tag::Function => Kind::Function,
            Tag::Location => Kind::Location,
            Tag::Procedure => Kind::Procedure,
            Tag::Class => Kind::Class,
        }
    }
}
