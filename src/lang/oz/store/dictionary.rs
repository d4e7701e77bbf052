//! Dictionaries. Inside one is a cell that holds a search tree of ordinary records.
//!
//! The tree is a treap whose priorities are hashes of the keys, so equal sets of keys make equal
//! trees. It is never changed, only replaced, which makes each operation one atomic step.

use std::cmp::Ordering;

use super::Store;
use crate::lang::Rng;
use crate::lang::oz::domains::{Address, Chunk, Feature, Shape, Value};
use crate::lang::oz::error::StepResult;
use crate::limits::deep;

/// An empty tree is `nil`.
#[derive(Clone, Copy)]
struct Node {
    key: Feature,
    item: Value,
    left: Value,
    right: Value,
}

impl Node {
    fn priority(self) -> usize {
        let (kind, number) = match self.key {
            Feature::Int(number) => (0, number as u64),
            Feature::Atom(atom) => (1, atom.index() as u64),
            Feature::Name(name) => (2, name),
        };
        Rng::new(kind, number).below(usize::MAX)
    }
}

impl Store {
    pub fn new_dictionary(&mut self, tree: Value) -> Value {
        let cell = Value::Cell(self.push(tree));
        self.chunk(Chunk::Dictionary, Value::UNIT, cell)
    }

    /// Where a dictionary keeps its tree.
    pub fn tree_place(&self, dictionary: Value) -> StepResult<Address> {
        self.read_cell(self.inside(dictionary, Chunk::Dictionary)?)
    }

    pub fn look_up(&self, dictionary: Value, key: Value) -> StepResult<Option<Value>> {
        let (place, key) = (self.tree_place(dictionary)?, self.read_feature(key)?);
        let mut tree = self.content(place);
        while let Some(node) = self.node(tree) {
            tree = match self.tables.order(key, node.key) {
                Ordering::Less => node.left,
                Ordering::Equal => return Ok(Some(node.item)),
                Ordering::Greater => node.right,
            };
        }
        Ok(None)
    }

    /// The same, where an absent key is an error.
    pub fn item(&mut self, dictionary: Value, key: Value) -> StepResult<Value> {
        let item = self.look_up(dictionary, key)?;
        item.ok_or_else(|| self.kernel_error("dict", &[dictionary, key]))
    }

    /// Gives the key this item, or with `None` removes the key.
    pub fn set_item(&mut self, dictionary: Value, key: Value, item: Option<Value>) -> StepResult {
        let (place, key) = (self.tree_place(dictionary)?, self.read_feature(key)?);
        let (mut below, above) = self.split(self[place], key);
        if let Some(item) = item {
            let leaf = self.tree(Node { key, item, left: Value::NIL, right: Value::NIL });
            below = self.join(below, leaf);
        }
        let tree = self.join(below, above);
        self.replace(place, tree);
        Ok(())
    }

    /// The keys with their items, in the order of features.
    pub fn entries(&self, dictionary: Value) -> StepResult<Vec<(Feature, Value)>> {
        let (mut entries, mut ancestors) = (Vec::new(), Vec::new());
        let mut tree = self.content(self.tree_place(dictionary)?);
        loop {
            while let Some(node) = self.node(tree) {
                ancestors.push(node);
                tree = node.left;
            }
            let Some(node) = ancestors.pop() else { return Ok(entries) };
            entries.push((node.key, node.item));
            tree = node.right;
        }
    }

    fn node(&self, tree: Value) -> Option<Node> {
        let &[key, item, left, right] = self.parts(tree) else { return None };
        Some(Node { key: key.feature()?, item, left, right })
    }

    fn tree(&mut self, Node { key, item, left, right }: Node) -> Value {
        self.record_of(Shape::tuple(Feature::Name(0), 4), [key.into(), item, left, right])
    }

    /// The trees of the keys below this one, and of those above it.
    fn split(&mut self, tree: Value, key: Feature) -> (Value, Value) {
        let Some(node) = self.node(tree) else { return (Value::NIL, Value::NIL) };
        deep(|| match self.tables.order(key, node.key) {
            Ordering::Less => {
                let (below, left) = self.split(node.left, key);
                (below, self.tree(Node { left, ..node }))
            }
            Ordering::Equal => (node.left, node.right),
            Ordering::Greater => {
                let (right, above) = self.split(node.right, key);
                (self.tree(Node { right, ..node }), above)
            }
        })
    }

    /// One tree from two, where every key of the first is below every key of the second.
    fn join(&mut self, below: Value, above: Value) -> Value {
        let root = match (self.node(below), self.node(above)) {
            (None, _) => return above,
            (_, None) => return below,
            (Some(low), Some(high)) if low.priority() > high.priority() => {
                Node { right: deep(|| self.join(low.right, above)), ..low }
            }
            (_, Some(high)) => Node { left: deep(|| self.join(below, high.left)), ..high },
        };
        self.tree(root)
    }
}
