//! How values print.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Store;
use crate::lang::oz::domains::{Address, CONS, Feature, HASH, ShapeId, Value};
use crate::lang::oz::spelling;
use crate::limits::Exceeded;

/// The length of a value in a message.
const BRIEF: usize = 72;
/// How much is written between two looks at the memory limit.
const STRETCH: usize = 1 << 20;

/// What a value is written next to, which decides on parentheses.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Beside {
    Nothing,
    Bar,
    Hash,
}

enum Task {
    Write(Value, Beside),
    Text(&'static str),
    /// The fields of a record from this one on.
    Fields(ShapeId, Address, usize),
    /// What comes after a head, in a list that is written with brackets or else with bars.
    Tail(Value, bool),
    /// The end of the innermost marked record.
    Unmark,
}

struct Writer<'a> {
    text: String,
    tasks: Vec<Task>,
    /// The records that are met again inside themselves.
    cyclic: FxHashSet<Address>,
    /// Those of them that are being written, with their numbers.
    marks: IndexMap<Address, usize>,
    marks_made: usize,
    /// How far to look for the end of a list.
    horizon: usize,
    /// The names of the variables that are not to be looked through.
    names: &'a dyn Fn(Address) -> Option<String>,
}

impl Store {
    /// The whole value, however large, up to the memory limit.
    pub fn show(&mut self, value: Value) -> Result<String, Exceeded> {
        self.observe_deeply(value);
        let value = self.deref(value);
        if !matches!(value, Value::Record(..)) {
            return Ok(self.leaf(value));
        }
        let (cyclic, least_length) = self.measure(value);
        // Shared parts can make the text far larger than the value; that is found out at once.
        self.budget.reserve(least_length)?;
        let mut writer = Writer { cyclic, ..Writer::new(value, usize::MAX, &|_| None) };
        while !writer.tasks.is_empty() {
            let before = writer.text.len();
            writer.write_until(before + STRETCH, self);
            self.budget.reserve(writer.text.len() - before)?;
        }
        Ok(writer.text)
    }

    /// The start of a value, at a cost that does not depend on its size.
    pub fn brief(&self, value: Value) -> String {
        self.brief_with(value, &|_| None)
    }

    /// The same, with each variable that has a name written as that.
    pub fn brief_with(&self, value: Value, names: &dyn Fn(Address) -> Option<String>) -> String {
        let mut writer = Writer::new(value, BRIEF, names);
        writer.write_until(BRIEF + 1, self);
        if writer.text.len() > BRIEF {
            writer.text.truncate(writer.text.floor_char_boundary(BRIEF));
            writer.text.push('…');
        }
        writer.text
    }

    /// The records at which cycles close, and a lower bound on the length of the text.
    fn measure(&self, value: Value) -> (FxHashSet<Address>, usize) {
        let mut cyclic = FxHashSet::default();
        // A record has no length until its fields are done.
        let mut lengths: FxHashMap<Address, Option<usize>> = FxHashMap::default();
        let mut path: Vec<(Address, &[Value], usize)> = Vec::new();
        let (mut rest, mut length) = (std::slice::from_ref(&value), 0_usize);
        loop {
            let Some((&next, later)) = rest.split_first() else {
                let Some((done, outer_rest, outer_length)) = path.pop() else {
                    return (cyclic, length);
                };
                lengths.insert(done, Some(length));
                (rest, length) = (outer_rest, length.saturating_add(outer_length));
                continue;
            };
            rest = later;
            let record @ Value::Record(_, address) = self.deref(next) else {
                length = length.saturating_add(2);
                continue;
            };
            match *lengths.entry(address).or_insert(Some(0)) {
                None => drop(cyclic.insert(address)),
                Some(0) => {
                    lengths.insert(address, None);
                    path.push((address, rest, length));
                    (rest, length) = (self.parts(record), 1);
                }
                Some(known) => length = length.saturating_add(known - 1),
            }
        }
    }

    /// Any value but a record.
    fn leaf(&self, value: Value) -> String {
        let procedure = |arity: usize, name: Option<&str>| match name {
            Some(name) => format!("<P/{arity} {name}>"),
            None => format!("<P/{arity}>"),
        };
        match value {
            Value::Int(number) => spelling::integer(number),
            Value::Big(index) => spelling::integer(self.big(index)),
            Value::Float(number) => spelling::float(number),
            Value::Atom(atom) => self.spell(Feature::Atom(atom)),
            Value::Name(name) => self.spell(Feature::Name(name)),
            Value::Procedure(code, _) => {
                let signature = self.signature(code);
                procedure(
                    signature.parameters,
                    signature.name.map(|name| self.tables.symbols.name(name)),
                )
            }
            Value::Primitive(primitive) => {
                procedure(primitive.get().arity, Some(primitive.get().name))
            }
            Value::Cell(_) => "<Cell>".to_owned(),
            Value::Port(_) => "<Port>".to_owned(),
            Value::Chunk(kind, _) => {
                let (initial, rest) = kind.name().split_at(1);
                format!("<{}{rest}>", initial.to_uppercase())
            }
            Value::Thread(_) => "<Thread>".to_owned(),
            Value::Failed(_) => "<Failed>".to_owned(),
            Value::Record(..) | Value::Variable(_) | Value::Unbound(_) | Value::View(_) => {
                "_".to_owned()
            }
        }
    }

    pub fn spell(&self, feature: Feature) -> String {
        spelling::feature(feature, &self.tables.symbols)
    }
}

impl<'a> Writer<'a> {
    fn new(value: Value, horizon: usize, names: &'a dyn Fn(Address) -> Option<String>) -> Self {
        Writer {
            text: String::new(),
            tasks: vec![Task::Write(value, Beside::Nothing)],
            cyclic: FxHashSet::default(),
            marks: IndexMap::new(),
            marks_made: 0,
            horizon,
            names,
        }
    }

    fn write_until(&mut self, length: usize, store: &Store) {
        while self.text.len() < length {
            match self.tasks.pop() {
                None => return,
                Some(Task::Write(value, beside)) => self.value(value, beside, store),
                Some(Task::Text(text)) => self.text.push_str(text),
                Some(Task::Fields(shape, start, index)) => self.field(shape, start, index, store),
                Some(Task::Tail(tail, in_brackets)) => self.tail(tail, in_brackets, store),
                Some(Task::Unmark) => drop(self.marks.pop()),
            }
        }
    }

    /// The value behind a chain of variables, or the name of the first that has one.
    fn resolve(&self, mut value: Value, store: &Store) -> Result<Value, String> {
        while let Value::Variable(address) | Value::View(address) = value {
            value = (self.names)(address).map_or(Ok(store[address]), Err)?;
        }
        Ok(value)
    }

    /// The fields of the next cell of a list, unless that needs a mark or a name of its own.
    fn next_cell(&self, tail: Value, store: &Store) -> Option<Address> {
        match self.resolve(tail, store) {
            Ok(Value::Record(CONS, cell)) if !self.cyclic.contains(&cell) => Some(cell),
            _ => None,
        }
    }

    fn value(&mut self, value: Value, beside: Beside, store: &Store) {
        match self.resolve(value, store) {
            Err(name) => self.text.push_str(&name),
            Ok(Value::Record(shape, start)) => match self.marks.get(&start) {
                Some(number) => self.text.push_str(&format!("C{number}")),
                None => self.record(shape, start, beside, store),
            },
            // Writing a million digits takes long, and a message has no room for them.
            Ok(Value::Big(index)) if store.big(index).bits() as usize / 64 > self.horizon => {
                self.text.push_str(spelling::HUGE_INTEGER);
            }
            Ok(leaf) => self.text.push_str(&store.leaf(leaf)),
        }
    }

    fn record(&mut self, shape: ShapeId, start: Address, beside: Beside, store: &Store) {
        let is_list = shape == CONS && self.ends_in_nil(start, store);
        let is_infix = is_hash_tuple(shape, store);
        if (shape == CONS && !is_list && beside != Beside::Nothing)
            || (is_infix && beside == Beside::Hash)
        {
            self.enclose("(", ")");
        }
        if self.cyclic.contains(&start) {
            self.marks_made += 1;
            self.marks.insert(start, self.marks_made);
            self.text.push_str(&format!("C{}=", self.marks_made));
            self.tasks.push(Task::Unmark);
        }
        if is_list {
            self.enclose("[", "]");
        } else if shape != CONS && !is_infix {
            self.text.push_str(&store.spell(store.tables.shape(shape).label));
            self.enclose("(", ")");
        }
        if shape == CONS {
            self.cell(start, is_list, store)
        } else {
            self.tasks.push(Task::Fields(shape, start, 0))
        }
    }

    fn enclose(&mut self, open: &str, close: &'static str) {
        self.text.push_str(open);
        self.tasks.push(Task::Text(close));
    }

    fn ends_in_nil(&self, first: Address, store: &Store) -> bool {
        let cells =
            std::iter::successors(Some(first), |&cell| self.next_cell(store[cell + 1], store));
        let last = cells.take(self.horizon).last().unwrap_or(first);
        self.resolve(store[last + 1], store) == Ok(Value::NIL)
    }

    fn cell(&mut self, cell: Address, in_brackets: bool, store: &Store) {
        let beside = if in_brackets { Beside::Nothing } else { Beside::Bar };
        self.tasks
            .extend([Task::Tail(store[cell + 1], in_brackets), Task::Write(store[cell], beside)]);
    }

    fn tail(&mut self, tail: Value, in_brackets: bool, store: &Store) {
        match self.next_cell(tail, store) {
            Some(cell) => {
                self.text.push(if in_brackets { ' ' } else { '|' });
                self.cell(cell, in_brackets, store);
            }
            None if in_brackets => {}
            None => self.tasks.extend([Task::Write(tail, Beside::Nothing), Task::Text("|")]),
        }
    }

    fn field(&mut self, id: ShapeId, start: Address, index: usize, store: &Store) {
        let shape = store.tables.shape(id);
        let (gap, beside) =
            if is_hash_tuple(id, store) { ('#', Beside::Hash) } else { (' ', Beside::Nothing) };
        self.text.extend((index > 0).then_some(gap));
        if !shape.is_tuple() {
            self.text.extend([&store.spell(shape.feature(index)), ":"]);
        }
        self.tasks.extend((index + 1 < shape.width).then_some(Task::Fields(id, start, index + 1)));
        self.tasks.push(Task::Write(store[start + index as Address], beside));
    }
}

fn is_hash_tuple(shape: ShapeId, store: &Store) -> bool {
    let shape = store.tables.shape(shape);
    shape.label == Feature::Atom(HASH) && shape.is_tuple() && shape.width > 1
}
