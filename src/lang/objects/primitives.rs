//! The operations on data, for every language and both engines.

use std::cmp::Ordering;
use std::rc::Rc;

use super::error::{Count, Fault, role};
use super::number::{Arithmetic, Number};
use super::value::{Compared, Entity, Kind, Value, equal};
use crate::limits::Budget;
use crate::tree::Form;

/// A primitive under the name that one language gives it.
#[derive(Debug)]
pub struct Operator {
    pub name: &'static str,
    pub primitive: Primitive,
    pub form: Form,
}

/// An operator that is written before its parenthesised operands.
macro_rules! prefix_operator {
    ($name:literal, $primitive:expr) => {
        Operator {
            name: $name,
            primitive: $primitive,
            form: $crate::tree::Form::new($name, "exp", concat!($name, "(@[@,%@])")),
        }
    };
}
pub(crate) use prefix_operator;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Binary(Arithmetic),
    /// Nests to the right, and ends in the operation's identity.
    FoldRight(Arithmetic),
    FoldLeft(Arithmetic),
    /// Adds this to its operand.
    Offset(i8),
    Remainder,
    IsZero(Truth),
    IsNull(Truth),
    /// Holds if every neighbouring pair of numbers is so related.
    Compare(Relation),
    /// The same, for exactly two numbers.
    CompareTwo(Relation),
    /// Obliq's `is`: numbers by magnitude, data by content, entities by identity.
    Is,
    /// The class language's `eq-e`: numbers, booleans and lists only.
    Equal,
    Not,
    And,
    Or,
    Concatenate,
    List,
    Nil,
    Cons,
    Car,
    Cdr,
    /// Only the machine applies these, for a mistake.
    Mistaken(Mistaken),
}

/// What a mistaken interpreter applies in place of the right primitive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mistaken {
    /// Any value but the number 0 is not zero.
    UncheckedIsZero(Truth),
    /// These three are Racket's own, for which any value but false is true.
    UncheckedNot,
    UncheckedAnd,
    UncheckedOr,
    /// The remainder with the sign of the divisor.
    Modulo,
    ListWithoutObjects,
}

/// How a language represents the outcome of a test.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Truth {
    #[default]
    Boolean,
    /// 0 is false, and any other number is true. A comparison still gives a boolean.
    Numeric,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
}

impl Truth {
    #[inline(always)]
    pub fn value<X: Entity>(self, holds: bool) -> Value<X> {
        match self {
            Truth::Boolean => Value::Bool(holds),
            Truth::Numeric => Value::integer(holds.into()),
        }
    }

    /// Whether a conditional whose test gave `value` takes its first branch.
    #[inline(always)]
    pub fn test<X: Entity>(self, value: &Value<X>) -> Result<bool, Fault> {
        match (self, value) {
            (_, Value::Bool(holds)) => Ok(*holds),
            (Truth::Numeric, Value::Number(number)) => Ok(!number.is_zero()),
            (Truth::Boolean, _) => Err(Fault::wrong(role::CONDITION, Kind::Boolean, value)),
            (Truth::Numeric, _) => Err(Fault::wrong(role::CONDITION, Kind::Number, value)),
        }
    }
}

impl Relation {
    pub fn holds(self, left: &Number, right: &Number) -> bool {
        left.compare(right).is_some_and(match self {
            Relation::Less => Ordering::is_lt,
            Relation::AtMost => Ordering::is_le,
            Relation::Greater => Ordering::is_gt,
            Relation::AtLeast => Ordering::is_ge,
            Relation::Equal => Ordering::is_eq,
        })
    }
}

impl Primitive {
    pub fn count(self) -> Count {
        use self::Mistaken::*;
        use Primitive::*;
        match self {
            Nil => Count::Exactly(0),
            Offset(_) | IsZero(_) | IsNull(_) | Not | Car | Cdr => Count::Exactly(1),
            Binary(_) | CompareTwo(_) | Remainder | Equal | Cons => Count::Exactly(2),
            Mistaken(UncheckedIsZero(_) | UncheckedNot) => Count::Exactly(1),
            Mistaken(Modulo) => Count::Exactly(2),
            Mistaken(UncheckedAnd | UncheckedOr | ListWithoutObjects) => Count::AtLeast(0),
            Compare(_) | Is => Count::AtLeast(2),
            FoldRight(_) | FoldLeft(_) | And | Or | Concatenate | List => Count::AtLeast(0),
        }
    }
}

impl Operator {
    /// Checks the number of operands, then their kinds from the left, and gives the result.
    pub fn apply<X: Entity>(
        &self,
        values: &[Value<X>],
        budget: &mut Budget,
    ) -> Result<Value<X>, Fault> {
        let wanted = self.primitive.count();
        if !wanted.admits(values.len()) {
            return Err(Fault::Operands { operator: self.name, wanted, given: values.len() });
        }
        let operands = Operands { operator: self.name, values };
        Ok(match self.primitive {
            Primitive::Binary(operation) => {
                Value::Number(operation.apply(operands.number(0)?, operands.number(1)?, budget)?)
            }
            Primitive::FoldRight(operation) => Value::Number(
                (operands.all(Operands::number)?.into_iter())
                    .try_rfold(operation.identity(), |rest, n| operation.apply(n, &rest, budget))?,
            ),
            Primitive::FoldLeft(operation) => {
                let mut numbers = operands.all(Operands::number)?.into_iter();
                let first = numbers.next().cloned().unwrap_or(operation.identity());
                Value::Number(numbers.try_fold(first, |done, n| operation.apply(&done, n, budget))?)
            }
            Primitive::Offset(offset) => {
                let offset = Number::Small(offset.into());
                Value::Number(Arithmetic::Add.apply(operands.number(0)?, &offset, budget)?)
            }
            Primitive::Remainder => {
                Value::Number(operands.whole(0)?.remainder(operands.whole(1)?)?)
            }
            Primitive::IsZero(truth) => truth.value(operands.number(0)?.is_zero()),
            Primitive::IsNull(truth) => truth.value(matches!(values[0], Value::Nil)),
            Primitive::Compare(relation) | Primitive::CompareTwo(relation) => {
                let numbers = operands.all(Operands::number)?;
                Value::Bool(numbers.windows(2).all(|pair| relation.holds(pair[0], pair[1])))
            }
            Primitive::Is => Value::Bool(all_alike(values, is_same)),
            Primitive::Equal => Value::Bool(all_alike(values, is_equal_datum)),
            Primitive::Not => Value::Bool(!operands.boolean(0)?),
            Primitive::And => Value::Bool(!operands.all(Operands::boolean)?.contains(&false)),
            Primitive::Or => Value::Bool(operands.all(Operands::boolean)?.contains(&true)),
            Primitive::Concatenate => {
                let strings = operands.all(Operands::string)?;
                budget.reserve(strings.iter().map(|string| string.len()).sum())?;
                Value::Text(Rc::new(strings.concat()))
            }
            Primitive::List => operands.list()?,
            Primitive::Nil => Value::Nil,
            Primitive::Cons => Value::pair(values[0].clone(), values[1].clone()),
            Primitive::Car => operands.pair(0)?.0.clone(),
            Primitive::Cdr => operands.pair(0)?.1.clone(),
            Primitive::Mistaken(mistaken) => mistaken.apply(&operands, budget)?,
        })
    }
}

impl Mistaken {
    fn apply<X: Entity>(
        self,
        operands: &Operands<X>,
        budget: &mut Budget,
    ) -> Result<Value<X>, Fault> {
        let values = operands.values;
        let is_false = |value: &Value<X>| matches!(value, Value::Bool(false));
        let first_or_last = |wanted: bool| {
            let decisive = values.iter().find(|value| is_false(value) != wanted);
            decisive.or(values.last()).cloned().unwrap_or(Value::Bool(!wanted))
        };
        Ok(match self {
            Mistaken::UncheckedIsZero(truth) => {
                truth.value(operands.number(0).is_ok_and(Number::is_zero))
            }
            Mistaken::UncheckedNot => Value::Bool(is_false(&values[0])),
            Mistaken::UncheckedAnd => first_or_last(false),
            Mistaken::UncheckedOr => first_or_last(true),
            Mistaken::Modulo => {
                let (dividend, divisor) = (operands.whole(0)?, operands.whole(1)?);
                let shifted =
                    Arithmetic::Add.apply(&dividend.remainder(divisor)?, divisor, budget)?;
                Value::Number(shifted.remainder(divisor)?)
            }
            Mistaken::ListWithoutObjects
                if values.iter().any(|item| item.kind() == Kind::Object) =>
            {
                return Err(Fault::Refused("an object in a list"));
            }
            Mistaken::ListWithoutObjects => operands.list()?,
        })
    }
}

fn all_alike<X: Entity>(values: &[Value<X>], same_leaf: fn(&Value<X>, &Value<X>) -> bool) -> bool {
    let compared = &mut Compared::default();
    values.windows(2).all(|pair| equal(&pair[0], &pair[1], compared, same_leaf))
}

fn is_same<X: Entity>(left: &Value<X>, right: &Value<X>) -> bool {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) => left.compare(right) == Some(Ordering::Equal),
        (Value::Char(left), Value::Char(right)) => left == right,
        (Value::Text(left), Value::Text(right)) => left == right,
        (Value::Entity(left), Value::Entity(right)) => left.identity() == right.identity(),
        (Value::Unit, Value::Unit) => true,
        _ => is_equal_datum(left, right),
    }
}

fn is_equal_datum<X: Entity>(left: &Value<X>, right: &Value<X>) -> bool {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) => left == right,
        (Value::Bool(left), Value::Bool(right)) => left == right,
        (Value::Nil, Value::Nil) => true,
        _ => false,
    }
}

/// The operands of one application, to be taken as the kinds that the operator needs.
struct Operands<'v, X: Entity> {
    operator: &'static str,
    values: &'v [Value<X>],
}

impl<'v, X: Entity> Operands<'v, X> {
    fn all<T>(&self, take: fn(&Self, usize) -> Result<T, Fault>) -> Result<Vec<T>, Fault> {
        (0..self.values.len()).map(|index| take(self, index)).collect()
    }

    fn list(&self) -> Result<Value<X>, Fault> {
        let items = self.all(Operands::anything)?.into_iter();
        Ok(items.rfold(Value::Nil, |rest, item| Value::pair(item.clone(), rest)))
    }

    fn anything(&self, index: usize) -> Result<&'v Value<X>, Fault> {
        match &self.values[index] {
            Value::Unset => Err(self.refuse(index, "a value")),
            value => Ok(value),
        }
    }

    fn number(&self, index: usize) -> Result<&'v Number, Fault> {
        let Value::Number(number) = &self.values[index] else {
            return Err(self.refuse(index, "a number"));
        };
        Ok(number)
    }

    fn whole(&self, index: usize) -> Result<&'v Number, Fault> {
        let number = self.number(index)?;
        if number.is_whole() { Ok(number) } else { Err(Fault::NotWhole(self.operator)) }
    }

    fn boolean(&self, index: usize) -> Result<bool, Fault> {
        let Value::Bool(truth) = self.values[index] else {
            return Err(self.refuse(index, "a boolean"));
        };
        Ok(truth)
    }

    fn string(&self, index: usize) -> Result<&'v str, Fault> {
        let Value::Text(text) = &self.values[index] else {
            return Err(self.refuse(index, "a string"));
        };
        Ok(text)
    }

    fn pair(&self, index: usize) -> Result<(&'v Value<X>, &'v Value<X>), Fault> {
        let Value::Pair(pair) = &self.values[index] else {
            return Err(self.refuse(index, "a pair"));
        };
        Ok((&pair.first, &pair.second))
    }

    fn refuse(&self, index: usize, wanted: &'static str) -> Fault {
        let (operator, found) = (self.operator, self.values[index].kind());
        Fault::Operand { operator, position: index + 1, wanted, found }
    }
}
