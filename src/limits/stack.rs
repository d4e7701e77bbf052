//! Recursion that cannot overflow the host's stack.

/// Room for the frames between one guarded call and the next, in an unoptimised build too.
const RED_ZONE: usize = 256 << 10;
const SEGMENT: usize = 16 << 20;

/// Runs `work`, on a new piece of stack if this one is nearly used up.
///
/// Every cycle of recursive calls over syntax or values passes through here.
#[inline(always)]
pub fn deep<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, SEGMENT, work)
}
