//! All that is needed to run programs on one submission: its functions, their first state, and the
//! code that joins them to the driver.

use std::collections::BTreeMap;

use super::context::Context;
use super::dialect::Dialect;
use super::finder::Finder;
use super::inspector::Inspector;
use super::jobs::Job;
use super::loading::Survey;
use super::printer::Printers;
use super::signature::{Signature, Slots};
use super::sorts::{Id, Kind, Sorts};
use super::store::{self, Store};
use super::types::{Type, Types};
use super::{empty, subject};
use crate::grade::record::Doubt;
use crate::grade::sandbox::RunError;

const OBSERVER: &str = "denota_observe";

pub struct Convention<'a> {
    context: Context<'a>,
    pub types: Types,
    pub dialect: Dialect<'a>,
    pub functions: BTreeMap<Job, Signature>,
    /// The sort of what each function takes.
    pub subjects: BTreeMap<Job, Id>,
    /// The expression for each slot's first value.
    pub initial: Vec<String>,
    slots: Vec<Type>,
    /// How to read the last state by name, where that is part of an answer.
    pub store: Option<Store>,
    /// What the teacher's observer gives, if there is one.
    observed: Option<Type>,
    /// The phrases that defined the grader's own functions.
    pub definitions: Vec<String>,
    pub doubts: Vec<Doubt>,
}

pub fn review(reason: String, settled_by: Option<String>) -> RunError {
    RunError::NeedsReview(Doubt { reason, constructs: Vec::new(), settled_by })
}

impl<'a> Convention<'a> {
    /// `refused` holds the names whose definitions did not compile.
    pub fn find(
        mut inspector: Inspector,
        context: Context<'a>,
        survey: &Survey,
        refused: &[String],
    ) -> Result<Self, RunError> {
        let sorts = Sorts::new(survey.operators.clone());
        let known = &context.material.constructs;
        let mut dialect =
            Dialect::new(sorts, known, context.spellings(), survey.type_strings.clone());
        let (slots, doubts) = Default::default();
        let mut finder = Finder {
            inspector: &mut inspector,
            dialect: &mut dialect,
            context: &context,
            survey,
            refused,
            slots,
            doubts,
        };
        let functions = finder.functions()?;
        let Finder { slots: Slots(slots), doubts, .. } = finder;
        dialect.forget();
        let initial = first_state(&mut inspector, &context.settings.state, survey, &slots)?;
        let main = functions.values().next();
        let store = match context.details().filter(|details| details.shows_store).and(main) {
            Some(main) => {
                Some(store::find(&mut inspector, survey, main, &slots)?.ok_or_else(|| {
                    let reason = "Denota cannot read its store by name, as it does the solution's.";
                    review(reason.to_owned(), None)
                })?)
            }
            None => None,
        };
        let observed = match context.settings.observe.as_deref().zip(main) {
            Some((observer, main)) => Some(observed(&mut inspector, observer, main, &slots)?),
            None => None,
        };
        let Inspector { types, definitions, .. } = inspector;
        let subjects =
            functions.iter().map(|(job, it)| (*job, dialect.sorts.of(&types, &it.subject())));
        let subjects = subjects.collect();
        Ok(Convention {
            context,
            types,
            dialect,
            functions,
            subjects,
            initial,
            slots,
            store,
            observed,
            definitions,
            doubts,
        })
    }

    /// What to say is missing when a job has no function.
    pub fn lacking(&self, job: Job) -> String {
        match (job, self.context.details()) {
            (Job::Entry(index), Some(details)) if index < details.functions.len() => {
                format!("the function `{}`", details.functions[index].name)
            }
            _ => job.lacking(),
        }
    }

    /// Whether a type is that of code. Where values are terms themselves, theirs is not.
    fn is_code(&self, of: &Type) -> bool {
        fn mentions(types: &Types, whole: &Type, identity: &str) -> bool {
            types.identity(whole) == identity
                || whole.parts().into_iter().any(|part| mentions(types, part, identity))
        }
        let (sorts, identity) = (&self.dialect.sorts, self.types.identity(of));
        let mut values = self.functions.values().filter_map(|function| function.value.as_ref());
        sorts.find(&self.types, of).is_some_and(|id| {
            sorts[id].kind == Kind::Syntax
                && self.subjects.values().any(|&subject| sorts.within(subject).contains(&id))
                && sorts.is_recursive(id)
        }) && !values.any(|value| mentions(&self.types, value, &identity))
    }

    /// The phrase that gives the driver its functions: `fresh`, `store`, and one for each job.
    pub fn glue(&self) -> String {
        let is_code = |of: &Type| self.is_code(of);
        let mut printers = Printers::new(&self.types, &is_code, self.context.details().is_some());
        let mut lines = String::new();
        for (index, (job, function)) in self.functions.iter().enumerate() {
            let observed = self.observed.as_ref().filter(|_| index == 0);
            let store = self.store.as_ref().filter(|it| index == 0 && it.is_value);
            let printer = match (observed, store, &function.value) {
                (Some(shown), ..) => {
                    format!(
                        "{} ({OBSERVER} {})",
                        printers.of(shown),
                        observation(function, &self.slots).0
                    )
                }
                (_, Some(store), _) => format!("Denota.set {} denota_value; \"\"", store.slot),
                (.., Some(value)) => format!("{} denota_value", printers.of(value)),
                _ if index == 0 && self.context.details().is_some_and(|it| it.shows_stacks) => {
                    let stacks = store::stacks(&self.types, function, &self.slots).into_iter();
                    let shown = stacks
                        .map(|it| format!("{} (Denota.get {it})", printers.of(&self.slots[it])));
                    format!("Denota.node \"\" [{}]", Vec::from_iter(shown).join("; "))
                }
                _ => String::new(),
            };
            lines +=
                &format!("Denota.register \"{}\" ({});\n", job.name(), function.glue(&printer));
        }
        if let Some(Store { slot, held, .. }) = &self.store {
            let (reader, show) = (store::READER, printers.of(held));
            lines += &format!(
                "Denota.register \"store\" (fun names -> \
                 Denota.contents {reader} {show} (Denota.get {slot}) names);\n"
            );
        }
        let states = self.initial.iter().zip(&self.slots).enumerate();
        let resets =
            states.map(|(slot, (value, of))| format!("Denota.set {slot} ({value} : {of}); "));
        let (prelude, resets) = (printers.prelude(), resets.collect::<String>());
        format!("let () = {prelude}{lines}Denota.register \"fresh\" (fun () -> {resets}\"\");;")
    }
}

/// The expression for each slot's first value.
pub fn first_state(
    inspector: &mut Inspector,
    given: &[String],
    survey: &Survey,
    slots: &[Type],
) -> Result<Vec<String>, RunError> {
    let mut search = empty::Search { inspector, given, names: empty::likely_names(&survey.names) };
    let first = |(index, slot)| {
        search.empty(slot, index)?.ok_or_else(|| {
            let reason = format!(
                "Its interpreter takes a value of type {slot}, and no empty one was found. Define \
                 `emptyenv`, `emptystore` or `emptyheap` for it, or set `state` in [ocaml]."
            );
            review(reason, None)
        })
    };
    slots.iter().enumerate().map(first).collect()
}

/// What an observer is applied to, with its type: the value, or else the last part of the state.
fn observation(function: &Signature, slots: &[Type]) -> (String, Type) {
    let unit = Type::Named("unit".to_owned(), Vec::new());
    let taken = function.takes();
    let given = taken.iter().rev().find(|&&slot| function.gives(slot));
    match (&function.value, given.or(taken.last())) {
        (Some(value), _) if *value != unit => ("denota_value".to_owned(), value.clone()),
        (_, Some(&slot)) => (format!("(Denota.get {slot})"), slots[slot].clone()),
        _ => ("()".to_owned(), unit),
    }
}

fn observed(
    inspector: &mut Inspector,
    observer: &str,
    function: &Signature,
    slots: &[Type],
) -> Result<Type, RunError> {
    let (_, of) = observation(function, slots);
    let defined = inspector.define(OBSERVER, &format!("fun (v : {of}) -> v |> ({observer})"))?;
    defined.map(|it| subject::parameters(&it).1.clone()).ok_or_else(|| {
        review(
            format!("The assignment's `observe` cannot be applied to a value of type {of}."),
            None,
        )
    })
}
