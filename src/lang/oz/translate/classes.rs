//! A class as a call of the library's `class.new`, with a procedure for each method.

use rustc_hash::FxHashSet;

use super::clauses::Fallback;
use super::records::keys;
use super::{Block, Goal, Translated, Translator};
use crate::lang::oz::kernel::{Ident, Statement, StatementId};
use crate::lang::oz::read::SPACES_SEPARATE;
use crate::lang::oz::syntax::{Class, Field, Member, Method, Operator, Phrase, PhraseId};

/// An argument that has a default.
struct Optional {
    /// Whether the message has the argument.
    is_given: Ident,
    feature: Ident,
    default: PhraseId,
}

impl Translator<'_> {
    /// `{class.new Parents Properties Attributes Features Methods C}`
    pub(super) fn class(
        &mut self,
        id: PhraseId,
        class: &Class,
        goal: Goal,
        block: &mut Block,
    ) -> Translated {
        let target = self.defined(id, class.name, goal, block)?;
        let parents = self.operands(&class.parents, block)?;
        let properties = self.operands(&class.properties, block)?;
        self.scoped(|this| {
            this.private_names(class, block);
            let attributes = this.members(&class.attributes, block)?;
            let features = this.members(&class.features, block)?;
            let methods = class.methods.iter().map(|method| {
                let label = this.operand(method.label, "T", block)?;
                let procedure = this.at(method.pattern, |this| this.method(method, block))?;
                Ok(this.tuple("#", &[label, procedure], block))
            });
            let methods = methods.collect::<Translated<Vec<_>>>()?;
            let methods = this.list(&methods, block);
            let arguments = [parents, properties, attributes, features, methods, target];
            this.call_library("class.new", &arguments, block);
            Ok(())
        })
    }

    fn operands(&mut self, phrases: &[PhraseId], block: &mut Block) -> Translated<Ident> {
        let items = phrases.iter().map(|&id| self.operand(id, "T", block));
        let items = items.collect::<Translated<Vec<_>>>()?;
        Ok(self.list(&items, block))
    }

    /// An identifier as the name of a member stands for a new name that only the class can see.
    fn private_names(&mut self, class: &Class, block: &mut Block) {
        let members = class.attributes.iter().chain(&class.features).map(|member| member.0);
        let mut introduced = FxHashSet::default();
        for id in members.chain(class.methods.iter().map(|method| method.label)) {
            if let Phrase::Identifier(name) = self.syntax[id]
                && introduced.insert(name)
            {
                self.at(id, |this| {
                    let private = *block.fresh.push_mut(this.introduce(name));
                    this.call_library("NewName", &[private], block);
                });
            }
        }
    }

    /// A list with `Name#given(Value)` or `Name#free` for each attribute or feature.
    fn members(&mut self, members: &[Member], block: &mut Block) -> Translated<Ident> {
        let pairs = members.iter().map(|&(name, value)| {
            let name = self.operand(name, "T", block)?;
            let start = match value {
                Some(value) => {
                    let value = self.operand(value, "T", block)?;
                    self.tuple("given", &[value], block)
                }
                None => self.atom("free", block),
            };
            Ok(self.tuple("#", &[name, start], block))
        });
        let pairs = pairs.collect::<Translated<Vec<_>>>()?;
        Ok(self.list(&pairs, block))
    }

    /// `proc {$ Self Message} case Message of head then body end end`
    fn method(&mut self, method: &Method, block: &mut Block) -> Translated<Ident> {
        let receiver = self.fresh("Self");
        let outer = self.receiver.replace(receiver);
        let translated = self.scoped(|this| {
            let message = match method.message.map(|id| (id, &this.syntax[id])) {
                Some((id, &Phrase::Identifier(name))) => this.at(id, |this| this.introduce(name)),
                _ => this.fresh("Message"),
            };
            Translated::Ok((
                message,
                this.block(|this, inner| this.matched_method(method, message, inner))?,
            ))
        });
        self.receiver = outer;
        let (message, body) = translated?;
        Ok(self.closure(vec![receiver, message], body, block))
    }

    fn matched_method(&mut self, method: &Method, message: Ident, block: &mut Block) -> Translated {
        let fields: Vec<Field> = method.arguments.iter().map(|argument| argument.field).collect();
        let (mut whole, mut optionals, mut result) = (message, Vec::new(), None);
        for (key, argument) in keys(&fields).zip(&method.arguments) {
            let is_result = matches!(self.syntax[argument.field.value], Phrase::NestingMarker);
            if !is_result && argument.default.is_none() {
                continue;
            }
            let feature = self.key(key, block)?;
            if is_result && result.replace(feature).is_some() {
                return Err(self.error(argument.field.value, "a method has at most one `$`"));
            }
            if let Some(default) = argument.default {
                let is_given = self.ask_library("HasFeature", &[message, feature], block);
                whole = self.ask_library("object.complete", &[whole, feature], block);
                optionals.push(Optional { is_given, feature, default });
            }
        }
        let mut tests = Vec::new();
        self.pattern(method.pattern, whole, &mut tests)?;
        let body = self.block(|this, inner| {
            for optional in &optionals {
                let default = this.default(optional, whole)?;
                inner.steps.push(default);
            }
            let goal = result.map(|feature| this.select(whole, feature, "Result", inner));
            this.body_into(&method.body, goal, &mut inner.steps)
        })?;
        let partial = self.chain(tests, body);
        block.steps.push(self.complete(partial, Fallback::WrongMessage(message)));
        Ok(())
    }

    /// `if IsGiven then skip else Message.Feature = Default end`
    fn default(&mut self, optional: &Optional, message: Ident) -> Translated<StatementId> {
        let bind = self.block(|this, block| {
            let argument = this.select(message, optional.feature, "T", block);
            this.phrase(optional.default, Some(argument), block)
        })?;
        let skip = self.add(Statement::Skip);
        Ok(self.add(Statement::If(optional.is_given, skip, bind)))
    }

    /// A fresh identifier for `record.feature`.
    fn select(
        &mut self,
        record: Ident,
        feature: Ident,
        stem: &'static str,
        block: &mut Block,
    ) -> Ident {
        let field = self.temporary(stem, block);
        self.emit(Statement::Operate(field, Operator::Select, record, feature), block);
        field
    }

    pub(super) fn receiver(&self, id: PhraseId) -> Translated<Ident> {
        self.receiver.ok_or_else(|| {
            self.error(id, "`self` has a meaning only inside a method")
                .hint("the atom is written `'self'`")
        })
    }

    /// `{class.apply Class Self Message}`
    pub(super) fn static_call(
        &mut self,
        id: PhraseId,
        class: PhraseId,
        message: PhraseId,
        goal: Goal,
        block: &mut Block,
    ) -> Translated {
        let receiver = self.receiver.ok_or_else(|| {
            self.error(id, "a comma calls a method of a class, and only inside a method")
                .hint(SPACES_SEPARATE)
        })?;
        if goal.is_some() && !self.holds_marker(message) {
            return Err(self
                .error(id, "this call of a method is an expression, but its message has no `$`")
                .hint(SPACES_SEPARATE));
        }
        let class = self.operand(class, "Class", block)?;
        let message = self.arguments(&[message], goal, block)?[0];
        self.call_library("class.apply", &[class, receiver, message], block);
        Ok(())
    }
}
