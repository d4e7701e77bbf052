//! The identifiers that every program may use.
//!
//! A procedure is a primitive where it must be, and is otherwise written in Oz, so that it
//! suspends and resumes on partial values. A name such as `List.take` is a member of a module,
//! and one that starts in lower case serves the translation or the library itself.

mod arguments;
mod containers;
mod control;
mod modules;
mod numbers;
mod records;
mod system;
mod text;
mod types;

use std::sync::LazyLock;

use indexmap::IndexMap;

pub use modules::{left_out, members};

use super::domains::Value;
use super::error::StepResult;
use super::store::Store;
use super::world::World;

/// Each paragraph of these is one definition, or a comment.
const SOURCES: &[&str] = &[
    include_str!("lists.oz"),
    include_str!("indexed.oz"),
    include_str!("records.oz"),
    include_str!("basics.oz"),
    include_str!("state.oz"),
    include_str!("objects.oz"),
    include_str!("loops.oz"),
    include_str!("system.oz"),
];
const PRIMITIVES: &[&[Primitive]] = &[
    control::PRIMITIVES,
    types::PRIMITIVES,
    numbers::PRIMITIVES,
    records::PRIMITIVES,
    text::PRIMITIVES,
    containers::PRIMITIVES,
    system::PRIMITIVES,
];

static ENTRIES: LazyLock<IndexMap<&str, Entry>> = LazyLock::new(|| {
    let primitives = PRIMITIVES.iter().zip(0..).flat_map(|(group, g)| {
        group
            .iter()
            .zip(0..)
            .map(move |(primitive, p)| (primitive.name, Entry::Primitive(PrimitiveId(g, p))))
    });
    let paragraphs = SOURCES.iter().flat_map(|source| source.split("\n\n"));
    let defined = paragraphs.filter_map(|text| Some((defined_name(text)?, Entry::Source(text))));
    let modules = modules::names().map(|name| (name, Entry::Module));
    let base_object = ("BaseObject", Entry::Class("class.describeBase"));
    primitives.chain(defined).chain(modules).chain([base_object]).collect()
});

#[derive(Clone, Copy)]
pub enum Entry {
    Primitive(PrimitiveId),
    Source(&'static str),
    Module,
    /// With the name of the function that describes the class.
    Class(&'static str),
}

/// A built-in procedure. It changes nothing before it suspends, so that it can be tried again.
pub struct Primitive {
    pub name: &'static str,
    /// A function's result counts.
    pub arity: usize,
    work: Work,
}

enum Work {
    Procedure(fn(&mut World, &[Value]) -> StepResult),
    Function(fn(&mut Store, &[Value]) -> StepResult<Value>),
}

const fn procedure(
    name: &'static str,
    arity: usize,
    work: fn(&mut World, &[Value]) -> StepResult,
) -> Primitive {
    Primitive { name, arity, work: Work::Procedure(work) }
}

const fn function(
    name: &'static str,
    inputs: usize,
    work: fn(&mut Store, &[Value]) -> StepResult<Value>,
) -> Primitive {
    Primitive { name, arity: inputs + 1, work: Work::Function(work) }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PrimitiveId(u8, u8);

impl PrimitiveId {
    pub fn get(self) -> &'static Primitive {
        &PRIMITIVES[usize::from(self.0)][usize::from(self.1)]
    }

    pub fn call(self, world: &mut World, arguments: &[Value]) -> StepResult {
        let Primitive { arity, work, .. } = self.get();
        if arguments.len() != *arity {
            return Err(world.store.wrong_arity(Value::Primitive(self), *arity, arguments.len()));
        }
        match work {
            Work::Procedure(work) => work(world, arguments),
            Work::Function(work) => {
                let result = work(&mut world.store, arguments)?;
                world.store.unify(arguments[arity - 1], result)
            }
        }
    }
}

pub fn entry(name: &str) -> Option<Entry> {
    ENTRIES.get(name).copied()
}

pub fn names<'a>() -> impl Iterator<Item = &'a str> {
    ENTRIES.keys().copied()
}

fn defined_name(paragraph: &str) -> Option<&str> {
    let head = paragraph.lines().find(|line| !line.starts_with('%'))?;
    Some(head.split_once('{')?.1.split([' ', '}']).next()?.trim_matches('`'))
}
