//! Small expressions that are built into the code around them, which saves a call for each.

use std::marker::PhantomData;

use super::vm::{Code, Run, Vm, failure};
use super::word::{Tag, Word};
use crate::lang::pisa::semantics::domains::Kind;
use crate::lang::pisa::semantics::error::{Error, Fault, Result};
use crate::lang::pisa::syntax::{Exp, Id, Site};

/// A compiled expression whose form is still known.
pub enum Operand {
    Constant(Constant),
    Slot(Slot),
    Global(Global),
    Field(Field),
    Sibling(Sibling),
    /// `Den x`, as an expression.
    Local(Expressed<Slot>),
    /// `Val(Den x)`.
    SlotContent(Content<Slot>),
    GlobalContent(Content<Global>),
    /// `Sum(Den x, Eint n)`, or a difference.
    Offset(Binary<Expressed<Slot>, Add, Constant>),
    /// `Eq(Den x, Eint n)`, or `Iszero(Den x)`.
    Test(Binary<Expressed<Slot>, Equal, Constant>),
    Code(Code),
}

/// Evaluates `$body` with `$name` bound to an operand: as it is if it has one of the listed forms,
/// and otherwise as [`Code`]. Each listed form gets its own copy of the machine code.
macro_rules! specialised {
    ($name:ident in [$($form:ident),*] => $body:expr) => {
        match $name {
            $(Operand::$form($name) => $body,)*
            other => {
                let $name = other.into_code();
                $body
            }
        }
    };
}
pub(super) use specialised;

impl Operand {
    pub fn of(piece: impl Run) -> Operand {
        Operand::Code(boxed(piece))
    }

    pub fn constant(word: Word) -> Operand {
        Operand::Constant(Constant(word))
    }

    pub fn into_code(self) -> Code {
        match self {
            Operand::Constant(piece) => boxed(piece),
            Operand::Slot(piece) => boxed(piece),
            Operand::Global(piece) => boxed(piece),
            Operand::Field(piece) => boxed(piece),
            Operand::Sibling(piece) => boxed(piece),
            Operand::Local(piece) => boxed(piece),
            Operand::SlotContent(piece) => boxed(piece),
            Operand::GlobalContent(piece) => boxed(piece),
            Operand::Offset(piece) => boxed(piece),
            Operand::Test(piece) => boxed(piece),
            Operand::Code(code) => code,
        }
    }
}

pub fn boxed(piece: impl Run) -> Code {
    Code::new(move |vm, frame| piece.run(vm, frame))
}

pub struct Constant(pub Word);

/// A word of the frame.
pub struct Slot(pub usize);

/// A declaration of a main block.
pub struct Global(pub usize);

/// A field of the record that a slot holds.
pub struct Field {
    pub holder: usize,
    pub field: usize,
}

/// A function or procedure that is closed over the record that a slot holds.
pub struct Sibling {
    pub holder: usize,
    pub code: Word,
}

/// What something denotes, which must be expressible.
pub struct Expressed<A>(pub A, pub Id<Exp>);

/// The content of the location that something denotes.
pub struct Content<A>(pub A, pub Id<Exp>);

/// Puts a value in a slot.
pub struct Stored<A>(pub usize, pub A);

/// Both operands run before either is checked. If the right one starts a collection, the left
/// one's word may be stale, but it is then only used for its kind.
pub struct Binary<A, O, B>(A, B, Id<Exp>, PhantomData<O>);

impl<A, O, B> Binary<A, O, B> {
    pub fn new(a: A, b: B, e: Id<Exp>) -> Self {
        Binary(a, b, e, PhantomData)
    }
}

impl Run for Constant {
    #[inline(always)]
    fn run(&self, _: &mut Vm, _: usize) -> Result<Word> {
        Ok(self.0)
    }
}

impl Run for Slot {
    #[inline(always)]
    fn run(&self, vm: &mut Vm, frame: usize) -> Result<Word> {
        Ok(vm.get(frame + self.0))
    }
}

impl Run for Global {
    #[inline(always)]
    fn run(&self, vm: &mut Vm, _: usize) -> Result<Word> {
        Ok(vm.get(self.0))
    }
}

impl Run for Field {
    #[inline(always)]
    fn run(&self, vm: &mut Vm, frame: usize) -> Result<Word> {
        Ok(*vm.field(frame + self.holder, self.field))
    }
}

impl Run for Sibling {
    #[inline(always)]
    fn run(&self, vm: &mut Vm, frame: usize) -> Result<Word> {
        Ok(self.code.closed_like(vm.get(frame + self.holder)))
    }
}

impl<A: Run> Run for Expressed<A> {
    #[inline(always)]
    fn run(&self, vm: &mut Vm, frame: usize) -> Result<Word> {
        let word = self.0.run(vm, frame)?;
        if word.is_int() || word.is_expressible() {
            Ok(word)
        } else {
            Err(wrong_kind(Fault::Nonexpressible, word, self.1))
        }
    }
}

impl<A: Run> Run for Content<A> {
    #[inline(always)]
    fn run(&self, vm: &mut Vm, frame: usize) -> Result<Word> {
        let location = self.0.run(vm, frame)?;
        if !location.is(Tag::Location) {
            return Err(wrong_kind(Fault::NotAVariable, location, self.1));
        }
        Ok(vm.memory.store.words.get(location.index()).copied().unwrap_or(Word::NOTHING))
    }
}

impl<A: Run> Run for Stored<A> {
    #[inline(always)]
    fn run(&self, vm: &mut Vm, frame: usize) -> Result<Word> {
        let word = self.1.run(vm, frame)?;
        vm.set(frame + self.0, word).map(|()| word)
    }
}

impl<A: Run, O: Operation, B: Run> Run for Binary<A, O, B> {
    #[inline(always)]
    fn run(&self, vm: &mut Vm, frame: usize) -> Result<Word> {
        let (a, b) = (self.0.run(vm, frame)?, self.1.run(vm, frame)?);
        let fits = |word: Word| {
            if matches!(O::TAKES, Kind::Int) { word.is_int() } else { word.is(Tag::Bool) }
        };
        if fits(a) && fits(b) {
            Ok(O::apply(a, b))
        } else {
            Err(wrong_operand(O::TAKES, a, b, self.2))
        }
    }
}

pub trait Operation: 'static {
    const TAKES: Kind;
    fn apply(a: Word, b: Word) -> Word;
}

macro_rules! operations {
    ($($name:ident: $takes:ident, $apply:expr;)*) => {$(
        pub struct $name;

        impl Operation for $name {
            const TAKES: Kind = Kind::$takes;

            #[inline(always)]
            fn apply(a: Word, b: Word) -> Word {
                $apply(a, b)
            }
        }
    )*};
}

operations! {
    Add: Int, Word::plus;
    Subtract: Int, Word::minus;
    Multiply: Int, Word::times;
    Equal: Int, same;
    Both: Bool, Word::and;
    Either: Bool, Word::or;
    Equivalent: Bool, same;
}

fn same(a: Word, b: Word) -> Word {
    Word::of_bool(a == b)
}

#[inline(always)]
pub fn run_each(steps: &[impl Run], vm: &mut Vm, frame: usize) -> Result<()> {
    for step in steps {
        step.run(vm, frame)?;
    }
    Ok(())
}

/// Whether a guard holds.
#[inline(always)]
pub fn holds(guard: Word, site: impl Into<Site>) -> Result<bool> {
    match guard {
        Word::TRUE => Ok(true),
        Word::FALSE => Ok(false),
        _ => Err(wrong_operand(Kind::Bool, guard, guard, site)),
    }
}

#[cold]
#[inline(never)]
pub fn wrong_kind(fault: fn(Kind) -> Fault, found: Word, site: impl Into<Site>) -> Error {
    failure(fault(found.kind()), site)
}

#[cold]
#[inline(never)]
fn wrong_operand(wanted: Kind, a: Word, b: Word, site: impl Into<Site>) -> Error {
    let (operand, found) = if a.kind() == wanted { (1, b) } else { (0, a) };
    failure(Fault::Type { wanted, found: found.kind(), operand }, site)
}
