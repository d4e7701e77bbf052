//! Dropping an environment without overflowing the host's stack.

use std::mem;

use super::{Frame, Link};
use crate::limits::deep;

/// A chain can be millions of frames long, through `rest` or through the closures in it.
impl Drop for Link {
    #[inline(always)]
    fn drop(&mut self) {
        let rest_stays = self.rest.0.is_none() || self.rest.is_shared();
        if !(rest_stays && self.frame.is_shallow()) {
            self.release();
        }
    }
}

impl Frame {
    /// Whether dropping it drops no other frame.
    #[inline(always)]
    fn is_shallow(&self) -> bool {
        match self {
            Frame::One(_, value) => !value.is_closure(),
            Frame::Itself(..) | Frame::Code(_) | Frame::Tied(_) => true,
            Frame::Gathered(_) | Frame::Inherited { .. } => false,
        }
    }
}

impl Link {
    /// Follows `rest` in a loop, and goes into frames with room on the stack.
    #[inline(never)]
    fn release(&mut self) {
        if !self.frame.is_shallow() {
            let frame = mem::replace(&mut self.frame, Frame::Code(0));
            deep(|| drop(frame));
        }
        let mut rest = mem::take(&mut self.rest);
        while let Some(link) = rest.unshared() {
            rest = mem::take(&mut link.rest);
        }
    }
}
