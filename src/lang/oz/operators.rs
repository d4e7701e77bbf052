//! The kernel's operators.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::Zero;

use super::domains::{Chunk, Feature, Value};
use super::error::{Fault, StepResult, Stop};
use super::library::{self, Entry};
use super::store::Store;
use super::syntax::Operator;
use crate::source::nearest;

/// The result for two small integers, where that is small too. Most operations are such.
#[inline(always)]
pub fn on_small(operator: Operator, left: i64, right: i64) -> Option<Value> {
    match operator {
        Operator::Equal => Some((left == right).into()),
        Operator::Unequal => Some((left != right).into()),
        Operator::Less => Some((left < right).into()),
        Operator::AtMost => Some((left <= right).into()),
        Operator::Greater => Some((left > right).into()),
        Operator::AtLeast => Some((left >= right).into()),
        Operator::Add => left.checked_add(right).map(Value::Int),
        Operator::Subtract => left.checked_sub(right).map(Value::Int),
        Operator::Multiply => left.checked_mul(right).map(Value::Int),
        Operator::Div => left.checked_div(right).map(Value::Int),
        Operator::Mod => left.checked_rem(right).map(Value::Int),
        Operator::Divide | Operator::Select => None,
    }
}

impl Store {
    pub fn operate(&mut self, operator: Operator, left: Value, right: Value) -> StepResult<Value> {
        if let Operator::Equal | Operator::Unequal = operator {
            return Ok((self.entails(left, right)? == (operator == Operator::Equal)).into());
        }
        let (left, right) = (self.need(left)?, self.need(right)?);
        if let (Value::Int(left), Value::Int(right)) = (left, right)
            && let Some(result) = on_small(operator, left, right)
        {
            return Ok(result);
        }
        let holds = |test: fn(Ordering) -> bool| {
            Ok(self.order(operator, left, right)?.is_some_and(test).into())
        };
        match operator {
            Operator::Select => self.select(left, right),
            Operator::Less => holds(Ordering::is_lt),
            Operator::AtMost => holds(Ordering::is_le),
            Operator::Greater => holds(Ordering::is_gt),
            Operator::AtLeast => holds(Ordering::is_ge),
            _ => self.arithmetic(operator, left, right),
        }
    }

    pub fn negate(&mut self, operand: Value) -> StepResult<Value> {
        match self.need(operand)? {
            Value::Float(number) => Ok(Value::Float(-number)),
            integer @ (Value::Int(_) | Value::Big(_)) => {
                self.operate(Operator::Subtract, Value::Int(0), integer)
            }
            other => Err(self.wrong_type("a number", other)),
        }
    }

    /// A determined value as an integer of any size.
    pub fn widened(&self, value: Value) -> Option<Cow<'_, BigInt>> {
        match value {
            Value::Int(small) => Some(Cow::Owned(small.into())),
            Value::Big(index) => Some(Cow::Borrowed(self.big(index))),
            _ => None,
        }
    }

    fn order(&self, operator: Operator, left: Value, right: Value) -> StepResult<Option<Ordering>> {
        let symbols = &self.tables.symbols;
        match (left, right, self.widened(left).zip(self.widened(right))) {
            (_, _, Some((left, right))) => Ok(Some(left.cmp(&right))),
            (Value::Float(left), Value::Float(right), _) => Ok(left.partial_cmp(&right)),
            (Value::Atom(left), Value::Atom(right), _) => {
                Ok(Some(symbols.name(left).cmp(symbols.name(right))))
            }
            _ => Err(self.wrong_operands(operator, left, right)),
        }
    }

    fn arithmetic(&mut self, operator: Operator, left: Value, right: Value) -> StepResult<Value> {
        let wrong = || Err(self.wrong_operands(operator, left, right));
        if let (Value::Float(x), Value::Float(y)) = (left, right) {
            return Ok(Value::Float(match operator {
                Operator::Add => x + y,
                Operator::Subtract => x - y,
                Operator::Multiply => x * y,
                Operator::Divide => x / y,
                _ => return wrong(),
            }));
        }
        let Some((m, n)) = self.widened(left).zip(self.widened(right)) else { return wrong() };
        let (m, n) = (m.as_ref(), n.as_ref());
        let result = match operator {
            Operator::Add => m + n,
            Operator::Subtract => m - n,
            Operator::Multiply => m * n,
            Operator::Div | Operator::Mod if n.is_zero() => {
                return Err(
                    Fault::DivisionByZero.because(format!("`{}` by zero", operator.spelling()))
                );
            }
            Operator::Div => m / n,
            Operator::Mod => m % n,
            _ => return wrong(),
        };
        self.bounded_integer(result)
    }

    /// The integer, unless it has more digits than the limit.
    pub fn bounded_integer(&mut self, number: BigInt) -> StepResult<Value> {
        self.budget.limits().admit_integer(&number)?;
        Ok(self.integer(number)?)
    }

    #[cold]
    fn wrong_operands(&self, operator: Operator, left: Value, right: Value) -> Box<Stop> {
        let floats = [left, right].iter().filter(|value| matches!(value, Value::Float(_))).count();
        let integers = [left, right].iter().filter(|value| self.widened(**value).is_some()).count();
        let (wanted, hint) = match operator {
            Operator::Divide => {
                ("two floats", (integers == 2).then_some("integers are divided with `div`"))
            }
            Operator::Div | Operator::Mod => {
                ("two integers", (floats == 2).then_some("floats are divided with `/`"))
            }
            Operator::Subtract if integers + floats == 1 => (
                "two integers or two floats",
                Some("`-` always subtracts; the sign is `~`, as in `~1`"),
            ),
            Operator::Add | Operator::Subtract | Operator::Multiply => {
                ("two integers or two floats", None)
            }
            _ => ("two integers, two floats or two atoms", None),
        };
        let mixed = (floats == 1 && integers == 1)
            .then_some("integers and floats never mix; convert with `IntToFloat` or `FloatToInt`");
        let (operator, left, right) = (operator.spelling(), self.brief(left), self.brief(right));
        Fault::Type.with_hint(
            format!("`{operator}` takes {wanted}, not `{left}` and `{right}`"),
            hint.or(mixed),
        )
    }

    fn select(&mut self, record: Value, feature: Value) -> StepResult<Value> {
        if let Some(field) = feature.feature().and_then(|feature| self.field(record, feature)) {
            return Ok(field);
        }
        match record {
            Value::Chunk(Chunk::Array, _) => {
                return self.element(record, feature).map(|place| self.content(place));
            }
            Value::Chunk(Chunk::Dictionary, _) => return self.item(record, feature),
            Value::Chunk(kind, start) => {
                if let Some(field) = self.chunk_field(kind, start, feature)? {
                    return Ok(field);
                }
            }
            _ if self.label(record).is_none() => {
                return Err(self.wrong_type("a record before the `.`", record));
            }
            _ => {}
        }
        if feature.feature().is_none() && self.widened(feature).is_none() {
            return Err(self.wrong_type("a feature after the `.`", feature));
        }
        let message = format!("`{}` has no feature `{}`", self.brief(record), self.brief(feature));
        Err(Fault::NoField.with_hint(message, self.similar_feature(record, feature)))
    }

    fn similar_feature(&self, record: Value, feature: Value) -> Option<String> {
        let (Value::Record(shape, _), Value::Atom(_)) = (record, feature) else { return None };
        let features = self.tables.shape(shape).features().take(200);
        let spellings: Vec<String> = features.map(|feature| self.spell(feature)).collect();
        let meant = nearest(&self.brief(feature), spellings.iter().map(String::as_str));
        let is_module = matches!(self.tables.shape(shape).label, Feature::Atom(label)
            if matches!(library::entry(self.tables.symbols.name(label)), Some(Entry::Module)));
        let partial =
            is_module.then(|| "Denota's modules lack some of Mozart's members, and all that use files, windows or the operating system".to_owned());
        meant.map(|meant| format!("did you mean `{meant}`?")).or(partial)
    }
}
