//! The reference evaluator, after the note "Interpreting objects and classes".
//!
//! `interp` takes the current object `o`, the environment `env` and the store `sto`, and gives a
//! value and the next store. `spec/classc.md` lists where it departs from the note's listings.

use std::rc::Rc;

use indexmap::IndexSet;

use super::domains::{ClassV, ClosV, Entity, Env, ObjV, Store, Value};
use super::syntax::{ClassC, Definition, Exp, Syntax};
use crate::lang::objects::directory::{self, Directory, Link};
use crate::lang::objects::error::{Failure, Fault, role};
use crate::lang::objects::names::{NAMELESS, Names, Winner};
use crate::lang::objects::primitives::{Operator, Truth};
use crate::lang::objects::reference::{Cells, Location, Run};
use crate::lang::objects::syntax::ExpId;
use crate::lang::objects::value::Kind;
use crate::limits::deep;
use crate::source::Symbol;

/// The note's `res`.
type Res<'m, V = Value> = Result<(V, Store<'m>), Failure>;

pub struct Interpreter<'a, 'w> {
    pub syntax: &'a Syntax,
    pub run: &'a mut Run<'w>,
}

impl<'m> Interpreter<'_, '_> {
    pub fn interp(&mut self, o: &Value, env: &Env, sto: Store<'m>, e: ExpId) -> Res<'m> {
        let site = self.syntax.site(e);
        self.run.open(site)?;
        let result = deep(|| self.cond(o, env, sto, &self.syntax[e]));
        self.run.conclude(site, result, |(v, _)| v)
    }

    fn cond(&mut self, o: &Value, env: &Env, sto: Store<'m>, e: &Exp) -> Res<'m> {
        match e {
            Exp::Constant(constant) => Ok((constant.value(), sto)),
            Exp::Var(s) => env.value_of(*s).map(|v| (v, sto)),
            Exp::Primitive(op, operands) => self.primitive(o, env, sto, op, operands),
            Exp::LetC(s, e1, e2) => self.let_c(o, env, sto, s, [*e1, *e2]),
            Exp::Seq(e1, e2) => self.seq(o, env, sto, [*e1, *e2]),
            Exp::IfE(test, e1, e2) => self.if_e(o, env, sto, [*test, *e1, *e2]),
            Exp::Fun(f) => Ok((Value::Entity(Entity::ClosV(env.close(f))), sto)),
            Exp::Call(e1, e2) => self.call(o, env, sto, [*e1, *e2]),
            Exp::Ref(e) => self.reference(o, env, sto, *e),
            Exp::Deref(e) => self.deref(o, env, sto, *e),
            Exp::Assign(e1, e2) => self.assign(o, env, sto, [*e1, *e2]),
            Exp::ClassC(class) => self.class_c(o, env, sto, class),
            Exp::NewC(class) => self.new_c(o, env, sto, *class),
            Exp::SelfC => Ok((o.clone(), sto)),
            Exp::Disp(obj, s, arg) => self.disp(o, env, sto, *s, [*obj, *arg]),
            Exp::GetC(obj, s) => self.get_c(o, env, sto, *s, *obj),
            Exp::SetC(obj, s, e) => self.set_c(o, env, sto, *s, [*obj, *e]),
            Exp::Term(Definition { excess: Some(limit), .. }) => Err((*limit).into()),
            Exp::Term(Definition { body, .. }) => self.interp(o, env, sto, *body),
        }
    }

    fn interp_list(
        &mut self,
        o: &Value,
        env: &Env,
        mut sto: Store<'m>,
        es: &[ExpId],
    ) -> Res<'m, Vec<Value>> {
        let mut vs = Vec::with_capacity(es.len());
        for &e in es {
            let v;
            (v, sto) = self.interp(o, env, sto, e)?;
            vs.push(v);
        }
        Ok((vs, sto))
    }

    fn primitive(
        &mut self,
        o: &Value,
        env: &Env,
        sto: Store<'m>,
        op: &Operator,
        es: &[ExpId],
    ) -> Res<'m> {
        let (vs, sto) = self.interp_list(o, env, sto, es)?;
        Ok((op.apply(&vs, &mut self.run.budget)?, sto))
    }

    fn let_c(
        &mut self,
        o: &Value,
        env: &Env,
        sto: Store<'m>,
        s: &Names,
        es: [ExpId; 2],
    ) -> Res<'m> {
        let (v, sto) = self.interp(o, env, sto, es[0])?;
        let (env, sto) = sto.bind(env, s, vec![v]);
        self.interp(o, &env, sto, es[1])
    }

    fn seq(&mut self, o: &Value, env: &Env, sto: Store<'m>, [e1, e2]: [ExpId; 2]) -> Res<'m> {
        let (_, sto) = self.interp(o, env, sto, e1)?;
        self.interp(o, env, sto, e2)
    }

    fn if_e(
        &mut self,
        o: &Value,
        env: &Env,
        sto: Store<'m>,
        [test, e1, e2]: [ExpId; 3],
    ) -> Res<'m> {
        let (v, sto) = self.interp(o, env, sto, test)?;
        self.interp(o, env, sto, if Truth::Boolean.test(&v)? { e1 } else { e2 })
    }

    fn call(&mut self, o: &Value, env: &Env, sto: Store<'m>, [e1, e2]: [ExpId; 2]) -> Res<'m> {
        let (fv, sto) = self.interp(o, env, sto, e1)?;
        let (argv, sto) = self.interp(o, env, sto, e2)?;
        self.call_method(as_closure(&fv, role::CALLEE)?, o, sto, argv)
    }

    fn reference(&mut self, o: &Value, env: &Env, sto: Store<'m>, e: ExpId) -> Res<'m> {
        let (v, sto) = self.interp(o, env, sto, e)?;
        Ok(sto.made(Entity::RefV(Cells::new(vec![v]))))
    }

    fn deref(&mut self, o: &Value, env: &Env, sto: Store<'m>, e: ExpId) -> Res<'m> {
        let (reference, sto) = self.interp(o, env, sto, e)?;
        Ok((sto.fetch(&as_location(&reference, role::DEREFERENCED)?), sto))
    }

    fn assign(&mut self, o: &Value, env: &Env, sto: Store<'m>, [e1, e2]: [ExpId; 2]) -> Res<'m> {
        let (reference, sto) = self.interp(o, env, sto, e1)?;
        let (v, sto) = self.interp(o, env, sto, e2)?;
        Ok((v.clone(), sto.store(NAMELESS, &as_location(&reference, role::ASSIGNED)?, v)))
    }

    fn class_c(&mut self, o: &Value, env: &Env, sto: Store<'m>, text: &Rc<ClassC>) -> Res<'m> {
        let (superclass, sto) = self.interp(o, env, sto, text.superclass)?;
        let (init, sto) = self.interp(o, env, sto, text.init)?;
        let (methods, sto) = self.interp_list(o, env, sto, &text.methods)?;
        let init = Rc::clone(as_closure(&init, role::INITIALIZER)?);
        let methods = methods.iter().map(|method| as_closure(method, role::METHOD).cloned());
        let methods = methods.collect::<Result<Vec<_>, _>>()?;
        if text.mnames.len() != methods.len() {
            return Err(
                Fault::MethodCount { names: text.mnames.len(), methods: methods.len() }.into()
            );
        }
        let (superclass, text) = (as_class(&superclass).ok().cloned(), Rc::clone(text));
        let class = ClassV { superclass, init, text, methods, directory: Directory::default() };
        Ok(sto.made(Entity::ClassV(Rc::new(class))))
    }

    fn new_c(&mut self, o: &Value, env: &Env, sto: Store<'m>, e: ExpId) -> Res<'m> {
        let (cls, sto) = self.interp(o, env, sto, e)?;
        let class = Rc::clone(as_class(&cls)?);
        let (fields, inits) = (get_symbols(&class), get_inits(&class));
        self.run.budget.reserve((fields.len() + inits.len()) * size_of::<Value>())?;
        let locs = Cells::new(vec![Value::Unset; fields.len()]);
        let (obj, sto) = sto.made(Entity::ObjV(Rc::new(ObjV { class, fields, locs })));
        let sto = self.call_inits(&obj, sto, &inits)?;
        Ok((obj, sto))
    }

    fn call_inits(
        &mut self,
        obj: &Value,
        sto: Store<'m>,
        inits: &[ClosV],
    ) -> Result<Store<'m>, Failure> {
        inits.iter().try_fold(sto, |sto, init| Ok(self.run_body(obj, &init.env, sto, init)?.1))
    }

    fn disp(&mut self, o: &Value, env: &Env, sto: Store<'m>, s: Symbol, es: [ExpId; 2]) -> Res<'m> {
        let (obj, sto) = self.interp(o, env, sto, es[0])?;
        let (argv, sto) = self.interp(o, env, sto, es[1])?;
        self.call_method(&find_method(s, as_object(&obj, role::RECEIVER)?)?, &obj, sto, argv)
    }

    /// A plain call comes here too, with the caller's current object.
    fn call_method(&mut self, fv: &ClosV, obj: &Value, sto: Store<'m>, argv: Value) -> Res<'m> {
        let itself = Value::Entity(Entity::ClosV(Rc::clone(fv)));
        let (env, sto) = sto.bind(&fv.env, &fv.code.parameters, vec![itself, argv]);
        self.run_body(obj, &env, sto, fv)
    }

    fn run_body(&mut self, obj: &Value, env: &Env, sto: Store<'m>, fv: &ClosV) -> Res<'m> {
        self.run.enter_call()?;
        let result = self.interp(obj, env, sto, fv.code.body);
        self.run.leave_call();
        result
    }

    fn get_c(&mut self, o: &Value, env: &Env, sto: Store<'m>, s: Symbol, e: ExpId) -> Res<'m> {
        let (obj, sto) = self.interp(o, env, sto, e)?;
        match sto.fetch(&get_field_loc(s, &obj)?) {
            Value::Unset => Err(Fault::Uninitialized(s).into()),
            v => Ok((v, sto)),
        }
    }

    fn set_c(
        &mut self,
        o: &Value,
        env: &Env,
        sto: Store<'m>,
        s: Symbol,
        es: [ExpId; 2],
    ) -> Res<'m> {
        let (obj, sto) = self.interp(o, env, sto, es[0])?;
        let (v, sto) = self.interp(o, env, sto, es[1])?;
        Ok((v.clone(), sto.store(s, &get_field_loc(s, &obj)?, v)))
    }
}

/// The class and its ancestors, the nearest first.
fn ancestry(cls: &Rc<ClassV>) -> impl Iterator<Item = &Rc<ClassV>> {
    std::iter::successors(Some(cls), |cls| cls.superclass.as_ref())
}

/// The same, the most remote first.
fn get_class_list(cls: &Rc<ClassV>) -> impl Iterator<Item = &Rc<ClassV>> {
    ancestry(cls).collect::<Vec<_>>().into_iter().rev()
}

fn get_symbols(cls: &Rc<ClassV>) -> Names {
    let symbols = get_class_list(cls).flat_map(|cls| cls.text.fnames.iter().copied());
    Names::of(symbols.collect::<IndexSet<_>>())
}

fn get_inits(cls: &Rc<ClassV>) -> Vec<ClosV> {
    get_class_list(cls).map(|cls| Rc::clone(&cls.init)).collect()
}

fn find_method(s: Symbol, obj: &ObjV) -> Result<ClosV, Failure> {
    let links = ancestry(&obj.class).map(|cls| Link {
        id: Rc::downgrade(cls),
        names: &cls.text.mnames,
        directory: &cls.directory,
    });
    let host = directory::search(s, links, Winner::First).and_then(|cls| cls.upgrade());
    let found = host.and_then(|cls| Some(Rc::clone(&cls.methods[cls.text.mnames.position(s)?])));
    found.ok_or_else(|| {
        let known = ancestry(&obj.class).flat_map(|cls| cls.text.mnames.to_vec()).collect();
        Fault::NoMethod { name: s, class: None, known }.into()
    })
}

fn get_field_loc(s: Symbol, obj: &Value) -> Result<Location<Entity>, Fault> {
    let ObjV { fields, locs, .. } = as_object(obj, role::OWNER)?;
    let position =
        fields.position(s).ok_or_else(|| Fault::NoField { name: s, known: fields.to_vec() })?;
    Ok(locs.at(position))
}

fn as_closure<'v>(v: &'v Value, role: &'static str) -> Result<&'v ClosV, Failure> {
    match v {
        Value::Entity(Entity::ClosV(closure)) => Ok(closure),
        _ => Err(Fault::wrong(role, Kind::Procedure, v).into()),
    }
}

fn as_location(v: &Value, role: &'static str) -> Result<Location<Entity>, Failure> {
    match v {
        Value::Entity(Entity::RefV(cell)) => Ok(cell.at(0)),
        _ => Err(Fault::wrong(role, Kind::Reference, v).into()),
    }
}

fn as_class(v: &Value) -> Result<&Rc<ClassV>, Failure> {
    match v {
        Value::Entity(Entity::ClassV(class)) => Ok(class),
        _ => Err(Fault::wrong(role::INSTANTIATED, Kind::Class, v).into()),
    }
}

fn as_object<'v>(v: &'v Value, role: &'static str) -> Result<&'v ObjV, Fault> {
    match v {
        Value::Entity(Entity::ObjV(object)) => Ok(object),
        _ => Err(Fault::wrong(role, Kind::Object, v)),
    }
}
