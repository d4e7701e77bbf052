//! Where values live during a run.

use super::word::Word;

pub struct Memory {
    /// The globals, and then a frame for each call: its arguments, the closure that was called, and
    /// its local names. Past the frame in use it holds stale words.
    pub stack: Vec<Word>,
    /// Closures' captured values and objects' fields. A record starts with its size.
    pub records: Vec<Word>,
    /// The content of each location.
    pub store: Table,
    /// For each object, a word that holds its record.
    pub heap: Table,
}

/// The first word of a record, after its size.
pub const FIRST_FIELD: usize = 1;

impl Memory {
    /// Adds a record of `size` words, all 0 but the first, and gives its address.
    pub fn add_record(&mut self, size: usize) -> usize {
        let address = self.records.len();
        self.records.resize(address + size, Word::ZERO);
        self.records[address] = Word::of_int(size as i64);
        address
    }
}

/// A store or a heap. Its entries are shown by their numbers in order of allocation, which are
/// their indices until the collector moves them.
#[derive(Clone, Default)]
pub struct Table {
    pub words: Vec<Word>,
    /// The numbers of the entries that have survived a collection.
    numbers: Vec<u64>,
    reclaimed: u64,
}

impl Table {
    pub fn add(&mut self, word: Word) -> usize {
        self.words.push(word);
        self.words.len() - 1
    }

    pub fn number(&self, index: usize) -> Option<u64> {
        (index < self.words.len()).then(|| self.number_of_entry(index))
    }

    fn number_of_entry(&self, index: usize) -> u64 {
        self.numbers.get(index).copied().unwrap_or(index as u64 + self.reclaimed)
    }

    pub fn entries(&self) -> impl Iterator<Item = (u64, Word)> {
        self.words.iter().enumerate().map(|(index, &word)| (self.number_of_entry(index), word))
    }

    /// How many entries it has ever had.
    pub fn allocated(&self) -> u64 {
        self.words.len() as u64 + self.reclaimed
    }

    /// Replaces the entries from `first` on by `words`, which were at the indices `origins`.
    pub fn compact(&mut self, first: usize, words: &[Word], origins: &[usize]) {
        let allocated = self.allocated();
        let known = self.numbers.len().min(first);
        let indices = (known..first).chain(origins.iter().copied());
        let numbers: Vec<u64> = indices.map(|index| self.number_of_entry(index)).collect();
        self.numbers.splice(known.., numbers);
        self.words.splice(first.., words.iter().copied());
        self.reclaimed = allocated - self.words.len() as u64;
    }
}
