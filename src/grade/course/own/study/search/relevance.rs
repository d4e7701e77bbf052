//! Which parts of a program its answer depends on, and the program without the other parts.

use super::outline::{Evidence, Outline, Part};
use crate::grade::course::own::specified::UNBOUND;
use crate::grade::course::own::study::Study;
use crate::grade::course::own::terms::{self, Path, at, at_mut, joined};
use crate::tree::Tree;

/// An integer that no other term gives.
const UNUSUAL: u8 = 251;
/// With fewer mentions a name stands for one thing, and with more there are too many pairs.
const MENTIONS_OF_TWO_THINGS: std::ops::RangeInclusive<usize> = 3..=7;

/// Asks the solution about each part of one program, at most once.
pub struct Relevance<'r> {
    study: &'r Study<'r>,
    program: &'r Tree,
    outline: &'r Outline<'r>,
    answer: Option<Vec<String>>,
    terms: Vec<Option<bool>>,
    words: Vec<Option<bool>>,
}

impl<'r> Relevance<'r> {
    pub fn new(study: &'r Study<'r>, program: &'r Tree, outline: &'r Outline<'r>) -> Self {
        let (terms, words) = (vec![None; outline.terms.len()], vec![None; outline.words.len()]);
        Relevance { study, program, outline, answer: study.seen(program), terms, words }
    }

    pub fn holds(&mut self, evidence: Evidence) -> bool {
        match evidence {
            Evidence::Term(term) => self.term_matters(term),
            Evidence::Evaluation(term) => self.term_matters(term) || self.is_evaluated(term),
            Evidence::Part(part) => self.part_matters(part),
            Evidence::Words(words) => words.into_iter().all(|it| self.word_matters(it)),
        }
    }

    fn term_matters(&mut self, term: usize) -> bool {
        let matters = *self.terms[term].get_or_insert_with(|| {
            let changed = self.study.without(self.program, &self.outline.terms[term].path);
            changed.is_none_or(|it| it == *self.program || self.study.seen(&it) != self.answer)
        });
        matters && self.outline.terms[term].parent.is_none_or(|parent| self.term_matters(parent))
    }

    fn part_matters(&mut self, part: usize) -> bool {
        let Part { path, term, .. } = &self.outline.parts[part];
        let mut within = (self.outline.terms[*term].path.len() + 1..=path.len()).rev();
        let shorter =
            within.find_map(|length| self.study.without_item(self.program, &path[..length]));
        self.term_matters(*term) && shorter.is_none_or(|it| self.study.seen(&it) != self.answer)
    }

    fn is_evaluated(&self, term: usize) -> bool {
        let place = &self.outline.terms[term].path;
        let failing = self.study.failing_of(terms::sort(at(self.program, place)));
        failing.is_some_and(|it| self.study.runner.fails(&terms::with(self.program, place, it)))
    }

    pub fn word_matters(&mut self, index: usize) -> bool {
        let word = &self.outline.words[index];
        let matters = *self.words[index].get_or_insert_with(|| {
            self.study.seen(&terms::with_word(self.program, &word.path, UNBOUND)) != self.answer
        });
        matters && self.term_matters(word.term)
    }
}

impl Study<'_> {
    /// What a test would compare of the program's answer; `None` if the program gives no value.
    pub fn seen(&self, program: &Tree) -> Option<Vec<String>> {
        let answer = self.specified().compared(program, self.runner.run(program))?;
        answer.is_output().then(|| answer.output().to_vec())
    }

    /// The program without the item of a list at `place`, or else with a simple term there.
    fn without(&self, program: &Tree, place: &[usize]) -> Option<Tree> {
        let sort = terms::sort(at(program, place));
        let number = self.number(sort, UNUSUAL);
        let shorter = self.without_item(program, place).filter(|_| number.is_none());
        shorter.or_else(|| {
            let usual = self.usual(sort).map(|it| terms::numbered(self.syntax, it, 9));
            let simple = number.or(usual).or_else(|| self.shapes.smallest(sort).cloned())?;
            (!place.is_empty()).then(|| terms::with(program, place, &simple))
        })
    }

    pub fn without_item(&self, program: &Tree, place: &[usize]) -> Option<Tree> {
        let (&item, list) = place.split_last()?;
        let least = terms::field_at(self.syntax, program, list)?.least()?;
        let mut changed = program.clone();
        let Tree::List(_, items) = at_mut(&mut changed, list) else { return None };
        items.remove(item);
        (items.len() >= least).then_some(changed)
    }

    /// A smaller program that `is_kept` accepts. One pass over the program costs far fewer runs
    /// than shrinking does.
    pub(super) fn reduced(&self, program: &Tree, is_kept: &dyn Fn(&Tree) -> bool) -> Tree {
        let mut program = program.clone();
        self.reduce(&mut program, &Path::new(), is_kept);
        program
    }

    fn reduce(&self, program: &mut Tree, place: &Path, is_kept: &dyn Fn(&Tree) -> bool) {
        while let Some(smaller) = self.smaller_at(program, place).into_iter().find(is_kept) {
            *program = smaller;
        }
        // A later item may be all that uses an earlier item.
        for index in (0..at(program, place).children().len()).rev() {
            let child = joined(place, &[index]);
            match self.without_item(program, &child).filter(is_kept) {
                Some(shorter) => *program = shorter,
                None => self.reduce(program, &child, is_kept),
            }
        }
    }

    fn smaller_at(&self, program: &Tree, place: &Path) -> Vec<Tree> {
        let term = at(program, place);
        if !self.shapes.is_main(term) || self.is_number(term) {
            return Vec::new();
        }
        let is_alike = |it: &&Tree| terms::sort(it) == terms::sort(term);
        let usual = self
            .usual(terms::sort(term))
            .filter(|it| self.is_number(it) || it.nodes() < term.nodes());
        let usual = usual.map(|it| terms::numbered(self.syntax, it, terms::size(program) % 12));
        let slots = self.shapes.slots(term);
        let operands = slots.iter().map(|slot| at(term, slot)).filter(is_alike);
        usual.iter().chain(operands).map(|it| terms::with(program, place, it)).collect()
    }

    pub fn with_names_apart(&self, program: &Tree) -> Tree {
        let (answer, mut program) = (self.seen(program), program.clone());
        for name in terms::words(&program) {
            self.separate(&mut program, &name, &|changed| self.seen(changed) == answer);
        }
        program
    }

    /// Gives other names to those mentions of `name` that are the same only by chance.
    fn separate(&self, program: &mut Tree, name: &str, is_same: &dyn Fn(&Tree) -> bool) {
        let mentions = |program: &Tree| terms::find(program, |it| terms::word(it) == Some(name));
        let rename = |program: &mut Tree, words: &[&Path]| {
            let (mut changed, fresh) = (program.clone(), self.fresh(&[program]));
            words.iter().for_each(|word| terms::set_word(at_mut(&mut changed, word), &fresh));
            let is_free = is_same(&changed);
            if is_free {
                *program = changed;
            }
            is_free
        };
        let all = mentions(program);
        if self.reserved.iter().any(|it| it == name) {
            rename(program, &Vec::from_iter(&all));
        }
        for word in all.iter().filter(|_| all.len() > 1) {
            rename(program, &[word]);
        }
        let left = mentions(program);
        if MENTIONS_OF_TWO_THINGS.contains(&left.len()) {
            let mut pairs = (1..left.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
            pairs.any(|(a, b)| rename(program, &[&left[a], &left[b]]));
        }
    }
}
