//! Reading the arguments of a primitive. Each reader needs as much of a value as it looks at.

use num_bigint::BigInt;

use crate::lang::oz::domains::{Address, CONS, Feature, Shape, Value};
use crate::lang::oz::error::StepResult;
use crate::lang::oz::store::Store;

impl Store {
    pub(super) fn read<T>(
        &self,
        value: Value,
        wanted: &str,
        fit: impl FnOnce(Value) -> Option<T>,
    ) -> StepResult<T> {
        let value = self.need(value)?;
        fit(value).ok_or_else(|| self.wrong_type(wanted, value))
    }

    /// The answer of a type test.
    pub(super) fn test(&self, value: Value, test: impl FnOnce(Value) -> bool) -> StepResult<Value> {
        Ok(test(self.need(value)?).into())
    }

    pub(super) fn read_small(&self, value: Value) -> StepResult<i64> {
        self.read(value, "an integer of up to 64 bits", |value| match value {
            Value::Int(number) => Some(number),
            _ => None,
        })
    }

    pub(super) fn read_integer(&self, value: Value) -> StepResult<BigInt> {
        self.read(value, "an integer", |value| Some(self.widened(value)?.into_owned()))
    }

    pub(super) fn read_float(&self, value: Value) -> StepResult<f64> {
        self.read(value, "a float", |value| match value {
            Value::Float(number) => Some(number),
            _ => None,
        })
    }

    pub fn read_cell(&self, value: Value) -> StepResult<Address> {
        self.read(value, "a cell", |value| match value {
            Value::Cell(content) => Some(content),
            _ => None,
        })
    }

    pub(super) fn read_literal(&self, value: Value) -> StepResult<Feature> {
        self.read(value, "an atom or a name", Value::literal)
    }

    pub fn read_feature(&self, value: Value) -> StepResult<Feature> {
        self.read(value, "a feature", Value::feature)
    }

    pub(super) fn read_shape(&self, value: Value) -> StepResult<Shape> {
        self.read(value, "a record", |value| match value {
            Value::Record(shape, _) => Some(self.tables.shape(shape).clone()),
            _ => Some(Shape::tuple(value.literal()?, 0)),
        })
    }

    pub(super) fn read_list(&self, list: Value) -> StepResult<Vec<Value>> {
        let mut items = Vec::new();
        let mut rest = self.need(list)?;
        // A list with more items than the store has places is cyclic.
        while let (Value::Record(CONS, cell), true) = (rest, items.len() <= self.weight()) {
            items.push(self[cell]);
            rest = self.need(self[cell + 1])?;
        }
        if rest == Value::NIL { Ok(items) } else { Err(self.wrong_type("a list", list)) }
    }

    pub(super) fn read_string(&self, string: Value) -> StepResult<String> {
        let codes = self.read_list(string)?.into_iter();
        codes.map(|code| self.read(code, "a character", character)).collect()
    }

    pub(super) fn string(&mut self, text: &str) -> StepResult<Value> {
        self.list(text.chars().map(|character| Value::Int(character as i64)))
    }
}

pub fn character(value: Value) -> Option<char> {
    let Value::Int(code) = value else { return None };
    char::from_u32(code.try_into().ok()?)
}
