//! Recording a run, and showing the record.
//!
//! A [`Recorder`] follows a machine and keeps what each step changed. The [`Trace`] that comes
//! of it is the JSON format; the terminal view and the page both replay it. A [`Derivation`]
//! follows a recursive evaluator instead.

mod changes;
mod derivation;
mod divergence;
mod executions;
mod page;
mod record;
mod recorder;
mod selection;
pub mod text;

pub use derivation::Derivation;
pub use executions::page_of_executions;
pub use page::page_for_text;
pub use record::Trace;
pub use recorder::{Recorder, Request};
pub use selection::{Grain, Selection};

/// How many steps a trace follows unless it is asked for more.
pub const USUAL_STEPS: u64 = 10_000;
