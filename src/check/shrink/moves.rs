//! The ways to make a tree smaller. They know nothing of any language, so many of the trees
//! that they give are not valid programs. The shrinker's test then rejects those trees.

use super::Vocabulary;
use crate::tree::Tree;

/// Moves that try pairs of places are quadratic, so they wait until the tree is this small.
const SMALL: usize = 400;

/// Trees strictly smaller than `tree`, with the largest changes first.
pub fn smaller<'a>(
    language: &'a (impl Vocabulary + ?Sized),
    tree: &'a Tree,
) -> impl Iterator<Item = Tree> + 'a {
    let size = size(tree);
    let places = move || tree.descendants();
    let pairs_of_places = move || places().take(if size.1 <= SMALL { SMALL } else { 0 });
    let at = move |place: &'a Tree| move |new: Tree| tree.replaced(&[(place, &new)]);
    let removals = places().flat_map(move |place| shorter(place).map(at(place)));
    let leaves = places().flat_map(move |place| simplest(language, place).map(at(place)));
    let children = places().flat_map(move |place| nearest_of_its_sort(place).map(at(place)));
    let splices = places().flat_map(move |place| spliced(place).map(at(place)));
    let descendants =
        pairs_of_places().flat_map(move |place| same_sort_below(place).map(at(place)));
    let inlinings = pairs_of_places().flat_map(move |place| inlined(tree, place));
    let in_step = pairs_of_places().flat_map(move |place| shorter_in_step(tree, place));
    let numbers = places().flat_map(move |place| smaller_numbers(place).map(at(place)));
    (removals.chain(children).chain(leaves).chain(splices))
        .chain(descendants.chain(inlinings).chain(in_step))
        .chain(std::iter::once(tree).flat_map(shorter_and_renamed))
        .chain(numbers)
        .filter(move |candidate| self::size(candidate) < size)
}

/// Constructs first, then everything else, then the magnitude of the numbers.
fn size(tree: &Tree) -> (usize, usize, u128) {
    (
        tree.nodes(),
        tree.descendants().count(),
        tree.descendants().filter_map(number).map(u128::from).sum(),
    )
}

fn number(tree: &Tree) -> Option<u64> {
    if let Tree::Text(spelling) = tree { spelling.parse().ok() } else { None }
}

fn sort(tree: &Tree) -> Option<&'static str> {
    tree.form().map(|form| form.sort)
}

/// The distinct names, in order of first appearance.
pub fn names(tree: &Tree) -> Vec<&str> {
    let all = tree.descendants().filter_map(|tree| match tree {
        Tree::Name(name) => Some(name.as_ref()),
        Tree::Node(..) | Tree::List(..) | Tree::Text(_) => None,
    });
    all.collect::<indexmap::IndexSet<_>>().into_iter().collect()
}

pub fn renamed(tree: &Tree, renaming: &[(&str, &str)]) -> Tree {
    tree.rewritten(&|here| {
        let Tree::Name(name) = here else { return None };
        renaming.iter().find(|(old, _)| old == name).map(|(_, new)| Tree::name((*new).to_owned()))
    })
}

fn items(tree: &Tree) -> &[Tree] {
    if let Tree::List(_, items) = tree { items } else { &[] }
}

/// The list with `new` in place of the items in `range`.
fn with_items(list: &Tree, range: std::ops::Range<usize>, new: &[Tree]) -> Tree {
    let Tree::List(separator, old) = list else { return list.clone() };
    Tree::list(separator, old[..range.start].iter().chain(new).chain(&old[range.end..]).cloned())
}

/// The list without all its items, without each half, and so on down to single items.
fn shorter(list: &Tree) -> impl Iterator<Item = Tree> {
    let length = items(list).len();
    std::iter::successors((length > 0).then_some(length), |&run| (run > 1).then_some(run / 2))
        .flat_map(move |run| (0..length).step_by(run).rev().map(move |at| at..length.min(at + run)))
        .map(|range| with_items(list, range, &[]))
}

fn simplest(language: &(impl Vocabulary + ?Sized), place: &Tree) -> impl Iterator<Item = Tree> {
    sort(place).map(|sort| language.simplest(sort)).unwrap_or_default().into_iter()
}

/// The topmost trees below `place` that could stand for it.
fn nearest_of_its_sort(place: &Tree) -> impl Iterator<Item = Tree> {
    let mut waiting: Vec<&Tree> =
        sort(place).map_or(Vec::new(), |_| place.children().iter().collect());
    std::iter::from_fn(move || {
        while let Some(next) = waiting.pop() {
            if sort(next) == sort(place) {
                return Some(next.clone());
            }
            waiting.extend(next.children());
        }
        None
    })
}

fn same_sort_below(place: &Tree) -> impl Iterator<Item = Tree> {
    let below = place.descendants().skip(1);
    below.filter(move |tree| sort(place).is_some() && sort(tree) == sort(place)).cloned()
}

/// The list with one item replaced by the items of a list inside it, as a loop by its body.
fn spliced(list: &Tree) -> impl Iterator<Item = Tree> {
    items(list).iter().enumerate().flat_map(move |(at, item)| {
        (item.descendants().map(items))
            .filter(move |inner| {
                inner.len() > 1 && sort(item).is_some() && sort(&inner[0]) == sort(item)
            })
            .map(move |inner| with_items(list, at..at + 1, inner))
    })
}

/// Drops the same position from `list` and from others as long: a parameter and its arguments.
fn shorter_in_step<'a>(tree: &'a Tree, list: &'a Tree) -> impl Iterator<Item = Tree> {
    let length = items(list).len();
    (0..length).flat_map(move |at| {
        let later = tree.descendants().skip_while(move |other| !std::ptr::eq(*other, list)).skip(1);
        let others: Vec<&Tree> = later.filter(|other| items(other).len() == length).collect();
        let mut groups: Vec<Vec<&Tree>> = others.iter().map(|other| vec![list, other]).collect();
        for (index, second) in others.iter().enumerate().take(6) {
            groups
                .extend(others[index + 1..].iter().take(6).map(|third| vec![list, second, third]));
        }
        groups.push([list].into_iter().chain(others).collect());
        groups.into_iter().map(move |group| without_position(tree, &group, at))
    })
}

fn without_position(tree: &Tree, lists: &[&Tree], at: usize) -> Tree {
    tree.rewritten(&|here| {
        let Tree::List(separator, items) = here else { return None };
        lists.iter().any(|list| std::ptr::eq(*list, here)).then(|| {
            let kept = items.iter().enumerate().filter(|(index, _)| *index != at);
            Tree::list(separator, kept.map(|(_, item)| without_position(item, lists, at)))
        })
    })
}

/// If `binder` looks like a name with its definition: the tree with the definition in place of
/// each use, and without the binder.
fn inlined(tree: &Tree, binder: &Tree) -> Option<Tree> {
    let Tree::Node(_, parts) = binder else { return None };
    let [name @ Tree::Name(_), definition @ Tree::Node(..), scope @ ..] = &parts[..] else {
        return None;
    };
    let is_use = |here: &Tree| {
        sort(here) == sort(definition) && here.children() == std::slice::from_ref(name)
    };
    let substituted =
        |within: &Tree| within.rewritten(&|here| is_use(here).then(|| definition.clone()));
    if let Some(body) = scope.last() {
        return Some(tree.replaced(&[(binder, &substituted(body))]));
    }
    let (list, at) = tree.descendants().find_map(|list| {
        Some((list, items(list).iter().position(|item| std::ptr::eq(item, binder))?))
    })?;
    Some(substituted(&tree.replaced(&[(list, &with_items(list, at..at + 1, &[]))])))
}

/// Drops a definition and lets another name do its work, as a class's parent may for the class.
fn shorter_and_renamed(tree: &Tree) -> Vec<Tree> {
    if tree.descendants().nth(SMALL).is_some() {
        return Vec::new();
    }
    let mut candidates = Vec::new();
    for list in tree.descendants() {
        for (at, item) in items(list).iter().enumerate() {
            let Some(Tree::Name(dropped)) = item.children().first() else { continue };
            let rest = tree.replaced(&[(list, &with_items(list, at..at + 1, &[]))]);
            let heirs = names(&rest).into_iter().filter(|heir| heir != dropped);
            candidates.extend(heirs.map(|heir| renamed(&rest, &[(dropped, heir)])));
        }
    }
    candidates
}

fn smaller_numbers(place: &Tree) -> impl Iterator<Item = Tree> {
    let tries = number(place)
        .into_iter()
        .flat_map(|n| [0, 1, 2, n / 2].into_iter().filter(move |&m| m < n));
    tries.map(|n| Tree::text(n.to_string()))
}
