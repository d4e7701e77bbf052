//! A hash that two states share if they have the same futures.
//!
//! It covers what the threads can still reach, up to addresses, the numbers of threads and names,
//! and garbage. It also covers which recent events each thread knows, so a race that one state
//! would show is found from the other too.

use std::hash::{DefaultHasher, Hash, Hasher};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::history::{EventId, History};
use crate::lang::oz::domains::{Feature, SPELLED_NAMES, Value};
use crate::lang::oz::kernel::Unit;
use crate::lang::oz::machine::Machine;
use crate::lang::oz::machine::threads::Thread;
use crate::lang::oz::store::{Shared, Store};
use crate::lang::oz::world::Line;

/// One bit for each event that some thread does not know.
type Mask = u128;

/// Gives the hash and the work that it took. There is no hash if a mask cannot hold the events,
/// and such a state is merged with no other.
pub fn fingerprint(
    machine: &Machine,
    history: Option<&mut History>,
    with_clock: bool,
) -> (Option<u128>, usize) {
    let mut writer = Writer {
        machine,
        store: &machine.world.store,
        history,
        bytes: Bytes::default(),
        numbers: FxHashMap::default(),
        mentions: Vec::new(),
    };
    let threads = writer.threads();
    writer.later_units();
    writer.output();
    with_clock.then_some(machine.threads.clock).hash(&mut writer.bytes);
    let is_whole = writer.knowledge(&threads).is_some();
    let half = |salt: u8| {
        let mut hasher = DefaultHasher::new();
        (salt, &writer.bytes.0).hash(&mut hasher);
        u128::from(hasher.finish())
    };
    (is_whole.then(|| half(0) << 64 | half(1)), writer.bytes.0.len() / 16)
}

/// Collects all that is hashed, so that it can be hashed twice.
#[derive(Default)]
struct Bytes(Vec<u8>);

impl Hasher for Bytes {
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        self.0.len() as u64
    }
}

/// What gets a number in the order in which it is met.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Place(u32),
    Name(u64),
    Thread(u64),
}

struct Writer<'a> {
    machine: &'a Machine<'a>,
    store: &'a Store,
    history: Option<&'a mut History>,
    bytes: Bytes,
    numbers: FxHashMap<Identity, u32>,
    /// The events that the state refers to, each with the place in `bytes` where it does.
    mentions: Vec<(usize, EventId)>,
}

impl Writer<'_> {
    fn put(&mut self, part: impl Hash) {
        part.hash(&mut self.bytes);
    }

    /// Says whether this is the first meeting.
    fn put_identity(&mut self, identity: Identity) -> bool {
        let next = self.numbers.len() as u32;
        let number = *self.numbers.entry(identity).or_insert(next);
        self.put(number);
        number == next
    }

    /// Gives the numbers of the threads, in the order in which they were written.
    fn threads(&mut self) -> Vec<u64> {
        let threads = &self.machine.threads;
        let alarms: FxHashMap<_, _> = threads.alarms().collect();
        let mut all: Vec<&Thread> = threads.all.values().collect();
        if let Some(history) = &self.history {
            all.sort_by_key(|thread| history.threads.get(&thread.number).map(|it| it.identity));
        }
        self.put(all.len());
        for thread in &all {
            self.put_identity(Identity::Thread(thread.number));
            self.put((
                thread.is_runnable(),
                alarms.get(&thread.key),
                thread.unit,
                thread.stack.len(),
            ));
            self.stack(thread);
        }
        all.iter().map(|thread| thread.number).collect()
    }

    fn stack(&mut self, thread: &Thread) {
        let Machine { code, kernel, .. } = *self.machine;
        for entry in &thread.stack {
            self.put(entry.site(kernel));
            let position = code.position(entry.statement);
            for binding in code.scope(entry.statement).filter(|it| it.last_use >= position) {
                self.value(thread.slots[(entry.base + binding.slot) as usize], Some(thread.number));
            }
        }
    }

    fn later_units(&mut self) {
        let Machine { kernel, next_unit, ref world, .. } = *self.machine;
        self.put(next_unit);
        for unit in &kernel.units[next_unit..] {
            let Unit::Main(main) = unit else { continue };
            for value in kernel[*main].free.iter().map(|ident| world.globals.get(ident)) {
                self.value(value.copied().unwrap_or(Value::UNBOUND), None);
            }
        }
    }

    fn output(&mut self) {
        let world = &self.machine.world;
        self.put((world.lines.len(), world.is_line_open, &world.random, world.diagnostics.len()));
        world.diagnostics.iter().for_each(|diagnostic| self.put(diagnostic.kind));
        for line in &world.lines {
            self.put(std::mem::discriminant(line));
            match line {
                Line::Written(text) => self.put(text),
                Line::Browsed(value) => self.value(*value, None),
            }
        }
        self.mention_uses(Shared::Output);
        self.mention_uses(Shared::RandomNumbers);
    }

    /// `holder` is the thread that has the value in a slot. Whoever gets the value from there will
    /// know all that the holder knows.
    fn value(&mut self, value: Value, mut holder: Option<u64>) {
        let mut waiting = vec![value];
        while let Some(value) = waiting.pop() {
            self.mention_bindings(value, holder.take());
            let value = self.store.deref_to_view(value);
            if self.head(value) {
                waiting.extend(self.store.parts(value).iter().rev());
                if let Value::Variable(view) = value
                    && let Value::View(viewed) = self.store[view]
                {
                    waiting.push(Value::Variable(viewed));
                }
            }
        }
    }

    /// Writes a value without its parts, and says whether those are still to be written.
    fn head(&mut self, value: Value) -> bool {
        self.put(std::mem::discriminant(&value));
        let store = self.store;
        match value {
            Value::Int(number) => self.put(number),
            Value::Big(index) => self.put(store.big(index)),
            Value::Float(number) => self.put(number.to_bits()),
            Value::Atom(atom) => self.feature(Feature::Atom(atom)),
            Value::Name(name) => self.feature(Feature::Name(name)),
            Value::Primitive(primitive) => self.put(primitive),
            Value::Thread(number) => drop(self.put_identity(Identity::Thread(number))),
            Value::Unbound(_) | Value::View(_) => {}
            Value::Record(id, _) if (id.0 as usize) < self.machine.kernel.tables.shapes.len() => {
                self.put(Some(id.0))
            }
            Value::Record(id, _) => {
                let shape = store.tables.shape(id);
                self.put((None::<u32>, shape.width, shape.is_tuple()));
                self.feature(shape.label);
                shape.features().filter(|_| !shape.is_tuple()).for_each(|it| self.feature(it));
            }
            Value::Procedure(code, _) => self.put(code.0),
            Value::Chunk(kind, _) => self.put(kind as u8),
            Value::Cell(place) | Value::Port(place) => self.mention_uses(Shared::Place(place)),
            Value::Variable(address) => {
                self.put((store.is_view(address), store.is_needed(address)))
            }
            Value::Failed(_) => {}
        }
        match value {
            Value::Record(_, place)
            | Value::Procedure(_, place)
            | Value::Chunk(_, place)
            | Value::Cell(place)
            | Value::Port(place)
            | Value::Failed(place)
            | Value::Variable(place) => self.put_identity(Identity::Place(place)),
            _ => false,
        }
    }

    /// Atoms and names that the run made have different numbers under different schedules.
    fn feature(&mut self, feature: Feature) {
        match feature {
            Feature::Atom(atom) if atom.index() >= self.machine.kernel.tables.symbols.count() => {
                self.put((0_u8, self.store.tables.symbols.name(atom)));
            }
            Feature::Name(name) if name as usize >= SPELLED_NAMES.len() => {
                self.put(1_u8);
                self.put_identity(Identity::Name(name));
            }
            fixed => self.put((2_u8, fixed)),
        }
    }

    fn mention_bindings(&mut self, value: Value, holder: Option<u64>) {
        let (Some(history), Value::Variable(_)) = (&mut self.history, value) else { return };
        let mut events: Vec<_> = history.bindings_of(value, self.store).collect();
        events.retain(|&event| holder.is_none_or(|thread| !history.knows(thread, event)));
        self.mentions.extend(events.into_iter().map(|event| (self.bytes.0.len(), event)));
    }

    fn mention_uses(&mut self, shared: Shared) {
        let events = self.history.iter().flat_map(|history| history.uses_of(shared));
        self.mentions.extend(events.map(|event| (self.bytes.0.len(), event)));
    }

    /// Writes the events that may yet turn out to race, and which threads and mentions know them.
    fn knowledge(&mut self, threads: &[u64]) -> Option<()> {
        let Some(history) = self.history.take() else { return Some(()) };
        let mut undecided: IndexSet<EventId, FxBuildHasher> = IndexSet::default();
        for &(_, event) in &self.mentions {
            if history.events[event].site.is_some()
                && !threads.iter().all(|&thread| history.knows(thread, event))
            {
                undecided.insert(event);
            }
            if undecided.len() > Mask::BITS as usize {
                return None;
            }
        }
        let Some(&first) = undecided.iter().min() else { return Some(()) };
        let mut masks: Vec<Mask> = Vec::new();
        let mask =
            |masks: &[Mask], event: EventId| event.checked_sub(first).map_or(0, |at| masks[at]);
        for (id, event) in history.events.iter().enumerate().skip(first) {
            let own = undecided.get_index_of(&id).map_or(0, |bit| 1 << bit);
            masks.push(own | mask(&masks, event.previous) | mask(&masks, event.source));
        }
        for thread in threads {
            self.put(history.threads.get(thread).map(|it| mask(&masks, it.latest)));
        }
        for (place, event) in std::mem::take(&mut self.mentions) {
            if mask(&masks, event) != 0 {
                let site = history.events[event].site.filter(|_| undecided.contains(&event));
                self.put((place, site, mask(&masks, event)));
            }
        }
        Some(())
    }
}
