//! Adding syntax while measuring it, so that the limits hold whichever notation it came from.

use super::{Block, Com, Exp, Id, List, Place, Prog, Syntax};
use crate::limits::Limits;
use crate::source::{Diagnostic, Span};

/// The depth and the number of constructs of a tree with its shared parts unfolded.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extent {
    pub depth: u32,
    pub size: u32,
}

impl Extent {
    fn beside(self, other: Extent) -> Extent {
        Extent { depth: self.depth.max(other.depth), size: self.size.saturating_add(other.size) }
    }

    fn of_all(parts: impl IntoIterator<Item = Extent>) -> Extent {
        parts.into_iter().fold(Extent::default(), Extent::beside)
    }

    /// The place of a construct that has these parts.
    fn under(self, span: Span, limits: &Limits) -> Result<Place, Diagnostic> {
        limits
            .admit_nesting(self.depth as usize)
            .map_err(|limit| Diagnostic::from(limit).at(span))?;
        Ok(Place {
            span,
            extent: Extent { depth: self.depth + 1, size: self.size.saturating_add(1) },
        })
    }
}

impl Syntax {
    pub(crate) fn add_exp(
        &mut self,
        e: Exp,
        span: Span,
        limits: &Limits,
    ) -> Result<Id<Exp>, Diagnostic> {
        self.exp_places.push(self.parts_of_exp(e).under(span, limits)?);
        Ok(self.exps.add(e))
    }

    pub(crate) fn add_com(
        &mut self,
        c: Com,
        span: Span,
        limits: &Limits,
    ) -> Result<Id<Com>, Diagnostic> {
        self.com_places.push(self.parts_of_com(c).under(span, limits)?);
        Ok(self.coms.add(c))
    }

    fn parts_of_exp(&self, e: Exp) -> Extent {
        match e {
            Exp::Eint(_) | Exp::Ebool(_) | Exp::Den(_) | Exp::This => Extent::default(),
            Exp::Minus(a) | Exp::Iszero(a) | Exp::Not(a) | Exp::Val(a) | Exp::Newloc(a) => {
                self.extent(&[a])
            }
            Exp::Rec(_, a) | Exp::Field(a, _) => self.extent(&[a]),
            Exp::Sum(a, b) | Exp::Diff(a, b) | Exp::Prod(a, b) | Exp::Eq(a, b) => {
                self.extent(&[a, b])
            }
            Exp::And(a, b) | Exp::Or(a, b) | Exp::Let(_, a, b) => self.extent(&[a, b]),
            Exp::Ifthenelse(guard, a, b) => self.extent(&[guard, a, b]),
            Exp::Fun(fun) => self.extent(&[self[fun].body]),
            Exp::Proc(proc) => self.block_extent(self[proc].body),
            Exp::Appl(f, arguments) => self.extent(&[f]).beside(self.extent(&self[arguments])),
            Exp::New(_, arguments) => self.extent(&self[arguments]),
        }
    }

    fn parts_of_com(&self, c: Com) -> Extent {
        match c {
            Com::Assign(a, b) => self.extent(&[a, b]),
            Com::Cifthenelse(guard, yes, no) => {
                Extent::of_all([self.extent(&[guard]), self.coms_extent(yes), self.coms_extent(no)])
            }
            Com::While(guard, body) => self.extent(&[guard]).beside(self.coms_extent(body)),
            Com::Block(block) => self.block_extent(block),
            Com::Call(p, arguments) => self.extent(&[p]).beside(self.extent(&self[arguments])),
        }
    }

    pub(crate) fn extent(&self, exps: &[Id<Exp>]) -> Extent {
        Extent::of_all(exps.iter().map(|e| self.exp_places[e.index()].extent))
    }

    fn coms_extent(&self, commands: List<Id<Com>>) -> Extent {
        Extent::of_all(self[commands].iter().map(|c| self.com_places[c.index()].extent))
    }

    fn block_extent(&self, block: Block) -> Extent {
        let declared = self[block.plain].iter().chain(&self[block.recursive]);
        Extent::of_all(declared.map(|&(_, e)| self.extent(&[e])))
            .beside(self.coms_extent(block.commands))
    }

    pub(crate) fn prog_extent(&self, prog: Prog) -> Extent {
        let bodies = self[prog.classes].iter().map(|&class| self[class].body);
        Extent::of_all(bodies.chain([prog.main]).map(|block| self.block_extent(block)))
    }
}

/// More than one construct opens around its part, as the four of `Proc([], ([("x", …)], [], []))`.
const MOST_BRACKETS_A_LEVEL: usize = 8;

/// The brackets that are open at a point of the text.
///
/// A bracket directly inside another of its kind makes no construct, so [`Extent`] cannot see it.
/// Those are counted here. So is nesting far past the limit, before a tree is built of it.
#[derive(Default)]
pub struct Brackets {
    open: Vec<(Span, bool)>,
    redundant: usize,
}

impl Brackets {
    pub fn open(&mut self, span: Span, redundant: bool, limits: &Limits) -> Result<(), Diagnostic> {
        self.open.push((span, redundant));
        self.redundant += usize::from(redundant);
        let levels = self.redundant.max(self.open.len() / MOST_BRACKETS_A_LEVEL);
        limits.admit_nesting(levels).map_err(|limit| Diagnostic::from(limit).at(span))
    }

    pub fn close(&mut self) {
        self.redundant -= self.open.pop().map_or(0, |(_, redundant)| usize::from(redundant));
    }

    /// Points at the innermost open bracket, for an error that found the end instead.
    pub fn label_unclosed(&self, error: Diagnostic) -> Diagnostic {
        match self.open.last() {
            Some(&(span, _)) => error.label(span, "this is never closed"),
            None => error,
        }
    }
}
