//! Primitives on numbers.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed, ToPrimitive};

use super::{Primitive, function};
use crate::lang::oz::domains::Value;
use crate::lang::oz::error::StepResult;
use crate::lang::oz::store::Store;
use crate::limits::Exceeded;

pub const PRIMITIVES: &[Primitive] = &[
    function("Abs", 1, |store, x| match store.need(x[0])? {
        Value::Float(number) => Ok(Value::Float(number.abs())),
        other => {
            let number =
                store.read(other, "a number", |value| Some(store.widened(value)?.abs()))?;
            Ok(store.integer(number)?)
        }
    }),
    function("Pow", 2, power),
    function("IntToFloat", 1, |store, x| {
        Ok(Value::Float(store.read_integer(x[0])?.to_f64().unwrap_or(f64::NAN)))
    }),
    function("FloatToInt", 1, |store, x| {
        let whole = BigInt::from_f64(store.read_float(x[0])?.round_ties_even());
        store.bounded_integer(whole.ok_or_else(|| store.wrong_type("a finite float", x[0]))?)
    }),
    function("Sqrt", 1, |store, x| on_float(store, x, f64::sqrt)),
    function("Sin", 1, |store, x| on_float(store, x, f64::sin)),
    function("Cos", 1, |store, x| on_float(store, x, f64::cos)),
    function("Tan", 1, |store, x| on_float(store, x, f64::tan)),
    function("Asin", 1, |store, x| on_float(store, x, f64::asin)),
    function("Acos", 1, |store, x| on_float(store, x, f64::acos)),
    function("Atan", 1, |store, x| on_float(store, x, f64::atan)),
    function("Exp", 1, |store, x| on_float(store, x, f64::exp)),
    function("Log", 1, |store, x| on_float(store, x, f64::ln)),
    function("Floor", 1, |store, x| on_float(store, x, f64::floor)),
    function("Ceil", 1, |store, x| on_float(store, x, f64::ceil)),
    function("Round", 1, |store, x| on_float(store, x, f64::round_ties_even)),
    function("Float.sinh", 1, |store, x| on_float(store, x, f64::sinh)),
    function("Float.cosh", 1, |store, x| on_float(store, x, f64::cosh)),
    function("Float.tanh", 1, |store, x| on_float(store, x, f64::tanh)),
    function("Float.asinh", 1, |store, x| on_float(store, x, f64::asinh)),
    function("Float.acosh", 1, |store, x| on_float(store, x, f64::acosh)),
    function("Float.atanh", 1, |store, x| on_float(store, x, f64::atanh)),
    function("Atan2", 2, |store, x| {
        Ok(Value::Float(store.read_float(x[0])?.atan2(store.read_float(x[1])?)))
    }),
    function("Float.mod", 2, |store, x| {
        Ok(Value::Float(store.read_float(x[0])? % store.read_float(x[1])?))
    }),
];

fn on_float(store: &Store, arguments: &[Value], function: fn(f64) -> f64) -> StepResult<Value> {
    Ok(Value::Float(function(store.read_float(arguments[0])?)))
}

fn power(store: &mut Store, arguments: &[Value]) -> StepResult<Value> {
    if let Value::Float(base) = store.need(arguments[0])? {
        return Ok(Value::Float(base.powf(store.read_float(arguments[1])?)));
    }
    let (base, exponent) = (store.read_integer(arguments[0])?, store.read_integer(arguments[1])?);
    if exponent.is_negative() {
        return Err(store.wrong_type("an exponent that is not negative", arguments[1]));
    }
    // The work is refused before it is done, if the result is sure to be too long.
    let most = store.budget.limits().digits;
    let least_bits = base.bits().saturating_sub(1) * exponent.magnitude();
    if least_bits.to_usize().is_none_or(|bits| bits / 4 > most) {
        return Err(Exceeded::Digits(most).into());
    }
    store.bounded_integer(num_traits::Pow::pow(base, exponent.magnitude()))
}
