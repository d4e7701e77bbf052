//! Mistakes about which parts of a construct run, in what order, and what they may give.

use super::{Chosen, MistakeId, arguments_ready, waiting};
use crate::lang::pisa::machine::{Labeled, Machine};
use crate::lang::pisa::semantics::domains::Eval;
use crate::lang::pisa::semantics::error::Result;
use crate::lang::pisa::semantics::primitives::holds;
use crate::lang::pisa::syntax::{Com, Exp, Id, Rule};

/// Puts values that were computed in the wrong order back where the rule looks for them.
pub fn before(chosen: Chosen, m: &mut Machine, next: Labeled) {
    if let Some(count) =
        arguments_ready(m, next).filter(|_| chosen.has(MistakeId::ArgumentsRightToLeft))
    {
        m.stacks.tempdvalstack.topmost(count).reverse();
    }
    let Labeled::Expr2(e) = next else { return };
    if reverses_operands(chosen, m, e) {
        m.stacks.tempvalstack.topmost(2).reverse();
    }
    if chosen.has(MistakeId::EqOnBooleans)
        && let Exp::Eq(..) = m.syntax[e]
        && let [.., Eval::Bool(a), Eval::Bool(b)] = *m.stacks.tempvalstack.top()
    {
        m.stacks.tempvalstack.topmost(2).clone_from_slice(&[a, b].map(|b| Eval::Int(b as i64)));
    }
}

pub fn instead(chosen: Chosen, m: &mut Machine, next: Labeled) -> Option<Result<Rule>> {
    match (next, waiting(m)) {
        (Labeled::Expr1(_), Some(Labeled::Expr2(e))) if chosen.has(MistakeId::ShortCircuit) => {
            cut_short(m, e).map(Ok)
        }
        (Labeled::Expr2(e), _)
            if chosen.has(MistakeId::BothBranches)
                && matches!(m.syntax[e], Exp::Ifthenelse(..)) =>
        {
            m.stacks.cstack.pop();
            let (no, yes, guard) = (m.pop_eval(), m.pop_eval(), m.pop_eval());
            Some(holds(guard).map(|guard| {
                m.stacks.tempvalstack.push(if guard { yes } else { no });
                Rule::Ifthenelse
            }))
        }
        _ => None,
    }
}

/// Drops the second operand of `e` if the first has settled its value.
fn cut_short(m: &mut Machine, e: Id<Exp>) -> Option<Rule> {
    let (second, settling, rule) = match m.syntax[e] {
        Exp::And(_, second) => (second, false, Rule::And),
        Exp::Or(_, second) => (second, true, Rule::Or),
        _ => return None,
    };
    // A branch of the second operand stands in the same place, when it is too late to skip it.
    let starts_second = matches!(m.next(), Some(Labeled::Expr1(next)) if next == second);
    let settled =
        matches!(m.stacks.tempvalstack.top(), [.., Eval::Bool(first)] if *first == settling.into());
    (starts_second && settled).then(|| {
        m.stacks.cstack.pop_many(2).for_each(drop);
        rule
    })
}

/// Rearranges the parts that a step has just scheduled.
pub fn after(chosen: Chosen, m: &mut Machine, taken: Labeled) {
    if let Labeled::Coml(cl) = taken
        && let Com::Call(_, arguments) = m.syntax[m.syntax[cl][0]]
        && chosen.has(MistakeId::ArgumentsRightToLeft)
    {
        m.stacks.cstack.topmost(arguments.len() + 1)[..arguments.len()].reverse();
    }
    let Labeled::Expr1(e) = taken else { return };
    match m.syntax[e] {
        Exp::Appl(_, arguments) | Exp::New(_, arguments) => {
            if chosen.has(MistakeId::ArgumentsRightToLeft) {
                m.stacks.cstack.topmost(arguments.len()).reverse();
            }
            if chosen.has(MistakeId::OperatorFirst) && matches!(m.syntax[e], Exp::Appl(..)) {
                m.stacks.cstack.topmost(arguments.len() + 1).rotate_left(1);
            }
        }
        Exp::Ifthenelse(guard, yes, no) if chosen.has(MistakeId::BothBranches) => {
            m.stacks.cstack.pop();
            m.push([no, yes, guard].map(Labeled::Expr1));
        }
        _ if reverses_operands(chosen, m, e) => m.stacks.cstack.topmost(2).reverse(),
        _ => {}
    }
}

fn reverses_operands(chosen: Chosen, m: &Machine, e: Id<Exp>) -> bool {
    chosen.has(MistakeId::OperandsRightToLeft)
        && match m.syntax[e] {
            Exp::Sum(..) | Exp::Diff(..) | Exp::Prod(..) | Exp::Eq(..) => true,
            Exp::And(..) | Exp::Or(..) => !chosen.has(MistakeId::ShortCircuit),
            _ => false,
        }
}
