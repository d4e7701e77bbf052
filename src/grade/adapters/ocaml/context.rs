//! What is known before a submission is read: the course's constructs, easy programs, and what the
//! teacher has said.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::dialect::{Class, Construct, Spellings};
use super::loading::last_part;
use super::own::{Details, Language};
use super::subject::ENTRIES;
use super::term::Term;

use super::{Settings, reader};
use crate::grade::adapters::{Hints, Sample};
use crate::grade::answer::Answer;
use crate::tree::Tree;

/// A use of each of Pisa's expressions.
const PISA: &str = r#"[Eint 1; Ebool true; Den "x"; Sum(This, This); Diff(This, This);
    Prod(This, This); Minus This; Eq(This, This); Iszero This; And(This, This); Or(This, This);
    Not This; Ifthenelse(This, This, This); Let("x", This, This); Fun(["x"], This);
    Appl(This, [This]); Rec("f", This); Val This; Newloc This; Field(This, "x"); New("c", [This])]"#;
/// The easy programs that are kept for one construct, and how many of them may have one answer.
const MOST_PER_CONSTRUCT: usize = 30;
const MOST_PER_ANSWER: usize = 8;
const LARGEST_SAMPLE: usize = 120;

/// A program in the course's own constructs.
pub enum Program {
    /// Each of these runs from the empty state.
    Pisa(Vec<Term>),
    /// The entry points to call, by their indices, and the numbers to read.
    Own { calls: Vec<(usize, Term)>, input: Vec<i64> },
}

impl Program {
    pub fn read(own: Option<&Language>, tree: &Tree) -> Option<Program> {
        match own {
            Some(own) => own.program(tree).map(|(calls, input)| Program::Own { calls, input }),
            None => reader::programs(&tree.flat()).map(Program::Pisa),
        }
    }

    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Program::Pisa(terms) => terms.iter().collect(),
            Program::Own { calls, .. } => calls.iter().map(|(_, term)| term).collect(),
        }
    }

    fn size(&self) -> usize {
        self.terms().into_iter().flat_map(Term::descendants).count()
    }
}

/// What is the same for every submission of an assignment.
pub struct Material {
    pub constructs: Vec<Construct>,
    /// Small programs that give a value, with their output, the smallest first.
    pub samples: Vec<(Program, Vec<String>)>,
}

impl Material {
    pub fn new(own: Option<&Language>, samples: &[Sample]) -> Material {
        let read = |sample: &Sample| match &sample.expected {
            Answer::Output(lines) => Some((Program::read(own, &sample.program)?, lines.clone())),
            _ => None,
        };
        let mut samples: Vec<_> = samples.iter().filter_map(read).collect();
        samples.sort_by_cached_key(|(program, _)| program.size());
        let constructs = match own {
            Some(own) => own.constructs(),
            None => pisa_constructs(&samples),
        };
        let mut counts: HashMap<(String, Option<Vec<String>>), usize> = HashMap::new();
        samples.retain(|(program, lines)| {
            let names =
                program.terms().into_iter().flat_map(Construct::all_in).map(|(name, _)| name);
            let names: indexmap::IndexSet<&str> = names.collect();
            let keys = |name: &str| [None, Some(lines.clone())].map(|it| (name.to_owned(), it));
            let count = |key| counts.get(&key).copied().unwrap_or(0);
            let is_needed = |name: &&str| {
                let [all, alike] = keys(name).map(count);
                all == 0
                    || all < MOST_PER_CONSTRUCT
                        && alike < MOST_PER_ANSWER
                        && program.size() <= LARGEST_SAMPLE
            };
            let is_kept = names.iter().any(is_needed);
            for key in names.iter().filter(|_| is_kept).flat_map(|name| keys(name)) {
                *counts.entry(key).or_default() += 1;
            }
            is_kept
        });
        Material { constructs, samples }
    }
}

/// Pisa's expressions, and those that the teacher's cases add.
fn pisa_constructs(samples: &[(Program, Vec<String>)]) -> Vec<Construct> {
    let lecture = Term::parse(PISA);
    let terms = lecture.iter().chain(samples.iter().flat_map(|(program, _)| program.terms()));
    let mut found: IndexMap<&str, Vec<Class>> = IndexMap::new();
    // The command `Call` must not claim a constructor of that name among expressions.
    for (name, classes) in terms.flat_map(Construct::all_in).filter(|(name, _)| *name != "Call") {
        found.entry(name).or_insert(classes);
    }
    let is_lecture = |name: &str| lecture.iter().flat_map(Construct::all_in).any(|it| it.0 == name);
    let construct = |(name, classes)| {
        let Construct { name: found, classes } = Construct::new(name, classes);
        Construct { name: found.narrowed(|it| is_lecture(name) && it.name == name), classes }
    };
    found.into_iter().map(construct).collect()
}

#[derive(Clone)]
pub struct Context<'a> {
    pub settings: &'a Settings,
    pub own: Option<&'a Language>,
    pub material: &'a Material,
    pub hints: Hints,
}

impl<'a> Context<'a> {
    pub fn details(&self) -> Option<&'a Details> {
        self.own.map(|own| &own.details)
    }

    pub fn spellings(&self) -> Spellings {
        let likely = self.settings.spellings.iter();
        let likely =
            likely.map(|(name, all)| (name.clone(), all.names().map(String::from).collect()));
        Spellings { likely: likely.collect(), certain: self.hints.spellings.clone() }
    }

    /// The names that mark a file or phrase as holding the interpreter.
    pub fn entries(&self) -> Vec<&str> {
        let Settings { entry, functions, .. } = self.settings;
        let given = self.hints.entry.iter().chain(entry).chain(functions.values());
        let given = given.map(|name| last_part(name));
        match self.details() {
            Some(details) => {
                given.chain(details.functions.iter().map(|it| last_part(&it.name))).collect()
            }
            None => given.chain(ENTRIES).chain(["semprog", "semcl"]).collect(),
        }
    }
}
