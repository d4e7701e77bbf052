//! The ways to write each construct, as far as the grammar alone can tell.
//!
//! Some sorts, such as expressions and statements, are *main* sorts. The others (operators,
//! bindings, parameters) only occur as parts of a construct, and are written out within it. So
//! `Binop (Add, _, _)` and `let _ = _ _ = _ in _` are shapes, whose slots hold main sorts.

use std::collections::{BTreeMap, BTreeSet};

use super::terms::{self, Path, Template, at, at_mut};
use crate::grade::adapters::grammar::{Field, Syntax, spelled};
use crate::lang::Rng;
use crate::tree::Tree;

const INTEGERS: [i64; 5] = [7, 3, 0, -2, 1];
const FLOATS: [&str; 3] = ["2.5", "0.5", "0.0"];
const INPUT: [&str; 8] = ["14", "6", "21", "9", "4", "17", "8", "15"];
/// The lengths of lists, the commonest first.
const LENGTHS: [usize; 4] = [1, 2, 0, 3];
const DEEPEST_PART: usize = 5;
const MOST_VARIANTS: usize = 64;
const MOST_SHAPES_OF_A_CONSTRUCT: usize = 12;

pub struct Shape {
    /// Its holes are its slots.
    pub template: Template,
    /// The paths of its words, which all differ.
    pub words: Vec<Path>,
    /// The constructs that it is written with, the outermost first.
    pub constructs: Vec<&'static str>,
    /// The length of its longest list, if it has a list.
    pub length: Option<usize>,
}

impl Shape {
    pub fn tree(&self) -> &Tree {
        &self.template.tree
    }

    pub fn slots(&self) -> &[Path] {
        &self.template.holes
    }

    pub fn sort(&self) -> &'static str {
        terms::sort(self.tree())
    }

    /// The construct that a test of this shape is about; empty if it is only punctuation.
    pub fn subject(&self) -> &'static str {
        self.constructs.last().copied().unwrap_or_default()
    }
}

pub struct Shapes {
    pub syntax: &'static Syntax,
    pub main_sorts: Vec<&'static str>,
    pub all: Vec<Shape>,
    patterns: BTreeSet<&'static str>,
    smallest: BTreeMap<&'static str, Tree>,
}

impl Shapes {
    /// `names` are the words to use. No shape uses a construct of `without`.
    pub fn new(syntax: &'static Syntax, names: &[String], without: &BTreeSet<String>) -> Self {
        let patterns =
            BTreeSet::from_iter(syntax.grammar.productions.iter().map(|it| &*it.sort)).into_iter();
        let mut shapes = Shapes {
            syntax,
            main_sorts: main_sorts(syntax),
            all: Vec::new(),
            patterns: patterns.filter(|sort| syntax.grammar.is_pattern(sort)).collect(),
            smallest: BTreeMap::new(),
        };
        shapes.find_smallest(without);
        let mut seen = BTreeSet::new();
        let mut counts: BTreeMap<_, usize> = BTreeMap::new();
        for tree in shapes.skeletons() {
            let shape = shapes.shape(tree, names);
            let is_wanted = !shape.constructs.iter().any(|name| without.contains(*name));
            let count = counts.entry((syntax.index(shape.tree()), shape.subject())).or_default();
            if is_wanted
                && *count < MOST_SHAPES_OF_A_CONSTRUCT
                && seen.insert((shape.sort(), shape.tree().flat()))
            {
                *count += 1;
                shapes.all.push(shape);
            }
        }
        shapes
    }

    pub fn is_main(&self, tree: &Tree) -> bool {
        self.main_sorts.contains(&terms::sort(tree))
    }

    /// The paths of the subtrees of main sorts.
    pub fn places(&self, tree: &Tree) -> Vec<Path> {
        terms::find(tree, |subtree| self.is_main(subtree))
    }

    pub fn slots(&self, tree: &Tree) -> Vec<Path> {
        slots(&self.main_sorts, tree)
    }

    pub fn subject(&self, node: &Tree) -> &'static str {
        subject(&self.main_sorts, node)
    }

    pub fn of_sort(&self, sort: &str) -> impl Iterator<Item = &Shape> {
        self.all.iter().filter(move |shape| shape.sort() == sort)
    }

    pub fn smallest(&self, sort: &str) -> Option<&Tree> {
        self.smallest.get(sort)
    }

    /// A term of at most this depth, whose words come from `names`. It is seldom well typed.
    pub fn random(
        &self,
        sort: &str,
        depth: usize,
        names: &[String],
        rng: &mut Rng,
    ) -> Option<Tree> {
        let fits = |shape: &&Shape| shape.slots().is_empty() == (depth == 0);
        let mut choices: Vec<&Shape> = self.of_sort(sort).filter(fits).collect();
        if choices.is_empty() && depth > 0 {
            choices = self.of_sort(sort).collect();
        }
        let Some(subject) = rng.choose(&choices).map(|shape| shape.subject()) else {
            return self.smallest(sort).cloned();
        };
        // Choosing twice favours the common lengths of lists, which come first.
        choices.retain(|shape| shape.subject() == subject);
        let shape = choices[rng.below(choices.len()).min(rng.below(choices.len()))];
        let mut tree = match self.syntax.index(shape.tree()) {
            Some(index) if shape.length.is_some() && rng.percent(50) => {
                self.random_node(index, None, rng)?
            }
            _ => shape.tree().clone(),
        };
        for path in terms::find(&tree, |leaf| terms::word(leaf).is_some()) {
            terms::set_word(at_mut(&mut tree, &path), rng.choose(names)?);
        }
        for slot in self.slots(&tree) {
            let depth = depth.saturating_sub(rng.between(1, 2));
            *at_mut(&mut tree, &slot) =
                self.random(terms::sort(at(&tree, &slot)), depth, names, rng)?;
        }
        Some(tree)
    }

    /// A node of this production. Unlike those of a shape, its lists may differ in length.
    pub fn random_node(&self, index: usize, length: Option<usize>, rng: &mut Rng) -> Option<Tree> {
        let fields = self.syntax.grammar.productions[index].fields.iter();
        let children: Option<Vec<_>> =
            fields.map(|field| self.random_part(field, length, rng)).collect();
        Some(self.syntax.form(index).of(children?))
    }

    /// What may stand in a field, with the smallest term in each slot.
    pub fn random_part(
        &self,
        field: &'static Field,
        length: Option<usize>,
        rng: &mut Rng,
    ) -> Option<Tree> {
        match field {
            // Types and patterns may hold themselves, so their depth is bounded.
            Field::Sort(sort) if self.patterns.contains(sort.as_str()) => {
                let all = self.simple_patterns(sort, 2);
                let pattern = rng.choose(&all)?;
                let inner = terms::find(pattern, |it| terms::sort(it) == sort);
                let place = rng.choose(&inner).filter(|_| rng.percent(30));
                let nested =
                    place.zip(rng.choose(&all)).map(|(at, it)| terms::with(pattern, at, it));
                Some(nested.unwrap_or_else(|| pattern.clone()))
            }
            Field::Sort(sort)
                if !self.main_sorts.contains(&sort.as_str())
                    && !self.syntax.grammar.is_annotation(sort) =>
            {
                let indices: Vec<usize> = self.syntax.of_sort(sort).map(|(it, _)| it).collect();
                self.random_node(*rng.choose(&indices)?, length, rng)
            }
            Field::List { item, separator, least } => {
                let any = rng.one_of([0, 0, 0, 1, 1, 1, 1, 2]);
                // Only lists of names have to be as long as the lists of a use.
                let count = length.filter(|_| item.sort().is_none()).unwrap_or(any);
                let items = (0..count.max(*least)).map(|_| self.random_part(item, length, rng));
                Some(Tree::List(separator, items.collect::<Option<_>>()?))
            }
            _ => {
                let mut all = self.variants(field, 1, 1);
                let index = rng.below(all.len()).min(rng.below(all.len()));
                (index < all.len()).then(|| all.swap_remove(index))
            }
        }
    }

    fn find_smallest(&mut self, without: &BTreeSet<String>) {
        let productions = &self.syntax.grammar.productions;
        loop {
            let mut is_settled = true;
            for (index, production) in productions.iter().enumerate() {
                let fields = production.fields.iter();
                let children = fields.map(|field| self.variants(field, 0, 0).into_iter().next());
                let Some(children) = children.collect::<Option<Vec<_>>>() else { continue };
                let tree = self.syntax.form(index).of(children);
                let known = self.smallest.get(&*production.sort);
                if !without.contains(&production.construct)
                    && known.is_none_or(|known| cost(&tree) < cost(known))
                {
                    self.smallest.insert(&production.sort, tree);
                    is_settled = false;
                }
            }
            if is_settled {
                return;
            }
        }
    }

    fn skeletons(&self) -> Vec<Tree> {
        let mut trees = Vec::new();
        for length in LENGTHS {
            for sort in &self.main_sorts {
                for (index, _) in self.syntax.of_sort(sort) {
                    let full = self.expansions(index, length, DEEPEST_PART);
                    trees.extend(full.iter().flat_map(|tree| self.with_a_list_emptied(tree)));
                    trees.extend(full);
                }
            }
        }
        trees
    }

    /// A block, say, has statements and no declarations more often than it has both.
    fn with_a_list_emptied(&self, tree: &Tree) -> Option<Tree> {
        let fields = &self.syntax.production(tree)?.fields;
        let first =
            fields.iter().position(|field| matches!(field, Field::List { least: 0, .. }))?;
        let Field::List { item, separator, .. } = &fields[first] else { return None };
        let holds_parts = item.sort().is_some_and(|sort| {
            !self.main_sorts.contains(&sort)
                && self.syntax.of_sort(sort).any(|(_, it)| !it.construct.is_empty())
        });
        (holds_parts && fields.len() > 1)
            .then(|| terms::with(tree, &[first], &Tree::list(separator, [])))
    }

    fn expansions(&self, index: usize, length: usize, depth: usize) -> Vec<Tree> {
        let fields = &self.syntax.grammar.productions[index].fields;
        let choices: Vec<Vec<Tree>> =
            fields.iter().map(|field| self.variants(field, length, depth)).collect();
        let counts: Vec<usize> = choices.iter().map(Vec::len).collect();
        let node = |picks: Vec<usize>| {
            let children = picks.iter().zip(&choices).map(|(&pick, all)| all[pick].clone());
            self.syntax.form(index).of(children.collect::<Vec<_>>())
        };
        combinations(&counts, MOST_VARIANTS).into_iter().map(node).collect()
    }

    /// What may stand in a field, the most usual first.
    fn variants(&self, field: &'static Field, length: usize, depth: usize) -> Vec<Tree> {
        let texts = |all: &[&str]| all.iter().map(|text| Tree::text((*text).to_owned())).collect();
        match field {
            Field::Sort(sort)
                if depth == 0
                    || self.main_sorts.contains(&sort.as_str())
                    || (depth == 1 && self.patterns.contains(sort.as_str())) =>
            {
                self.smallest(sort).cloned().into_iter().collect()
            }
            Field::Sort(sort) if self.patterns.contains(sort.as_str()) => {
                self.simple_patterns(sort, length)
            }
            Field::Sort(sort) => {
                let is_type = self.syntax.grammar.is_annotation(sort);
                let depth = if is_type { 0 } else { depth - 1 };
                let indices = self.syntax.of_sort(sort).map(|(index, _)| index);
                let mut all: Vec<Tree> =
                    indices.flat_map(|index| self.expansions(index, length, depth)).collect();
                // Most operands are integers, so their type comes first.
                all.sort_by_cached_key(|it| {
                    is_type
                        && (!it.children().is_empty() || !it.flat().to_lowercase().contains("int"))
                });
                all
            }
            Field::List { separator, least: 0, .. } if length == 0 => {
                vec![Tree::list(separator, [])]
            }
            Field::List { item, separator, least } => {
                let length = length.max(*least);
                let items = self.variants(item, length.min(2), depth);
                let counts = vec![items.len(); length];
                let mut picks: Vec<_> = (0..items.len()).map(|pick| vec![pick; length]).collect();
                if length == 2 && items.len() <= 4 {
                    picks = combinations(&counts, MOST_VARIANTS);
                }
                let list = |picks: Vec<usize>| picks.into_iter().map(|pick| items[pick].clone());
                picks.into_iter().map(|picks| Tree::list(separator, list(picks))).collect()
            }
            Field::Integer { negative } => {
                INTEGERS.iter().filter_map(|&number| integer(negative.as_deref(), number)).collect()
            }
            Field::Float { .. } => texts(&FLOATS),
            Field::Boolean { yes, no } => texts(&[no, yes]),
            Field::Character { spelling } => {
                ["a", "b"].map(|letter| Tree::text(spelled(spelling, letter))).into()
            }
            Field::Word { spelling } => vec![Tree::name(spelled(spelling, "n"))],
            Field::Token { samples } => samples.iter().cloned().map(Tree::text).collect(),
            Field::Input { separator } => vec![Tree::list(separator, INPUT.map(Tree::text))],
        }
    }

    /// Each construct of a sort of patterns, with a variable for each pattern inside it.
    fn simple_patterns(&self, sort: &str, length: usize) -> Vec<Tree> {
        let indices = self.syntax.of_sort(sort).map(|(index, _)| index);
        let firsts = indices.filter_map(|it| self.expansions(it, length, 1).into_iter().next());
        let mut all: Vec<Tree> = firsts.collect();
        all.sort_by_key(|it| !matches!(it.children(), [Tree::Name(_)]));
        let Some(variable) = all.first().cloned() else { return all };
        let is_inner = |it: &Tree| terms::sort(it) == sort;
        for child in all.iter_mut().flat_map(Tree::children_mut) {
            *child = child.rewritten(&|it| is_inner(it).then(|| variable.clone()));
        }
        all
    }

    fn shape(&self, mut tree: Tree, names: &[String]) -> Shape {
        let holes = self.slots(&tree);
        let is_own = |path: &Path| !holes.iter().any(|slot| path.starts_with(slot));
        let own: Vec<Path> = terms::find(&tree, |_| true).into_iter().filter(is_own).collect();
        let words: Vec<Path> =
            own.iter().filter(|path| terms::word(at(&tree, path)).is_some()).cloned().collect();
        for (path, name) in words.iter().zip(names.iter().cycle()) {
            terms::set_word(at_mut(&mut tree, path), name);
        }
        let forms = own.iter().filter_map(|path| at(&tree, path).form());
        let constructs: indexmap::IndexSet<_> =
            forms.map(|form| form.construct).filter(|name| !name.is_empty()).collect();
        let is_list = |path: &&Path| {
            matches!(terms::field_at(self.syntax, &tree, path), Some(Field::List { .. }))
        };
        let length = own.iter().filter(is_list).map(|path| at(&tree, path).children().len()).max();
        let constructs = constructs.into_iter().collect();
        Shape { template: Template { tree, holes }, words, constructs, length }
    }
}

/// The paths of the outermost subtrees of main sorts below the root.
pub fn slots(main_sorts: &[&str], tree: &Tree) -> Vec<Path> {
    let mut found = Vec::new();
    for (index, child) in tree.children().iter().enumerate() {
        if main_sorts.contains(&terms::sort(child)) {
            found.push(vec![index]);
        } else {
            found.extend(slots(main_sorts, child).iter().map(|path| terms::joined(&[index], path)));
        }
    }
    found
}

/// The construct that a node is about: its own, or that of the operator that it carries.
pub fn subject(main_sorts: &[&str], node: &Tree) -> &'static str {
    let parts = node.children().iter().filter(|part| !main_sorts.contains(&terms::sort(part)));
    let mut forms = std::iter::once(node).chain(parts).filter_map(Tree::form);
    forms.find(|form| !form.construct.is_empty()).map_or("", |form| form.construct)
}

pub fn integer(negative: Option<&str>, number: i64) -> Option<Tree> {
    let digits = number.unsigned_abs().to_string();
    Some(Tree::text(if number < 0 { spelled(negative?, &digits) } else { digits }))
}

/// Ways to pick one of `counts[i]` things for each `i`: all, or if those are too many, the ways
/// that differ from the first in one place.
pub fn combinations(counts: &[usize], most: usize) -> Vec<Vec<usize>> {
    let total = counts.iter().fold(1_usize, |total, count| total.saturating_mul(*count));
    if total <= most {
        let digits = |mut rest: usize| {
            let mut digit = |count: &usize| (rest % count, rest /= count).0;
            counts.iter().map(&mut digit).collect()
        };
        return (0..total).map(digits).collect();
    }
    let first = vec![0; counts.len()];
    let others = counts.iter().enumerate().flat_map(|(place, &count)| {
        (1..count)
            .map(move |pick| (0..counts.len()).map(|at| pick * usize::from(at == place)).collect())
    });
    std::iter::once(first).chain(others).collect()
}

/// An integer literal is the best thing to fill a slot with, and a name the worst.
fn cost(tree: &Tree) -> usize {
    let of_one = |subtree: &Tree| match subtree {
        Tree::Name(_) => 9,
        Tree::Text(text) => usize::from(text.parse::<u8>().is_err()),
        Tree::List(_, items) => 6 * usize::from(items.is_empty()),
        Tree::Node(_, children) => 2 + 3 * usize::from(children.is_empty()),
    };
    tree.descendants().map(of_one).sum()
}

/// The entry points' sorts, and enough others that only types and patterns contain themselves.
pub fn main_sorts(syntax: &'static Syntax) -> Vec<&'static str> {
    let grammar = syntax.grammar;
    let mut main: Vec<&str> = grammar.entries.iter().map(|entry| entry.sort.as_str()).collect();
    let sorts: indexmap::IndexSet<&str> =
        grammar.productions.iter().map(|production| production.sort.as_str()).collect();
    let mut sorts: Vec<&str> = sorts.into_iter().collect();
    sorts.sort_by_key(|sort| std::cmp::Reverse(syntax.of_sort(sort).count()));
    for sort in sorts {
        let (mut reached, mut waiting) = (BTreeSet::new(), vec![sort]);
        while let Some(next) = waiting.pop() {
            let fields = syntax.of_sort(next).flat_map(|(_, production)| &production.fields);
            let inner = fields.filter_map(Field::sort).filter(|inner| !main.contains(inner));
            waiting.extend(inner.filter(|inner| reached.insert(*inner)));
        }
        if reached.contains(sort) && !grammar.is_annotation(sort) && !grammar.is_pattern(sort) {
            main.push(sort);
        }
    }
    main
}
