//! Looking into programs and changing them, whatever their language.

use serde_json::Value;

use crate::grade::adapters::grammar::{Field, Syntax};
use crate::tree::Tree;

/// The indices of the children that lead from the root to a subtree.
pub type Path = Vec<usize>;

/// Integers that tell operators apart, and that tell which operand a result came from.
const TELLING: [u8; 12] = [7, 3, 5, 2, 9, 4, 6, 8, 11, 13, 12, 10];
const QUOTES: [char; 3] = ['"', '\'', '`'];

pub fn at<'a>(tree: &'a Tree, path: &[usize]) -> &'a Tree {
    path.iter().fold(tree, |tree, &index| &tree.children()[index])
}

pub fn at_mut<'a>(tree: &'a mut Tree, path: &[usize]) -> &'a mut Tree {
    path.iter().fold(tree, |tree, &index| &mut tree.children_mut()[index])
}

/// A copy of `tree` with `new` at `path`.
pub fn with(tree: &Tree, path: &[usize], new: &Tree) -> Tree {
    let mut copy = tree.clone();
    *at_mut(&mut copy, path) = new.clone();
    copy
}

/// A copy of `program` with one more item in a list.
pub fn inserted(program: &Tree, list: &[usize], index: usize, item: Tree) -> Option<Tree> {
    let mut changed = program.clone();
    let Tree::List(_, items) = at_mut(&mut changed, list) else { return None };
    items.insert(index.min(items.len()), item);
    Some(changed)
}

pub fn joined(outer: &[usize], inner: &[usize]) -> Path {
    [outer, inner].concat()
}

/// The paths of the subtrees that `wanted` accepts, in the order of the text.
pub fn find(tree: &Tree, wanted: impl Fn(&Tree) -> bool) -> Vec<Path> {
    let (mut found, mut waiting) = (Vec::new(), vec![(Path::new(), tree)]);
    while let Some((path, tree)) = waiting.pop() {
        let children = tree.children().iter().enumerate().rev();
        waiting.extend(children.map(|(index, child)| (joined(&path, &[index]), child)));
        if wanted(tree) {
            found.push(path);
        }
    }
    found
}

/// Empty for a leaf or a list.
pub fn sort(tree: &Tree) -> &'static str {
    tree.form().map_or("", |form| form.sort)
}

pub fn size(tree: &Tree) -> usize {
    tree.descendants().count()
}

/// A word without its quotes.
pub fn word(tree: &Tree) -> Option<&str> {
    if let Tree::Name(text) = tree { Some(text.trim_matches(QUOTES)) } else { None }
}

/// The distinct words, in the order of the text.
pub fn words(tree: &Tree) -> Vec<String> {
    let all: indexmap::IndexSet<&str> = tree.descendants().filter_map(word).collect();
    all.into_iter().map(String::from).collect()
}

pub fn mentions(tree: &Tree, name: &str) -> bool {
    tree.descendants().any(|leaf| word(leaf) == Some(name))
}

/// Changes a word and keeps its quotes.
pub fn set_word(leaf: &mut Tree, new: &str) {
    let Tree::Name(text) = &*leaf else { return };
    let before = usize::from(text.starts_with(QUOTES));
    let after = usize::from(text.len() > before && text.ends_with(QUOTES));
    *leaf = Tree::name(format!("{}{new}{}", &text[..before], &text[text.len() - after..]));
}

pub fn with_word(tree: &Tree, path: &[usize], new: &str) -> Tree {
    let mut copy = tree.clone();
    set_word(at_mut(&mut copy, path), new);
    copy
}

/// A copy in which each word for which `change` answers is that answer.
pub fn reworded(tree: &Tree, change: impl Fn(&str) -> Option<String>) -> Tree {
    let mut copy = tree.clone();
    for path in find(tree, |leaf| word(leaf).is_some()) {
        if let Some(new) = word(at(tree, &path)).and_then(&change) {
            set_word(at_mut(&mut copy, &path), &new);
        }
    }
    copy
}

pub fn renamed(tree: &Tree, old: &str, new: &str) -> Tree {
    reworded(tree, |name| (name == old).then(|| new.to_owned()))
}

/// The field that the subtree at `path` fills, or whose item it is.
pub fn field_at(syntax: &Syntax, tree: &Tree, path: &[usize]) -> Option<&'static Field> {
    let (&index, parent) = path.split_last()?;
    match syntax.production(at(tree, parent)) {
        Some(production) => production.fields.get(index),
        None => match field_at(syntax, tree, parent)? {
            Field::List { item, .. } => Some(item),
            _ => None,
        },
    }
}

/// The paths of its integer literals.
pub fn integers(syntax: &Syntax, tree: &Tree) -> Vec<Path> {
    let mut leaves = find(tree, |leaf| matches!(leaf, Tree::Text(_)));
    leaves.retain(|path| matches!(field_at(syntax, tree, path), Some(Field::Integer { .. })));
    leaves
}

/// A copy whose integers all differ, beginning with the `first`th telling integer.
pub fn numbered(syntax: &Syntax, tree: &Tree, first: usize) -> Tree {
    let mut copy = tree.clone();
    for (path, number) in integers(syntax, tree).iter().zip(TELLING.iter().cycle().skip(first)) {
        *at_mut(&mut copy, path) = Tree::text(number.to_string());
    }
    copy
}

/// A tree with places for other trees.
#[derive(Clone, Debug)]
pub struct Template {
    pub tree: Tree,
    pub holes: Vec<Path>,
}

impl Template {
    pub fn new(tree: Tree, hole: Path) -> Self {
        Template { tree, holes: vec![hole] }
    }

    pub fn fill(&self, parts: &[&Tree]) -> Tree {
        let mut tree = self.tree.clone();
        for (hole, part) in self.holes.iter().zip(parts) {
            *at_mut(&mut tree, hole) = (*part).clone();
        }
        tree
    }

    /// This template with `inner` in its first hole.
    pub fn around(&self, inner: &Template) -> Template {
        let holes = inner.holes.iter().map(|hole| joined(&self.holes[0], hole)).collect();
        Template { tree: self.fill(&[&inner.tree]), holes }
    }

    pub fn hole_sort(&self, hole: usize) -> &'static str {
        sort(at(&self.tree, &self.holes[hole]))
    }
}

/// A node is written as the index of its production followed by its children.
pub fn encoded(syntax: &Syntax, tree: &Tree) -> Value {
    let children = tree.children().iter().map(|child| encoded(syntax, child));
    match tree {
        Tree::Name(text) | Tree::Text(text) => text.as_ref().into(),
        Tree::List(..) => children.collect(),
        Tree::Node(..) => std::iter::once(syntax.index(tree).into()).chain(children).collect(),
    }
}

/// `None` unless the value is a term of the grammar.
pub fn decoded(syntax: &Syntax, value: &Value) -> Option<Tree> {
    let (index, children) = value.as_array()?.split_first()?;
    let index = usize::try_from(index.as_u64()?).ok()?;
    let fields = &syntax.grammar.productions.get(index)?.fields;
    let decode = |(field, child)| decoded_field(syntax, field, child);
    let children: Vec<Tree> = fields.iter().zip(children).map(decode).collect::<Option<_>>()?;
    (children.len() == fields.len()).then(|| syntax.form(index).of(children))
}

fn decoded_field(syntax: &Syntax, field: &'static Field, value: &Value) -> Option<Tree> {
    let text = |value: &Value| value.as_str().map(String::from);
    match field {
        Field::Sort(wanted) => decoded(syntax, value).filter(|tree| sort(tree) == wanted),
        Field::List { item, separator, least } => {
            let items = value.as_array().filter(|items| items.len() >= *least)?;
            let items = items.iter().map(|value| decoded_field(syntax, item, value));
            Some(Tree::List(separator, items.collect::<Option<_>>()?))
        }
        Field::Input { separator } => {
            let items = value.as_array()?.iter().map(|value| text(value).map(Tree::text));
            Some(Tree::List(separator, items.collect::<Option<_>>()?))
        }
        Field::Word { .. } => text(value).map(Tree::name),
        _ => text(value).map(Tree::text),
    }
}

/// The shrinker knows no grammar, so not every tree that it makes is a program.
pub fn is_program(syntax: &Syntax, tree: &Tree) -> bool {
    syntax.entry(tree).is_some() && is_term(syntax, tree)
}

pub fn is_term(syntax: &Syntax, tree: &Tree) -> bool {
    decoded(syntax, &encoded(syntax, tree)).as_ref() == Some(tree)
}

/// The template with nothing in the lists that do not lead to its hole.
pub fn without_other_items(template: &Template) -> Template {
    let (mut tree, hole) = (template.tree.clone(), &template.holes[0]);
    for list in find(&template.tree, |it| matches!(it, Tree::List(..))).iter().rev() {
        if let Tree::List(_, items) = at_mut(&mut tree, list)
            && !(hole.starts_with(list) || list.starts_with(hole))
        {
            items.clear();
        }
    }
    Template::new(tree, hole.clone())
}
