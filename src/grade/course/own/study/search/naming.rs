//! Choosing the names in a new part of a program.
//!
//! A name that is chosen blindly is seldom bound. The links that the search has found say which of
//! the program's names can stand in each position.

use super::declarations::Declared;
use super::{Feature, Search};
use crate::grade::course::own::terms;
use crate::lang::Rng;
use crate::tree::Tree;

/// A word that still needs a name begins with this. Equal words get the same name.
const OPEN: char = '?';

pub fn open_word(number: usize) -> String {
    format!("{OPEN}{number}")
}

pub fn is_open(word: &str) -> bool {
    word.starts_with(OPEN)
}

/// The term with an open word for each of its names.
pub fn opened(term: &Tree, reserved: &[String]) -> Tree {
    let is_reserved = |word: &str| reserved.iter().any(|it| it == word);
    terms::reworded(term, |word| (!is_reserved(word)).then(|| format!("{OPEN}{word}")))
}

impl Search<'_> {
    /// Names each open word. If `is_declaring`, those words are part of what has been `declared`.
    pub(super) fn named(
        &self,
        mut program: Tree,
        declared: Option<&Declared>,
        is_declaring: bool,
        rng: &mut Rng,
    ) -> Tree {
        for open in terms::words(&program).iter().filter(|word| is_open(word)) {
            let weight = if is_declaring { 500 } else { 90 };
            let name = self.name_for(&program, open, declared.map(|it| (weight, &*it.name)), rng);
            program = terms::renamed(&program, open, &name);
        }
        program
    }

    /// The program with each reserved word in the place of each of its words.
    pub(super) fn with_reserved_words(&self, program: &Tree) -> Vec<Tree> {
        let words = terms::find(program, |leaf| terms::word(leaf).is_some());
        let pairs =
            self.study.reserved.iter().flat_map(|it| words.iter().map(move |word| (word, it)));
        pairs.map(|(word, it)| terms::with_word(program, word, it)).collect()
    }

    fn name_for(
        &self,
        program: &Tree,
        open: &str,
        declared: Option<(usize, &str)>,
        rng: &mut Rng,
    ) -> String {
        let (outline, fresh) = (self.outline(program), self.study.fresh(&[program]));
        let words = || outline.words.iter().enumerate();
        let mut own = words().filter(|(_, it)| it.text == open).map(|(index, _)| index);
        let Some(first) = own.next() else { return fresh };
        let is_linked =
            |other: usize| self.features.contains(&Feature::Link(outline.link(first, other)));
        let reserved: Vec<&str> = self.study.reserved.iter().map(String::as_str).collect();
        let others = || words().filter(|(_, it)| !is_open(it.text) && !reserved.contains(&it.text));
        let any: Vec<&str> = others().map(|(_, it)| it.text).collect();
        let linked = others().filter(|(other, it)| it.declares && is_linked(*other));
        let linked: Vec<&str> = linked.map(|(_, it)| it.text).collect();
        let needed = self.reserved.get(&outline.words[first].position).map(String::as_str);
        // A name that the new part itself declares and uses needs nothing from outside.
        let is_closed =
            own.any(|other| is_linked(other) && outline.link(first, other).operand != 0);
        let (weight, declared) = declared.unzip();
        let weight = weight.unwrap_or(0);
        let choices: [(usize, &[&str]); 6] = [
            (
                if is_closed {
                    500
                } else if outline.words[first].declares {
                    40
                } else {
                    4
                },
                &[&fresh],
            ),
            (weight, declared.as_slice()),
            (60, &linked),
            (20, &any),
            (30 + weight / 2, needed.as_slice()),
            (if linked.is_empty() { 8 + weight / 5 } else { 1 }, &reserved),
        ];
        let choices: Vec<_> = choices.into_iter().filter(|(_, all)| !all.is_empty()).collect();
        let names = rng.weighted(&choices).unwrap_or_default();
        // The likeliest reserved words come first.
        let index = rng.below(names.len());
        let index = if names == reserved { rng.below(index + 1) } else { index };
        names.get(index).map_or_else(|| fresh.clone(), |name| (*name).to_owned())
    }
}
