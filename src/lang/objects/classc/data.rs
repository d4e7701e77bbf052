//! S-expressions, as the grammar gives them to the reader.

use crate::lang::objects::value::Literal;
use crate::limits::Limits;
use crate::source::{Diagnostic, Span};

pub type DatumId = usize;

pub enum Datum<'s> {
    Name(&'s str),
    Literal(Literal),
    Quoted(DatumId),
    List(Vec<DatumId>),
}

pub struct Data<'s, 'l> {
    /// Each with its span, and the levels of lists below it.
    entries: Vec<(Datum<'s>, Span, usize)>,
    limits: &'l Limits,
}

impl<'s, 'l> Data<'s, 'l> {
    pub fn new(limits: &'l Limits) -> Self {
        Data { entries: Vec::new(), limits }
    }

    pub fn add(
        &mut self,
        start: usize,
        datum: Datum<'s>,
        end: usize,
    ) -> Result<DatumId, Diagnostic> {
        let (span, levels) = (Span::new(start, end), self.levels_in(&datum));
        self.limits
            .admit_nesting(levels)
            .map_err(|exceeded| Diagnostic::from(exceeded).at(span))?;
        self.entries.push((datum, span, levels));
        Ok(self.entries.len() - 1)
    }

    /// `seq` and `pair-e` are the only ways to write a long sequence or list, so their second
    /// parts count as being on their own level.
    fn levels_in(&self, datum: &Datum) -> usize {
        let below = |id: DatumId| match self.entries[id] {
            (Datum::Name(_) | Datum::Literal(_), ..) => 0,
            (Datum::Quoted(_), _, levels) => levels,
            (Datum::List(_), _, levels) => levels + 1,
        };
        match datum {
            Datum::Name(_) | Datum::Literal(_) => 0,
            Datum::Quoted(inner) => below(*inner),
            Datum::List(items) => match items[..] {
                [head, first, rest] if matches!(self.get(head), Datum::Name("seq" | "pair-e")) => {
                    below(first).max(self.entries[rest].2)
                }
                _ => items.iter().copied().map(below).max().unwrap_or(0),
            },
        }
    }

    pub fn get(&self, id: DatumId) -> &Datum<'s> {
        &self.entries[id].0
    }

    pub fn span(&self, id: DatumId) -> Span {
        self.entries[id].1
    }

    /// The name at the head of a list, and the rest of the list.
    pub fn application(&self, id: DatumId) -> Option<(&'s str, &[DatumId])> {
        let Datum::List(items) = self.get(id) else { return None };
        let (head, rest) = items.split_first()?;
        if let Datum::Name(name) = self.get(*head) { Some((name, rest)) } else { None }
    }
}
