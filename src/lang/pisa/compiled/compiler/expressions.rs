//! Compiling expressions.

use super::Compiler;
use crate::lang::pisa::compiled::objects::Member;
use crate::lang::pisa::compiled::operand::*;
use crate::lang::pisa::compiled::scope::{Binding, Scope};
use crate::lang::pisa::compiled::vm::{Code, Run};
use crate::lang::pisa::compiled::word::{Tag, Word};
use crate::lang::pisa::semantics::domains::Kind;
use crate::lang::pisa::semantics::error::Fault;
use crate::lang::pisa::syntax::{Exp, Id, List, THIS};
use crate::source::Symbol;

impl Compiler<'_> {
    /// The code for `sem`.
    pub(super) fn value(&mut self, e: Id<Exp>, scope: &Scope) -> Operand {
        self.construct(|c| {
            let int = |n| Operand::constant(Word::of_int(n));
            let only_denotable = |kind| Operand::Code(Code::failing(Fault::OnlyDenotable(kind), e));
            match c.syntax[e] {
                Exp::Eint(n) => int(n),
                Exp::Ebool(b) => Operand::constant(Word::of_bool(b)),
                Exp::Den(name) => expressed(c.name(name, e, scope), e),
                Exp::This => expressed(c.name(THIS, e, scope), e),
                Exp::Sum(a, b) => sum(c.value(a, scope), c.value(b, scope), e),
                Exp::Diff(a, b) => match c.syntax[b] {
                    Exp::Eint(n) => sum(c.value(a, scope), int(n.wrapping_neg()), e),
                    _ => arithmetic::<Subtract>(c.value(a, scope), c.value(b, scope), e),
                },
                Exp::Prod(a, b) => arithmetic::<Multiply>(c.value(a, scope), c.value(b, scope), e),
                Exp::Minus(a) => arithmetic::<Multiply>(c.value(a, scope), int(-1), e),
                Exp::Eq(a, b) => equality(c.value(a, scope), c.value(b, scope), e),
                Exp::Iszero(a) => equality(c.value(a, scope), int(0), e),
                Exp::And(a, b) => logic::<Both>(c.value(a, scope), c.value(b, scope), e),
                Exp::Or(a, b) => logic::<Either>(c.value(a, scope), c.value(b, scope), e),
                Exp::Not(a) => negation(c.value(a, scope), e),
                Exp::Ifthenelse(guard, yes, no) => {
                    conditional([guard, yes, no].map(|part| c.value(part, scope)), e)
                }
                Exp::Let(name, bound, body) => c.binding_expression(name, bound, body, scope),
                Exp::Val(a) => content(c.denotation(a, scope), e),
                Exp::Fun(_) | Exp::Rec(..) => c.closure(e, scope),
                Exp::Appl(f, arguments) => c.application(f, arguments, e, scope),
                Exp::Field(a, name) => {
                    let object = c.receiver(a, scope);
                    Operand::of(Expressed(Member::new(object, name, e), e))
                }
                Exp::New(name, arguments) => c.instantiation(name, arguments, e, scope),
                Exp::Newloc(_) => only_denotable(Kind::Location),
                Exp::Proc(_) => only_denotable(Kind::Procedure),
            }
        })
    }

    /// The code for `semden`.
    pub(super) fn denotation(&mut self, e: Id<Exp>, scope: &Scope) -> Operand {
        match self.syntax[e] {
            Exp::Den(name) => self.construct(|c| c.name(name, e, scope)),
            Exp::Proc(_) => self.construct(|c| c.closure(e, scope)),
            Exp::Newloc(a) => self.construct(|c| c.allocation(a, e, scope)),
            Exp::Field(a, name) => {
                self.construct(|c| Operand::of(Member::new(c.receiver(a, scope), name, e)))
            }
            _ => self.value(e, scope),
        }
    }

    fn receiver(&mut self, e: Id<Exp>, scope: &Scope) -> Code {
        self.value(e, scope).into_code()
    }

    /// Code that puts a value in the next slot, which is then taken.
    pub(super) fn pushed(&mut self, value: Operand) -> Code {
        let slot = self.take_slot();
        specialised!(value in [Constant, Slot, Offset] => boxed(Stored(slot, value)))
    }

    /// Code that puts each argument in the next slot.
    pub(super) fn arguments(&mut self, arguments: List<Id<Exp>>, scope: &Scope) -> Vec<Code> {
        let mut stores = Vec::with_capacity(arguments.len());
        for &e in &self.syntax[arguments] {
            let value = self.denotation(e, scope);
            stores.push(self.pushed(value));
        }
        stores
    }

    fn binding_expression(
        &mut self,
        name: Symbol,
        bound: Id<Exp>,
        body: Id<Exp>,
        scope: &Scope,
    ) -> Operand {
        let (value, mut inner) = (self.denotation(bound, scope).into_code(), scope.clone());
        inner.bind(name, Binding::Variable(self.next_variable()));
        let bound = Stored(self.take_slot(), value);
        let body = self.value(body, &inner).into_code();
        Operand::Code(Code::new(move |vm, frame| {
            bound.run(vm, frame)?;
            body.run(vm, frame)
        }))
    }

    fn allocation(&mut self, content: Id<Exp>, e: Id<Exp>, scope: &Scope) -> Operand {
        let (content, top) = (self.value(content, scope).into_code(), self.next_slot());
        Operand::Code(Code::new(move |vm, frame| {
            let word = content.run(vm, frame)?;
            if !word.is_storable() {
                return Err(wrong_kind(Fault::Nonstorable, word, e));
            }
            let location = Word::indexed(Tag::Location, vm.memory.store.add(word));
            vm.allocated(location, 1, frame + top, e.into())
        }))
    }

    /// The arguments run first, into the slots where the function's frame will start.
    fn application(
        &mut self,
        f: Id<Exp>,
        arguments: List<Id<Exp>>,
        e: Id<Exp>,
        scope: &Scope,
    ) -> Operand {
        let first = self.next_slot();
        if let [only] = self.syntax[arguments] {
            let (only, slot) = (self.denotation(only, scope), self.take_slot());
            let f = self.value(f, scope);
            return specialised!(only in [Offset] => call([Stored(slot, only)], f, first, e));
        }
        let arguments = self.arguments(arguments, scope);
        call(arguments, self.value(f, scope), first, e)
    }

    fn instantiation(
        &mut self,
        name: Symbol,
        arguments: List<Id<Exp>>,
        e: Id<Exp>,
        scope: &Scope,
    ) -> Operand {
        let (first, arguments) = (self.next_slot(), self.arguments(arguments, scope));
        let class = self.name(name, e, scope).into_code();
        Operand::Code(Code::new(move |vm, frame| {
            run_each(&arguments, vm, frame)?;
            let class = class.run(vm, frame)?;
            vm.instantiate(class, (frame + first, arguments.len()), e.into())
        }))
    }
}

fn call<A: Run>(
    arguments: impl AsRef<[A]> + 'static,
    f: Operand,
    first: usize,
    e: Id<Exp>,
) -> Operand {
    Operand::Code(specialised!(f in [Constant, Sibling] => Code::new(move |vm, frame| {
        let arguments = arguments.as_ref();
        run_each(arguments, vm, frame)?;
        let callee = f.run(vm, frame)?;
        vm.call((callee, Tag::Function), (frame + first, arguments.len()), e)
    })))
}

fn expressed(denoted: Operand, e: Id<Exp>) -> Operand {
    match denoted {
        Operand::Slot(slot) => Operand::Local(Expressed(slot, e)),
        Operand::Constant(Constant(word)) | Operand::Sibling(Sibling { code: word, .. })
            if word.is_expressible() =>
        {
            denoted
        }
        _ => specialised!(denoted in [Global, Field] => Operand::of(Expressed(denoted, e))),
    }
}

fn content(location: Operand, e: Id<Exp>) -> Operand {
    match location {
        Operand::Slot(slot) => Operand::SlotContent(Content(slot, e)),
        Operand::Global(global) => Operand::GlobalContent(Content(global, e)),
        _ => specialised!(location in [Field] => Operand::of(Content(location, e))),
    }
}

fn sum(a: Operand, b: Operand, e: Id<Exp>) -> Operand {
    match (a, b) {
        (Operand::Local(a), Operand::Constant(b)) => Operand::Offset(Binary::new(a, b, e)),
        (a, b) => arithmetic::<Add>(a, b, e),
    }
}

fn equality(a: Operand, b: Operand, e: Id<Exp>) -> Operand {
    match (a, b) {
        (Operand::Local(a), Operand::Constant(b)) => Operand::Test(Binary::new(a, b, e)),
        (a, b) => arithmetic::<Equal>(a, b, e),
    }
}

fn arithmetic<O: Operation>(a: Operand, b: Operand, e: Id<Exp>) -> Operand {
    specialised!(a in [Local, SlotContent, GlobalContent] => {
        specialised!(b in [Constant, Local, SlotContent, GlobalContent] => {
            Operand::of(Binary::<_, O, _>::new(a, b, e))
        })
    })
}

fn logic<O: Operation>(a: Operand, b: Operand, e: Id<Exp>) -> Operand {
    specialised!(a in [Test] => {
        specialised!(b in [Test] => Operand::of(Binary::<_, O, _>::new(a, b, e)))
    })
}

fn negation(a: Operand, e: Id<Exp>) -> Operand {
    let no = Constant(Word::FALSE);
    specialised!(a in [Test] => Operand::of(Binary::<_, Equivalent, _>::new(a, no, e)))
}

fn conditional([guard, yes, no]: [Operand; 3], e: Id<Exp>) -> Operand {
    let no = no.into_code();
    Operand::Code(specialised!(guard in [Test] => {
        specialised!(yes in [Constant, Local] => Code::new(move |vm, frame| {
            if holds(guard.run(vm, frame)?, e)? { yes.run(vm, frame) } else { no.run(vm, frame) }
        }))
    }))
}
