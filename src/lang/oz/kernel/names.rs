//! Spellings for the identifiers of a kernel program, such that its text means what it does.

use rustc_hash::{FxHashMap, FxHashSet};

use super::free::Part;
use super::{Ident, Kernel, Origin, ProcedureId, Statement, Unit};
use crate::lang::oz::spelling;
use crate::source::Symbol;

/// The stem of a fresh identifier that is bound to a procedure without a name.
const ANONYMOUS: &str = "Anon";

/// The name that a procedure prints with, when its definition binds an identifier so spelled.
///
/// It undoes the two kinds of spelling made here, so a translation prints what its source does.
pub fn procedure_name(identifier: &str) -> Option<&str> {
    let stem = identifier.trim_end_matches(|c: char| c.is_ascii_digit());
    match stem.strip_suffix('#') {
        _ if stem.len() == identifier.len() => Some(identifier),
        Some(renamed) => Some(renamed),
        None => (stem != ANONYMOUS).then_some(identifier),
    }
}

/// For each identifier, its spelling; nothing for those inside the library.
pub struct Spellings(Vec<String>);

impl Spellings {
    pub fn of(kernel: &Kernel) -> Self {
        let capturing = capturing(kernel);
        let defined: FxHashSet<Ident> = (kernel.statements.iter())
            .filter(|statement| matches!(statement, Statement::BindProcedure(..)))
            .map(|statement| statement.operands()[0])
            .collect();
        let symbols = &kernel.tables.symbols;
        let mut spellings = vec![String::new(); kernel.identifiers.len()];
        for (ident, _) in &kernel.library {
            if let Origin::Library(name) = kernel[*ident].origin {
                spellings[ident.0 as usize] = spelling::identifier(symbols.name(name));
            }
        }
        // Numbers are given back when a scope ends, which keeps them small.
        let mut numbers: FxHashMap<String, usize> = FxHashMap::default();
        let mut taken: Vec<Option<(String, usize)>> = Vec::new();
        walk(kernel, |visit| match visit {
            Visit::Use(_) => {}
            Visit::Leave(_) => numbers.extend(taken.pop().flatten()),
            Visit::Enter(ident) => {
                let stem = match (kernel[ident].origin, defined.contains(&ident)) {
                    (Origin::Fresh(_), true) if !kernel.is_helper(ident) => ANONYMOUS.to_owned(),
                    (Origin::Fresh(stem), _) => stem.to_owned(),
                    (Origin::Written(name), _) if !capturing.contains(&ident) => {
                        spellings[ident.0 as usize] = spelling::identifier(symbols.name(name));
                        return taken.push(None);
                    }
                    (Origin::Written(name), true) => format!("{}#", symbols.name(name)),
                    (Origin::Written(name) | Origin::Library(name), _) => {
                        format!("{}_", symbols.name(name))
                    }
                };
                let last = numbers.get(&stem).copied().unwrap_or(0);
                let is_unused = |n: &usize| symbols.find(&format!("{stem}{n}")).is_none();
                let number = (last + 1..).find(is_unused).unwrap_or(last);
                spellings[ident.0 as usize] = spelling::identifier(&format!("{stem}{number}"));
                numbers.insert(stem.clone(), number);
                taken.push(Some((stem, last)));
            }
        });
        Spellings(spellings)
    }

    pub fn get(&self, ident: Ident) -> &str {
        &self.0[ident.0 as usize]
    }
}

/// The written identifiers in whose scope the translation uses another of the same spelling.
fn capturing(kernel: &Kernel) -> FxHashSet<Ident> {
    let mut capturing = FxHashSet::default();
    let mut visible: FxHashMap<Symbol, Vec<Ident>> = FxHashMap::default();
    walk(kernel, |visit| {
        let (Visit::Enter(ident) | Visit::Use(ident) | Visit::Leave(ident)) = visit;
        let (Origin::Written(name) | Origin::Library(name)) = kernel[ident].origin else { return };
        let alike = visible.entry(name).or_default();
        match visit {
            Visit::Enter(_) => alike.push(ident),
            Visit::Leave(_) => drop(alike.pop_if(|innermost| *innermost == ident)),
            Visit::Use(_) if capturing.contains(&ident) => {}
            Visit::Use(_) => {
                capturing.extend(std::iter::from_fn(|| alike.pop_if(|inner| *inner != ident)));
            }
        }
    });
    capturing
}

#[derive(Clone, Copy)]
enum Visit {
    Enter(Ident),
    Use(Ident),
    Leave(Ident),
}

/// Visits the identifiers of the program's own units, in the order of the text.
fn walk(kernel: &Kernel, mut visit: impl FnMut(Visit)) {
    enum Task<'a> {
        Enter(Part<'a>),
        Leave(&'a [Ident]),
    }
    let body = |procedure: ProcedureId| {
        Task::Enter((&kernel[procedure].parameters, kernel[procedure].body))
    };
    let mains = kernel.units.iter().rev().filter_map(|unit| match unit {
        Unit::Main(procedure) => Some(body(*procedure)),
        Unit::Rejected(_) => None,
    });
    let mut tasks: Vec<Task> = mains.collect();
    while let Some(task) = tasks.pop() {
        match task {
            Task::Leave(idents) => idents.iter().rev().for_each(|&x| visit(Visit::Leave(x))),
            Task::Enter((idents, id)) => {
                idents.iter().for_each(|&x| visit(Visit::Enter(x)));
                tasks.push(Task::Leave(idents));
                if let Statement::Declare(declared, body) = &kernel[id] {
                    declared.iter().for_each(|&x| visit(Visit::Enter(x)));
                    tasks.push(Task::Enter((&[], *body)));
                    continue;
                }
                kernel[id].operands().into_iter().for_each(|x| visit(Visit::Use(x)));
                tasks.extend(kernel[id].parts().into_iter().rev().map(Task::Enter));
                tasks.extend(kernel[id].procedure().map(body));
            }
        }
    }
}
