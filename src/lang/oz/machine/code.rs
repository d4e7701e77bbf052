//! Environments, laid out before the run.
//!
//! The kernel has no loops, so the domain of `E` at each statement is fixed by the text. One call's
//! environments can therefore share a *frame* of slots: the contextual environment, the parameters,
//! and then each identifier of the body for as long as it is in scope.

use crate::lang::oz::kernel::{Ident, Kernel, Pattern, ProcedureId, Statement, StatementId};

/// A place in a frame.
pub type Slot = u32;

/// An identifier in scope.
#[derive(Clone, Copy)]
pub struct Binding {
    pub ident: Ident,
    pub slot: Slot,
    /// The position of the last statement that uses it.
    pub last_use: u32,
    outer: Option<usize>,
}

#[derive(Clone, Default)]
pub struct Routine {
    /// How many slots its frame needs.
    pub size: u32,
    /// The slots of its free identifiers, in the frame where it is defined.
    pub captured: Box<[Slot]>,
}

pub struct Code {
    /// The kernel's statements, under the same ids, over slots.
    pub statements: Vec<Statement<Slot>>,
    /// For each statement, how many slots are in scope.
    pub extents: Vec<u32>,
    /// For each statement, its place in the text of its procedure, and its innermost binding.
    places: Vec<(u32, Option<usize>)>,
    pub routines: Vec<Routine>,
    bindings: Vec<Binding>,
}

impl Code {
    pub fn of(kernel: &Kernel) -> Self {
        let count = kernel.statements.len();
        let mut code = Code {
            statements: vec![Statement::Skip; count],
            extents: vec![0; count],
            places: vec![(0, None); count],
            routines: vec![Routine::default(); kernel.procedures.len()],
            bindings: Vec::new(),
        };
        let mut binding_of = vec![0; kernel.identifiers.len()];
        for procedure in 0..kernel.procedures.len() {
            code.lay_out(ProcedureId(procedure as u32), kernel, &mut binding_of);
        }
        code
    }

    #[inline(always)]
    pub fn routine(&self, procedure: ProcedureId) -> &Routine {
        &self.routines[procedure.0 as usize]
    }

    pub fn position(&self, id: StatementId) -> u32 {
        self.places[id.0 as usize].0
    }

    /// The domain of the statement's environment, innermost first.
    pub fn scope(&self, id: StatementId) -> impl Iterator<Item = &Binding> {
        let binding = |index: Option<usize>| index.map(|index| &self.bindings[index]);
        std::iter::successors(binding(self.places[id.0 as usize].1), move |inner| {
            binding(inner.outer)
        })
    }

    fn lay_out(&mut self, id: ProcedureId, kernel: &Kernel, binding_of: &mut [usize]) {
        let procedure = &kernel[id];
        let first = [&procedure.free[..], &procedure.parameters[..]].concat();
        let mut waiting = vec![(&first[..], procedure.body, None, 0)];
        let (mut position, mut size) = (0, 0);
        while let Some((introduced, statement, mut scope, mut extent)) = waiting.pop() {
            position += 1;
            for &ident in introduced {
                binding_of[ident.0 as usize] = self.bindings.len();
                self.bindings.push(Binding { ident, slot: extent, last_use: 0, outer: scope });
                (scope, extent) = (Some(self.bindings.len() - 1), extent + 1);
            }
            size = extent.max(size);
            let mut slot_of = |ident: &Ident| {
                let binding = &mut self.bindings[binding_of[ident.0 as usize]];
                binding.last_use = position;
                binding.slot
            };
            if let Some(inner) = kernel[statement].procedure() {
                self.routines[inner.0 as usize].captured =
                    kernel[inner].free.iter().map(&mut slot_of).collect();
            }
            let index = statement.0 as usize;
            self.statements[index] = over_slots(&kernel[statement], extent, slot_of);
            (self.extents[index], self.places[index]) = (extent, (position, scope));
            let parts = kernel[statement].parts().into_iter().rev();
            waiting.extend(parts.map(|(introduced, part)| (introduced, part, scope, extent)));
        }
        self.routines[id.0 as usize].size = size;
    }
}

/// The identifiers that the statement introduces take the slots from `extent` on.
fn over_slots(
    statement: &Statement,
    extent: u32,
    mut slot: impl FnMut(&Ident) -> Slot,
) -> Statement<Slot> {
    let new = |idents: &[Ident]| (extent..).take(idents.len()).collect();
    match statement {
        Statement::Skip => Statement::Skip,
        Statement::Sequence(first, second) => Statement::Sequence(*first, *second),
        Statement::Local(xs, body) => Statement::Local(new(xs), *body),
        Statement::Declare(xs, body) => Statement::Declare(new(xs), *body),
        Statement::BindVariable(x, y) => Statement::BindVariable(slot(x), slot(y)),
        Statement::BindConstant(x, constant) => Statement::BindConstant(slot(x), constant.clone()),
        Statement::BindRecord(x, shape, ys) => {
            Statement::BindRecord(slot(x), *shape, ys.iter().map(slot).collect())
        }
        Statement::BindProcedure(x, procedure) => Statement::BindProcedure(slot(x), *procedure),
        Statement::Operate(x, operator, y, z) => {
            Statement::Operate(slot(x), *operator, slot(y), slot(z))
        }
        Statement::Negate(x, y) => Statement::Negate(slot(x), slot(y)),
        Statement::If(x, then, otherwise) => Statement::If(slot(x), *then, *otherwise),
        Statement::Case(x, pattern, then, otherwise) => {
            let pattern = match pattern {
                Pattern::Constant(constant) => Pattern::Constant(constant.clone()),
                Pattern::Record(shape, ys) => Pattern::Record(*shape, new(ys)),
                Pattern::Open(shape, ys) => Pattern::Open(*shape, new(ys)),
            };
            Statement::Case(slot(x), pattern, *then, *otherwise)
        }
        Statement::Call(x, ys) => Statement::Call(slot(x), ys.iter().map(slot).collect()),
        Statement::Thread(body) => Statement::Thread(*body),
        Statement::Try(body, catch) => Statement::Try(*body, *catch),
        Statement::Catch(_, handler) => Statement::Catch(extent, *handler),
        Statement::Raise(x) => Statement::Raise(slot(x)),
    }
}
