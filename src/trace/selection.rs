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
    /// The rules whose steps are left out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub hide: Vec<&'static str>,
}

impl Selection {
    pub fn spans(&self, number: u64) -> bool {
        self.from <= number && !self.ends_before(number)
    }

    pub fn ends_before(&self, number: u64) -> bool {
        self.to.is_some_and(|last| last < number)
    }

    /// Whether it leaves out steps of some kinds.
    pub fn is_filtered(&self) -> bool {
        !self.grain.is_empty() || !self.hide.is_empty()
    }

    pub fn admits(&self, rule: &str, event: Event) -> bool {
        let is_of_grain = Grain::of(event).is_some_and(|grain| self.grain.contains(&grain));
        (self.grain.is_empty() || is_of_grain) && !self.hide.contains(&rule)
    }
}
