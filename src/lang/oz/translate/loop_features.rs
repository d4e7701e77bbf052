//! The features of a `for`, each as a call of the library around the loop or around its body.
//!
//! From the outside in: `return`, the features that gather a result, `break`, the rounds, and
//! `continue`.

use super::{Block, Goal, Translated, Translator};
use crate::lang::oz::kernel::{Ident, Statement, StatementId};
use crate::lang::oz::syntax::{Body, Generator, Operator, Phrase, PhraseId};

/// The library's function for each kind of result, and the features that add to such a result.
const GATHERERS: [(&str, &[&str]); 6] = [
    ("loop.list", &["collect", "append", "prepend"]),
    ("loop.lazyList", &["yield", "yieldAppend"]),
    ("loop.sum", &["sum"]),
    ("loop.product", &["multiply"]),
    ("loop.count", &["count"]),
    ("loop.best", &["minimize", "maximize"]),
];

/// The features that a loop has, with their values.
pub struct Features(Vec<(&'static str, PhraseId)>);

impl Features {
    pub fn get(&self, name: &str) -> Option<PhraseId> {
        self.0.iter().find(|(feature, _)| *feature == name).map(|(_, value)| *value)
    }
}

struct Loop<'a> {
    generators: &'a [Generator],
    features: Features,
    gatherer: Option<(&'static str, &'static [&'static str])>,
    body: &'a Body,
}

impl Translator<'_> {
    pub(super) fn for_loop(
        &mut self,
        id: PhraseId,
        generators: &[Generator],
        body: &Body,
        goal: Goal,
        block: &mut Block,
    ) -> Translated {
        let whole = self.checked_loop(id, generators, body)?;
        let [leave, default] = ["return", "default"].map(|name| whole.features.get(name));
        if whole.gatherer.is_none() && leave.is_none() && default.is_none() {
            self.no_result(id, goal)?;
            return self.breakable(&whole, block);
        }
        let result = self.result(id, goal)?;
        let default = match default {
            Some(value) => {
                let value = self.operand(value, "Default", block)?;
                self.tuple("given", &[value], block)
            }
            None => self.atom("none", block),
        };
        let Some(leave) = leave else { return self.gathered(&whole, default, result, block) };
        let value = self.fresh("Result");
        let inner = self.with_procedure(leave, Some(value), block, |this, inner| {
            this.gathered(&whole, default, value, inner)
        })?;
        self.call_library("loop.return", &[inner, result], block);
        Ok(())
    }

    fn checked_loop<'l>(
        &self,
        id: PhraseId,
        generators: &'l [Generator],
        body: &'l Body,
    ) -> Translated<Loop<'l>> {
        let mut features = Features(Vec::new());
        for &generator in generators {
            if let Generator::Feature(name, value) = generator {
                if features.get(name).is_some() {
                    return Err(self.error(value, format!("this loop has `{name}:` twice")));
                }
                features.0.push((name, value));
            }
        }
        let is_used =
            |(_, names): &(&str, &[&str])| names.iter().any(|it| features.get(it).is_some());
        let mut used = GATHERERS.into_iter().filter(is_used);
        let mut gatherer = used.next();
        if used.next().is_some() {
            return Err(
                self.error(id, "the features of this loop gather different kinds of result")
            );
        }
        if generators.iter().any(|generator| matches!(generator, Generator::Lazy)) {
            match &mut gatherer {
                Some((function @ "loop.list", _)) if features.get("prepend").is_none() => {
                    *function = "loop.lazyList";
                }
                Some(("loop.lazyList", _)) => {}
                _ => {
                    return Err(self.error(
                        id,
                        "a lazy loop needs `collect:` or `append:`, and has no `prepend:`",
                    ));
                }
            }
        }
        Ok(Loop { generators, features, gatherer, body })
    }

    /// `{Gatherer proc {$ Adders} local Collect = Adders.collect in … end end Default Result}`
    fn gathered(
        &mut self,
        whole: &Loop,
        default: Ident,
        result: Ident,
        block: &mut Block,
    ) -> Translated {
        let Some((function, names)) = whole.gatherer else {
            self.breakable(whole, block)?;
            self.call_library("loop.default", &[default, result], block);
            return Ok(());
        };
        let adders = self.fresh("Adders");
        let body = self.scoped(|this| {
            this.block(|this, inner| {
                for (name, value) in
                    names.iter().filter_map(|it| Some((it, whole.features.get(it)?)))
                {
                    let (feature, adder) = (this.atom(name, inner), this.feature_name(value)?);
                    inner.fresh.push(adder);
                    this.emit(Statement::Operate(adder, Operator::Select, adders, feature), inner);
                }
                this.breakable(whole, inner)
            })
        })?;
        let procedure = self.closure(vec![adders], body, block);
        self.call_library(function, &[procedure, default, result], block);
        Ok(())
    }

    fn breakable(&mut self, whole: &Loop, block: &mut Block) -> Translated {
        self.leavable(whole.features.get("break"), block, |this, inner| {
            this.rounds(whole.generators, &whole.features, whole.body, inner)
        })
    }

    /// The work of one round.
    pub(super) fn loop_body(
        &mut self,
        features: &Features,
        body: &Body,
    ) -> Translated<StatementId> {
        self.block(|this, block| {
            this.leavable(features.get("continue"), block, |this, inner| {
                this.body_into(body, None, &mut inner.steps)
            })
        })
    }

    /// `{loop.leavable proc {$ Leave} … end}`, or the work alone if nothing is named to leave it.
    fn leavable(
        &mut self,
        leave: Option<PhraseId>,
        block: &mut Block,
        fill: impl FnOnce(&mut Self, &mut Block) -> Translated,
    ) -> Translated {
        let Some(leave) = leave else { return fill(self, block) };
        let procedure = self.with_procedure(leave, None, block, fill)?;
        self.call_library("loop.leavable", &[procedure], block);
        Ok(())
    }

    /// A fresh identifier for `proc {$ Name Result} … end`.
    fn with_procedure(
        &mut self,
        name: PhraseId,
        result: Goal,
        block: &mut Block,
        fill: impl FnOnce(&mut Self, &mut Block) -> Translated,
    ) -> Translated<Ident> {
        self.scoped(|this| {
            let parameters = std::iter::once(this.feature_name(name)?).chain(result).collect();
            let body = this.block(fill)?;
            Ok(this.closure(parameters, body, block))
        })
    }

    /// Introduces the identifier after a feature such as `collect:`.
    fn feature_name(&mut self, id: PhraseId) -> Translated<Ident> {
        self.at(id, |this| match this.syntax[id] {
            Phrase::Identifier(name) => Ok(this.introduce(name)),
            Phrase::Wildcard => Ok(this.fresh("Unused")),
            _ => Err(this.error(id, "this feature takes an identifier, which names a procedure")),
        })
    }
}
