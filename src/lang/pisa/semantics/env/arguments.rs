//! Arguments on their way to a call.

use super::{Env, Frame, Spares};
use crate::lang::pisa::semantics::domains::Dval;
use crate::lang::pisa::syntax::THIS;
use crate::source::Symbol;

/// The values of a list of arguments.
///
/// Each is already in the frame that will bind it, so a call allocates nothing else.
#[derive(Debug, Default)]
pub struct Arguments(Env);

impl Arguments {
    #[inline(always)]
    pub(crate) fn then(self, value: Dval, spares: &mut Spares) -> Self {
        // Any name will do, until `bindargs` writes the parameter's.
        Arguments(spares.bind(self.0, THIS, value))
    }
}

impl Env {
    /// As `bindlist`, for as many arguments as names. Their frames are used as they are.
    #[inline(always)]
    pub(crate) fn bindargs(self, names: &[Symbol], Arguments(mut newest): Arguments) -> Env {
        let mut unnamed = &mut newest;
        for &name in names.iter().rev() {
            let link = unnamed.unshared().expect("the arguments are counted, and not shared");
            if let Frame::One(bound, _) = &mut link.frame {
                *bound = name;
            }
            unnamed = &mut link.rest;
        }
        *unnamed = self;
        newest
    }
}

impl From<Arguments> for Vec<Dval> {
    fn from(Arguments(newest): Arguments) -> Self {
        let (mut values, mut rest) = (Vec::new(), &newest);
        while let Some((Frame::One(_, value), older)) = rest.split() {
            values.push(value.shared());
            rest = older;
        }
        values.reverse();
        values
    }
}
