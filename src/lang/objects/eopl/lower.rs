//! From EOPL to the core: the lecture's second design, with each class elaborated once and each
//! object one flat vector of fields.

use std::rc::Rc;

use super::edition::SETREF_GIVES;
use super::mistakes::{self, EXTRA_VARIABLES, MistakeId};
use super::rules::Rule;
use super::syntax::{ClassDecl, Exp};
use crate::lang::objects::core::{self, Binding, ClassId, ClassText, Emitter, Lower, Op};
use crate::lang::objects::error::Fault;
use crate::lang::objects::names::{INITIALIZE, OBJECT, SELF, SUPER, Winner};
use crate::lang::objects::syntax::ExpId;
use crate::source::Symbol;

type Lowering<'a> = core::Lowering<'a, Exp, Rc<ClassDecl>>;

pub fn root_class(out: &mut Emitter) {
    let root = out.code.classes.add(ClassText { name: Some(OBJECT), ..ClassText::default() });
    let declaration = out.emit(Op::Declare(root, 0));
    out.land(declaration);
}

impl Lower<Rc<ClassDecl>> for Exp {
    fn lower(&self, lowering: &mut Lowering) {
        match self {
            Exp::Lit(datum) => lowering.out.literal(datum.clone()),
            Exp::Var(name) => {
                lowering.out.load(*name);
                if lowering.has(MistakeId::UnsetFieldRefused) {
                    lowering.emit(Op::RequireSet(*name));
                }
            }
            Exp::PrimApp(operator, rands) => {
                let (operator, most) = mistakes::operation(operator, lowering.mistakes);
                lowering.operate(operator, rands, most);
            }
            Exp::If(test, consequent, other) => {
                lowering.conditional(&[(*test, *consequent)], *other)
            }
            Exp::Let(bindings, body) if lowering.has(MistakeId::SequentialLet) => {
                lowering.sequential("let", bindings, Binding::Assignable, *body);
            }
            Exp::Let(bindings, body) => {
                lowering.parallel("let", bindings, Binding::Assignable, *body)
            }
            Exp::Letrec(procedures, body) if lowering.has(MistakeId::LetrecSetIgnored) => {
                lowering.letrec(procedures, Binding::IgnoresAssignment, *body)
            }
            Exp::Letrec(procedures, body) => {
                lowering.letrec(procedures, Binding::Assignable, *body)
            }
            Exp::Proc(text) => lowering.closure(None, text, Binding::Assignable),
            Exp::App(rator, rands) => lowering.application(*rator, rands),
            Exp::VarAssign(name, rhs) => lowering.assignment(*name, *rhs),
            Exp::Begin(steps) => lowering.sequence(steps),
            Exp::NewObject(class_name, rands) => lowering.new_object(*class_name, rands),
            Exp::MethodApp(receiver, name, rands) => lowering.send(*receiver, *name, rands),
            Exp::SuperCall(name, rands) => lowering.super_call(*name, rands),
            Exp::NewRef(value) => lowering.after(&[*value], Op::Reference),
            Exp::Deref(reference) => lowering.after(&[*reference], Op::Fetch),
            Exp::SetRef(reference, value) => {
                lowering.after(&[*reference, *value], Op::Assign);
                lowering.replace_value(mistakes::assignment_value(SETREF_GIVES, lowering.mistakes));
            }
        }
    }

    fn lower_definitions(decls: &[Rc<ClassDecl>], lowering: &mut Lowering) {
        if lowering.has(MistakeId::OperandsCountedEarly) {
            lowering.refuse_any("a wrong number of operands", |exp| {
                matches!(exp, Exp::PrimApp(operator, rands) if !operator.primitive.count().admits(rands.len()))
            });
        }
        for decl in decls {
            let classes = &lowering.out.code.classes;
            let Some(parent) = classes.named(decl.super_name) else {
                if lowering.has(MistakeId::ParentNotChecked) {
                    continue;
                }
                let fault = Fault::NoClass { name: decl.super_name, known: classes.names() };
                lowering.out.site = Rule::Class.at(decl.super_span);
                return lowering.out.fail(fault);
            };
            lowering.class(decl, parent);
        }
        if lowering.has(MistakeId::ExtraInitialVariables) {
            lowering.extra_variables();
        }
    }
}

impl Lowering<'_> {
    fn has(&self, mistake: MistakeId) -> bool {
        self.mistakes.contains(mistake as usize)
    }

    /// Binds those of the extra variables that the program mentions and that are not bound yet.
    fn extra_variables(&mut self) {
        let mentioned = |(name, value)| Some((self.syntax.symbols.find(name)?, value));
        let variables = EXTRA_VARIABLES.into_iter().filter_map(mentioned);
        let is_free = |name| self.out.resolve_within(name, usize::MAX).is_none();
        let free: Vec<_> = variables.filter(|(name, _)| is_free(*name)).collect();
        self.out.globals(&free);
    }

    fn application(&mut self, rator: ExpId, rands: &[ExpId]) {
        if self.has(MistakeId::OnlyNamesApplied) && !matches!(self.syntax[rator], Exp::Var(_)) {
            return self.out.fail(Fault::Refused("a call of something that is not a name"));
        }
        self.call(rator, rands, Op::Call);
    }

    fn class(&mut self, decl: &ClassDecl, parent: ClassId) {
        let winner = if self.has(MistakeId::LastMethodWins) { Winner::Last } else { Winner::First };
        let class = self.out.code.classes.add(ClassText {
            name: Some(decl.name),
            span: Some(decl.heading),
            fields: decl.field_ids.clone(),
            methods: decl.methods.names.won_by(winner),
            parent: Some(parent),
            lambdas: Vec::new(),
        });
        self.out.site = Rule::Class.at(decl.heading);
        let declaration = self.emit(Op::Declare(class, 0));
        self.host = Some(class);
        for (name, text) in decl.methods.iter() {
            let lambda = self.lambda(Some(name), text, Binding::Method(class));
            self.out.code.classes.texts[class as usize].lambdas.push(lambda);
        }
        self.host = None;
        self.out.land(declaration);
    }

    fn new_object(&mut self, class_name: Symbol, rands: &[ExpId]) {
        let count = self.operands(rands);
        self.emit(Op::New(class_name, count));
        if self.has(MistakeId::InitializeNotCalled) {
            return (0..=count).for_each(|_| _ = self.emit(Op::Discard));
        }
        self.emit(Op::Send(INITIALIZE, count));
        if self.has(MistakeId::NewGivesInitializeResult) {
            self.emit(Op::Reverse(2));
        }
        self.emit(Op::Discard);
    }

    fn send(&mut self, receiver: ExpId, name: Symbol, rands: &[ExpId]) {
        let count = rands.len() as u32;
        if self.has(MistakeId::ReceiverFirst) {
            self.expression(receiver);
            self.operands(rands);
            // These two move the receiver to the top, and leave the operands in order.
            self.emit(Op::Reverse(count));
            self.emit(Op::Reverse(count + 1));
        } else {
            self.operands(rands);
            self.expression(receiver);
        }
        let to_self = matches!(self.syntax[receiver], Exp::Var(SELF));
        self.emit(match self.host {
            Some(start) if to_self && self.has(MistakeId::StaticDispatch) => {
                Op::SendFrom { name, count, start }
            }
            _ => Op::Send(name, count),
        });
    }

    fn super_call(&mut self, name: Symbol, rands: &[ExpId]) {
        let count = self.operands(rands);
        let parent = self.host.and_then(|host| self.out.code.classes.text(host).parent);
        let Some(start) = parent else { return self.out.load(SUPER) };
        self.out.load(SELF);
        self.emit(if self.has(MistakeId::SuperAsSend) {
            Op::Send(name, count)
        } else if self.has(MistakeId::SuperFromObjectClass) {
            Op::SendAbove(name, count)
        } else {
            Op::SendFrom { name, count, start }
        });
    }
}
