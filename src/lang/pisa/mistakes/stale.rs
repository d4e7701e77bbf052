//! Mistakes that go on with an old store. They undo the writes that were made since.

use super::{Chosen, MistakeId, waiting};
use crate::lang::pisa::machine::{Labeled, Machine};
use crate::lang::pisa::semantics::domains::{Dval, Mval};
use crate::lang::pisa::semantics::state::Loc;
use crate::lang::pisa::syntax::{Com, Exp};

/// Locations with contents to give them.
type Writes = Vec<(Loc, Mval)>;

#[derive(Default)]
pub struct Journal {
    /// What each write overwrote, kept while some mark may be gone back to.
    overwritten: Writes,
    marks: Vec<Mark>,
    /// The last step allocated a location, which is now on the temporaries.
    allocated: bool,
}

struct Mark {
    /// The length of the journal when the store was current.
    at: usize,
    /// Writes that are undone for now, and count again later.
    set_aside: Writes,
}

/// Where the machine stands with respect to a part whose store is dropped.
enum Moment {
    Starting,
    Finished,
}

impl Journal {
    pub fn before(&mut self, chosen: Chosen, m: &mut Machine, next: Labeled) {
        if std::mem::take(&mut self.allocated) {
            self.note_write(m, |_| Mval::Undefined);
        }
        if starts_awaited_part(chosen, m, next, MistakeId::StaleStoreWhile) {
            self.mark();
        }
        if starts_awaited_part(chosen, m, next, MistakeId::StaleStoreOperator)
            && let Some(Mark { at, .. }) = self.marks.pop()
        {
            // The operator runs in the store from before the arguments, and the body in theirs.
            let set_aside = self.undo(m, at);
            self.marks.push(Mark { at, set_aside });
        }
        match moment(chosen, m, next) {
            Some(Moment::Starting) => self.mark(),
            Some(Moment::Finished) => self.go_back(m),
            None => {}
        }
        match next {
            Labeled::Com3(_) => self.note_write(m, |old| old),
            Labeled::Exprd2(e) => self.allocated = matches!(m.syntax[e], Exp::Newloc(_)),
            _ => {}
        }
    }

    fn mark(&mut self) {
        self.marks.push(Mark { at: self.overwritten.len(), set_aside: Vec::new() });
    }

    fn go_back(&mut self, m: &mut Machine) {
        if let Some(Mark { at, set_aside }) = self.marks.pop() {
            self.undo(m, at);
            self.redo(m, set_aside);
        }
    }

    /// Notes what the location on top of the temporaries must go back to.
    fn note_write(&mut self, m: &Machine, before: impl Fn(Mval) -> Mval) {
        if let Some(&Dval::Dloc(l)) = m.stacks.tempdvalstack.top().last()
            && !self.marks.is_empty()
        {
            self.overwritten.push((l, before(m.stacks.topstore().applystore(l))));
        }
    }

    /// Undoes the writes from `at` on, and gives what would redo them, last first.
    fn undo(&mut self, m: &mut Machine, at: usize) -> Writes {
        self.overwritten.drain(at..).rev().map(|(l, old)| (l, exchange(m, l, old))).collect()
    }

    fn redo(&mut self, m: &mut Machine, writes: Writes) {
        for (l, new) in writes.into_iter().rev() {
            let old = exchange(m, l, new);
            self.overwritten.extend((!self.marks.is_empty()).then_some((l, old)));
        }
    }
}

fn exchange(m: &mut Machine, l: Loc, new: Mval) -> Mval {
    m.stacks
        .topstore_mut()
        .0
        .get_mut(l)
        .map_or(Mval::Undefined, |content| std::mem::replace(content, new))
}

/// Whether `next` starts the part that `mistake` is about: a loop's guard or an operator.
fn starts_awaited_part(chosen: Chosen, m: &Machine, next: Labeled, mistake: MistakeId) -> bool {
    let Labeled::Expr1(e) = next else { return false };
    chosen.has(mistake)
        && match (mistake, waiting(m)) {
            (MistakeId::StaleStoreWhile, Some(Labeled::Com2(c))) => {
                matches!(m.syntax[c], Com::While(guard, _) if guard == e)
            }
            (MistakeId::StaleStoreOperator, Some(Labeled::Expr2(call))) => {
                matches!(m.syntax[call], Exp::Appl(f, _) if f == e)
            }
            _ => false,
        }
}

fn moment(chosen: Chosen, m: &Machine, next: Labeled) -> Option<Moment> {
    let drops_store = |e| match m.syntax[e] {
        Exp::Ifthenelse(..) => chosen.has(MistakeId::StaleStoreIf),
        Exp::Appl(..) => chosen.has(MistakeId::StaleStoreOperator),
        _ => false,
    };
    let assignment_drops_store =
        |c| chosen.has(MistakeId::StaleStoreAssign) && matches!(m.syntax[c], Com::Assign(..));
    match next {
        Labeled::Expr1(e) if drops_store(e) => Some(Moment::Starting),
        Labeled::Expr2(e) if drops_store(e) => Some(Moment::Finished),
        Labeled::Coml(cl) if assignment_drops_store(m.syntax[cl][0]) => Some(Moment::Starting),
        Labeled::Com3(c) if assignment_drops_store(c) => Some(Moment::Finished),
        Labeled::Com2(c)
            if chosen.has(MistakeId::StaleStoreWhile) && matches!(m.syntax[c], Com::While(..)) =>
        {
            Some(Moment::Finished)
        }
        _ => None,
    }
}
