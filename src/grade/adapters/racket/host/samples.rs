//! A few small programs of a solution's language, to find its entry point with.

use std::collections::BTreeMap;

use crate::grade::adapters::grammar::{Field, Syntax, spelled};
use crate::tree::Tree;

const MOST_DEPTH: usize = 6;

/// For each construct of the expressions, a use with numbers as its parts, and one that ends in a
/// variable. The smallest come first.
pub fn samples(syntax: &'static Syntax) -> Vec<Tree> {
    let mut smallest = BTreeMap::<&str, Tree>::new();
    let productions = || syntax.grammar.productions.iter().enumerate();
    for _ in 0..MOST_DEPTH {
        for (index, production) in productions() {
            let cost = |tree: &Tree| {
                let names = tree.descendants().filter(|it| matches!(it, Tree::Name(_))).count();
                let numbers = tree.descendants().any(|it| *it == Tree::text("7"));
                (names, !numbers, tree.descendants().count())
            };
            let tree = filled(syntax, index, &smallest, 0);
            if let Some(tree) = tree
                .filter(|it| smallest.get(&*production.sort).is_none_or(|old| cost(it) < cost(old)))
            {
                smallest.insert(&production.sort, tree);
            }
        }
    }
    let Some(program) = smallest.get(&*syntax.grammar.entries[0].sort) else { return Vec::new() };
    let uses: Vec<Tree> =
        productions().filter_map(|(index, _)| filled(syntax, index, &smallest, 1)).collect();
    let variable = uses.iter().find(|tree| matches!(tree.children(), [Tree::Name(_)]));
    let with_variable = uses.iter().filter_map(|tree| with_last(tree, variable?));
    let all: Vec<Tree> = uses.iter().cloned().chain(with_variable).collect();
    let inside = |tree: &Tree| match tree.form()?.sort == program.form()?.sort {
        true => Some(tree.clone()),
        false => with_last(program, tree),
    };
    let mut programs: Vec<Tree> = all.iter().filter_map(inside).collect();
    programs.sort_by_key(|tree| tree.descendants().count());
    [program.clone()].into_iter().chain(programs).collect()
}

/// `tree` with `last` as its last child, if that is of the right sort.
fn with_last(tree: &Tree, last: &Tree) -> Option<Tree> {
    let mut changed = tree.clone();
    let place = changed.children_mut().last_mut()?;
    (place.form()?.sort == last.form()?.sort).then(|| *place = last.clone())?;
    Some(changed)
}

/// Each list has `length` items.
fn filled(
    syntax: &'static Syntax,
    index: usize,
    smallest: &BTreeMap<&str, Tree>,
    length: usize,
) -> Option<Tree> {
    let fields = syntax.grammar.productions[index].fields.iter();
    let children: Option<Vec<Tree>> = fields.map(|field| child(field, smallest, length)).collect();
    Some(syntax.form(index).of(children?))
}

fn child(field: &'static Field, smallest: &BTreeMap<&str, Tree>, length: usize) -> Option<Tree> {
    Some(match field {
        Field::Sort(sort) => smallest.get(&**sort)?.clone(),
        Field::List { item, separator, .. } => Tree::List(
            separator,
            (0..length).map(|_| child(item, smallest, length)).collect::<Option<_>>()?,
        ),
        Field::Integer { .. } => Tree::text("7"),
        Field::Float { .. } => Tree::text("7.5"),
        Field::Boolean { yes, .. } => Tree::text(yes.clone()),
        Field::Character { spelling } => Tree::text(spelled(spelling, "q")),
        Field::Word { spelling } => Tree::name(spelled(spelling, "q")),
        Field::Token { samples } => Tree::text(samples.first()?.clone()),
        Field::Input { separator } => Tree::List(separator, Vec::new()),
    })
}
