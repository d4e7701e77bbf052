//! The functions that a submission may be asked for.

use super::term::Term;

/// The lecture's semantic functions, and the entry points of a course's own language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Job {
    Sem,
    Semden,
    Semprog,
    Semclasslist,
    Semb,
    Semdl,
    Semdv,
    Semdr,
    Semcl,
    Semc,
    /// With its index among the solution's.
    Entry(usize),
}

impl Job {
    pub const PISA: [Job; 10] = [
        Job::Sem,
        Job::Semden,
        Job::Semprog,
        Job::Semclasslist,
        Job::Semb,
        Job::Semdl,
        Job::Semdv,
        Job::Semdr,
        Job::Semcl,
        Job::Semc,
    ];

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// What to say is missing. The smaller steps are only ever tried for want of the larger.
    pub fn lacking(self) -> String {
        let larger = match self {
            Job::Semdv | Job::Semdr => Job::Semdl,
            Job::Semc => Job::Semcl,
            other => other,
        };
        format!("the function `{}`", larger.name())
    }

    /// Something that a function for this job must be able to take. Lists have two items, since
    /// one would also fit where there is room for only one.
    pub fn sample(self) -> Option<Term> {
        let (e, c) = (r#"Den "x""#, r#"Assign(Den "x", Den "x")"#);
        let (plain, commands) = (format!(r#"[("x", {e}); ("y", {e})]"#), format!("[{c}; {c}]"));
        let class = r#"Class("c", [], ("Object", []), ([], [], []))"#;
        Term::parse(&match self {
            Job::Sem | Job::Entry(_) => return None,
            Job::Semden => e.to_owned(),
            Job::Semprog => format!("([{class}; {class}], ({plain}, [], {commands}))"),
            Job::Semclasslist => format!("[{class}; {class}]"),
            Job::Semb => format!("({plain}, [], {commands})"),
            Job::Semdl => format!("({plain}, {plain})"),
            Job::Semdv | Job::Semdr => plain,
            Job::Semcl => commands,
            Job::Semc => c.to_owned(),
        })
    }

    /// Whether no other job's function has the same type.
    pub fn is_known_by_type(self) -> bool {
        !matches!(self, Job::Semden | Job::Semdv | Job::Semdr)
    }
}
