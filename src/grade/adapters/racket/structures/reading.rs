//! Picking the terms of a language of structures out of Racket code.

use std::cell::Cell;

use crate::grade::adapters::grammar::{Field, Syntax, unspelled};
use crate::grade::adapters::racket::code::{Code, Datum, read};
use crate::grade::adapters::racket::writing::layout_parts;
use crate::limits::deep;
use crate::tree::Tree;

const HOLE: &str = "#%hole";
/// Names that stand for terms can make a term far larger than its text.
const MOST_STEPS: usize = 20_000;
const MOST_DEPTH: usize = 500;

struct Reader<'c> {
    syntax: &'static Syntax,
    /// The layout of each production.
    patterns: Vec<Datum>,
    code: &'c Code,
    steps_left: Cell<usize>,
}

/// Each is as large as possible.
pub fn terms(syntax: &'static Syntax, code: &Code) -> Vec<Tree> {
    let pattern = |layout: &str| {
        let parts =
            layout_parts(layout).into_iter().map(|part| part.unwrap_or(format!(" {HOLE} ")));
        read(&parts.collect::<String>()).pop().unwrap_or(Datum::Boolean(false))
    };
    let productions = &syntax.grammar.productions;
    let patterns = productions.iter().map(|production| pattern(&production.layout)).collect();
    let reader = Reader { syntax, patterns, code, steps_left: Cell::new(0) };
    let (mut found, mut waiting) = (Vec::new(), Vec::from_iter(code.forms.iter().rev()));
    while let Some(datum) = waiting.pop() {
        reader.steps_left.set(MOST_STEPS);
        let mut named =
            (0..productions.len()).filter(|&index| !productions[index].construct.is_empty());
        match named.find_map(|index| reader.node(index, datum, MOST_DEPTH)) {
            Some(tree) => found.push(tree),
            None => waiting.extend(datum.items().iter().rev()),
        }
    }
    found
}

impl Reader<'_> {
    fn node(&self, index: usize, datum: &Datum, room: usize) -> Option<Tree> {
        let mut fields = self.syntax.grammar.productions[index].fields.iter();
        let mut children = Vec::new();
        deep(|| {
            self.fill(
                &self.patterns[index],
                datum,
                &mut fields,
                &mut children,
                room.checked_sub(1)?,
            )
        })?;
        Some(self.syntax.form(index).of(children))
    }

    fn fill(
        &self,
        pattern: &Datum,
        datum: &Datum,
        fields: &mut std::slice::Iter<'static, Field>,
        children: &mut Vec<Tree>,
        room: usize,
    ) -> Option<()> {
        match (pattern, fields.as_slice().first()) {
            (Datum::Symbol(name), _) if name == HOLE => {
                children.push(self.child(fields.next()?, datum, room)?)
            }
            (_, Some(Field::List { item, separator, .. }))
                if pattern.head() == Some("list") && pattern.items().len() == 2 =>
            {
                fields.next();
                let items = list_items(self.resolved(datum))?;
                let items: Option<Vec<Tree>> =
                    items.iter().map(|it| self.child(item, it, room)).collect();
                children.push(Tree::List(separator, items?));
            }
            (Datum::List(parts), _) if parts.len() == datum.items().len() => {
                for (part, item) in parts.iter().zip(datum.items()) {
                    self.fill(part, item, fields, children, room)?;
                }
            }
            _ => return (pattern == datum).then_some(()),
        }
        Some(())
    }

    /// A name stands for its definition.
    fn resolved<'d>(&'d self, datum: &'d Datum) -> &'d Datum {
        datum.symbol().and_then(|name| self.code.value(name)).unwrap_or(datum)
    }

    fn child(&self, field: &'static Field, datum: &Datum, room: usize) -> Option<Tree> {
        self.steps_left.set(self.steps_left.get().checked_sub(1)?);
        let datum = self.resolved(datum);
        if let Field::Sort(sort) = field {
            return self.syntax.of_sort(sort).find_map(|(index, _)| self.node(index, datum, room));
        }
        let text = datum.to_string();
        let fits = match (field, datum) {
            (Field::Integer { .. }, Datum::Number(digits)) => {
                !digits.contains(['.', '/', 'e', 'E', '+'])
            }
            (Field::Float { .. }, Datum::Number(_))
            | (Field::Boolean { .. }, Datum::Boolean(_))
            | (Field::Character { .. }, Datum::Char(_)) => true,
            (Field::Token { samples }, _) => samples.contains(&text),
            (Field::Word { spelling }, _)
                if datum.quoted().is_none_or(|it| it.symbol().is_some()) =>
            {
                return unspelled(spelling, &text).is_some().then(|| Tree::name(text.clone()));
            }
            _ => false,
        };
        fits.then(|| Tree::text(text))
    }
}

/// The items of `(list …)`, `'(…)` or `null`, each as an expression.
fn list_items(datum: &Datum) -> Option<Vec<Datum>> {
    let expression = |item: &Datum| match item {
        Datum::Symbol(_) | Datum::List(_) => item.clone().quote(),
        constant => constant.clone(),
    };
    match (datum.quoted(), datum.symbol().or(datum.head())) {
        (Some(Datum::List(items)), _) => Some(items.iter().map(expression).collect()),
        (_, Some("list" | "null" | "empty")) => Some(datum.after(1).to_vec()),
        _ => None,
    }
}
