//! From EOPL to the core: the lecture's second design, with each class elaborated once and each
//! object one flat vector of fields.

use std::rc::Rc;

use super::mistakes::MistakeId;
use super::rules::Rule;
use super::syntax::{ClassDecl, Exp};
use crate::lang::objects::core::{self, Binding, ClassId, ClassText, Emitter, Lower, Op};
use crate::lang::objects::error::Fault;
use crate::lang::objects::names::{INITIALIZE, OBJECT, SELF, SUPER, Winner};
use crate::lang::objects::primitives::Primitive;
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
            Exp::Var(name) => lowering.out.load(*name),
            Exp::PrimApp(operator, rands) => {
                let is_binary = matches!(operator.primitive, Primitive::Binary(_));
                let drops = is_binary && lowering.has(MistakeId::ThirdOperandDropped);
                lowering.operate(operator, rands, if drops { 2 } else { u32::MAX });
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
            Exp::Letrec(procedures, body) => {
                lowering.letrec(procedures, Binding::Assignable, *body)
            }
            Exp::Proc(text) => lowering.closure(None, text, Binding::Assignable),
            Exp::App(rator, rands) => lowering.call(*rator, rands, Op::Call),
            Exp::VarAssign(name, rhs) => lowering.assignment(*name, *rhs),
            Exp::Begin(steps) => lowering.sequence(steps),
            Exp::NewObject(class_name, rands) => lowering.new_object(*class_name, rands),
            Exp::MethodApp(receiver, name, rands) => lowering.send(*receiver, *name, rands),
            Exp::SuperCall(name, rands) => lowering.super_call(*name, rands),
        }
    }

    fn lower_definitions(decls: &[Rc<ClassDecl>], lowering: &mut Lowering) {
        for decl in decls {
            let classes = &lowering.out.code.classes;
            let Some(parent) = classes.named(decl.super_name) else {
                let fault = Fault::NoClass { name: decl.super_name, known: classes.names() };
                lowering.out.site = Rule::Class.at(decl.super_span);
                return lowering.out.fail(fault);
            };
            lowering.class(decl, parent);
        }
    }
}

impl Lowering<'_> {
    fn has(&self, mistake: MistakeId) -> bool {
        self.mistakes.contains(mistake as usize)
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
