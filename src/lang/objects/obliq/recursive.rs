//! The reference evaluator: a direct one, with a function for each rule.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::domains::{Entity, Env, Object, Value};
use super::syntax::{Exp, Syntax};
use crate::lang::objects::error::{Failure, Fault, role};
use crate::lang::objects::names::{NAMELESS, Names};
use crate::lang::objects::number::{Arithmetic, Number};
use crate::lang::objects::primitives::{Operator, Relation, Truth};
use crate::lang::objects::reference::{Cells, Location, Memory, Run};
use crate::lang::objects::syntax::{Bindings, ExpId, Procedure};
use crate::lang::objects::value::Kind;
use crate::limits::deep;
use crate::source::Symbol;

type Evaluated = Result<Value, Failure>;

pub struct Evaluator<'a, 'w> {
    pub syntax: &'a Syntax,
    pub run: &'a mut Run<'w>,
    pub memory: &'a mut Memory<Entity>,
}

impl Evaluator<'_, '_> {
    pub fn evaluate(&mut self, id: ExpId, env: &Env) -> Evaluated {
        let site = self.syntax.site(id);
        self.run.open(site)?;
        let result = deep(|| self.cases(&self.syntax[id], env));
        self.run.conclude(site, result, |value| value)
    }

    fn cases(&mut self, exp: &Exp, env: &Env) -> Evaluated {
        match exp {
            Exp::Literal(literal) => Ok(literal.value()),
            Exp::Variable(name) => env.value_of(*name),
            Exp::Operation(operator, operands) => self.operation(operator, operands, env),
            Exp::Let(bindings, body) => self.let_in(bindings, *body, env),
            Exp::Var(bindings, body) => self.var_in(bindings, *body, env),
            Exp::Letrec(procedures, body) => self.letrec_in(procedures, *body, env),
            Exp::Set(name, value) => self.set(*name, *value, env),
            Exp::Begin(steps) => {
                steps.iter().try_fold(Value::Unit, |_, &step| self.evaluate(step, env))
            }
            Exp::If(arms, otherwise) => self.conditional(arms, *otherwise, env),
            Exp::For { counter, from, to, body } => {
                self.for_loop(counter, [*from, *to], *body, env)
            }
            Exp::Proc(code) | Exp::Meth(code) => {
                Ok(Value::Entity(Entity::Procedure(env.close(code))))
            }
            Exp::Apply(callee, arguments) => self.apply(*callee, arguments, env),
            Exp::Object(fields) => self.object(fields, env),
            Exp::Get(object, field) => self.get(*object, *field, env),
            Exp::Update(object, field, value) => self.update(*object, *field, *value, env),
            Exp::Send(object, field, arguments) => self.send(*object, *field, arguments, env),
            Exp::Clone(originals) => self.clone_objects(originals, env),
        }
    }

    fn evaluate_all(&mut self, ids: &[ExpId], env: &Env) -> Result<Vec<Value>, Failure> {
        let mut values = Vec::with_capacity(ids.len());
        for &id in ids {
            values.push(self.evaluate(id, env)?);
        }
        Ok(values)
    }

    fn operation(&mut self, operator: &Operator, operands: &[ExpId], env: &Env) -> Evaluated {
        let values = self.evaluate_all(operands, env)?;
        Ok(operator.apply(&values, &mut self.run.budget)?)
    }

    fn let_in(&mut self, bindings: &Bindings<ExpId>, body: ExpId, env: &Env) -> Evaluated {
        let values = self.evaluate_all(&bindings.values, env)?;
        let cells = self.memory.bind(&bindings.names, values);
        self.evaluate(body, &env.extend_with_constants(&bindings.names, cells))
    }

    fn var_in(&mut self, bindings: &Bindings<ExpId>, body: ExpId, env: &Env) -> Evaluated {
        let mut env = env.clone();
        for (name, &value) in bindings.iter() {
            let value = self.evaluate(value, &env)?;
            env = env.extend(&Names::of([name]), self.memory.bind(&[name], vec![value]));
        }
        self.evaluate(body, &env)
    }

    fn letrec_in(
        &mut self,
        procedures: &Bindings<Rc<Procedure>>,
        body: ExpId,
        env: &Env,
    ) -> Evaluated {
        self.run.budget.reserve(procedures.names.len() * size_of::<Value>())?;
        let env = env.extend_recursively(procedures, false, self.memory, Entity::Procedure);
        self.evaluate(body, &env)
    }

    fn set(&mut self, name: Symbol, value: ExpId, env: &Env) -> Evaluated {
        let cell = env.location_of(name)?;
        let value = self.evaluate(value, env)?;
        self.memory.assign(name, &cell, value);
        Ok(Value::Unit)
    }

    fn conditional(&mut self, arms: &[(ExpId, ExpId)], otherwise: ExpId, env: &Env) -> Evaluated {
        for &(condition, arm) in arms {
            if Truth::Boolean.test(&self.evaluate(condition, env)?)? {
                return self.evaluate(arm, env);
            }
        }
        self.evaluate(otherwise, env)
    }

    fn for_loop(&mut self, name: &Names, bounds: [ExpId; 2], body: ExpId, env: &Env) -> Evaluated {
        let bounds = self.evaluate_all(&bounds, env)?;
        let (mut counter, last) = (as_bound(&bounds[0])?, as_bound(&bounds[1])?);
        while Relation::AtMost.holds(&counter, &last) {
            let cell = self.memory.bind(name, vec![Value::Number(counter.clone())]);
            self.evaluate(body, &env.extend(name, cell))?;
            counter = Arithmetic::Add.apply(&counter, &Number::Small(1), &mut self.run.budget)?;
        }
        Ok(Value::Unit)
    }

    fn apply(&mut self, callee: ExpId, arguments: &[ExpId], env: &Env) -> Evaluated {
        let procedure = self.evaluate(callee, env)?;
        let arguments = self.evaluate_all(arguments, env)?;
        self.call(&procedure, role::CALLEE, arguments)
    }

    fn call(&mut self, procedure: &Value, role: &'static str, arguments: Vec<Value>) -> Evaluated {
        let Value::Entity(Entity::Procedure(closure)) = procedure else {
            return Err(Fault::wrong(role, Kind::Procedure, procedure).into());
        };
        closure.code.admit(arguments.len(), 0)?;
        self.run.enter_call()?;
        let names = &closure.code.parameters;
        let env = closure.env.extend(names, self.memory.bind(names, arguments));
        let result = self.evaluate(closure.code.body, &env);
        self.run.leave_call();
        result
    }

    fn object(&mut self, fields: &Bindings<ExpId>, env: &Env) -> Evaluated {
        let values = self.evaluate_all(&fields.values, env)?;
        self.make_object(fields.names.clone(), values)
    }

    fn make_object(&mut self, names: Names, values: Vec<Value>) -> Evaluated {
        self.run.budget.reserve(size_of_val(&values[..]))?;
        let object = Value::Entity(Entity::Object(Object { names, fields: Cells::new(values) }));
        self.memory.journal.note(NAMELESS, &object);
        Ok(object)
    }

    fn get(&mut self, object: ExpId, field: Symbol, env: &Env) -> Evaluated {
        Ok(field_of(&self.evaluate(object, env)?, field)?.get())
    }

    fn update(&mut self, object: ExpId, field: Symbol, value: ExpId, env: &Env) -> Evaluated {
        let object = self.evaluate(object, env)?;
        let value = self.evaluate(value, env)?;
        self.memory.assign(field, &field_of(&object, field)?, value);
        Ok(Value::Unit)
    }

    fn send(&mut self, object: ExpId, name: Symbol, arguments: &[ExpId], env: &Env) -> Evaluated {
        let receiver = self.evaluate(object, env)?;
        let mut arguments = self.evaluate_all(arguments, env)?;
        let method = method_of(&receiver, name)?;
        arguments.insert(0, receiver);
        self.call(&method, role::METHOD, arguments)
    }

    fn clone_objects(&mut self, originals: &[ExpId], env: &Env) -> Evaluated {
        let values = self.evaluate_all(originals, env)?;
        let originals = values.iter().map(|value| as_object(value, role::CLONED));
        let originals = originals.collect::<Result<Vec<_>, _>>()?;
        let mut taken = FxHashSet::<Symbol>::default();
        for original in &originals {
            if let Some(name) = original.names.iter().find(|name| taken.contains(*name)) {
                return Err(Fault::SharedField(*name).into());
            }
            taken.extend(original.names.iter());
        }
        let names = Names::of(originals.iter().flat_map(|original| original.names.to_vec()));
        self.make_object(
            names,
            originals.iter().flat_map(|original| original.fields.values()).collect(),
        )
    }
}

fn as_bound(value: &Value) -> Result<Number, Fault> {
    let Value::Number(number) = value else {
        return Err(Fault::wrong(role::BOUND, Kind::Number, value));
    };
    Ok(number.clone())
}

fn as_object<'v>(value: &'v Value, role: &'static str) -> Result<&'v Object, Fault> {
    let Value::Entity(Entity::Object(object)) = value else {
        return Err(Fault::wrong(role, Kind::Object, value));
    };
    Ok(object)
}

fn field_of(owner: &Value, name: Symbol) -> Result<Location<Entity>, Fault> {
    let object = as_object(owner, role::OWNER)?;
    object.field(name).ok_or_else(|| Fault::NoField { name, known: object.names.to_vec() })
}

fn method_of(receiver: &Value, name: Symbol) -> Evaluated {
    let object = as_object(receiver, role::RECEIVER)?;
    let missing = || Fault::NoMethod { name, class: None, known: object.names.to_vec() };
    Ok(object.field(name).ok_or_else(missing)?.get())
}
