//! Working out which of a submission's functions do the lecture's jobs, and on what state.

use std::collections::BTreeMap;

use super::Settings;
use super::dialect::Dialect;
use super::empty;
use super::inspector::Inspector;
use super::printer::Printers;
use super::signature::{Signature, Slots};
use super::term::Term;
use super::types::{Shape, Type, Types};
use crate::grade::sandbox::RunError;

/// The names under which interpreters of expressions are looked for, before any is by its type.
pub const ENTRIES: [&str; 7] =
    ["eval", "sem", "valuta", "interp", "evaluate", "interpret", "sem_eager"];
/// The slot of the environment, which is the first state that an expression is evaluated in.
const ENVIRONMENT: usize = 0;
const MOST_NAMES: usize = 200;

/// The lecture's semantic functions.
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
}

impl Job {
    pub const ALL: [Job; 10] = [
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
    fn sample(self) -> Option<Term> {
        let (e, c) = (r#"Den "x""#, r#"Assign(Den "x", Den "x")"#);
        let (plain, commands) = (format!(r#"[("x", {e}); ("y", {e})]"#), format!("[{c}; {c}]"));
        let class = r#"Class("c", [], ("Object", []), ([], [], []))"#;
        Term::parse(&match self {
            Job::Sem | Job::Semden => e.to_owned(),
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
    fn is_known_by_type(self) -> bool {
        !matches!(self, Job::Semden | Job::Semdv | Job::Semdr)
    }
}

/// All that is needed to run programs on one submission.
pub struct Convention {
    pub types: Types,
    pub functions: BTreeMap<Job, Signature>,
    /// The expression for each slot's first value.
    pub initial: Vec<String>,
    slots: Vec<Type>,
}

struct Finder<'i, 't, 'a> {
    inspector: &'i mut Inspector<'t, 'a>,
    settings: &'i Settings,
    /// The submission's names, the likeliest interpreters first.
    defined: &'i [String],
    has_commands: bool,
    slots: Slots,
}

impl Convention {
    /// The inner error says to the student what is missing.
    pub fn find(
        mut inspector: Inspector,
        settings: &Settings,
        defined: &[String],
        has_commands: bool,
    ) -> Result<Result<Convention, String>, RunError> {
        let mut finder = Finder {
            inspector: &mut inspector,
            settings,
            defined,
            has_commands,
            slots: Slots::default(),
        };
        let mut functions = BTreeMap::new();
        for job in Job::ALL.into_iter().take(if has_commands { usize::MAX } else { 1 }) {
            functions.extend(finder.function(job)?.map(|found| (job, found)));
            if functions.is_empty() {
                let wanted = settings
                    .entry
                    .as_deref()
                    .map_or("`eval` or `sem`".into(), |it| format!("`{it}`"));
                return Ok(Err(format!(
                    "Once loaded, it has no function {wanted} that evaluates an expression."
                )));
            }
        }
        let Slots(slots) = finder.slots;
        let names = empty::likely_names(defined);
        let mut search = empty::Search { inspector: &mut inspector, given: &settings.state, names };
        let mut initial = Vec::new();
        for (index, slot) in slots.iter().enumerate() {
            let Some(expression) = search.empty(slot, index)? else {
                return Ok(Err(format!(
                    "Its interpreter takes a value of type {slot}, and no empty one was found. \
                     Define `emptyenv`, `emptystore` or `emptyheap` for it."
                )));
            };
            initial.push(expression);
        }
        Ok(Ok(Convention { types: inspector.types, functions, initial, slots }))
    }

    /// The phrase that gives the driver its functions: `fresh`, and one for each job.
    pub fn glue(&self, dialect: Dialect) -> String {
        let mut printers = Printers::new(&self.types, dialect);
        let mut lines = String::new();
        for (job, function) in &self.functions {
            let printer = function.value.as_ref().map(|value| printers.of(value));
            let glue = function.glue(&printer.unwrap_or_default());
            lines += &format!("Denota.register \"{}\" ({glue});\n", job.name());
        }
        let states = self.initial.iter().zip(&self.slots).enumerate();
        let resets =
            states.map(|(slot, (value, of))| format!("Denota.set {slot} ({value} : {of}); "));
        let (prelude, resets) = (printers.prelude(), resets.collect::<String>());
        format!("let () = {prelude}{lines}Denota.register \"fresh\" (fun () -> {resets}\"\");;")
    }
}

impl Finder<'_, '_, '_> {
    fn function(&mut self, job: Job) -> Result<Option<Signature>, RunError> {
        let named = self.named_candidates(job);
        let mut all_compile = true;
        for name in &named {
            if let Some(found) = self.try_function(job, name)? {
                return Ok(Some(found));
            }
            all_compile &= name.contains('.') || self.inspector.type_of(name)?.is_some();
        }
        // If the function is there and does not compile, some helper must not be taken for it.
        let by_type = all_compile && job.is_known_by_type() && self.settings.call.is_none();
        let others = self.defined.iter().take(if by_type { MOST_NAMES } else { 0 });
        let others = others.map(String::as_str).filter(|name| !is_helper(name));
        // A functor or a nested module may have brought the function into scope unseen.
        let unseen = ["eval", "sem"].into_iter().filter(|_| by_type && job == Job::Sem);
        for name in unseen.chain(others) {
            if let Some(found) = self.try_function(job, name)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn named_candidates(&self, job: Job) -> Vec<String> {
        let lecture = job.name();
        let mut usual: Vec<&str> =
            self.settings.functions.get(&lecture).map(String::as_str).into_iter().collect();
        match job {
            Job::Sem if self.settings.call.is_some() => return vec![super::CALL_NAME.to_owned()],
            Job::Sem => {
                usual.extend(self.settings.entry.as_deref());
                // Beside `sem`, an `eval` is likely a shorthand that supplies an empty store.
                usual.extend(self.has_commands.then_some("sem").into_iter().chain(ENTRIES));
            }
            // Before recursion is taught, `semdl` takes the plain declarations alone.
            Job::Semdv => usual.extend([&lecture, "semdl"]),
            _ => usual.push(&lecture),
        }
        let is_called = |name: &str, wanted: &str| {
            super::spellings::same(name.rsplit('.').next().unwrap_or(name), wanted)
        };
        let named = usual
            .iter()
            .flat_map(|wanted| self.defined.iter().rev().filter(|it| is_called(it, wanted)));
        named.cloned().collect()
    }

    fn try_function(&mut self, job: Job, name: &str) -> Result<Option<Signature>, RunError> {
        let Some(declared) = self.inspector.type_of(name)? else { return Ok(None) };
        let types = &self.inspector.types;
        let dialect = Dialect::new(types, &self.settings.spellings);
        let mut slots = self.slots.clone();
        let wants_value = matches!(job, Job::Sem | Job::Semden);
        let found = Signature::read(name, &declared, wants_value, (types, dialect), &mut slots)
            .filter(|found| {
                let subject = found.subject();
                let takes_list = matches!(types.shape(&subject), Shape::List(_));
                let gives_enough = match job {
                    Job::Sem => !takes_list && gives_values(types, found),
                    Job::Semden | Job::Semc => !takes_list,
                    Job::Semcl => true,
                    _ => found.gives(ENVIRONMENT),
                };
                gives_enough
                    && job.sample().is_some_and(|sample| dialect.fit(&sample, &subject).is_ok())
            });
        // A function that needs state of its own, and has not the lecture's name, is some helper.
        let may_add_state = job == Job::Sem || name.to_lowercase().contains(&job.name());
        let found = found.filter(|_| may_add_state || slots.0.len() == self.slots.0.len());
        if found.is_some() {
            self.slots = slots;
        }
        Ok(found)
    }
}

/// Type checkers and printers take expressions too.
fn is_helper(name: &str) -> bool {
    let name = name.to_lowercase();
    ["type", "teval", "check", "print", "string", "show", "make"]
        .iter()
        .any(|word| name.contains(word))
}

/// Whether a function's result can hold an integer, as no type checker's or printer's can.
fn gives_values(types: &Types, function: &Signature) -> bool {
    fn holds_integer(types: &Types, of: &Type, depth: usize) -> bool {
        match types.shape(of) {
            Shape::Basic(name) => name == "int",
            Shape::Variants(all) if depth > 0 => all
                .iter()
                .any(|it| matches!(&it.args[..], [only] if holds_integer(types, only, depth - 1))),
            _ => false,
        }
    }
    function.value.as_ref().is_some_and(|value| holds_integer(types, value, 3))
}
