//! The syntax of the practical language.
//!
//! Statements and expressions are both *phrases*; the translation decides which is which.

use std::ops::Index;
use std::rc::Rc;

use num_bigint::BigInt;

use super::domains::Feature;
use crate::source::{Span, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PhraseId(u32);

#[derive(Clone, Debug)]
pub enum Phrase {
    Identifier(Symbol),
    /// `!X`: the outer `X`, where a plain `X` would be a new one.
    Escaped(Symbol),
    Wildcard,
    NestingMarker,
    Skip,
    SelfObject,
    /// With its spelling, which tells `&a` from `97`.
    Constant(Constant, Box<str>),
    String(Box<[char]>, Box<str>),
    /// `open` is the `...` of a pattern.
    Record {
        label: PhraseId,
        fields: Vec<Field>,
        open: bool,
    },
    /// `[A B C]`
    List(Vec<PhraseId>),
    /// `A|B|C`, whose last item is the tail.
    Bars(Vec<PhraseId>),
    /// `A#B#C`
    Tuple(Vec<PhraseId>),
    Call(PhraseId, Vec<PhraseId>),
    Unify(PhraseId, PhraseId),
    Assign(PhraseId, PhraseId),
    /// `container.feature := value`
    AssignField {
        container: PhraseId,
        feature: PhraseId,
        value: PhraseId,
    },
    Access(PhraseId),
    /// `!!X`
    ReadOnly(PhraseId),
    /// `Class,message`
    StaticCall(PhraseId, PhraseId),
    AndThen(PhraseId, PhraseId),
    OrElse(PhraseId, PhraseId),
    Binary(Operator, PhraseId, PhraseId),
    Negate(PhraseId),
    /// `local … end`, or several phrases in parentheses.
    Local(Body),
    Procedure(Box<Definition>),
    /// An `if` or a `case`, with each `elseif` and `elsecase` as one more arm.
    Conditional(Vec<Arm>, Option<Body>),
    Thread(Body),
    Try(Box<Try>),
    Raise(Body),
    For(Vec<Generator>, Body),
    /// Without a lock of its own, it takes that of `self`.
    Lock(Option<PhraseId>, Body),
    Class(Box<Class>),
    Functor(Box<Functor>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    /// An integer of up to 64 bits, an atom or a name.
    Simple(Feature),
    Big(Rc<BigInt>),
    Float(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Add,
    Subtract,
    Multiply,
    Divide,
    Div,
    Mod,
    Select,
}

impl Operator {
    pub fn spelling(self) -> &'static str {
        match self {
            Operator::Equal => "==",
            Operator::Unequal => "\\=",
            Operator::Less => "<",
            Operator::AtMost => "=<",
            Operator::Greater => ">",
            Operator::AtLeast => ">=",
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Multiply => "*",
            Operator::Divide => "/",
            Operator::Div => "div",
            Operator::Mod => "mod",
            Operator::Select => ".",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub feature: Option<PhraseId>,
    pub value: PhraseId,
}

/// `declarations in phrases`, or the phrases alone.
#[derive(Clone, Debug, Default)]
pub struct Body {
    pub declarations: Vec<PhraseId>,
    pub phrases: Vec<PhraseId>,
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub kind: Kind,
    pub head: PhraseId,
    pub parameters: Vec<PhraseId>,
    pub body: Body,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Proc,
    Fun,
    LazyFun,
}

#[derive(Clone, Debug)]
pub enum Arm {
    If(PhraseId, Body),
    Case(PhraseId, Vec<Clause>),
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub pattern: PhraseId,
    pub guard: Option<PhraseId>,
    pub body: Body,
}

#[derive(Clone, Debug)]
pub struct Try {
    pub body: Body,
    pub handlers: Vec<Clause>,
    pub finally: Option<Body>,
}

#[derive(Clone, Copy, Debug)]
pub enum Generator {
    /// `pattern in list`
    List {
        pattern: PhraseId,
        list: PhraseId,
    },
    /// `counter in from..to;step`
    Range {
        counter: PhraseId,
        from: PhraseId,
        to: PhraseId,
        step: Option<PhraseId>,
    },
    /// `counter in first;test;next`
    Stepped {
        counter: PhraseId,
        first: PhraseId,
        test: Option<PhraseId>,
        next: PhraseId,
    },
    /// `pattern from function`
    From {
        pattern: PhraseId,
        function: PhraseId,
    },
    /// `name:value`, with a name from [`LOOP_FEATURES`].
    Feature(&'static str, PhraseId),
    Lazy,
}

#[rustfmt::skip]
pub const LOOP_FEATURES: &[&str] = &[
    "while", "until", "break", "continue", "return", "default", "collect", "append", "prepend",
    "sum", "multiply", "count", "minimize", "maximize", "yield", "yieldAppend",
];

/// An attribute or a feature of a class, with its first value if the class gives that.
pub type Member = (PhraseId, Option<PhraseId>);

#[derive(Clone, Debug, Default)]
pub struct Class {
    pub name: Option<PhraseId>,
    pub parents: Vec<PhraseId>,
    pub properties: Vec<PhraseId>,
    pub attributes: Vec<Member>,
    pub features: Vec<Member>,
    pub methods: Vec<Method>,
}

/// A section of a class, as the grammar finds it.
pub enum ClassPart {
    Parents(Vec<PhraseId>),
    Properties(Vec<PhraseId>),
    Attributes(Vec<Member>),
    Features(Vec<Member>),
    Method(Method),
}

/// `meth label(arguments ...) = message body end`
#[derive(Clone, Debug)]
pub struct Method {
    pub label: PhraseId,
    pub arguments: Vec<Argument>,
    pub open: bool,
    /// The head as a record pattern, without its defaults and with `_` for `$`.
    pub pattern: PhraseId,
    pub message: Option<PhraseId>,
    pub body: Body,
}

/// `feature:X <= default`
#[derive(Clone, Copy, Debug)]
pub struct Argument {
    pub field: Field,
    pub default: Option<PhraseId>,
}

#[derive(Clone, Debug, Default)]
pub struct Functor {
    pub name: Option<PhraseId>,
    pub imports: Vec<Import>,
    pub exports: Vec<Field>,
    pub body: Body,
}

/// A section of a functor, as the grammar finds it.
pub enum FunctorPart {
    Imports(Vec<Import>),
    Exports(Vec<Field>),
    Body(Body),
}

/// `Module`, or `Module(feature feature:Alias)`, and then perhaps `at 'url'`.
#[derive(Clone, Debug)]
pub struct Import {
    pub module: PhraseId,
    pub members: Vec<(PhraseId, Option<PhraseId>)>,
    pub url: Option<PhraseId>,
}

/// One `declare` with all up to the next, or the text before the first.
#[derive(Clone, Debug)]
pub struct Unit {
    pub body: Body,
    pub span: Span,
}

/// The phrases of a program.
#[derive(Clone, Debug, Default)]
pub struct Syntax(Vec<(Phrase, Span)>);

impl Syntax {
    pub fn add(&mut self, phrase: Phrase, span: Span) -> PhraseId {
        self.0.push((phrase, span));
        PhraseId(self.0.len() as u32 - 1)
    }

    pub fn span(&self, id: PhraseId) -> Span {
        self.0[id.0 as usize].1
    }

    pub fn phrases(&self) -> impl Iterator<Item = &Phrase> {
        self.0.iter().map(|(phrase, _)| phrase)
    }

    /// A chain such as `A + B - C`: its first operand, and then each operator with its right
    /// operand and the phrase that they complete. However long, a chain takes no recursion.
    pub fn operations(&self, chain: PhraseId) -> (PhraseId, Vec<(Operator, PhraseId, PhraseId)>) {
        let (mut first, mut operations) = (chain, Vec::new());
        while let Phrase::Binary(operator, left, right) = self[first] {
            operations.push((operator, right, first));
            first = left;
        }
        operations.reverse();
        (first, operations)
    }
}

impl Index<PhraseId> for Syntax {
    type Output = Phrase;

    fn index(&self, id: PhraseId) -> &Phrase {
        &self.0[id.0 as usize].0
    }
}
