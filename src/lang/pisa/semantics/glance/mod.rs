//! A shortcut past the rules, for a small expression that only reads and calculates.
//!
//! Such an expression leaves the store and the heap as they are, so starting a rule for each of its
//! parts is most of its cost. A glance gives up wherever a rule would fail or warn, and the
//! evaluator then applies its rules as usual.
//!
//! "Savings" in spec/pisa.md says which runs use glances.

mod kinds;

pub use kinds::Glance;

use rustc_hash::FxHashSet;

use crate::lang::pisa::syntax::{Exp, Id, Syntax, THIS};
use crate::ocaml::wrapped;
use kinds::{Calculation, Content, Literal, Member, Name, Operator};

/// Keeps a glance's recursion shallow, and one that gives up cheap.
const MOST_CONSTRUCTS: u32 = 32;

/// For each expression of a syntax, its glance if it has one.
#[derive(Default)]
pub struct Glances(Vec<Option<Box<dyn Glance>>>);

impl Glances {
    /// Adds those of the expressions that `syntax` has gained.
    pub fn catch_up(&mut self, syntax: &Syntax) {
        let (known, all) = (self.0.len(), syntax.exps.all().len());
        self.0.resize_with(all, || None);
        // Parts are made before the whole, so going backwards meets the whole first. If it has
        // a glance, they need none.
        let mut served = FxHashSet::default();
        for index in (known..all).rev() {
            let e = Id::at(index as u32);
            let is_served = served.remove(&e);
            if !is_served && syntax.extent(&[e]).size <= MOST_CONSTRUCTS {
                self.0[index] = operand(e, syntax).map(Operand::boxed);
            }
            if is_served || self.0[index].is_some() {
                served.extend(parts(syntax[e]).into_iter().flatten());
            }
        }
    }

    pub fn all(&self) -> &[Option<Box<dyn Glance>>] {
        &self.0
    }
}

/// A glance whose kind is still known, so that a calculation can read it without a call.
enum Operand {
    Literal(Literal),
    Name(Name),
    Content(Content),
    /// Any other that can give an integer.
    Arithmetic(Box<dyn Glance>),
    Logic(Box<dyn Glance>),
}

fn operand(e: Id<Exp>, syntax: &Syntax) -> Option<Operand> {
    use Operand::{Arithmetic, Logic};
    let int = |a| operand(a, syntax).filter(|a| !matches!(a, Logic(_)));
    let truth = |a| operand(a, syntax).filter(|a| matches!(a, Logic(_)));
    let zero = Operand::Literal(Literal(0));
    let sum = |a: i64, b| wrapped(a.wrapping_add(b));
    let diff = |a: i64, b| wrapped(a.wrapping_sub(b));
    let prod = |a: i64, b| wrapped(a.wrapping_mul(b));
    let eq = |a, b| a == b;
    Some(match syntax[e] {
        Exp::Eint(n) => Operand::Literal(Literal(n)),
        Exp::Den(i) => Operand::Name(Name(i)),
        Exp::Val(a) if let Exp::Den(i) = syntax[a] => Operand::Content(Content(i)),
        Exp::Field(a, i) if let Exp::Den(o) = syntax[a] => Arithmetic(Box::new(Member(o, i))),
        Exp::Field(a, i) if let Exp::This = syntax[a] => Arithmetic(Box::new(Member(THIS, i))),
        Exp::Sum(a, b) => Arithmetic(int(a)?.with(sum, int(b)?)),
        Exp::Diff(a, b) => Arithmetic(int(a)?.with(diff, int(b)?)),
        Exp::Prod(a, b) => Arithmetic(int(a)?.with(prod, int(b)?)),
        Exp::Minus(a) => Arithmetic(zero.with(diff, int(a)?)),
        Exp::Eq(a, b) => Logic(int(a)?.with(eq, int(b)?)),
        Exp::Iszero(a) => Logic(int(a)?.with(eq, zero)),
        Exp::And(a, b) => Logic(truth(a)?.with(|a, b| a & b != 0, truth(b)?)),
        Exp::Or(a, b) => Logic(truth(a)?.with(|a, b| a | b != 0, truth(b)?)),
        Exp::Not(a) => Logic(truth(a)?.with(eq, zero)),
        _ => return None,
    })
}

fn parts(e: Exp) -> Option<[Id<Exp>; 2]> {
    match e {
        Exp::Sum(a, b) | Exp::Diff(a, b) | Exp::Prod(a, b) => Some([a, b]),
        Exp::Eq(a, b) | Exp::And(a, b) | Exp::Or(a, b) => Some([a, b]),
        Exp::Minus(a) | Exp::Iszero(a) | Exp::Not(a) | Exp::Val(a) | Exp::Field(a, _) => {
            Some([a, a])
        }
        _ => None,
    }
}

impl Operand {
    fn boxed(self) -> Box<dyn Glance> {
        match self {
            Operand::Literal(literal) => Box::new(literal),
            Operand::Name(name) => Box::new(name),
            Operand::Content(content) => Box::new(content),
            Operand::Arithmetic(glance) | Operand::Logic(glance) => glance,
        }
    }

    /// The calculation that has this on its left.
    fn with(self, operator: impl Operator, right: Operand) -> Box<dyn Glance> {
        match self {
            Operand::Name(left) => right.after(left, operator),
            Operand::Content(left) => right.after(left, operator),
            left => right.after(left.boxed(), operator),
        }
    }

    /// The calculation that has this on its right.
    fn after(self, left: impl Glance, operator: impl Operator) -> Box<dyn Glance> {
        match self {
            Operand::Literal(right) => Box::new(Calculation(left, operator, right)),
            Operand::Content(right) => Box::new(Calculation(left, operator, right)),
            right => Box::new(Calculation(left, operator, right.boxed())),
        }
    }
}
