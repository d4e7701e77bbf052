//! A functor as a function that makes its module, and `Module.link`.

use super::declarations::Opened;
use super::imports::{self, Target};
use super::{Block, Goal, Translated, Translator};
use crate::lang::oz::domains::Feature;
use crate::lang::oz::error::unsupported;
use crate::lang::oz::kernel::{Ident, Statement};
use crate::lang::oz::spelling;
use crate::lang::oz::syntax::{Body, Constant, Field, Functor, Import, Operator, Phrase, PhraseId};

impl<'a> Translator<'a> {
    /// A functor that is a statement and has no name is a program, and runs at once.
    pub(super) fn functor(
        &mut self,
        id: PhraseId,
        functor: &Functor,
        goal: Goal,
        block: &mut Block,
    ) -> Translated {
        if functor.name.is_none() && goal.is_none() {
            let (fresh, steps) = self.scoped(|this| this.open_functor(functor))?;
            block.steps.push(self.close(Block { fresh, steps }));
            return Ok(());
        }
        let target = self.defined(id, functor.name, goal, block)?;
        let function = self.module_maker(functor, block)?;
        self.call_library("functor.new", &[function, target], block);
        Ok(())
    }

    /// A fresh identifier for `fun {$} local Imports Body in 'export'(Exports) end end`.
    pub(super) fn module_maker(
        &mut self,
        functor: &Functor,
        block: &mut Block,
    ) -> Translated<Ident> {
        let module = self.fresh("Module");
        let body = self.scoped(|this| {
            let (fresh, mut steps) = this.open_functor(functor)?;
            let exports = this.exports(&functor.exports, module)?;
            steps.push(this.add(exports));
            Translated::Ok(this.close(Block { fresh, steps }))
        })?;
        Ok(self.closure(vec![module], body, block))
    }

    /// Like [`open`](Self::open), after the imports. What is exported counts as declared.
    pub(super) fn open_functor(&mut self, functor: &Functor) -> Translated<Opened> {
        let (mut names, mut steps) = (Vec::new(), Vec::new());
        for import in &functor.imports {
            let mut block = Block::default();
            self.at(import.module, |this| this.import(import, &mut names, &mut block))?;
            if !block.steps.is_empty() {
                steps.push(self.close(block));
            }
        }
        let is_imported = |id: &PhraseId| {
            matches!(self.syntax[*id], Phrase::Identifier(name)
                if names.iter().any(|&ident| self.kernel.written(ident) == Some(name)))
        };
        let exported =
            functor.exports.iter().map(|export| export.value).filter(|id| !is_imported(id));
        let declarations = functor.body.declarations.iter().copied().chain(exported).collect();
        let body = Body { declarations, phrases: functor.body.phrases.clone() };
        let (defined, rest) = self.open(&body, None)?;
        Ok(([names, defined].concat(), [steps, rest].concat()))
    }

    /// `M = …`, unless `M` is the library's, and then `X = M.f` for each `M(f:X)`.
    fn import(&mut self, import: &Import, names: &mut Vec<Ident>, block: &mut Block) -> Translated {
        let mut module = self.imported(import.url.unwrap_or(import.module), block)?;
        if let Phrase::Identifier(name) = self.syntax[import.module]
            && !(import.url.is_none() && self.kernel.is_library(module))
        {
            let named = *names.push_mut(self.introduce(name));
            self.emit(Statement::BindVariable(named, module), block);
            module = named;
        }
        for &(feature, alias) in &import.members {
            if let Some(&Phrase::Identifier(name)) = alias.map(|id| &self.syntax[id]) {
                self.at(feature, |this| {
                    let alias = *names.push_mut(this.introduce(name));
                    let feature = this.operand(feature, "T", block)?;
                    this.emit(Statement::Operate(alias, Operator::Select, module, feature), block);
                    Translated::Ok(())
                })?;
            }
        }
        Ok(())
    }

    /// The module that an identifier, an atom or a string names.
    fn imported(&mut self, url: PhraseId, block: &mut Block) -> Translated<Ident> {
        match imports::target(url, self.syntax, &self.kernel.tables.symbols) {
            Target::Library(name) => Ok(self.library(&name)),
            Target::LeftOut(what) => Err(unsupported(self.syntax.span(url), &what)),
            Target::File(_) => {
                let maker = self.linked[&url].clone()?;
                let module = self.temporary("Module", block);
                self.emit(Statement::Call(maker, [module].into()), block);
                Ok(module)
            }
        }
    }

    /// `module = 'export'(feature:X …)`, where `X` alone has the feature `x`.
    fn exports(&mut self, exports: &[Field], module: Ident) -> Translated<Statement> {
        let mut fields = Vec::new();
        for &Field { feature, value } in exports {
            let feature = match (feature.map(|id| &self.syntax[id]), &self.syntax[value]) {
                (Some(Phrase::Constant(Constant::Simple(feature), _)), _) => *feature,
                (None, Phrase::Identifier(name)) => {
                    let mut letters = self.kernel.tables.symbols.name(*name).chars();
                    let first = letters.next().into_iter().flat_map(char::to_lowercase);
                    let spelling: String = first.chain(letters).collect();
                    self.kernel.tables.atom(&spelling)
                }
                _ => return Err(self.error(value, "the feature of an export must be a constant")),
            };
            fields.extend(self.plain_identifier(value)?.map(|ident| (feature, ident)));
        }
        let label: Feature = self.kernel.tables.atom("export");
        if fields.is_empty() {
            return Ok(Statement::BindConstant(module, Constant::Simple(label)));
        }
        let shape = self.kernel.tables.arrange(label, &mut fields).map_err(|twice| {
            let twice = spelling::feature(twice, &self.kernel.tables.symbols);
            self.error(exports[0].value, format!("this functor exports `{twice}` twice"))
        })?;
        let shape = self.kernel.tables.intern(shape);
        Ok(Statement::BindRecord(module, shape, fields.into_iter().map(|it| it.1).collect()))
    }

    /// The items of the list, if this call is `{Module.link [Url …]}` with constant items.
    pub(super) fn linked_urls(
        &self,
        procedure: PhraseId,
        arguments: &[PhraseId],
    ) -> Option<&'a [PhraseId]> {
        let symbols = &self.kernel.tables.symbols;
        imports::linked_urls(procedure, arguments, self.syntax, symbols)
            .filter(|_| symbols.find("Module").is_some_and(|name| !self.scope.has(name)))
    }

    /// Files are read before the run, so the modules are known here.
    pub(super) fn link(
        &mut self,
        urls: &[PhraseId],
        output: Option<PhraseId>,
        goal: Goal,
        block: &mut Block,
    ) -> Translated {
        let modules = urls.iter().map(|&url| self.imported(url, block));
        let modules = modules.collect::<Translated<Vec<_>>>()?;
        let list = self.list(&modules, block);
        let outputs = self.arguments(output.as_slice(), goal, block)?;
        self.call_library("Value.=", &[&[list], &outputs[..]].concat(), block);
        Ok(())
    }
}
