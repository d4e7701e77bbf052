//! Comparing the stores and heaps of two runs.
//!
//! Most programs end in a number, from which nothing can be reached. So under `check` each engine
//! keeps a journal of what it binds, assigns and instantiates. The journals are compared entry by
//! entry, and with them the final contents of everything that an entry leads to.

use rustc_hash::FxHashMap;

use super::value::{Compared, Entity, Style, Value, equal};
use crate::source::{Span, Symbol, Symbols};

/// A long run is compared by this many entries, its result, and all that those lead to.
const MOST_ENTRIES: usize = 100_000;

pub type Entries<X> = Vec<(Symbol, Value<X>)>;

#[derive(Clone)]
pub struct Journal<X: Entity> {
    entries: Entries<X>,
    room: usize,
}

impl<X: Entity> Default for Journal<X> {
    /// A journal that notes nothing.
    fn default() -> Self {
        Journal { entries: Vec::new(), room: 0 }
    }
}

impl<X: Entity> Journal<X> {
    pub fn kept() -> Self {
        Journal { entries: Vec::new(), room: MOST_ENTRIES }
    }

    #[inline(always)]
    pub fn note(&mut self, name: Symbol, value: &Value<X>) {
        if self.room > 0 {
            self.note_all(&[name], std::slice::from_ref(value));
        }
    }

    #[inline(always)]
    pub fn is_kept(&self) -> bool {
        self.room > 0
    }

    pub fn note_all(&mut self, names: &[Symbol], values: &[Value<X>]) {
        for (name, value) in names.iter().zip(values).take(self.room) {
            self.entries.push((*name, value.clone()));
            self.room -= 1;
        }
    }

    pub fn entries(&self) -> &[(Symbol, Value<X>)] {
        &self.entries
    }
}

/// What an entity holds, in terms that do not depend on the engine.
pub struct Contents<X: Entity> {
    /// The text of a procedure, or of a class or an instance's class.
    pub source: Option<Span>,
    pub members: Entries<X>,
}

/// An entity that can tell its contents by itself, as those of the recursive evaluators can.
pub trait Open: Entity {
    fn contents(&self) -> Contents<Self>;
}

/// What one engine leaves behind.
pub struct FinalState<'a, X: Entity> {
    pub entries: Entries<X>,
    pub open: &'a dyn Fn(&X) -> Contents<X>,
}

/// The first difference between the final states of the two engines, in a sentence.
pub fn difference<A: Entity, B: Entity>(
    left: FinalState<A>,
    right: FinalState<B>,
    symbols: &Symbols,
    style: Style,
) -> Option<String> {
    let mut correspondence = Correspondence::default();
    let mut waiting = vec![("the store", left.entries, right.entries)];
    while let Some((place, ours, theirs)) = waiting.pop() {
        let mut met = Vec::new();
        if let Some(index) = correspondence.first_mismatch(&ours, &theirs, &mut met) {
            let (ours, theirs) = (ours.get(index), theirs.get(index));
            let (ours, theirs) = (entry(ours, symbols, style), entry(theirs, symbols, style));
            return Some(format!(
                "{place} has {ours} on the recursive engine and {theirs} on the iterative one"
            ));
        }
        for (ours, theirs) in met {
            let (noun, ours, theirs) =
                (ours.kind().noun(), (left.open)(&ours), (right.open)(&theirs));
            if ours.source != theirs.source {
                return Some(format!(
                    "the engines make one {noun} from different parts of the text"
                ));
            }
            waiting.push(("the heap", ours.members, theirs.members));
        }
    }
    None
}

fn entry<X: Entity>(entry: Option<&(Symbol, Value<X>)>, symbols: &Symbols, style: Style) -> String {
    entry.map_or("nothing".to_owned(), |(name, value)| {
        format!("`{} = {}`", symbols.name(*name), style.brief(value, |_| None))
    })
}

/// Which entity of one run is which of the other, so that sharing must agree too.
#[derive(Default)]
struct Correspondence {
    rightwards: FxHashMap<u64, u64>,
    leftwards: FxHashMap<u64, u64>,
    /// Lists are shared between entries, and each is walked once.
    pairs: Compared,
}

impl Correspondence {
    /// Adds to `met` the entities that are paired for the first time.
    fn first_mismatch<A: Entity, B: Entity>(
        &mut self,
        ours: &Entries<A>,
        theirs: &Entries<B>,
        met: &mut Vec<(A, B)>,
    ) -> Option<usize> {
        let Correspondence { rightwards, leftwards, pairs } = self;
        let mut same_leaf = |ours: &Value<A>, theirs: &Value<B>| match (ours, theirs) {
            (Value::Entity(ours), Value::Entity(theirs)) => {
                let (left, right) = (ours.identity(), theirs.identity());
                let before = (rightwards.insert(left, right), leftwards.insert(right, left));
                met.extend((before == (None, None)).then(|| (ours.clone(), theirs.clone())));
                ours.kind() == theirs.kind()
                    && (before == (None, None) || before == (Some(right), Some(left)))
            }
            // A NaN is unequal to itself, but prints the same.
            (Value::Number(ours), Value::Number(theirs)) => {
                ours == theirs || ours.to_string() == theirs.to_string()
            }
            (Value::Bool(ours), Value::Bool(theirs)) => ours == theirs,
            (Value::Char(ours), Value::Char(theirs)) => ours == theirs,
            (Value::Text(ours), Value::Text(theirs)) => ours == theirs,
            _ => ours.kind() == theirs.kind(),
        };
        (0..ours.len().max(theirs.len())).find(|&index| {
            match (ours.get(index), theirs.get(index)) {
                (Some(ours), Some(theirs)) => {
                    ours.0 != theirs.0 || !equal(&ours.1, &theirs.1, pairs, &mut same_leaf)
                }
                _ => true,
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::objects::names::{SELF, reserved_symbols};
    use crate::lang::objects::value::Kind;

    /// A reference, by its identity and its content.
    #[derive(Clone)]
    struct Cell(u64, i64);

    impl Entity for Cell {
        fn kind(&self) -> Kind {
            Kind::Reference
        }

        fn identity(&self) -> u64 {
            self.0
        }
    }

    fn differ(left: &[Cell], right: &[Cell]) -> bool {
        let open =
            |cell: &Cell| Contents { source: None, members: vec![(SELF, Value::integer(cell.1))] };
        let remains = |cells: &[Cell]| FinalState {
            entries: cells.iter().map(|cell| (SELF, Value::Entity(cell.clone()))).collect(),
            open: &open,
        };
        let style = Style { truth: "", falsehood: "", unit: "" };
        difference(remains(left), remains(right), &reserved_symbols(), style).is_some()
    }

    #[test]
    fn addresses_do_not_count_but_contents_sharing_and_length_do() {
        let two = [Cell(1, 5), Cell(2, 5)];
        assert!(!differ(&two, &[Cell(8, 5), Cell(7, 5)]));
        assert!(differ(&two, &[Cell(1, 5), Cell(2, 6)]));
        assert!(differ(&two, &[Cell(1, 5), Cell(1, 5)]));
        assert!(differ(&two, &two[..1]));
    }
}
