//! From parsed classes and functors to trees.

use super::phrases::Writer;
use super::{self as forms, Position};
use crate::lang::oz::syntax::{Argument, Class, Field, Functor, Import, Member, Method, Phrase};
use crate::tree::{Form, Tree};

impl Writer<'_> {
    pub(super) fn class(&self, class: &Class, position: Position) -> Tree {
        let members = |members: &[Member]| members.iter().map(|&it| self.member(it)).collect();
        let parts = [
            section(&forms::PARENTS, self.expressions(&class.parents), forms::filled),
            section(&forms::PROPERTIES, self.expressions(&class.properties), forms::filled),
            section(&forms::ATTRIBUTES, members(&class.attributes), forms::filled),
            section(&forms::FEATURES, members(&class.features), forms::filled),
        ];
        let methods = class.methods.iter().map(|method| self.method(method));
        let name = class.name.map_or(Tree::text("$"), |name| self.expression(name));
        forms::class(position)
            .of([name, Tree::list("", parts.into_iter().flatten().chain(methods))])
    }

    fn member(&self, (name, value): Member) -> Tree {
        match value {
            Some(value) => forms::FIELD.of(self.expressions(&[name, value])),
            None => self.expression(name),
        }
    }

    pub(super) fn field(&self, Field { feature, value }: Field) -> Tree {
        self.member(feature.map_or((value, None), |feature| (feature, Some(value))))
    }

    fn method(&self, method: &Method) -> Tree {
        let argument = |&Argument { field, default }: &Argument| match default {
            Some(default) => forms::WITH_DEFAULT.of([self.field(field), self.expression(default)]),
            None => self.field(field),
        };
        let mut head = self.expression(method.label);
        if method.open || !method.arguments.is_empty() {
            head =
                forms::record(head, method.arguments.iter().map(argument).collect(), method.open);
        }
        if let Some(message) = method.message {
            head = forms::WHOLE_MESSAGE.of([head, self.expression(message)]);
        }
        let is_result =
            |it: &Argument| matches!(self.syntax[it.field.value], Phrase::NestingMarker);
        let has_result = method.arguments.iter().any(is_result);
        let position = if has_result { Position::Expression } else { Position::Statement };
        forms::METHOD.of([head, self.body(&method.body, position)])
    }

    pub(super) fn functor(&self, functor: &Functor, position: Position) -> Tree {
        let Functor { name, imports, exports, body } = functor;
        let parts = [
            name.map(|name| Tree::list("", [Tree::text(" "), self.expression(name)])),
            section(
                &forms::IMPORT,
                imports.iter().map(|it| self.import(it)).collect(),
                forms::lines,
            ),
            section(
                &forms::EXPORT,
                exports.iter().map(|&it| self.field(it)).collect(),
                forms::lines,
            ),
            (!body.declarations.is_empty())
                .then(|| forms::DEFINE.of([self.declarations(&body.declarations)])),
            (!body.phrases.is_empty())
                .then(|| forms::FUNCTOR_IN.of([self.block(&body.phrases, Position::Statement)])),
        ];
        forms::functor(position).of([Tree::list("", parts.into_iter().flatten())])
    }

    fn import(&self, Import { module, members, url }: &Import) -> Tree {
        let mut tree = self.expression(*module);
        if !members.is_empty() {
            tree = forms::record(tree, members.iter().map(|&it| self.member(it)).collect(), false);
        }
        url.iter().fold(tree, |tree, &url| forms::IMPORT_AT.of([tree, self.expression(url)]))
    }
}

/// A keyword and its items, unless there are no items.
fn section(form: &'static Form, items: Vec<Tree>, join: fn(Vec<Tree>) -> Tree) -> Option<Tree> {
    (!items.is_empty()).then(|| form.of([join(items)]))
}
