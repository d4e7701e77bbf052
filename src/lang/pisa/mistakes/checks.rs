//! Mistakes about what a rule checks: too little, or too much.

use super::{Chosen, MistakeId};
use crate::lang::pisa::machine::{Labeled, Machine};
use crate::lang::pisa::semantics::domains::{Eval, Kind};
use crate::lang::pisa::semantics::error::{Fault, Result};
use crate::lang::pisa::semantics::primitives::truth;
use crate::lang::pisa::syntax::{Com, Exp, Id, Syntax};

/// How far into a branch its type is looked for, so that a step stays cheap.
const DEEPEST_LOOK: usize = 32;

/// Fails where a mistake checks too much, and replaces the values that a mistake lets through.
pub fn before(chosen: Chosen, m: &mut Machine, next: Labeled) -> Result<()> {
    match next {
        Labeled::Expr1(e) if chosen.has(MistakeId::OnlyNamesApplied) => match m.syntax[e] {
            Exp::Appl(f, _) if !matches!(m.syntax[f], Exp::Den(_)) => {
                return Err(Fault::OperatorIsNoName.into());
            }
            _ => {}
        },
        Labeled::Expr2(e) => return before_rule(chosen, m, e),
        Labeled::Com2(c) if matches!(m.syntax[c], Com::Cifthenelse(..) | Com::While(..)) => {
            accept_guard(chosen, m)
        }
        _ => {}
    }
    Ok(())
}

fn before_rule(chosen: Chosen, m: &mut Machine, e: Id<Exp>) -> Result<()> {
    let (operands, default) = match m.syntax[e] {
        Exp::Sum(..) | Exp::Diff(..) | Exp::Prod(..) | Exp::Eq(..) => (2, Eval::Int(0)),
        Exp::Minus(_) | Exp::Iszero(_) => (1, Eval::Int(0)),
        Exp::And(..) | Exp::Or(..) => (2, truth(false)),
        Exp::Not(_) => (1, truth(false)),
        Exp::Ifthenelse(_, yes, no) => {
            accept_guard(chosen, m);
            return compare_branches(chosen, [yes, no], m.syntax);
        }
        _ => return Ok(()),
    };
    if chosen.has(MistakeId::UncheckedOperand) {
        m.stacks.tempvalstack.topmost(operands).iter_mut().for_each(|v| coerce(v, &default));
    }
    Ok(())
}

fn accept_guard(chosen: Chosen, m: &mut Machine) {
    if chosen.has(MistakeId::UncheckedGuard) {
        let ran_both =
            chosen.has(MistakeId::BothBranches) && matches!(m.next(), Some(Labeled::Expr2(_)));
        let values = if ran_both { 3 } else { 1 };
        coerce(&mut m.stacks.tempvalstack.topmost(values)[0], &truth(false));
    }
}

/// A value of another kind than `default` counts as `default`.
fn coerce(v: &mut Eval, default: &Eval) {
    if std::mem::discriminant(v) != std::mem::discriminant(default) {
        *v = default.clone();
    }
}

fn compare_branches(chosen: Chosen, branches: [Id<Exp>; 2], syntax: &Syntax) -> Result<()> {
    if chosen.has(MistakeId::BranchTypesCompared)
        && let [Some(yes), Some(no)] = branches.map(|branch| evident_type(branch, syntax))
        && yes != no
    {
        return Err(Fault::BranchesDiffer(yes, no).into());
    }
    Ok(())
}

/// The kind of value that an expression gives, if its text alone tells.
fn evident_type(mut e: Id<Exp>, syntax: &Syntax) -> Option<Kind> {
    for _ in 0..DEEPEST_LOOK {
        e = match syntax[e] {
            Exp::Let(_, _, result) | Exp::Ifthenelse(_, result, _) => result,
            Exp::Eint(_) | Exp::Sum(..) | Exp::Diff(..) | Exp::Prod(..) | Exp::Minus(_) => {
                return Some(Kind::Int);
            }
            Exp::Ebool(_)
            | Exp::Eq(..)
            | Exp::Iszero(_)
            | Exp::And(..)
            | Exp::Or(..)
            | Exp::Not(_) => {
                return Some(Kind::Bool);
            }
            Exp::Fun(_) | Exp::Rec(..) => return Some(Kind::Function),
            Exp::New(..) => return Some(Kind::Object),
            _ => return None,
        };
    }
    None
}
