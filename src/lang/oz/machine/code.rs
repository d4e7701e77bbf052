//! Environments and stacks, laid out before the run.
//!
//! The kernel has no loops, so the text fixes two things about each statement. One is the domain
//! of its `E`. All the environments of one call can therefore share a *frame* of slots: the
//! contextual environment, the parameters, and then each identifier of the body while it is in
//! scope. The other is what lies below it on the stack, as far as the end of its procedure. So the
//! topmost pair of a call stands for all of that call's pairs.

use crate::lang::oz::kernel::{Ident, Kernel, Pattern, ProcedureId, Statement, StatementId};

/// A place in a frame.
pub type Slot = u32;

/// A kernel statement over slots, with what the text says about its surroundings.
#[derive(Clone)]
pub struct Instruction {
    pub statement: Statement<Slot>,
    /// The statement under it on the stack, unless it is the last of its procedure.
    pub below: Option<StatementId>,
    /// How many slots are in scope.
    pub extent: u32,
    pub in_library: bool,
}

/// An identifier in scope.
#[derive(Clone, Copy)]
pub struct Binding {
    pub ident: Ident,
    pub slot: Slot,
    /// The position of the last statement that uses it.
    pub last_use: u32,
    outer: Option<usize>,
}

#[derive(Clone)]
pub struct Routine {
    pub body: StatementId,
    pub free: u32,
    pub parameters: usize,
    /// How many slots its frame needs.
    pub size: u32,
    /// The slots of its free identifiers, in the frame where it is defined.
    pub captured: Box<[Slot]>,
}

pub struct Code {
    /// Under the kernel's ids.
    instructions: Vec<Instruction>,
    /// For each statement, its position in the text of its procedure, and its innermost binding.
    places: Vec<(u32, Option<usize>)>,
    routines: Vec<Routine>,
    bindings: Vec<Binding>,
}

impl Code {
    pub fn of(kernel: &Kernel) -> Self {
        let unused =
            Instruction { statement: Statement::Skip, below: None, extent: 0, in_library: false };
        let routines = kernel.procedures.iter().map(|procedure| Routine {
            body: procedure.body,
            free: procedure.free.len() as u32,
            parameters: procedure.parameters.len(),
            size: 0,
            captured: Box::default(),
        });
        let mut code = Code {
            instructions: vec![unused; kernel.statements.len()],
            places: vec![(0, None); kernel.statements.len()],
            routines: routines.collect(),
            bindings: Vec::new(),
        };
        let mut binding_of = vec![0; kernel.identifiers.len()];
        for procedure in 0..kernel.procedures.len() {
            code.lay_out(ProcedureId(procedure as u32), kernel, &mut binding_of);
        }
        code
    }

    #[inline(always)]
    pub fn at(&self, id: StatementId) -> &Instruction {
        &self.instructions[id.0 as usize]
    }

    #[inline(always)]
    pub fn routine(&self, procedure: ProcedureId) -> &Routine {
        &self.routines[procedure.0 as usize]
    }

    pub fn position(&self, id: StatementId) -> u32 {
        self.places[id.0 as usize].0
    }

    /// The statement, and those of the same call that are under it on the stack.
    pub fn pending(&self, id: StatementId) -> impl Iterator<Item = StatementId> {
        std::iter::successors(Some(id), |&above| self.at(above).below)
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
        let mut waiting = vec![(&first[..], procedure.body, None, None, 0)];
        let (mut position, mut size) = (0, 0);
        while let Some((introduced, here, below, mut scope, mut extent)) = waiting.pop() {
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
            if let Some(inner) = kernel[here].procedure() {
                self.routines[inner.0 as usize].captured =
                    kernel[inner].free.iter().map(&mut slot_of).collect();
            }
            let statement = over_slots(&kernel[here], extent, slot_of);
            let in_library = kernel.span(here).is_none();
            self.instructions[here.0 as usize] =
                Instruction { statement, below, extent, in_library };
            self.places[here.0 as usize] = (position, scope);
            for (introduced, part) in kernel[here].parts().into_iter().rev() {
                let below = match kernel[here] {
                    Statement::Sequence(first, second) | Statement::Try(first, second)
                        if part == first =>
                    {
                        Some(second)
                    }
                    _ => below,
                };
                waiting.push((introduced, part, below, scope, extent));
            }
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
