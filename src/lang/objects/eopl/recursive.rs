//! The reference evaluator, after the lecture's "simple implementation".
//!
//! A class is its declaration, an object is a list of parts, and a method runs in an environment
//! that is built from a view of those parts. The machine has the lecture's other design, with flat
//! objects, so `check` shows that the two agree.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::domains::{Class, ClassRef, Entity, Env, Object, Part, Value};
use super::edition::{Edition, SETREF_GIVES};
use super::rules::Rule;
use super::syntax::{ClassDecl, Exp, Syntax};
use crate::lang::objects::directory::{self, Directory, Link};
use crate::lang::objects::error::{Failure, Fault, role};
use crate::lang::objects::names::{INITIALIZE, NAMELESS, Names, OBJECT, SELF, SUPER, Winner};
use crate::lang::objects::primitives::Operator;
use crate::lang::objects::reference::{Cells, Location, Memory, Run};
use crate::lang::objects::syntax::{Bindings, ExpId, Procedure};
use crate::lang::objects::value::Kind;
use crate::limits::deep;
use crate::source::Symbol;

type Evaluated = Result<Value, Failure>;

pub struct Evaluator<'a, 'w> {
    edition: &'static Edition,
    syntax: &'a Syntax,
    run: &'a mut Run<'w>,
    memory: &'a mut Memory<Entity>,
    classes: Vec<Class>,
    the_class_env: FxHashMap<Symbol, Option<ClassRef>>,
    /// The lecture's `%super`, as a list of one name.
    super_id: Names,
}

impl<'a, 'w> Evaluator<'a, 'w> {
    pub fn new(
        edition: &'static Edition,
        syntax: &'a Syntax,
        run: &'a mut Run<'w>,
        memory: &'a mut Memory<Entity>,
    ) -> Self {
        let (the_class_env, super_id) =
            (FxHashMap::from_iter([(OBJECT, None)]), Names::of([SUPER]));
        Evaluator { edition, syntax, run, memory, classes: Vec::new(), the_class_env, super_id }
    }

    pub fn eval_program(&mut self, body: ExpId, init_env: &Env) -> Evaluated {
        for decl in &self.syntax.definitions {
            let place = Rule::Class.at(decl.super_span);
            self.elaborate_class_decl(decl).map_err(|fault| Failure::from(fault).within(place))?;
        }
        self.eval_expression(body, init_env)
    }

    fn eval_expression(&mut self, id: ExpId, env: &Env) -> Evaluated {
        let site = self.syntax.site(id);
        self.run.open(site)?;
        let result = deep(|| self.cases(&self.syntax[id], env));
        self.run.conclude(site, result, |value| value)
    }

    fn cases(&mut self, exp: &Exp, env: &Env) -> Evaluated {
        match exp {
            Exp::Lit(datum) => Ok(datum.value()),
            Exp::Var(id) => env.value_of(*id),
            Exp::PrimApp(primitive, rands) => self.primapp_exp(primitive, rands, env),
            Exp::If(test, consequent, other) => self.if_exp(*test, *consequent, *other, env),
            Exp::Let(bindings, body) => self.let_exp(bindings, *body, env),
            Exp::Letrec(procedures, body) => self.letrec_exp(procedures, *body, env),
            Exp::Proc(code) => Ok(Value::Entity(Entity::Procedure(env.close(code)))),
            Exp::App(rator, rands) => self.app_exp(*rator, rands, env),
            Exp::VarAssign(id, rhs) => self.varassign_exp(*id, *rhs, env),
            Exp::Begin(steps) => self.begin_exp(steps, env),
            Exp::NewObject(class_name, rands) => self.new_object_exp(*class_name, rands, env),
            Exp::MethodApp(object, name, rands) => self.method_app_exp(*object, *name, rands, env),
            Exp::SuperCall(name, rands) => self.super_call_exp(*name, rands, env),
            Exp::NewRef(value) => self.newref_exp(*value, env),
            Exp::Deref(reference) => self.deref_exp(*reference, env),
            Exp::SetRef(reference, value) => self.setref_exp(*reference, *value, env),
        }
    }

    fn eval_rands(&mut self, rands: &[ExpId], env: &Env) -> Result<Vec<Value>, Failure> {
        let mut args = Vec::with_capacity(rands.len());
        for &rand in rands {
            args.push(self.eval_expression(rand, env)?);
        }
        Ok(args)
    }

    fn primapp_exp(&mut self, primitive: &Operator, rands: &[ExpId], env: &Env) -> Evaluated {
        let args = self.eval_rands(rands, env)?;
        Ok(primitive.apply(&args, &mut self.run.budget)?)
    }

    fn if_exp(&mut self, test: ExpId, consequent: ExpId, other: ExpId, env: &Env) -> Evaluated {
        let holds = self.edition.truth.test(&self.eval_expression(test, env)?)?;
        self.eval_expression(if holds { consequent } else { other }, env)
    }

    fn let_exp(&mut self, bindings: &Bindings<ExpId>, body: ExpId, env: &Env) -> Evaluated {
        let args = self.eval_rands(&bindings.values, env)?;
        let env = env.extend(&bindings.names, self.memory.bind(&bindings.names, args));
        self.eval_expression(body, &env)
    }

    fn letrec_exp(&mut self, procs: &Bindings<Rc<Procedure>>, body: ExpId, env: &Env) -> Evaluated {
        self.run.budget.reserve(procs.names.len() * size_of::<Value>())?;
        let env = env.extend_recursively(procs, true, self.memory, Entity::Procedure);
        self.eval_expression(body, &env)
    }

    fn app_exp(&mut self, rator: ExpId, rands: &[ExpId], env: &Env) -> Evaluated {
        let procedure = self.eval_expression(rator, env)?;
        let args = self.eval_rands(rands, env)?;
        let Value::Entity(Entity::Procedure(closure)) = &procedure else {
            return Err(Fault::wrong(role::CALLEE, Kind::Procedure, &procedure).into());
        };
        closure.code.admit(args.len(), 0)?;
        self.eval_body(&closure.code, args, &closure.env)
    }

    fn eval_body(&mut self, code: &Procedure, args: Vec<Value>, env: &Env) -> Evaluated {
        self.run.enter_call()?;
        let env = env.extend(&code.parameters, self.memory.bind(&code.parameters, args));
        let result = self.eval_expression(code.body, &env);
        self.run.leave_call();
        result
    }

    fn varassign_exp(&mut self, id: Symbol, rhs: ExpId, env: &Env) -> Evaluated {
        let reference = env.location_of(id)?;
        let value = self.eval_expression(rhs, env)?;
        self.memory.assign(id, &reference, value);
        Ok(Value::integer(self.edition.set_gives))
    }

    fn begin_exp(&mut self, steps: &[ExpId], env: &Env) -> Evaluated {
        steps.iter().try_fold(Value::Nil, |_, &step| self.eval_expression(step, env))
    }

    fn new_object_exp(&mut self, class_name: Symbol, rands: &[ExpId], env: &Env) -> Evaluated {
        let args = self.eval_rands(rands, env)?;
        let class = self.lookup_class(class_name)?;
        let object = self.new_object(class)?;
        self.find_method_and_apply(INITIALIZE, class, &object, args)?;
        Ok(Value::Entity(Entity::Object(object)))
    }

    fn method_app_exp(
        &mut self,
        obj: ExpId,
        name: Symbol,
        rands: &[ExpId],
        env: &Env,
    ) -> Evaluated {
        let args = self.eval_rands(rands, env)?;
        let object = as_object(self.eval_expression(obj, env)?)?;
        self.find_method_and_apply(name, object.first().map(|part| part.class), &object, args)
    }

    fn super_call_exp(&mut self, name: Symbol, rands: &[ExpId], env: &Env) -> Evaluated {
        let args = self.eval_rands(rands, env)?;
        let Value::Entity(Entity::Superclass(start)) = env.value_of(SUPER)? else {
            unreachable!("`super` is a keyword, so only `apply_method` binds it")
        };
        let object = as_object(env.value_of(SELF)?)?;
        self.find_method_and_apply(name, start, &object, args)
    }
}

/// The explicit references of the 3rd edition's chapter 4.
impl Evaluator<'_, '_> {
    fn newref_exp(&mut self, value: ExpId, env: &Env) -> Evaluated {
        let cell = Cells::new(vec![self.eval_expression(value, env)?]);
        let reference = Value::Entity(Entity::Reference(cell));
        self.memory.journal.note(NAMELESS, &reference);
        Ok(reference)
    }

    fn deref_exp(&mut self, reference: ExpId, env: &Env) -> Evaluated {
        let reference = self.eval_expression(reference, env)?;
        Ok(as_location(&reference, role::DEREFERENCED)?.get())
    }

    fn setref_exp(&mut self, reference: ExpId, value: ExpId, env: &Env) -> Evaluated {
        let reference = self.eval_expression(reference, env)?;
        let value = self.eval_expression(value, env)?;
        self.memory.assign(NAMELESS, &as_location(&reference, role::ASSIGNED)?, value);
        Ok(Value::integer(SETREF_GIVES))
    }
}

/// Classes, objects and methods. Where a class is `None`, it is `object`.
impl Evaluator<'_, '_> {
    fn elaborate_class_decl(&mut self, decl: &Rc<ClassDecl>) -> Result<(), Fault> {
        let parent = self.lookup_class(decl.super_name)?;
        let height = 1 + parent.map_or(0, |parent| self.classes[parent].height);
        self.the_class_env.insert(decl.name, Some(self.classes.len()));
        self.classes.push(Class {
            decl: Rc::clone(decl),
            parent,
            height,
            directory: Directory::default(),
        });
        Ok(())
    }

    fn lookup_class(&self, name: Symbol) -> Result<Option<ClassRef>, Fault> {
        let known = || self.the_class_env.keys().copied().collect();
        self.the_class_env
            .get(&name)
            .copied()
            .ok_or_else(|| Fault::NoClass { name, known: known() })
    }

    /// A class and its ancestors, short of `object`.
    fn ancestry(&self, class: Option<ClassRef>) -> impl Iterator<Item = (ClassRef, &Class)> {
        let refs = std::iter::successors(class, |&class| self.classes[class].parent);
        refs.map(|class| (class, &self.classes[class]))
    }

    fn new_object(&mut self, class: Option<ClassRef>) -> Result<Object, Failure> {
        let parts: Object =
            self.ancestry(class).map(|(id, class)| self.make_part(id, class)).collect();
        let fields: usize = parts.iter().map(|part| part.decl.field_ids.len()).sum();
        self.run.budget.reserve(size_of_val(&*parts) + fields * size_of::<Value>())?;
        self.memory.journal.note(NAMELESS, &Value::Entity(Entity::Object(Rc::clone(&parts))));
        Ok(parts)
    }

    fn make_part(&self, id: ClassRef, class: &Class) -> Part {
        let blank = self.edition.blank_field.map_or(Value::Unset, Value::integer);
        let fields = Cells::new(vec![blank; class.decl.field_ids.len()]);
        Part { class: id, decl: Rc::clone(&class.decl), fields, field_env: OnceCell::new() }
    }

    fn find_method_and_apply(
        &mut self,
        name: Symbol,
        start: Option<ClassRef>,
        object: &Object,
        args: Vec<Value>,
    ) -> Evaluated {
        let (method, host) =
            self.find_method(name, start).ok_or_else(|| self.no_method(name, start))?;
        self.apply_method(&method, host, object, args)
    }

    /// The method in the nearest class that declares one of this name, and that class.
    fn find_method(
        &self,
        name: Symbol,
        start: Option<ClassRef>,
    ) -> Option<(Rc<Procedure>, ClassRef)> {
        let links = self.ancestry(start).map(|(id, class)| Link {
            id,
            names: &class.decl.methods.names,
            directory: &class.directory,
        });
        let host = directory::search(name, links, Winner::First)?;
        Some((Rc::clone(self.classes[host].decl.methods.get(name)?), host))
    }

    fn no_method(&self, name: Symbol, start: Option<ClassRef>) -> Failure {
        let class = Some(start.map_or(OBJECT, |start| self.classes[start].decl.name));
        let known = self.ancestry(start).flat_map(|(_, class)| class.decl.methods.names.to_vec());
        Fault::NoMethod { name, class, known: known.collect() }.into()
    }

    fn apply_method(
        &mut self,
        method: &Procedure,
        host: ClassRef,
        object: &Object,
        mut args: Vec<Value>,
    ) -> Evaluated {
        let fields = build_field_env(self.view_object_as(object, host)?);
        method.admit(args.len(), 1)?;
        let superclass = Value::Entity(Entity::Superclass(self.classes[host].parent));
        let env = fields.extend(&self.super_id, Cells::new(vec![superclass]));
        args.insert(0, Value::Entity(Entity::Object(Rc::clone(object))));
        self.eval_body(method, args, &env)
    }

    /// The parts from that of `host` on. It fails if `self` was set to an unrelated object.
    fn view_object_as<'p>(&self, parts: &'p [Part], host: ClassRef) -> Result<&'p [Part], Fault> {
        let class = &self.classes[host];
        let view = &parts[parts.len().saturating_sub(class.height)..];
        match view.first() {
            Some(part) if part.class == host => Ok(view),
            _ => Err(Fault::ForeignSelf { host: class.decl.name }),
        }
    }
}

/// One rib for each part, sharing the part's own vector of fields.
fn build_field_env(parts: &[Part]) -> Env {
    let Some((part, later)) = parts.split_first() else { return Env::EMPTY };
    let build =
        || deep(|| build_field_env(later)).extend(&part.decl.field_ids, part.fields.clone());
    part.field_env.get_or_init(build).clone()
}

fn as_object(value: Value) -> Result<Object, Fault> {
    match value {
        Value::Entity(Entity::Object(object)) => Ok(object),
        other => Err(Fault::wrong(role::RECEIVER, Kind::Object, &other)),
    }
}

fn as_location(value: &Value, role: &'static str) -> Result<Location<Entity>, Fault> {
    match value {
        Value::Entity(Entity::Reference(cell)) => Ok(cell.at(0)),
        other => Err(Fault::wrong(role, Kind::Reference, other)),
    }
}
