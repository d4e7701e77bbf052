//! From a value to its text.

use std::fmt::Write;

use super::{Entity, Kind, Value};
use crate::limits::{Budget, Exceeded};
use crate::source::abridged;

/// Characters in the text of a value in a picture or a proof tree.
const BRIEF_WIDTH: usize = 40;

/// The words in which the languages differ.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub truth: &'static str,
    pub falsehood: &'static str,
    pub unit: &'static str,
}

/// What is left to print.
enum Task<'v, X: Entity> {
    Whole(&'v Value<X>),
    /// What follows an item of a list.
    Rest(&'v Value<X>),
    Close,
}

impl Style {
    /// The whole text. A few shared pairs can stand for more of it than memory holds.
    pub fn show<X: Entity>(
        self,
        value: &Value<X>,
        budget: &mut Budget,
    ) -> Result<String, Exceeded> {
        let at_least = value.unfolded_size().saturating_mul(2);
        budget.reserve(usize::try_from(at_least).unwrap_or(usize::MAX))?;
        let mut text = String::new();
        let mut tasks = vec![Task::Whole(value)];
        while let Some(task) = tasks.pop() {
            let before = text.len();
            if let Some(leaf) = advance(task, &mut tasks, &mut text) {
                self.write_leaf(leaf, &mut text);
            }
            budget.reserve(text.len() - before)?;
        }
        Ok(text)
    }

    /// The start of the text, at a cost that does not depend on the value. `name` may give an
    /// entity a name to stand in place of its kind.
    pub fn brief<X: Entity>(self, value: &Value<X>, name: impl Fn(&X) -> Option<String>) -> String {
        let mut text = String::new();
        let mut tasks = vec![Task::Whole(value)];
        while let Some(task) = tasks.pop().filter(|_| text.chars().count() <= BRIEF_WIDTH) {
            match advance(task, &mut tasks, &mut text) {
                Some(Value::Number(number)) if number.bytes() > 1024 => text += "a long number",
                Some(Value::Text(long)) if long.len() > 4 * BRIEF_WIDTH => {
                    text.extend("\"".chars().chain(long.chars().take(BRIEF_WIDTH)));
                }
                Some(Value::Entity(entity)) if let Some(name) = name(entity) => text += &name,
                Some(leaf) => self.write_leaf(leaf, &mut text),
                None => {}
            }
        }
        abridged(&text, BRIEF_WIDTH)
    }

    fn write_leaf<X: Entity>(self, leaf: &Value<X>, text: &mut String) {
        // Writing to a string cannot fail.
        let _ = match leaf {
            Value::Number(number) => write!(text, "{number}"),
            Value::Bool(true) => text.write_str(self.truth),
            Value::Bool(false) => text.write_str(self.falsehood),
            Value::Unit => text.write_str(self.unit),
            Value::Nil => text.write_str("()"),
            Value::Char(character) => write!(text, "'{character}'"),
            Value::Text(string) => write!(text, "\"{string}\""),
            Value::Unset | Value::Pair(_) | Value::Entity(_) => {
                write!(text, "#<{}>", leaf.kind().noun())
            }
        };
    }

    /// A kind of value as a message speaks of it: "a number".
    pub fn describe(self, kind: Kind) -> String {
        match kind {
            Kind::Unit => format!("`{}`", self.unit),
            Kind::Unset => "the content of a field that was never set".to_owned(),
            Kind::EmptyList => "the empty list".to_owned(),
            Kind::Object => "an object".to_owned(),
            _ => format!("a {}", kind.noun()),
        }
    }
}

/// Writes the punctuation that `task` starts with, and gives the leaf that follows it, if any.
fn advance<'v, X: Entity>(
    task: Task<'v, X>,
    tasks: &mut Vec<Task<'v, X>>,
    text: &mut String,
) -> Option<&'v Value<X>> {
    match task {
        Task::Whole(Value::Pair(pair)) | Task::Rest(Value::Pair(pair)) => {
            text.push(if matches!(task, Task::Whole(_)) { '(' } else { ' ' });
            tasks.extend([Task::Rest(&pair.second), Task::Whole(&pair.first)]);
        }
        Task::Whole(leaf) => return Some(leaf),
        Task::Rest(Value::Nil) | Task::Close => text.push(')'),
        Task::Rest(tail) => {
            text.push_str(" . ");
            tasks.extend([Task::Close, Task::Whole(tail)]);
        }
    }
    None
}

impl Kind {
    pub fn noun(self) -> &'static str {
        match self {
            Kind::Number => "number",
            Kind::Boolean => "boolean",
            Kind::Unit => "unit",
            Kind::Unset => "uninitialized",
            Kind::EmptyList => "empty list",
            Kind::Character => "character",
            Kind::String => "string",
            Kind::Pair => "list",
            Kind::Procedure => "procedure",
            Kind::Object => "object",
            Kind::Class => "class",
            Kind::Reference => "reference",
        }
    }
}
