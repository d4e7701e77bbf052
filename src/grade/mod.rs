//! Grading submissions.
//!
//! Each module uses only those listed after it: `distribute`, `export` and `batch`, `marking`,
//! `assignment`, `course`, `adapters`, `sandbox`, `submissions`, `report`, and the plain data of
//! `answer`, `findings`, `record` and `writing`.

pub mod adapters;
mod answer;
pub mod assignment;
pub mod batch;
mod course;
pub mod distribute;
pub mod export;
pub mod findings;
pub mod marking;
pub mod record;
pub mod report;
pub mod sandbox;
pub mod submissions;
pub mod writing;
