//! Choosing a solution's entry points among its functions that take syntax.

use std::cmp::Reverse;

use crate::grade::adapters::ocaml::inspector::Inspector;
use crate::grade::adapters::ocaml::loading::{Survey, last_part};
use crate::grade::adapters::ocaml::signature::{Signature, Slots};
use crate::grade::adapters::ocaml::sorts::{Id, Kind, Sorts};
use crate::grade::adapters::ocaml::subject::{self, ENTRIES, is_evaluator, is_helper};
use crate::grade::adapters::ocaml::types::Type;
use crate::grade::sandbox::RunError;

const MOST_NAMES: usize = 300;

/// A function that takes syntax.
pub struct Candidate {
    pub name: String,
    pub subject: Type,
    pub sort: Id,
    /// The strings that it takes beside its subject.
    pub strings: usize,
    /// As it would be called alone.
    pub signature: Signature,
    pub slots: Vec<Type>,
    /// The same types without their aliases.
    states: Vec<String>,
    /// How many constructs its programs can have.
    pub reach: usize,
}

pub fn candidates(
    inspector: &mut Inspector,
    sorts: &mut Sorts,
    names: &[String],
) -> Result<Vec<Candidate>, RunError> {
    let mut found = Vec::new();
    for name in names.iter().take(MOST_NAMES) {
        let Some(declared) = inspector.type_of(name)? else { continue };
        let types = &inspector.types;
        let Some((subject, sort)) = subject::subject(types, sorts, &declared) else { continue };
        let strings = subject::parameters(&declared)
            .0
            .iter()
            .filter(|it| types.identity(it) == "string")
            .count();
        let mut slots = Slots::default();
        let signature = {
            let is_subject = &mut subject::first_of(types, &subject, strings);
            Signature::read(name, &declared, true, (types, is_subject), &mut slots)
        };
        let Some(signature) = signature else { continue };
        let (name, reach, slots) = (name.clone(), sorts.constructs(sort).count(), slots.0);
        let states = slots.iter().map(|it| types.identity(it)).collect();
        found.push(Candidate { name, subject, sort, strings, signature, slots, states, reach });
    }
    Ok(found)
}

impl Candidate {
    pub fn is_evaluator(&self) -> bool {
        is_evaluator(last_part(&self.name)) && !is_helper(last_part(&self.name))
    }

    /// Whether it runs one phrase of a session, such as a definition, and hands on an environment.
    pub fn takes_phrases(&self, sorts: &Sorts) -> bool {
        self.signature.gives_state()
            && sorts[self.sort].kind == Kind::Syntax
            && !sorts.is_recursive(self.sort)
    }
}

/// Puts the likeliest main entry point first. `examples` is the text of the teacher's tests.
pub fn rank(candidates: &mut [Candidate], sorts: &Sorts, survey: &Survey, examples: &str) {
    let names: Vec<String> = candidates.iter().map(|it| last_part(&it.name).to_owned()).collect();
    candidates.sort_by_cached_key(|it| {
        let name = last_part(&it.name);
        let defines = |defined: &[String], name: &str| defined.iter().any(|it| it == name);
        let place = survey.definitions.iter().rposition(|(defined, _)| defines(defined, name));
        let is_called = survey.definitions.iter().any(|(defined, used)| {
            used.contains(name)
                && !defines(defined, name)
                && names.iter().any(|it| defines(defined, it))
        });
        let usual = ["run"].iter().chain(&ENTRIES).position(|usual| *usual == name);
        let is_printer = ["string", "print", "show", "pp"].iter().any(|word| name.contains(word));
        let is_tested =
            examples.split(|it: char| !it.is_alphanumeric() && it != '_').any(|it| it == name);
        (
            (!it.is_evaluator(), is_printer, it.takes_phrases(sorts), Reverse(it.reach)),
            (!is_tested, usual.unwrap_or(usize::MAX)),
            // Among evaluators the longest comes first already; among others, the one that no other calls.
            (!it.is_evaluator()).then_some((is_called, it.slots.len(), Reverse(place))),
            matches!(sorts[it.sort].kind, Kind::List(_)) == is_called,
        )
    });
}

/// The evaluators that hand a state on, and whose syntax the main entry point cannot reach. If one
/// of those gives no value, programs are made of several kinds of step, and all the steps count.
pub fn sequence<'c>(
    candidates: &'c [Candidate],
    main: &Candidate,
    sorts: &Sorts,
) -> Vec<&'c Candidate> {
    let mut steps: Vec<&Candidate> = Vec::new();
    for it in candidates.iter().filter(|it| it.is_evaluator() && it.signature.gives_state()) {
        let is_new = it.sort != main.sort && steps.iter().all(|other| other.sort != it.sort);
        let shares_state =
            it.states.iter().any(|state| main.states.contains(state)) || it.takes_phrases(sorts);
        steps.extend((is_new && shares_state).then_some(it));
    }
    // A function for a list of steps, or for a whole block of them, adds nothing.
    let single: Vec<Id> = steps.iter().map(|it| it.sort).chain([main.sort]).collect();
    let is_list_of_steps =
        |id: Id| matches!(sorts[id].kind, Kind::List(item) if single.contains(&item));
    steps.retain(|it| {
        let parts = sorts[it.sort].forms.iter().filter(|_| sorts[it.sort].kind == Kind::Group);
        !parts.flat_map(|form| &form.holes).chain([&it.sort]).any(|&id| is_list_of_steps(id))
    });
    let reached = sorts.within(main.sort);
    let is_beyond = |it: &&Candidate| !reached.contains(&it.sort);
    if steps.iter().copied().filter(is_beyond).all(|it| it.signature.value.is_some()) {
        steps.retain(is_beyond);
    }
    steps
}
