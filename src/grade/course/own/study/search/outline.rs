//! The features of a program: which constructs it has, and which of its names refer to each other.

use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use crate::grade::course::own::shapes::Shapes;
use crate::grade::course::own::terms::{self, Path};
use crate::tree::Tree;

/// A position within a construct, such as the parameters of a method. It is a hash of the
/// way there.
pub type Position = u64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Feature {
    Construct(&'static str),
    /// The construct is evaluated without an error, though nothing may depend on its value.
    Evaluated(&'static str),
    /// The same name stands in two positions.
    Link(Link),
    /// One construct has both links. Each number counts the names that have that link before it.
    /// The flag says that one item of a list, such as one class, declares both names.
    Links([(Link, usize); 2], bool),
    /// A construct stands somewhere inside this position.
    Inside(Position, &'static str),
    /// The second word of a link stands somewhere inside this position.
    LinkInside(Link, Position),
}

/// The positions of two words, a declaration first. If the declaring construct has the second word
/// inside an operand, `operand` is the position of that operand, and otherwise 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Link {
    pub words: [Position; 2],
    pub operand: Position,
}

/// The parts of the program that must matter for a feature to count, by their indices.
#[derive(Clone, Copy)]
pub enum Evidence {
    Term(usize),
    Evaluation(usize),
    Part(usize),
    Words([usize; 4]),
}

/// A subtree of a main sort.
pub struct Term {
    pub path: Path,
    pub subject: &'static str,
    pub parent: Option<usize>,
    /// Whether it is more than a literal, an operator or a sequence.
    pub is_notable: bool,
    position: Position,
    /// The nearest position around it that belongs to a notable term.
    pub inside: Position,
}

/// A construct of a notable term: its own, or one such as a declaration or a pattern within it.
pub struct Part {
    pub path: Path,
    pub term: usize,
    construct: &'static str,
}

pub struct Word<'t> {
    pub path: Path,
    pub text: &'t str,
    pub term: usize,
    pub position: Position,
    pub declares: bool,
}

/// What the search knows of the language.
#[derive(Default)]
pub struct Roles {
    /// The constructs that are literals, operators or sequences.
    pub plain: BTreeSet<&'static str>,
    /// The positions in which a new name may stand.
    pub declaring: BTreeSet<Position>,
}

pub struct Outline<'t> {
    pub terms: Vec<Term>,
    pub parts: Vec<Part>,
    pub words: Vec<Word<'t>>,
}

const MOST_NAMES_OF_A_LINK: usize = 3;

impl Feature {
    /// The search gives each basic feature the same effort. The others are far more numerous.
    pub fn is_basic(&self) -> bool {
        matches!(self, Feature::Construct(_) | Feature::Evaluated(_) | Feature::Link(_))
    }
}

impl<'t> Outline<'t> {
    pub fn of(program: &'t Tree, shapes: &Shapes, roles: &Roles) -> Self {
        let mut outline = Outline { terms: Vec::new(), parts: Vec::new(), words: Vec::new() };
        outline.add(program, &mut Path::new(), (None, 0), (shapes, roles));
        outline
    }

    fn add(
        &mut self,
        tree: &'t Tree,
        path: &mut Path,
        (mut term, mut position): (Option<usize>, Position),
        (shapes, roles): (&Shapes, &Roles),
    ) {
        if shapes.is_main(tree) {
            let subject = shapes.subject(tree);
            let inside = term.map_or(0, |parent| match &self.terms[parent] {
                Term { is_notable: true, .. } => position,
                Term { inside, .. } => *inside,
            });
            self.terms.push(Term {
                path: path.clone(),
                subject,
                parent: term,
                is_notable: !roles.plain.contains(subject),
                position,
                inside,
            });
            (term, position) = (Some(self.terms.len() - 1), 0);
        }
        let Some(owner) = term.filter(|_| !matches!(tree, Tree::Text(_))) else { return };
        if self.terms[owner].is_notable {
            let construct = tree.form().map(|form| form.construct).filter(|it| !it.is_empty());
            self.parts.extend(construct.map(|construct| Part {
                path: path.clone(),
                term: owner,
                construct,
            }));
            let declares = roles.declaring.contains(&position);
            let word = |text| Word { path: path.clone(), text, term: owner, position, declares };
            self.words.extend(terms::word(tree).map(word));
        }
        let production = shapes.syntax.index(tree);
        for (index, child) in tree.children().iter().enumerate() {
            let step = if production.is_some() { index } else { 0 };
            path.push(index);
            self.add(child, path, (term, hash((position, production, step))), (shapes, roles));
            path.pop();
        }
    }

    pub fn features(&self) -> Vec<(Feature, Evidence)> {
        let part =
            |(index, it): (usize, &Part)| (Feature::Construct(it.construct), Evidence::Part(index));
        let mut found: Vec<_> = self.parts.iter().enumerate().map(part).collect();
        for (index, term) in self.terms.iter().enumerate().filter(|(_, it)| it.is_notable) {
            found.push((Feature::Inside(term.inside, term.subject), Evidence::Term(index)));
            found.push((Feature::Evaluated(term.subject), Evidence::Evaluation(index)));
        }
        let mut declared: Vec<((Link, usize), [usize; 2])> = Vec::new();
        for [one, other] in self.pairs() {
            let (link, evidence) =
                (self.link(one, other), Evidence::Words([one, other, one, other]));
            found.push((Feature::Link(link), evidence));
            if !self.words[one].declares {
                continue;
            }
            found.push((
                Feature::LinkInside(link, self.terms[self.words[other].term].inside),
                evidence,
            ));
            declared.retain(|(_, [earlier, _])| self.words[*earlier].term == self.words[one].term);
            let same =
                declared.iter().filter(|((its, _), [earlier, _])| *its == link && *earlier != one);
            let count = same.map(|((_, count), _)| count + 1).max().unwrap_or(0);
            let counted = (link, count.min(MOST_NAMES_OF_A_LINK - 1));
            for &(earlier, [first, second]) in declared.iter().filter(|(it, _)| *it != counted) {
                let both = [earlier.min(counted), earlier.max(counted)];
                found.push((
                    Feature::Links(both, self.share_an_item(one, first)),
                    Evidence::Words([one, other, first, second]),
                ));
            }
            declared.push((counted, [one, other]));
        }
        found
    }

    /// Every two words that have the same name and different positions, a declaration first. The
    /// declarations of one term come together.
    pub fn pairs(&self) -> Vec<[usize; 2]> {
        let all = (0..self.words.len()).flat_map(|other| (0..other).map(move |one| [one, other]));
        let is_pair = |pair: &[usize; 2]| {
            let [one, other] = pair.map(|it| &self.words[it]);
            one.text == other.text && one.position != other.position
        };
        let mut pairs: Vec<_> = all.filter(is_pair).map(|pair| self.ordered(pair)).collect();
        pairs.sort_by_key(|&[one, other]| (self.words[one].term, one, other));
        pairs
    }

    pub fn share_an_item(&self, one: usize, other: usize) -> bool {
        let [one, other] = [&self.words[one], &self.words[other]];
        let common = one.path.iter().zip(&other.path).take_while(|(a, b)| a == b).count();
        // The first step leads to a list, and the second to an item.
        one.term == other.term && common >= self.terms[one.term].path.len() + 2
    }

    fn ordered(&self, mut pair: [usize; 2]) -> [usize; 2] {
        pair.sort_by_key(|&it| (!self.words[it].declares, self.words[it].position));
        pair
    }

    pub fn link(&self, one: usize, other: usize) -> Link {
        let [first, second] = self.ordered([one, other]).map(|it| &self.words[it]);
        let mut around = std::iter::successors(Some(second.term), |it| self.terms[*it].parent);
        let operand = around.find(|it| self.terms[*it].parent == Some(first.term));
        let operand = operand.filter(|_| first.declares).map_or(0, |it| self.terms[it].position);
        Link { words: [first.position, second.position], operand }
    }
}

/// Indices are hashed as 64 bits, so that the order of positions is the same on every machine.
fn hash((position, production, step): (Position, Option<usize>, usize)) -> Position {
    let mut hasher = FxHasher::default();
    (position, production.map_or(0, |it| it as u64 + 1), step as u64).hash(&mut hasher);
    hasher.finish()
}
