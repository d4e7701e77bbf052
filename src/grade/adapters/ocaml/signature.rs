//! How one of the submission's functions is called, as its type shows.

use super::subject::is_named_as_state;
use super::term::Term;
use super::types::{Shape, Type, Types};

/// A result is taken apart no further than this.
const DEEPEST: usize = 3;
const WIDEST: usize = 8;

/// A parameter or result, or a component of one.
#[derive(Clone, Debug)]
pub enum Part {
    /// The piece of syntax with this index.
    Subject(usize),
    /// The environment, store, heap or whatever else is in the slot with this index.
    State(usize),
    Value,
    Unused,
    Tuple(Vec<Part>),
}

#[derive(Clone, Debug)]
pub struct Signature {
    pub name: String,
    parameters: Vec<Part>,
    result: Part,
    subjects: Vec<Type>,
    /// The type of the first part of the result that is not state.
    pub value: Option<Type>,
}

/// The state that the functions hand on to one another, which is recognised by its types.
#[derive(Clone, Default)]
pub struct Slots(pub Vec<Type>);

struct Reading<'a> {
    types: &'a Types,
    is_subject: &'a mut dyn FnMut(&Type) -> bool,
    slots: &'a mut Slots,
    /// The slots that the parameters, or else the results, have taken so far.
    taken: Vec<usize>,
    subjects: Vec<Type>,
    wants_value: bool,
    value: Option<Type>,
}

impl Reading<'_> {
    fn free_slot(&mut self, of: &Type) -> Option<usize> {
        let identity = self.types.identity(of);
        let mut free = (0..self.slots.0.len()).filter(|slot| !self.taken.contains(slot));
        let slot = free.find(|&slot| self.types.identity(&self.slots.0[slot]) == identity)?;
        self.taken.push(slot);
        Some(slot)
    }

    fn is_state(&self, of: &Type) -> bool {
        let identity = self.types.identity(of);
        let is_slot = |slot: &Type| self.types.identity(slot) == identity;
        self.slots.0.iter().any(is_slot)
            || is_named_as_state(of)
            || matches!(of, Type::Tuple(parts) if parts.iter().any(|it| self.is_state(it)))
    }

    /// Only the outermost tuple is taken apart, since a store may itself be a pair.
    fn parameter(&mut self, of: &Type, is_outermost: bool) -> Part {
        if (self.is_subject)(of) {
            self.subjects.push(of.clone());
            return Part::Subject(self.subjects.len() - 1);
        }
        if let Some(slot) = self.free_slot(of) {
            return Part::State(slot);
        }
        match of {
            Type::Tuple(parts) if is_outermost => {
                Part::Tuple(parts.iter().map(|part| self.parameter(part, false)).collect())
            }
            _ => {
                self.taken.push(self.slots.0.len());
                self.slots.0.push(of.clone());
                Part::State(self.slots.0.len() - 1)
            }
        }
    }

    fn result(&mut self, of: &Type, depth: usize) -> Part {
        let shape = self.types.shape(of);
        let is_first = self.wants_value && self.value.is_none();
        if !(is_first && matches!(shape, Shape::Basic(_)) && self.taken.is_empty())
            && let Some(slot) = self.free_slot(of)
        {
            return Part::State(slot);
        }
        match shape {
            // A tuple that holds no state is a value.
            Shape::Tuple(parts)
                if depth > 0
                    && parts.len() <= WIDEST
                    && (!is_first || parts.iter().any(|it| self.is_state(it))) =>
            {
                Part::Tuple(parts.iter().map(|it| self.result(it, depth - 1)).collect())
            }
            _ if is_first => {
                self.value = Some(of.clone());
                Part::Value
            }
            _ => Part::Unused,
        }
    }
}

impl Signature {
    /// `None` unless the function takes some syntax. `is_subject` is asked about each parameter in
    /// turn. New kinds of state are added to `slots`.
    pub fn read(
        name: &str,
        mut of: &Type,
        wants_value: bool,
        (types, is_subject): (&Types, &mut dyn FnMut(&Type) -> bool),
        slots: &mut Slots,
    ) -> Option<Signature> {
        let (taken, subjects, value) = Default::default();
        let mut reading = Reading { types, is_subject, slots, taken, subjects, wants_value, value };
        let mut parameters = Vec::new();
        // What is left may be an environment whose alias was not printed, and so look like more.
        let is_state = |reading: &Reading, rest: &Type| {
            !reading.subjects.is_empty()
                && reading.slots.0.iter().any(|it| types.identity(it) == types.identity(rest))
        };
        while let Type::Arrow(from, to) = of
            && !is_state(&reading, of)
        {
            parameters.push(reading.parameter(from, true));
            of = to;
        }
        reading.taken.clear();
        let result = reading.result(of, DEEPEST);
        let Reading { subjects, value, .. } = reading;
        let name = name.to_owned();
        (!subjects.is_empty()).then_some(Signature { name, parameters, result, subjects, value })
    }

    /// The type of all the syntax that it takes.
    pub fn subject(&self) -> Type {
        match &self.subjects[..] {
            [only] => only.clone(),
            several => Type::Tuple(several.to_vec()),
        }
    }

    pub fn gives(&self, slot: usize) -> bool {
        self.result.slots().contains(&slot)
    }

    /// The slots of the state that it takes.
    pub fn takes(&self) -> Vec<usize> {
        self.parameters.iter().flat_map(Part::slots).collect()
    }

    /// Whether it gives a new state, for the next call to start from.
    pub fn gives_state(&self) -> bool {
        !self.result.slots().is_empty()
    }

    /// The call on a fitted term, as a student would write it. A long term gets lines of its own.
    pub fn call_on(&self, term: &Term, state: &dyn Fn(usize) -> String) -> String {
        const LONGEST_INLINE: usize = 50;
        let subject = |index: usize| {
            let part = match term {
                Term::Tuple(parts) if self.subjects.len() > 1 => &parts[index],
                whole => whole,
            };
            let text = part.tree().pretty();
            let lines = text.lines().map(|line| format!("\n  {line}"));
            if text.len() > LONGEST_INLINE {
                lines.collect::<String>() + "\n"
            } else {
                text.trim_end().to_owned()
            }
        };
        self.call(&subject, state)
            .replace("\n,", ",\n ")
            .replace("\n)", ")\n ")
            .trim_end()
            .to_owned()
    }

    fn call(&self, subject: &dyn Fn(usize) -> String, state: &dyn Fn(usize) -> String) -> String {
        let arguments = self.parameters.iter().map(|parameter| {
            let text = parameter.text(subject, state, "");
            let is_atom =
                matches!(parameter, Part::Tuple(_)) || text == "[]" || !text.contains([' ', '(']);
            if is_atom { format!(" {text}") } else { format!(" ({text})") }
        });
        self.name.clone() + &arguments.collect::<String>()
    }

    /// The pattern that binds the state which it gives.
    pub fn pattern(&self, state: &dyn Fn(usize) -> String, value: &str) -> String {
        self.result.text(&|_| String::new(), state, value)
    }

    /// A function for the driver: it takes the syntax, calls this one on the current state, keeps
    /// the new state, and gives the text that the expression `printer` makes of `denota_value`.
    pub fn glue(&self, printer: &str) -> String {
        let (subject, new) = (|at| format!("denota_t{at}"), |slot| format!("denota_s{slot}"));
        let subjects: Vec<String> = (0..self.subjects.len()).map(subject).collect();
        let keep = self
            .result
            .slots()
            .into_iter()
            .map(|slot| format!("Denota.set {slot} {}; ", new(slot)));
        format!(
            "fun ({}) -> let {} = {} in {}{}",
            subjects.join(", "),
            self.pattern(&new, "denota_value"),
            self.call(&subject, &|slot| format!("Denota.get {slot}")),
            keep.collect::<String>(),
            if printer.is_empty() { "\"\"" } else { printer }
        )
    }
}

impl Part {
    fn slots(&self) -> Vec<usize> {
        match self {
            Part::State(slot) => vec![*slot],
            Part::Tuple(parts) => parts.iter().flat_map(Part::slots).collect(),
            Part::Subject(_) | Part::Value | Part::Unused => Vec::new(),
        }
    }

    fn text(
        &self,
        subject: &dyn Fn(usize) -> String,
        state: &dyn Fn(usize) -> String,
        value: &str,
    ) -> String {
        match self {
            Part::Subject(index) => subject(*index),
            Part::State(slot) => state(*slot),
            Part::Value => value.to_owned(),
            Part::Unused => "_".to_owned(),
            Part::Tuple(parts) => {
                let texts: Vec<String> =
                    parts.iter().map(|it| it.text(subject, state, value)).collect();
                format!("({})", texts.join(", "))
            }
        }
    }
}
