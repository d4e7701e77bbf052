//! Chunks, and the arrays and objects among them.

use super::Store;
use crate::lang::oz::domains::{Address, Chunk, Value};
use crate::lang::oz::error::StepResult;
use crate::lang::oz::kernel::ProcedureId;

impl Store {
    /// `features` is a determined record or a literal.
    pub fn chunk(&mut self, kind: Chunk, features: Value, inside: Value) -> Value {
        let start = self.push(features);
        self.push(inside);
        Value::Chunk(kind, start)
    }

    /// The part of a chunk of this kind that only the library sees.
    pub fn inside(&self, chunk: Value, kind: Chunk) -> StepResult<Value> {
        match self.need(chunk)? {
            Value::Chunk(found, start) if found == kind => Ok(self[start + 1]),
            other => {
                let article = if matches!(kind, Chunk::Array | Chunk::Object) { "an" } else { "a" };
                Err(self.wrong_type(&format!("{article} {}", kind.name()), other))
            }
        }
    }

    /// The closure that runs when something other than a procedure is called. An object has one,
    /// as the first field of its inside.
    #[cold]
    pub fn dispatcher(&self, called: Value) -> StepResult<(ProcedureId, Address)> {
        if let Value::Chunk(Chunk::Object, start) = called
            && let Some(&first) = self.parts(self.need(self[start + 1])?).first()
            && let Value::Procedure(code, contextual) = self.need(first)?
        {
            return Ok((code, contextual));
        }
        Err(self.wrong_type("a procedure", called))
    }

    /// Inside an array is a tuple of its lowest index and a cell for each index.
    pub fn new_array(
        &mut self,
        low: i64,
        contents: impl ExactSizeIterator<Item = Value>,
    ) -> StepResult<Value> {
        self.reserve(contents.len().saturating_mul(3))?;
        let cells = contents.map(|content| Value::Cell(self.push(content)));
        let fields: Vec<_> = std::iter::once(Value::Int(low)).chain(cells).collect();
        let inside = self.tuple("array", &fields);
        Ok(self.chunk(Chunk::Array, Value::UNIT, inside))
    }

    /// The lowest index of an array, and its cells.
    pub fn array(&self, array: Value) -> StepResult<(i64, &[Value])> {
        match self.parts(self.inside(array, Chunk::Array)?) {
            [Value::Int(low), cells @ ..] => Ok((*low, cells)),
            _ => Err(self.wrong_type("an array", array)),
        }
    }

    /// Where an array keeps the content for an index, unless that is outside its bounds.
    pub fn array_place(&self, array: Value, index: Value) -> StepResult<Option<Address>> {
        let (low, cells) = self.array(array)?;
        let offset = match self.need(index)? {
            Value::Int(index) => index.checked_sub(low).and_then(|it| usize::try_from(it).ok()),
            Value::Big(_) => None,
            other => return Err(self.wrong_type("an integer as the index", other)),
        };
        Ok(match offset.and_then(|offset| cells.get(offset)) {
            Some(Value::Cell(place)) => Some(*place),
            _ => None,
        })
    }

    /// The same, where an index outside the bounds is an error.
    pub fn element(&mut self, array: Value, index: Value) -> StepResult<Address> {
        let place = self.array_place(array, index)?;
        place.ok_or_else(|| self.kernel_error("array", &[array, index]))
    }

    /// `container.feature` for a chunk of any kind, unless it has no such feature.
    pub fn chunk_field(
        &self,
        kind: Chunk,
        start: Address,
        feature: Value,
    ) -> StepResult<Option<Value>> {
        let chunk = Value::Chunk(kind, start);
        Ok(match (kind, self.need(feature)?) {
            (Chunk::Array, Value::Atom(_) | Value::Name(_)) => None,
            (Chunk::Array, index) => self.array_place(chunk, index)?.map(|at| self.content(at)),
            (Chunk::Dictionary, key) => self.look_up(chunk, key)?,
            (_, feature) => self.field(self[start], self.read_feature(feature)?),
        })
    }
}
