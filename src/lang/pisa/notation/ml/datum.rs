//! The OCaml values that tests build, and reading them as the parts of a program.

use super::constructors::SPELLINGS;
use super::reader::Reader;
use crate::lang::pisa::script::{Operand, Slot};
use crate::lang::pisa::syntax::{Block, Class, Com, Decl, Exp, Id, List, Prog};
use crate::limits::Exceeded;
use crate::source::{Diagnostic, Span, Symbol, abridged, nearest};

/// The memory that one item of a list may come to take, in the data and in the syntax.
const BYTES_AN_ITEM: usize = 64;

pub type Read<T> = Result<T, Diagnostic>;

#[derive(Clone, Copy, Debug)]
pub enum Datum {
    Int(i64),
    Bool(bool),
    Str(Symbol),
    Exp(Id<Exp>),
    Com(Id<Com>),
    Class(Id<Class>),
    List(List<Located>),
    Tuple(List<Located>),
    Value(Operand),
    Env(Slot),
    Store(Slot),
    Heap(Slot),
    /// An error only if a test comes to need it.
    Unusable(Unusable),
}

#[derive(Clone, Copy, Debug)]
pub enum Unusable {
    /// The value of OCaml that is no test.
    Foreign,
    /// A name whose definition is broken.
    Broken,
    UnknownName(Span),
    UnknownConstructor(Span),
}

pub type Located = (Datum, Span);

impl Datum {
    fn description(self) -> &'static str {
        match self {
            Datum::Int(_) => "a number",
            Datum::Bool(_) => "a boolean",
            Datum::Str(_) => "a string",
            Datum::Exp(_) => "an expression",
            Datum::Com(_) => "a command",
            Datum::Class(_) => "a class",
            Datum::List(_) => "a list",
            Datum::Tuple(_) => "a tuple",
            Datum::Value(_) => "a value",
            Datum::Env(_) => "an environment",
            Datum::Store(_) => "a store",
            Datum::Heap(_) => "a heap",
            Datum::Unusable(_) => "something else",
        }
    }
}

impl Reader<'_> {
    /// The error for finding `found` in place of what is `wanted`.
    pub fn mismatch(&self, wanted: &str, (found, span): Located) -> Diagnostic {
        if let Datum::Unusable(why) = found {
            return self.unusable(why, span);
        }
        let hint = match (wanted, found) {
            ("an expression", Datum::Int(_)) => Some("a number is written with `Eint`"),
            ("an expression", Datum::Bool(_)) => Some("a boolean is written with `Ebool`"),
            ("an expression", Datum::Str(_)) => Some("a name is used with `Den`"),
            ("an expression", Datum::Value(_)) => {
                Some("`Int 3` is a result; the expression is `Eint 3`")
            }
            ("an expression" | "a command" | "a string" | "a class", Datum::Tuple(_)) => {
                Some("the items of a list are separated by `;`, not `,`")
            }
            _ => None,
        };
        Diagnostic::syntax(span, format!("expected {wanted}, found {}", found.description()))
            .maybe_hint(hint)
    }

    pub fn unusable(&self, why: Unusable, span: Span) -> Diagnostic {
        let written = |span| abridged(self.sources.text(span), 40);
        let meant = |meant: Option<&str>| meant.map(|meant| format!("did you mean `{meant}`?"));
        match why {
            Unusable::Foreign => Diagnostic::syntax(
                span,
                format!("`{}` comes from OCaml code that is not a test", written(span)),
            )
            .hint("only terms and calls of the semantic functions are run"),
            Unusable::Broken => Diagnostic::syntax(
                span,
                format!("the definition of `{}` has an error", written(span)),
            ),
            Unusable::UnknownName(at) => {
                let known = self.names.bound.keys().map(|name| &**name).take(2000);
                let hint = meant(nearest(self.sources.text(at), known));
                Diagnostic::syntax(at, format!("no `let` has defined `{}`", written(at)))
                    .hint(hint.unwrap_or_else(|| "a name of the program goes in quotes".to_owned()))
            }
            Unusable::UnknownConstructor(at) => {
                Diagnostic::syntax(at, format!("the language has no constructor `{}`", written(at)))
                    .maybe_hint(meant(nearest(self.sources.text(at), SPELLINGS.iter().copied())))
            }
        }
    }

    /// The items of a list or tuple. Naming lets a short text use a long list very often, so the
    /// copies are counted against the limit on memory.
    pub fn parts(&mut self, items: List<Located>, span: Span) -> Read<Vec<Located>> {
        self.copied_items += items.len();
        if self.copied_items > self.limits.memory_bytes / BYTES_AN_ITEM {
            return Err(Diagnostic::from(Exceeded::Memory(self.limits.memory_bytes)).at(span));
        }
        Ok(self.names.data[items].to_vec())
    }

    pub fn items(&mut self, list: Located) -> Read<Vec<Located>> {
        let (Datum::List(items), span) = list else { return Err(self.mismatch("a list", list)) };
        self.parts(items, span)
    }

    /// The parts of a tuple; anything else is its own only part.
    pub fn spread(&mut self, tuple: Located) -> Read<Vec<Located>> {
        if let (Datum::Tuple(items), span) = tuple {
            self.parts(items, span)
        } else {
            Ok(vec![tuple])
        }
    }

    fn list_of<T>(
        &mut self,
        list: Located,
        read: impl Fn(&mut Self, Located) -> Read<T>,
    ) -> Read<Vec<T>> {
        self.items(list)?.into_iter().map(|item| read(self, item)).collect()
    }

    pub fn pair(&mut self, wanted: &str, pair: Located) -> Read<(Located, Located)> {
        match self.spread(pair)?[..] {
            [first, second] => Ok((first, second)),
            _ => Err(self.mismatch(wanted, pair)),
        }
    }

    pub fn ide(&mut self, found: Located) -> Read<Symbol> {
        if let Datum::Str(name) = found.0 {
            Ok(name)
        } else {
            Err(self.mismatch("a string", found))
        }
    }

    pub fn exp(&mut self, found: Located) -> Read<Id<Exp>> {
        if let Datum::Exp(e) = found.0 { Ok(e) } else { Err(self.mismatch("an expression", found)) }
    }

    pub fn com(&mut self, found: Located) -> Read<Id<Com>> {
        if let Datum::Com(c) = found.0 { Ok(c) } else { Err(self.mismatch("a command", found)) }
    }

    fn class(&mut self, found: Located) -> Read<Id<Class>> {
        if let Datum::Class(class) = found.0 {
            Ok(class)
        } else {
            Err(self.mismatch("a class", found))
        }
    }

    /// A list of names, or one alone.
    pub fn ides(&mut self, found: Located) -> Read<List<Symbol>> {
        let names = if let Datum::Str(name) = found.0 {
            vec![name]
        } else {
            self.list_of(found, Self::ide)?
        };
        Ok(self.syntax.names.add_all(names))
    }

    /// A list of arguments, or one alone.
    pub fn exps(&mut self, found: Located) -> Read<List<Id<Exp>>> {
        let exps = if let Datum::List(_) = found.0 {
            self.list_of(found, Self::exp)?
        } else {
            vec![self.exp(found)?]
        };
        Ok(self.syntax.exp_lists.add_all(exps))
    }

    pub fn coms(&mut self, found: Located) -> Read<List<Id<Com>>> {
        let commands = self.list_of(found, Self::com)?;
        Ok(self.syntax.com_lists.add_all(commands))
    }

    pub fn classes(&mut self, found: Located) -> Read<List<Id<Class>>> {
        let classes = self.list_of(found, Self::class)?;
        Ok(self.syntax.class_lists.add_all(classes))
    }

    pub fn decls(&mut self, found: Located) -> Read<List<Decl>> {
        let declarations = self.list_of(found, |reader, item| {
            let (name, e) = reader.pair("a pair of a name and an expression", item)?;
            Ok((reader.ide(name)?, reader.exp(e)?))
        })?;
        Ok(self.syntax.decls.add_all(declarations))
    }

    /// `(d, rd)` or `d` alone, as a block without commands.
    pub fn declarations(&mut self, found: Located) -> Read<Block> {
        if let Datum::List(_) = found.0 {
            return Ok(Block { plain: self.decls(found)?, ..Block::EMPTY });
        }
        let (plain, recursive) = self.pair("a pair of plain and recursive declarations", found)?;
        Ok(Block { plain: self.decls(plain)?, recursive: self.decls(recursive)?, ..Block::EMPTY })
    }

    /// A block from its parts, which are spread out or are one tuple.
    pub fn block(&mut self, parts: &[Located], span: Span) -> Read<Block> {
        let parts = if let [tuple] = *parts { self.spread(tuple)? } else { parts.to_vec() };
        match parts[..] {
            [plain, recursive, commands] => Ok(Block {
                plain: self.decls(plain)?,
                recursive: self.decls(recursive)?,
                commands: self.coms(commands)?,
            }),
            [declared, commands] => {
                let declared = self.declarations(declared)?;
                Ok(Block { commands: self.coms(commands)?, ..declared })
            }
            [other] => Err(self.mismatch("a block", other)),
            _ => Err(Diagnostic::syntax(
                span,
                "a block has plain declarations, recursive declarations and commands",
            )),
        }
    }

    pub fn prog(&mut self, found: Located) -> Read<Prog> {
        let (classes, main) = self.pair("a pair of classes and a block", found)?;
        Ok(Prog { classes: self.classes(classes)?, main: self.block(&[main], main.1)? })
    }

    /// Whether it has the outline of a program: a list and then a tuple.
    pub fn is_prog(&self, datum: Datum) -> bool {
        let Datum::Tuple(parts) = datum else { return false };
        let [(Datum::List(classes), _), (Datum::Tuple(_), _)] = self.names.data[parts] else {
            return false;
        };
        matches!(self.names.data[classes], [] | [(Datum::Class(_) | Datum::Unusable(_), _), ..])
    }
}
