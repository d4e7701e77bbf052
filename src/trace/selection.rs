//! Which steps of a run are kept.

use serde::Serialize;

use crate::lang::Event;

/// A kind of step that is worth a look by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Grain {
    Calls,
    Assignments,
    Instantiations,
}

impl Grain {
    fn of(event: Event) -> Option<Grain> {
        match event {
            Event::Call | Event::Return => Some(Grain::Calls),
            Event::Assignment => Some(Grain::Assignments),
            Event::Instantiation => Some(Grain::Instantiations),
            Event::Other => None,
        }
    }
}

/// The default keeps every step.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Selection {
    pub from: u64,
    pub to: Option<u64>,
    /// With none, steps of every kind.
    pub grain: Vec<Grain>,
}

impl Selection {
    pub fn spans(&self, number: u64) -> bool {
        self.from <= number && !self.ends_before(number)
    }

    pub fn ends_before(&self, number: u64) -> bool {
        self.to.is_some_and(|last| last < number)
    }

    pub fn admits(&self, event: Event) -> bool {
        self.grain.is_empty() || Grain::of(event).is_some_and(|grain| self.grain.contains(&grain))
    }
}
