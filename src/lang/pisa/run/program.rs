//! A file that has been read: running it, checking it and printing it.

use crate::lang::pisa::notation::readable::{self, Comments, Unit};
use crate::lang::pisa::notation::{Notation, ml, separate_runs};
use crate::lang::pisa::script::{Goal, Prints, Script};
use crate::lang::pisa::syntax::{Prog, Site, Syntax};
use crate::lang::{Comparison, Outcome, Program, RunOptions, Watcher};
use crate::limits::Limits;
use crate::source::{Diagnostic, Sources, Span};
use crate::tree::Tree;

#[derive(Default)]
pub struct Loaded {
    pub syntax: Syntax,
    pub script: Script,
    pub names: ml::Names,
    pub notation: Notation,
    limits: Limits,
    /// Where the items of a readable text are, for `fmt`.
    items: Vec<(Site, Span)>,
    /// The text of a script that says more than its terms do, for `fmt`.
    written: Option<(Sources, Span)>,
}

impl Loaded {
    pub fn read(sources: &Sources, file: Span, limits: &Limits) -> Result<Loaded, Diagnostic> {
        let mut loaded = Loaded { limits: limits.clone(), ..Loaded::default() };
        loaded.add_program(sources, file, &Unit::default())?;
        match &loaded.script.phrases[..] {
            [Err(error)] if loaded.script.notes.is_empty() => Err(error.clone()),
            _ => Ok(loaded),
        }
    }

    /// Classes and declarations reach a test program in either notation, and `let` names reach a test program in OCaml's.
    pub fn join(
        sources: &Sources,
        definitions: Span,
        test_program: Span,
        limits: &Limits,
    ) -> Result<Loaded, Diagnostic> {
        let mut loaded = Loaded { limits: limits.clone(), ..Loaded::default() };
        let mut prelude = Unit::default();
        if Notation::of(sources, definitions) == Notation::Readable {
            for unit in readable::parse(&mut loaded.syntax, sources, definitions, limits)? {
                prelude.classes.extend(unit.classes);
                prelude.goals.extend(unit.goals);
            }
        } else if let Some(prog) = loaded.add_ml_definitions(sources, definitions)? {
            prelude.classes.extend(&loaded.syntax[prog.classes]);
            prelude.goals.push(Goal::block(prog.main));
        }
        loaded.add_program(sources, test_program, &prelude)?;
        loaded.written = None;
        Ok(loaded)
    }

    fn ml_reader<'a>(&'a mut self, sources: &'a Sources) -> ml::Reader<'a> {
        ml::Reader::new(&mut self.syntax, &mut self.script, &mut self.names, sources, &self.limits)
    }

    /// Keeps the names that the text defines, and drops the phrases that only print.
    fn add_ml_definitions(
        &mut self,
        sources: &Sources,
        file: Span,
    ) -> Result<Option<Prog>, Diagnostic> {
        let mut reader = self.ml_reader(sources);
        reader.read(file);
        let definitions = reader.last_definitions()?;
        if let Some(error) = self.script.first_error() {
            return Err(error.clone());
        }
        self.script.phrases.retain(|phrase| {
            phrase.iter().flatten().all(|statement| matches!(statement.prints, Prints::Nothing))
        });
        self.script.notes.clear();
        Ok(definitions)
    }

    fn add_program(
        &mut self,
        sources: &Sources,
        file: Span,
        prelude: &Unit,
    ) -> Result<(), Diagnostic> {
        self.notation = Notation::of(sources, file);
        if self.notation == Notation::Readable {
            for unit in readable::parse(&mut self.syntax, sources, file, &self.limits)? {
                self.script.add_steps(unit.steps(prelude, &mut self.syntax), unit.span);
                self.items.extend(unit.items);
            }
            return Ok(());
        }
        if !prelude.is_empty() {
            self.script.ambient =
                self.script.add_steps(Unit::default().steps(prelude, &mut self.syntax), file);
        }
        let mut reader = self.ml_reader(sources);
        reader.read(file);
        reader.fall_back_on_last_term();
        self.written = (!reader.only_bare_terms).then(|| (sources.clone(), file));
        Ok(())
    }

    fn spelled(&self, notation: Notation, comments: &Comments) -> Result<Tree, Diagnostic> {
        let runs = separate_runs(&self.script, &self.syntax, &self.limits)?;
        notation.spell(&self.syntax, &runs, comments)
    }
}

impl Program for Loaded {
    fn run(&self, options: &RunOptions, watcher: Option<&mut dyn Watcher>) -> Outcome {
        self.run_script(options, watcher)
    }

    fn check(&self, limits: &Limits, watcher: Option<&mut dyn Watcher>) -> Comparison {
        self.compare_engines(limits, watcher)
    }

    fn tree(&self, notation: &str) -> Result<Tree, Diagnostic> {
        let notation = if notation == "ml" { Notation::Ml } else { Notation::Readable };
        match &self.written {
            Some((sources, file)) if notation == Notation::Ml => {
                ml::as_written(sources, *file, &self.limits)
            }
            _ => self.spelled(notation, &Comments::default()),
        }
    }

    fn commented_tree(
        &self,
        notation: &str,
        (sources, file): (&Sources, Span),
    ) -> Result<Tree, Diagnostic> {
        if notation == "ml" || self.notation == Notation::Ml {
            return self.tree(notation);
        }
        let comments = Comments::of(sources, file, &self.items);
        self.spelled(Notation::Readable, &comments).map(|tree| comments.after_all(tree))
    }
}
