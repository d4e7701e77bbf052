//! Cheney's copying collector, over the records, the store and the heap.
//!
//! What is older than the running goal stays where it is, since other phrases may lead to it. Of
//! all that, only the store can have changed, so the roots are the stack and the older store.

use super::memory::{Memory, Table};
use super::word::{Tag, Word};

/// The words allocated before the first collection. It is small, so that random programs test the
/// collector too.
const FIRST_INTERVAL: usize = 32;
/// The interval doubles up to this, and beyond only with the data that survives.
pub const USUAL_INTERVAL: usize = 1 << 16;

pub struct Collector {
    /// Words that may be allocated before the next collection.
    pub countdown: isize,
    pub interval: usize,
    pub has_run: bool,
    first_global: usize,
    first_record: usize,
    first_location: usize,
    first_object: usize,
    /// Whether locations and objects may move and be reclaimed, and not only records.
    reclaims_entries: bool,
}

impl Collector {
    pub fn new(memory: &Memory, reclaims_entries: bool) -> Self {
        let interval = FIRST_INTERVAL + memory.store.words.len() / 8;
        Collector {
            countdown: interval as isize,
            interval,
            has_run: false,
            first_global: memory.stack.len(),
            first_record: memory.records.len(),
            first_location: memory.store.words.len(),
            first_object: memory.heap.words.len(),
            reclaims_entries,
        }
    }

    /// The most memory that the next collection can take for its copies.
    pub fn bytes_to_copy(&self, memory: &Memory) -> usize {
        size_of_val(&memory.records[self.first_record..])
    }

    /// The stack is in use up to `top`.
    pub fn collect(&mut self, memory: &mut Memory, top: usize) {
        let Memory { stack, records, store, heap } = memory;
        let first_moved = |first, table: &Table| match self.reclaims_entries {
            true => first,
            false => table.words.len(),
        };
        let (first_location, first_object) =
            (first_moved(self.first_location, store), first_moved(self.first_object, heap));
        let (kept_locations, locations) = store.words.split_at_mut(first_location);
        let (kept_objects, objects) = heap.words.split_at_mut(first_object);
        let mut copies = Copies {
            first_record: self.first_record,
            old_records: records,
            records: Vec::new(),
            locations: Entries::new(first_location, locations),
            objects: Entries::new(first_object, objects),
        };
        let roots = [
            &mut stack[self.first_global..top],
            kept_locations,
            &mut kept_objects[self.first_object..],
        ];
        let mut work: usize = roots.iter().map(|words| words.len()).sum();
        roots.into_iter().flatten().for_each(|root| *root = copies.moved(*root));
        work += copies.follow();

        let Copies { records: live, locations, objects, .. } = copies;
        let (locations, objects) =
            ((locations.words, locations.origins), (objects.words, objects.origins));
        records.splice(self.first_record.., live);
        if self.reclaims_entries {
            store.compact(first_location, &locations.0, &locations.1);
            heap.compact(first_object, &objects.0, &objects.1);
        }
        self.interval = (2 * self.interval).min(USUAL_INTERVAL).max(work);
        (self.countdown, self.has_run) = (self.interval as isize, true);
    }
}

/// What has been found to be alive. Each original gives way to a word that says where its copy is.
struct Copies<'a> {
    first_record: usize,
    old_records: &'a mut [Word],
    records: Vec<Word>,
    locations: Entries<'a>,
    objects: Entries<'a>,
}

struct Entries<'a> {
    first: usize,
    old: &'a mut [Word],
    words: Vec<Word>,
    origins: Vec<usize>,
}

impl<'a> Entries<'a> {
    fn new(first: usize, old: &'a mut [Word]) -> Self {
        Entries { first, old, words: Vec::new(), origins: Vec::new() }
    }

    /// The new index of an entry. No entry holds a location, so a location can mark a moved one.
    fn moved(&mut self, index: usize) -> usize {
        let Some(old) = self.old.get_mut(index.wrapping_sub(self.first)) else { return index };
        if !old.is(Tag::Location) {
            let mark = Word::indexed(Tag::Location, self.first + self.words.len());
            self.words.push(std::mem::replace(old, mark));
            self.origins.push(index);
        }
        old.index()
    }
}

impl Copies<'_> {
    fn moved(&mut self, word: Word) -> Word {
        match word.tag() {
            Tag::Location => Word::indexed(Tag::Location, self.locations.moved(word.index())),
            Tag::Object => Word::indexed(Tag::Object, self.objects.moved(word.index())),
            Tag::Function | Tag::Procedure => word.at_address(self.moved_record(word.address())),
            Tag::Int | Tag::Bool | Tag::Nothing | Tag::Class => word,
        }
    }

    fn moved_record(&mut self, address: usize) -> usize {
        if address < self.first_record {
            return address;
        }
        let size = self.old_records[address];
        if size.is_int() {
            let mark = Word::holding(self.first_record + self.records.len());
            self.records.extend_from_slice(&self.old_records[address..][..size.int() as usize]);
            self.old_records[address] = mark;
        }
        self.old_records[address].address()
    }

    /// Copies all that the copies lead to, and gives the number of words that are alive.
    fn follow(&mut self) -> usize {
        let (mut records, mut locations, mut objects) = (0, 0, 0);
        loop {
            if let Some(&word) = self.records.get(records) {
                self.records[records] = self.moved(word);
                records += 1;
            } else if let Some(&word) = self.locations.words.get(locations) {
                self.locations.words[locations] = self.moved(word);
                locations += 1;
            } else if let Some(&word) = self.objects.words.get(objects) {
                self.objects.words[objects] = self.moved(word);
                objects += 1;
            } else {
                return records + locations + objects;
            }
        }
    }
}
