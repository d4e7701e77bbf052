//! Writing a course's programs in a submission's own grammar.
//!
//! Each construct is matched to a rule ([`matching`]), and its parts are assigned to the rule's
//! items ([`alignment`]). A use that does not fit is replaced by an equivalent ([`rewrites`]).

mod alignment;
mod matching;
mod names;
mod parts;
mod rewrites;
mod source;
mod text;

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

pub use source::{Source, layout_parts};
pub use text::Written;

use super::sllgen::{Item, Tables, Variant, split};
use crate::grade::record::Doubt;
use crate::limits::deep;
use crate::tree::Tree;
use alignment::{Aligner, Piece};
use matching::Matcher;
use parts::{Parts, Slot};

/// Phrases that may be written for each node of a program, failed attempts included.
const STEPS_FOR_A_NODE: usize = 20;
/// So many uses of each construct are looked at for a note on how it is written.
const USES_COMPARED: usize = 12;

/// Why a program cannot be written, with the construct to blame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The grammar has no such construct.
    Absent(&'static str),
    /// The grammar has the construct, but not with these parts.
    Form(&'static str),
    /// The grammar has the construct, but not in this place, as a test outside an `if`.
    Place(&'static str),
}

pub struct Writer<'a> {
    matcher: Matcher<'a>,
    steps_left: Cell<usize>,
    /// For each construct, how many uses were compared, and an outline if it is written differently.
    differences: RefCell<BTreeMap<&'static str, (usize, Option<String>)>>,
    rewritten: RefCell<BTreeSet<&'static str>>,
}

impl<'a> Writer<'a> {
    /// `mentioned` are the quoted symbols in the submission.
    pub fn new(
        tables: Tables,
        source: &'a Source,
        spellings: BTreeMap<String, String>,
        mentioned: BTreeSet<String>,
    ) -> Self {
        let matcher = Matcher::new(tables, source, spellings, mentioned);
        let (steps_left, differences, rewritten) = Default::default();
        Writer { matcher, steps_left, differences, rewritten }
    }

    pub fn tables(&self) -> &Tables {
        &self.matcher.tables
    }

    pub fn write(&self, program: &Tree) -> Result<Written, Refusal> {
        let renamed = names::accepted(program, self.tables());
        let program = renamed.as_ref().unwrap_or(program);
        self.steps_left.set(STEPS_FOR_A_NODE * program.descendants().count());
        let parts = Parts::of(std::slice::from_ref(program), &self.matcher);
        let start = [Item::Sort(self.tables().start().to_owned())];
        match Aligner::new(&self.matcher, &parts).align(&start) {
            Some((_, pieces)) => self.filled(&pieces, &parts),
            None => Err(self.absent_part(&parts).unwrap_or_else(|| {
                let last = parts.phrases().last().map(|phrase| self.matcher.of(phrase).construct);
                Refusal::Place(last.unwrap_or("program"))
            })),
        }
    }

    fn phrase(&self, tree: &Tree, sort: &str) -> Result<Written, Refusal> {
        let found = self.matcher.of(tree);
        let construct = found.construct;
        self.steps_left.set(self.steps_left.get().checked_sub(1).ok_or(Refusal::Form(construct))?);
        let parts = Parts::of(tree.children(), &self.matcher);
        let aligner = Aligner::new(&self.matcher, &parts);
        let variants = self.matcher.variants(tree, |variant| {
            Aligner::new(&self.matcher, &parts).align(&variant.items).is_some()
        });
        if variants.is_empty() || self.is_other_literal(tree, &variants) {
            return Err(Refusal::Absent(construct));
        }
        let fitting: Vec<_> = (variants.iter())
            .filter_map(|variant| Some((variant, aligner.align(&variant.items)?)))
            .collect();
        let placed =
            fitting.iter().filter(|(variant, _)| self.matcher.derives(sort, &variant.sort));
        if let Some((_, (_, pieces))) = placed.min_by_key(|(_, (cost, _))| *cost) {
            self.compare(tree, pieces);
            return self.filled(pieces, &parts);
        } else if !fitting.is_empty() {
            return Err(Refusal::Place(construct));
        }
        let mut refusal = self.absent_part(&parts).unwrap_or(Refusal::Form(construct));
        for equivalent in rewrites::equivalents(tree, &found.keyword) {
            match deep(|| self.phrase(&equivalent, sort)) {
                Ok(written) => {
                    self.rewritten.borrow_mut().insert(construct);
                    return Ok(written);
                }
                Err(Refusal::Absent(other)) if tree.constructs().contains(other) => {
                    refusal = Refusal::Absent(other);
                }
                Err(_) => {}
            }
        }
        Err(refusal)
    }

    /// Whether `tree` is a string or a character, and none of the rules for tokens is for such.
    fn is_other_literal(&self, tree: &Tree, variants: &[Rc<Variant>]) -> bool {
        let [Tree::Text(text) | Tree::Name(text)] = tree.children() else { return false };
        let Some(quote) = text.chars().next().filter(|first| ['"', '\''].contains(first)) else {
            return false;
        };
        variants.iter().all(|variant| match &variant.items[..] {
            [Item::Token(class)] => {
                !self.tables().scanner.samples(class).iter().any(|it| it.starts_with(quote))
                    && !self.tables().scanner.accepts(class, text)
            }
            _ => false,
        })
    }

    fn filled(&self, pieces: &[Piece], parts: &Parts) -> Result<Written, Refusal> {
        let piece = |piece: &Piece| match *piece {
            Piece::Literal(text) => Ok(Written::Literal(text.to_owned())),
            Piece::Token(text) => Ok(Written::Token(text.to_owned())),
            Piece::Phrase(slot, sort) => match parts.slots[slot] {
                Slot::Phrase(tree) => deep(|| self.phrase(tree, sort)),
                Slot::Leaf(text) => Ok(Written::Token(text.to_owned())),
            },
        };
        pieces.iter().map(piece).collect::<Result<_, _>>().map(Written::Phrase)
    }

    /// A part, such as a class's `field`, for which the grammar has no place.
    fn absent_part(&self, parts: &Parts) -> Option<Refusal> {
        let mut found = parts.phrases().map(|phrase| self.matcher.of(phrase));
        found.find(|it| it.variants.borrow().is_empty()).map(|it| Refusal::Absent(it.construct))
    }

    fn compare(&self, tree: &Tree, pieces: &[Piece]) {
        let mut differences = self.differences.borrow_mut();
        let (uses, outline) = differences.entry(self.matcher.of(tree).construct).or_default();
        if outline.is_some() || *uses >= USES_COMPARED {
            return;
        }
        *uses += 1;
        let own = pieces.iter().filter_map(Piece::literal);
        let own: Vec<&str> = own.flat_map(split).collect();
        if own != parts::literals(tree, &self.matcher) {
            *outline = Some(Written::outline(pieces.iter().map(Piece::literal)));
        }
    }

    /// How the programs so far differed from the course's.
    pub fn notes(&self) -> Vec<String> {
        let differences = self.differences.borrow();
        let outlines: Vec<String> = (differences.iter())
            .filter_map(|(name, (_, outline))| Some(format!("`{name}` as `{}`", outline.as_ref()?)))
            .collect();
        let rewritten: Vec<String> =
            self.rewritten.borrow().iter().map(|construct| format!("`{construct}`")).collect();
        let mut notes = Vec::new();
        if !outlines.is_empty() {
            notes.push(format!("Programs were written in your grammar: {}.", outlines.join(", ")));
        }
        if !rewritten.is_empty() {
            notes.push(format!(
                "Your grammar cannot express some uses of {}. They were written in another way \
                 that means the same.",
                rewritten.join(", ")
            ));
        }
        notes
    }

    pub fn doubts(&self) -> Vec<Doubt> {
        self.matcher.doubts()
    }
}
