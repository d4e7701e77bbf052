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

/// How far the stack may grow before [`deep`] is needed again. Asking this is one comparison,
/// where asking `deep` takes two calls.
#[derive(Clone, Copy, Debug)]
pub struct Headroom {
    lowest_address: usize,
}

impl Headroom {
    pub const NONE: Headroom = Headroom { lowest_address: usize::MAX };

    /// For the piece of stack that is in use; it means nothing on another.
    pub fn here() -> Self {
        let spare = stacker::remaining_stack().unwrap_or(0).saturating_sub(RED_ZONE);
        Headroom { lowest_address: stack_address().saturating_sub(spare) }
    }

    #[inline(always)]
    pub fn is_ample(self) -> bool {
        stack_address() > self.lowest_address
    }
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().expose_provenance()
}
