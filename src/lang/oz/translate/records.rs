//! Records in all their notations, and how an expression builds one.

use super::{Block, Translated, Translator};
use crate::lang::oz::domains::{CONS, Feature, HASH, NIL, Shape, ShapeId};
use crate::lang::oz::kernel::{Ident, Statement};
use crate::lang::oz::spelling;
use crate::lang::oz::syntax::{Constant, Field, Operator, Phrase, PhraseId};
use crate::limits::deep;

/// A phrase, or a piece of a list or a string that has no phrase of its own.
#[derive(Clone, Copy)]
pub enum Part {
    Whole(PhraseId),
    /// From this item on.
    Rest(PhraseId, usize),
    Character(char),
}

/// A part as the kernel sees it.
pub enum View<'a> {
    Constant(Constant),
    /// The fields are in the order of the text, each with its place in feature order.
    Record {
        shape: ShapeId,
        fields: Vec<(usize, Part)>,
        open: bool,
    },
    /// A record with an identifier as its label or as a feature, which the kernel lacks.
    Computed {
        label: PhraseId,
        fields: &'a [Field],
        open: bool,
    },
    Other(PhraseId),
}

/// A field's feature, as written or by its position.
pub enum Key {
    Written(PhraseId),
    Position(i64),
}

pub fn keys(fields: &[Field]) -> impl Iterator<Item = Key> {
    let mut position = 0;
    fields.iter().map(move |field| match field.feature {
        Some(feature) => Key::Written(feature),
        None => {
            position += 1;
            Key::Position(position)
        }
    })
}

impl<'a> Translator<'a> {
    pub(super) fn view(&mut self, part: Part) -> Translated<View<'a>> {
        let (id, at) = match part {
            Part::Whole(id) => (id, 0),
            Part::Rest(id, at) => (id, at),
            Part::Character(code) => return Ok(simple(Feature::Int(code as i64))),
        };
        let cons = |head, tail| View::Record {
            shape: CONS,
            fields: vec![(0, head), (1, tail)],
            open: false,
        };
        let rest = Part::Rest(id, at + 1);
        let nil = simple(Feature::Atom(NIL));
        Ok(match &self.syntax[id] {
            Phrase::Constant(constant, _) => View::Constant(constant.clone()),
            Phrase::String(text, _) => {
                text.get(at).map_or(nil, |&c| cons(Part::Character(c), rest))
            }
            Phrase::List(items) => items.get(at).map_or(nil, |&item| cons(Part::Whole(item), rest)),
            Phrase::Bars(items) => match items[at..] {
                [head, tail] => cons(Part::Whole(head), Part::Whole(tail)),
                _ => cons(Part::Whole(items[at]), rest),
            },
            Phrase::Tuple(items) => View::Record {
                shape: self.kernel.tables.intern(Shape::tuple(Feature::Atom(HASH), items.len())),
                fields: items.iter().map(|&item| Part::Whole(item)).enumerate().collect(),
                open: false,
            },
            Phrase::Record { label, fields, open } => {
                self.record_view(id, *label, fields, *open)?
            }
            _ => View::Other(id),
        })
    }

    fn record_view(
        &mut self,
        id: PhraseId,
        label: PhraseId,
        fields: &'a [Field],
        open: bool,
    ) -> Translated<View<'a>> {
        let feature = |key| match key {
            Key::Position(position) => Some(Feature::Int(position)),
            Key::Written(id) => match self.syntax[id] {
                Phrase::Constant(Constant::Simple(feature), _) => Some(feature),
                _ => None,
            },
        };
        let features: Option<Vec<_>> =
            keys(fields).map(feature).zip(0..).map(|(f, at)| Some((f?, at))).collect();
        let (Some(literal), Some(mut features)) = (feature(Key::Written(label)), features) else {
            return Ok(View::Computed { label, fields, open });
        };
        if fields.is_empty() && !open {
            return Ok(simple(literal));
        }
        let shape = self.kernel.tables.arrange(literal, &mut features).map_err(|twice| {
            let twice = spelling::feature(twice, &self.kernel.tables.symbols);
            self.error(id, format!("this record has the feature `{twice}` twice"))
        })?;
        let mut parts: Vec<_> = fields.iter().map(|field| (0, Part::Whole(field.value))).collect();
        for (place, (_, written_at)) in features.into_iter().enumerate() {
            parts[written_at as usize].0 = place;
        }
        Ok(View::Record { shape: self.kernel.tables.intern(shape), fields: parts, open })
    }

    pub(super) fn is_value(&self, id: PhraseId) -> bool {
        use Phrase::{Bars, Constant, List, Record, String, Tuple};
        matches!(
            self.syntax[id],
            Constant(..) | String(..) | Record { .. } | List(_) | Bars(_) | Tuple(_)
        )
    }

    /// Whether an argument is `$`, or a record with `$` somewhere inside.
    pub(super) fn holds_marker(&self, argument: PhraseId) -> bool {
        let mut waiting = vec![argument];
        while let Some(id) = waiting.pop() {
            match &self.syntax[id] {
                Phrase::NestingMarker => return true,
                Phrase::Record { fields, .. } => waiting.extend(fields.iter().map(|f| f.value)),
                Phrase::List(items) | Phrase::Bars(items) | Phrase::Tuple(items) => {
                    waiting.extend(items)
                }
                _ => {}
            }
        }
        false
    }

    /// `result <- id`, for a constant or a record, with `marker` in the place of a `$`.
    ///
    /// The whole skeleton is bound before any field is computed. That makes `H|{Append T Ys}` a
    /// tail call, and lets a consumer see a stream grow.
    pub(super) fn value(
        &mut self,
        id: PhraseId,
        result: Ident,
        mut marker: Option<Ident>,
        block: &mut Block,
    ) -> Translated {
        let (mut records, mut later) = (Vec::new(), Vec::new());
        let mut waiting = vec![(result, Part::Whole(id))];
        while let Some((ident, part)) = waiting.pop() {
            match self.view(part)? {
                View::Constant(constant) => {
                    self.emit(Statement::BindConstant(ident, constant), block)
                }
                View::Record { open: true, .. } | View::Computed { open: true, .. } => {
                    return Err(self.error(id, "`...` may stand only in the pattern of a clause"));
                }
                View::Record { shape, fields, .. } => {
                    let start = waiting.len();
                    let mut operands = vec![ident; fields.len()];
                    for (place, field) in fields {
                        operands[place] = match self.named_field(field, &mut marker)? {
                            Some(named) => named,
                            None => {
                                let fresh =
                                    self.at(field.phrase_or(id), |this| this.temporary("T", block));
                                waiting.push((fresh, field));
                                fresh
                            }
                        };
                    }
                    waiting[start..].reverse();
                    records.push(Statement::BindRecord(ident, shape, operands.into()));
                }
                View::Computed { label, fields, .. } if ident == result => {
                    return self.computed_record(label, fields, result, marker, block);
                }
                View::Computed { .. } | View::Other(_) => later.push((ident, part.phrase_or(id))),
            }
        }
        records.into_iter().rev().for_each(|record| self.emit(record, block));
        later.into_iter().try_for_each(|(ident, field)| self.part(field, ident, &mut marker, block))
    }

    /// `result <- id`, where the first `$` in a record takes the marker.
    fn part(
        &mut self,
        id: PhraseId,
        result: Ident,
        marker: &mut Option<Ident>,
        block: &mut Block,
    ) -> Translated {
        match marker.take_if(|_| self.holds_marker(id)) {
            None => self.phrase(id, Some(result), block),
            Some(marked) if matches!(self.syntax[id], Phrase::NestingMarker) => {
                self.emit(Statement::BindVariable(result, marked), block);
                Ok(())
            }
            marked => deep(|| self.value(id, result, marked, block)),
        }
    }

    /// The identifier for a field that needs no fresh one.
    fn named_field(
        &mut self,
        field: Part,
        marker: &mut Option<Ident>,
    ) -> Translated<Option<Ident>> {
        let Part::Whole(id) = field else { return Ok(None) };
        match self.syntax[id] {
            Phrase::NestingMarker => Ok(marker.take()),
            _ => self.plain_identifier(id),
        }
    }

    pub(super) fn key(&mut self, key: Key, block: &mut Block) -> Translated<Ident> {
        match key {
            Key::Written(feature) => self.operand(feature, "T", block),
            Key::Position(position) => Ok(self.integer(position, block)),
        }
    }

    pub(super) fn integer(&mut self, number: i64, block: &mut Block) -> Ident {
        self.constant(Constant::Simple(Feature::Int(number)), "T", block)
    }

    /// `{MakeRecord Label Features result}`, and then each field.
    fn computed_record(
        &mut self,
        label: PhraseId,
        fields: &[Field],
        result: Ident,
        mut marker: Option<Ident>,
        block: &mut Block,
    ) -> Translated {
        let label = self.operand(label, "T", block)?;
        let features =
            keys(fields).map(|key| self.key(key, block)).collect::<Translated<Vec<_>>>()?;
        let list = self.list(&features, block);
        self.call_library("MakeRecord", &[label, list, result], block);
        for (feature, field) in features.into_iter().zip(fields) {
            let place = self.temporary("T", block);
            self.emit(Statement::Operate(place, Operator::Select, result, feature), block);
            self.part(field.value, place, &mut marker, block)?;
        }
        Ok(())
    }
}

impl Part {
    pub fn phrase_or(self, enclosing: PhraseId) -> PhraseId {
        match self {
            Part::Whole(id) => id,
            Part::Rest(..) | Part::Character(_) => enclosing,
        }
    }
}

fn simple<'a>(feature: Feature) -> View<'a> {
    View::Constant(Constant::Simple(feature))
}
