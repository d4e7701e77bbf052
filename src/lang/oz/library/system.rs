//! Primitives for random numbers, the virtual clock and threads.

use super::{Primitive, procedure};
use crate::lang::Rng;
use crate::lang::oz::domains::Value;
use crate::lang::oz::error::{Stop, UNSUPPORTED, left_out};
use crate::lang::oz::store::{Access, Shared};
use crate::lang::oz::world::STEPS_PER_MILLISECOND;
use crate::source::Diagnostic;

/// The greatest result of `OS.rand`.
const MOST_RANDOM: i64 = i32::MAX as i64;

pub const PRIMITIVES: &[Primitive] = &[
    procedure("OS.rand", 1, |world, x| {
        world.store.note(Access::Write(Shared::RandomNumbers));
        let number = world.random.between(0, MOST_RANDOM as usize);
        world.store.unify(x[0], Value::Int(number as i64))
    }),
    procedure("OS.srand", 1, |world, x| {
        // In Mozart the seed 0 asks for any seed, so the numbers may as well go on.
        let seed = world.store.read_small(x[0])?;
        if seed != 0 {
            world.store.note(Access::Write(Shared::RandomNumbers));
            world.random = Rng::new(seed as u64, 0);
        }
        Ok(())
    }),
    procedure("OS.randLimits", 2, |world, x| {
        world.store.unify(x[0], Value::Int(0))?;
        world.store.unify(x[1], Value::Int(MOST_RANDOM))
    }),
    procedure("clock.read", 1, |world, x| {
        let clock = world.clock.ok_or_else(|| {
            let error = Diagnostic::error(UNSUPPORTED, "the recursive engine has no clock");
            Stop::Unsupported(error.hint("the abstract machine has: use `--engine iterative`"))
        })?;
        world
            .store
            .unify(x[0], Value::Int((clock / STEPS_PER_MILLISECOND).try_into().unwrap_or(i64::MAX)))
    }),
    procedure("Thread.this", 1, |world, x| world.store.unify(x[0], Value::Thread(world.thread))),
    // The arguments are the name of a feature, as an atom, and the value that asks for it.
    procedure("leftOut", 2, |world, x| {
        let feature = world.store.brief(x[0]);
        let what = format!("{} (`{}`)", feature.trim_matches('\''), world.store.brief(x[1]));
        Err(Box::new(Stop::Unsupported(left_out(&what))))
    }),
];
