//! One sentence on what a step did.

use super::picture::Canvas;
use crate::lang::objects::core::Op;

impl Canvas<'_> {
    /// What `op` did, judging by the state that it left.
    pub fn remark(&self, op: Op) -> Option<String> {
        let (machine, code) = (self.machine, self.painter.code);
        let top = machine.operands.last().map(|value| self.brief(value)).unwrap_or_default();
        let env = machine.env.map_or("empty".to_owned(), |env| self.id(env));
        let callee = || self.call_title(machine.calls.len());
        let variable = |address| self.name(machine.name_at(address, code));
        Some(match op {
            Op::Literal(_) | Op::Current | Op::Reverse(_) | Op::Fail(_) | Op::Halt => return None,
            Op::RequireSet(name) => format!("`{}` has been set.", self.name(name)),
            Op::Operate(operator, _) => format!("`{}` gives {top}.", operator.name),
            Op::Discard => "The value is not needed, and is dropped.".to_owned(),
            Op::Load(address) | Op::LoadOptional(address) => {
                format!("`{}` is {top}.", variable(address))
            }
            Op::Get(name)
                if code
                    .ops
                    .get(machine.next as usize - 1)
                    .is_some_and(|op| matches!(op, Op::Close(_))) =>
            {
                format!("`{}` holds an expression, which is evaluated now.", self.name(name))
            }
            Op::LoadNamed(name) | Op::Get(name) => format!("`{}` is {top}.", self.name(name)),
            Op::Locate(name) => format!("`{}` is found before its new value.", self.name(name)),
            Op::Store(address) => {
                format!(
                    "`{}` in {} changes.",
                    variable(address),
                    self.id(machine.outward(address.up)?)
                )
            }
            Op::StoreNamed(name) | Op::Put(name) => format!("`{}` changes.", self.name(name)),
            Op::Bind(_) => format!("The values become the new rib {env}."),
            Op::BindRecursively(_) => format!("The procedures become {env}, and each now sees it."),
            Op::Unbind(_) => format!("The scope ends, and the environment is {env} again."),
            Op::Branch(otherwise) if machine.next == otherwise => "The test fails.".to_owned(),
            Op::Branch(_) => "The test holds.".to_owned(),
            Op::Round { done, .. } if machine.next == done => "No round is left.".to_owned(),
            Op::Round { .. } => format!("A round starts, with a fresh counter in {env}."),
            Op::Jump(_) => "This part is done.".to_owned(),
            Op::Expand(_) => "The name stands for its term, which is evaluated here.".to_owned(),
            Op::Close(_) => format!("The closure {top} keeps the environment, which is {env}."),
            Op::Call(_) | Op::Apply => format!("The body runs with its parameters in {env}."),
            Op::Return => format!("The result is {top}, and the environment is {env} again."),
            Op::Declare(class, _) => format!("Class `{}` is elaborated.", self.class_name(class)),
            Op::New(name, _) => {
                format!(
                    "{top} gets a slot for each field of `{}` and its ancestors.",
                    self.name(name)
                )
            }
            Op::Send(..) | Op::SendAbove(..) => {
                format!("The search from the receiver finds `{}`.", callee())
            }
            Op::SendFrom { start, .. } => {
                format!("The search from `{}` finds `{}`.", self.class_name(start), callee())
            }
            Op::Initialize(done) if machine.next == done => format!("{top} is initialized."),
            Op::Initialize(_) => "The next initializer runs, with no parameter bound.".to_owned(),
            Op::Dispatch(_) => format!("`{}` runs, with the receiver as current object.", callee()),
            Op::Invoke(..) => format!("`{}` runs, with the receiver as first argument.", callee()),
            Op::Instantiate => "The object gets an empty location for each field.".to_owned(),
            Op::Class(..) | Op::Reference | Op::Object(_) | Op::Clone(_) => {
                format!("{top} is new.")
            }
            Op::Fetch => format!("The reference holds {top}."),
            Op::Assign => "The content of the reference changes.".to_owned(),
            Op::Mark => "The mistaken interpreter keeps this store.".to_owned(),
            Op::Undo => "The mistaken interpreter goes back to the store that it kept.".to_owned(),
        })
    }
}
