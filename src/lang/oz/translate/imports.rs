//! The files that a text imports or links.
//!
//! Evaluators read no files, so each is read before the run, and becomes a unit of its own. That
//! unit declares a function which makes the module when it is first called.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::{Block, Compiler, Translated};
use crate::lang::ParseOptions;
use crate::lang::oz::domains::Feature;
use crate::lang::oz::error::unsupported;
use crate::lang::oz::kernel::{Ident, Statement, Unit};
use crate::lang::oz::library::{self, Entry};
use crate::lang::oz::read::{find_beside, load, read};
use crate::lang::oz::syntax::{Constant, Operator, Phrase, PhraseId, Syntax};
use crate::limits::deep;
use crate::source::{Diagnostic, Sources, Span, Symbols};

/// For each phrase that names a file, the function that gives its module.
pub type Linked = FxHashMap<PhraseId, Translated<Ident>>;

/// The same for each file that has been read. `None` while its own imports are being read.
pub type Modules = FxHashMap<PathBuf, Option<Translated<Ident>>>;

pub enum Target {
    Library(String),
    /// With the words for what is left out.
    LeftOut(String),
    /// With the name of the source file.
    File(String),
}

/// What the identifier of an import, or a URL, stands for.
pub fn target(id: PhraseId, syntax: &Syntax, symbols: &Symbols) -> Target {
    let (url, may_be_library) = match syntax[id] {
        Phrase::Identifier(name) => (symbols.name(name).to_owned(), true),
        _ => {
            let url = text_of(id, syntax, symbols).unwrap_or_default();
            let is_system = url.starts_with("x-oz:");
            (url, is_system)
        }
    };
    let path = url.trim_start_matches("file://").trim_end_matches(".ozf");
    let name = path.rsplit('/').next().unwrap_or(path);
    match (library::entry(name), library::left_out(name)) {
        (Some(Entry::Module), _) if may_be_library => Target::Library(name.to_owned()),
        (_, Some(feature)) if may_be_library => Target::LeftOut(format!("{feature} (`{name}`)")),
        _ if url.contains("://") && !url.starts_with("file://") => {
            Target::LeftOut(format!("modules such as `{url}`"))
        }
        _ => Target::File(format!("{}.oz", path.trim_end_matches(".oz"))),
    }
}

fn text_of(id: PhraseId, syntax: &Syntax, symbols: &Symbols) -> Option<String> {
    match &syntax[id] {
        Phrase::Constant(Constant::Simple(Feature::Atom(atom)), _) => {
            Some(symbols.name(*atom).to_owned())
        }
        Phrase::String(characters, _) => Some(characters.iter().collect()),
        _ => None,
    }
}

/// The items of the list, if this call is spelled `{Module.link [Url …]}` with constant items.
pub fn linked_urls<'a>(
    procedure: PhraseId,
    arguments: &[PhraseId],
    syntax: &'a Syntax,
    symbols: &Symbols,
) -> Option<&'a [PhraseId]> {
    let Phrase::Binary(Operator::Select, module, member) = syntax[procedure] else { return None };
    let ([list] | [list, _]) = arguments else { return None };
    let Phrase::List(urls) = &syntax[*list] else { return None };
    let is_link = matches!(syntax[module], Phrase::Identifier(it) if symbols.name(it) == "Module")
        && text_of(member, syntax, symbols)? == "link";
    (is_link && urls.iter().all(|&url| text_of(url, syntax, symbols).is_some())).then_some(urls)
}

impl Compiler {
    /// Adds a unit for each file that the text names and no earlier text did.
    pub(super) fn link_files(
        &mut self,
        sources: &mut Sources,
        syntax: &Syntax,
        options: &ParseOptions,
    ) -> Linked {
        let symbols = &self.kernel.tables.symbols;
        let named = syntax.phrases().flat_map(|phrase| match phrase {
            Phrase::Functor(functor) => {
                functor.imports.iter().map(|import| import.url.unwrap_or(import.module)).collect()
            }
            Phrase::Call(procedure, arguments) => {
                linked_urls(*procedure, arguments, syntax, symbols).unwrap_or_default().to_vec()
            }
            _ => Vec::new(),
        });
        let targets: Vec<_> = named.map(|id| (id, target(id, syntax, symbols))).collect();
        let files = targets.into_iter().filter_map(|(id, target)| match target {
            Target::File(name) => Some((id, name)),
            Target::Library(_) | Target::LeftOut(_) => None,
        });
        files
            .map(|(id, name)| {
                (id, deep(|| self.link_file(sources, syntax.span(id), &name, options)))
            })
            .collect()
    }

    fn link_file(
        &mut self,
        sources: &mut Sources,
        span: Span,
        name: &str,
        options: &ParseOptions,
    ) -> Translated<Ident> {
        // A path is often one on the author's own machine, so its last part is tried too.
        let last_part = Path::new(name).file_name().unwrap_or_default().to_string_lossy();
        let found = find_beside(sources, span, name, options)
            .or_else(|_| find_beside(sources, span, &last_part, options));
        let (path, real) = found.map_err(|place| {
            Diagnostic::syntax(span, format!("there is no file `{name}`{place} to import"))
                .hint("Denota reads a functor from its source, beside the file that imports it")
        })?;
        if let Some(known) = self.modules.get(&real) {
            let cycle = || Err(unsupported(span, "functors that import one another"));
            return known.clone().unwrap_or_else(cycle);
        }
        self.modules.insert(real.clone(), None);
        let maker = load(sources, span, &path, options)
            .and_then(|file| self.add_module(sources, file, span, options));
        self.modules.insert(real, Some(maker.clone()));
        maker
    }

    /// `declare Maker = {module.once fun {$} … end}`
    fn add_module(
        &mut self,
        sources: &mut Sources,
        file: Span,
        import: Span,
        options: &ParseOptions,
    ) -> Translated<Ident> {
        let text = read(sources, file, &mut self.kernel.tables.symbols, options)?;
        let no_functor =
            || Diagnostic::syntax(import, "this file must hold one functor and nothing else");
        let [unit] = &text.units[..] else { return Err(no_functor()) };
        let unit = unit.as_ref().map_err(Diagnostic::clone)?;
        let ([only], []) = (&unit.body.phrases[..], &unit.body.declarations[..]) else {
            return Err(no_functor());
        };
        let Phrase::Functor(functor) = &text.syntax[*only] else { return Err(no_functor()) };
        let linked = self.link_files(sources, &text.syntax, options);
        let mut translator =
            self.translator(&text.syntax, &linked, Some(unit.span), &options.limits);
        let maker = translator.fresh("Maker");
        let mut block = Block::default();
        let function = translator.apart(|this| this.module_maker(functor, &mut block))?;
        translator.undeclared.take().map_or(Ok(()), Err)?;
        translator.call_library("module.once", &[function, maker], &mut block);
        let body = translator.close(block);
        let declaration = translator.add(Statement::Declare([maker].into(), body));
        let main = self.kernel.add_procedure(None, Vec::new(), declaration);
        self.kernel.units.push(Unit::Main(main));
        self.imported.push(text);
        Ok(maker)
    }
}
