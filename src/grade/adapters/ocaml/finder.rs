//! Working out which of a submission's functions do the course's jobs.

use std::collections::BTreeMap;

use super::context::Context;
use super::convention::review;
use super::dialect::Dialect;
use super::inspector::Inspector;
use super::jobs::Job;
use super::loading::{Survey, last_part};
use super::own::value_kind;
use super::signature::{Signature, Slots};
use super::sorts::Kind;
use super::subject::{self, ENTRIES, is_helper};
use super::types::{Shape, Type, Types};
use super::vocabulary::same;
use crate::grade::record::Doubt;
use crate::grade::sandbox::RunError;

/// The name that is given to the function which `call` describes.
pub const CALL_NAME: &str = "denota_call";
/// The slot of the environment, which is the first state that an expression is evaluated in.
const ENVIRONMENT: usize = 0;
const MOST_NAMES: usize = 200;
/// A function is taken for the interpreter if its parameter has this many of the course's constructs.
const RECOGNISED: usize = 2;

pub struct Finder<'f, 't, 'a, 'd> {
    pub inspector: &'f mut Inspector<'t, 'a>,
    pub dialect: &'f mut Dialect<'d>,
    pub context: &'f Context<'d>,
    pub survey: &'f Survey,
    /// The names whose definitions did not compile.
    pub refused: &'f [String],
    pub slots: Slots,
    pub doubts: Vec<Doubt>,
}

impl Finder<'_, '_, '_, '_> {
    /// The first job must have a function.
    pub fn functions(&mut self) -> Result<BTreeMap<Job, Signature>, RunError> {
        if let Some(call) = self.context.settings.call_function() {
            let misfit = "The call that the assignment makes does not fit it.";
            self.inspector.define(CALL_NAME, &call)?.ok_or(RunError::NotLoaded(misfit.into()))?;
        }
        let jobs = match self.context.details() {
            Some(details) => (0..details.functions.len()).map(Job::Entry).collect(),
            None if self.survey.has_commands => Job::PISA.to_vec(),
            None => vec![Job::Sem],
        };
        let mut functions = BTreeMap::new();
        for job in jobs {
            functions.extend(self.function(job)?.map(|found| (job, found)));
            if functions.is_empty() {
                return Err(self.why_none(job)?);
            }
        }
        Ok(functions)
    }

    fn function(&mut self, job: Job) -> Result<Option<Signature>, RunError> {
        let named = self.named_candidates(job);
        if let Some(found) = self.first_fit(job, &named, RECOGNISED)? {
            return Ok(Some(found));
        }
        // If the function is there and does not compile, some helper must not be taken for it.
        let is_refused =
            named.iter().any(|it| self.refused.iter().any(|name| name == last_part(it)));
        let is_told = self.context.settings.call.is_some()
            || is_main(job) && self.context.hints.entry.is_some();
        if !is_refused && !is_told && job.is_known_by_type() {
            // A functor or a nested module may have brought the function into scope unseen.
            let modules = self.survey.modules.iter().map(|module| format!("{module}."));
            let modules = [String::new()].into_iter().chain(modules).filter(|_| is_main(job));
            let usual = self.usual_names(job);
            let unseen =
                modules.flat_map(|path| usual.iter().take(2).map(move |it| format!("{path}{it}")));
            let others = self.survey.names.iter().filter(|name| self.may_be_entry(name)).cloned();
            let mut others: Vec<String> = unseen.chain(others).take(MOST_NAMES).collect();
            others.sort_by_key(|name| is_main(job) && !subject::is_evaluator(last_part(name)));
            if let Some(found) = self.first_fit(job, &others, RECOGNISED)? {
                self.doubt_entry(job, &found, &others)?;
                return Ok(Some(found));
            }
        }
        if is_main(job) { self.first_fit(job, &named, 0) } else { Ok(None) }
    }

    fn may_be_entry(&self, name: &str) -> bool {
        let is_like_solution =
            self.context.details().is_some_and(|it| is_helper(&it.functions[0].name));
        is_like_solution || !is_helper(last_part(name))
    }

    /// A function that was found by its type alone is in doubt if another would do as well.
    fn doubt_entry(
        &mut self,
        job: Job,
        found: &Signature,
        others: &[String],
    ) -> Result<(), RunError> {
        if !is_main(job) || subject::is_evaluator(last_part(&found.name)) {
            return Ok(());
        }
        let rest: Vec<String> = others.iter().filter(|it| **it != found.name).cloned().collect();
        let slots = self.slots.clone();
        let rival = self.first_fit(job, &rest, RECOGNISED)?;
        self.slots = slots;
        self.doubts.extend(rival.map(|rival| Doubt {
            reason: format!(
                "No function has the expected name. `{}` was run, but `{}` may be the interpreter.",
                found.name, rival.name
            ),
            constructs: Vec::new(),
            settled_by: Some(format!("entry = \"{}\"", found.name)),
        }));
        Ok(())
    }

    fn why_none(&mut self, job: Job) -> Result<RunError, RunError> {
        let named = self.named_candidates(job);
        let Some(name) = named.first() else {
            let usual = self.usual_names(job);
            let wanted = match usual.first().map(String::as_str) {
                Some("eval" | "sem") if job == Job::Sem => "`eval` or `sem`".to_owned(),
                first => format!("`{}`", first.unwrap_or_default()),
            };
            return Ok(RunError::NotLoaded(format!(
                "Once loaded, it has no function {wanted} that evaluates an expression."
            )));
        };
        if self.refused.iter().any(|refused| refused == last_part(name)) {
            return Ok(RunError::NotLoaded(format!("So its function `{name}` does not compile.")));
        }
        let is_open = |of: &Type| matches!(of, Type::Variable(_));
        Ok(match self.inspector.type_of(name)? {
            Some(of)
                if is_open(subject::parameters(&of).1)
                    || subject::parameters(&of).0.iter().all(|it| is_open(it)) =>
            {
                RunError::NotLoaded(format!(
                    "Its `{name}` has the type {of}, so it evaluates no program."
                ))
            }
            of => {
                let typed = of.map(|of| format!(", of type {of}")).unwrap_or_default();
                let reason = format!(
                    "It has `{name}`{typed}, but Denota cannot tell how to run a program with it."
                );
                review(reason, None)
            }
        })
    }

    fn usual_names(&self, job: Job) -> Vec<String> {
        let Context { settings, hints, .. } = self.context;
        if let Some(entry) = hints.entry.as_ref().filter(|_| is_main(job)) {
            return vec![entry.clone()];
        }
        let lecture = job.name();
        let mut usual: Vec<&str> =
            settings.functions.get(&lecture).map(String::as_str).into_iter().collect();
        match (job, self.context.details()) {
            (Job::Entry(index), Some(details)) => {
                usual.push(last_part(&details.functions[index].name))
            }
            (Job::Sem, _) => {
                usual.extend(settings.entry.as_deref());
                // Beside `sem`, an `eval` is likely a shorthand that supplies an empty store.
                usual.extend(self.survey.has_commands.then_some("sem").into_iter().chain(ENTRIES));
            }
            // Before recursion is taught, `semdl` takes the plain declarations alone.
            (Job::Semdv, _) => usual.extend([&lecture, "semdl"]),
            _ => usual.push(&lecture),
        }
        usual.into_iter().map(String::from).collect()
    }

    fn named_candidates(&self, job: Job) -> Vec<String> {
        if is_main(job)
            && self.context.settings.call.is_some()
            && self.context.hints.entry.is_none()
        {
            return vec![CALL_NAME.to_owned()];
        }
        let usual = self.usual_names(job);
        let named = usual.iter().flat_map(|wanted| {
            let all = self.survey.names.iter().rev();
            all.filter(move |name| *name == wanted || same(last_part(name), wanted))
        });
        named.cloned().collect()
    }

    fn first_fit(
        &mut self,
        job: Job,
        names: &[String],
        least: usize,
    ) -> Result<Option<Signature>, RunError> {
        for name in names {
            let Some(declared) = self.inspector.type_of(name)? else { continue };
            let mut slots = self.slots.clone();
            let found = match job {
                Job::Sem | Job::Entry(_) => self.entry(job, name, &declared, least, &mut slots),
                _ => self.lecture_function(job, name, &declared, &mut slots),
            };
            if found.is_some() {
                self.slots = slots;
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// Its subject must have `least` of the course's constructs.
    fn entry(
        &mut self,
        job: Job,
        name: &str,
        of: &Type,
        least: usize,
        slots: &mut Slots,
    ) -> Option<Signature> {
        let types = &self.inspector.types;
        let (subject, sort) = subject::subject(types, &mut self.dialect.sorts, of)?;
        let like = match job {
            Job::Entry(index) => self.context.details().map(|details| &details.functions[index]),
            _ => None,
        };
        let is_subject = &mut subject::first_of(types, &subject, like.map_or(0, |it| it.strings));
        let found = Signature::read(name, of, true, (types, is_subject), slots)?;
        let takes_list = matches!(self.dialect.sorts[sort].kind, Kind::List(_));
        let is_alike = match like {
            Some(like) if same(last_part(name), last_part(&like.name)) || least == 0 => true,
            Some(like) => {
                like.value == value_kind(types, &found)
                    && like.takes_list == takes_list
                    && (is_main(job) || found.gives_state())
            }
            None => !takes_list && gives_values(types, &found),
        };
        let is_open = matches!(found.value, Some(Type::Variable(_)));
        (is_alike && !is_open && self.dialect.recognised(sort) >= least).then_some(found)
    }

    fn lecture_function(
        &mut self,
        job: Job,
        name: &str,
        of: &Type,
        slots: &mut Slots,
    ) -> Option<Signature> {
        let (types, dialect) = (&self.inspector.types, &mut *self.dialect);
        let wants_value = job == Job::Semden;
        let is_subject = &mut |of: &Type| {
            let sort = dialect.sorts.of(types, of);
            dialect.is_syntax(sort)
        };
        let found = Signature::read(name, of, wants_value, (types, is_subject), slots)?;
        let sort = dialect.sorts.of(types, &found.subject());
        let takes_list = matches!(dialect.sorts[sort].kind, Kind::List(_));
        let gives_enough = match job {
            Job::Semden => !takes_list && found.value.is_some(),
            Job::Semc => !takes_list,
            Job::Semcl => true,
            _ => found.gives(ENVIRONMENT),
        };
        // A function that needs state of its own, and has not the lecture's name, is some helper.
        let may_add_state = name.to_lowercase().contains(&job.name());
        dialect.begin();
        (gives_enough
            && (may_add_state || slots.0.len() == self.slots.0.len())
            && dialect.rewrite(&job.sample()?, sort).is_ok())
        .then_some(found)
    }
}

fn is_main(job: Job) -> bool {
    matches!(job, Job::Sem | Job::Entry(0))
}

/// Whether a function's result can hold an integer, as no type checker's or printer's can.
fn gives_values(types: &Types, function: &Signature) -> bool {
    fn holds_integer(types: &Types, of: &Type, depth: usize) -> bool {
        match types.shape(of) {
            Shape::Basic(name) => name == "int",
            Shape::Variants(all) if depth > 0 => all
                .iter()
                .take(60)
                .filter_map(|it| it.args.first())
                .any(|it| holds_integer(types, it, depth - 1)),
            _ => false,
        }
    }
    function.value.as_ref().is_some_and(|value| holds_integer(types, value, 3))
}
