//! Writing a type of the interpreted language as the submission does: as a constructor, as a
//! string, or as an expression.

use super::{Class, Dialect, Fit, Misfit};
use crate::grade::adapters::ocaml::sorts::{Id, Kind};
use crate::grade::adapters::ocaml::term::Term;
use crate::grade::adapters::ocaml::vocabulary::{same, type_named};
use crate::ocaml::{quoted, unquoted};

impl Dialect<'_> {
    /// The annotation with this index, which the course does not write. `types` holds those of the
    /// parts, and then that of the whole. Style 1 has the parts backwards, and style 2 the whole.
    pub(super) fn annotation(&self, types: &[Term], index: usize, hole: Id, style: usize) -> Fit {
        self.progress.invented_type.set(true);
        let int = Term::type_name("int", []);
        let (whole, parts) = types.split_last().unwrap_or((&int, &[]));
        let wanted = match style {
            1 => parts.iter().rev().nth(index),
            2 if self.sorts[hole].kind == Kind::Tag => None,
            _ => parts.get(index),
        };
        self.tag(wanted.unwrap_or(whole), hole, style).or_else(|_| {
            let mut caveats = self.caveats();
            caveats.may_fail = true;
            self.progress.caveats.set(caveats);
            self.tag(&int, hole, style)
        })
    }

    /// Notes the type of the elements of a collection that a construct makes, and refuses a type that
    /// the submission's collections do not take.
    pub(super) fn check_elements(
        &self,
        leaves: &[&Term],
        annotations: &[Term],
    ) -> Result<(), Misfit> {
        let written =
            leaves.iter().find(|it| matches!(Class::of(it), Class::Type | Class::TypeString));
        let inferred = match annotations.last().and_then(Term::as_con) {
            Some(("set", [element])) => Some(element),
            _ => None,
        };
        let element = match written.copied().or(inferred) {
            Some(Term::Con(con)) => type_named(&con.name),
            Some(Term::Str(literal)) => type_named(&unquoted(literal)),
            _ => None,
        };
        if element.is_some_and(|it| self.absent_types.borrow().contains(&it)) {
            return Err(Misfit::Inexpressible);
        }
        self.progress.element_types.borrow_mut().extend(element);
        Ok(())
    }

    /// A type that the submission has no name for is [`Misfit::Inexpressible`].
    pub(super) fn tag(&self, term: &Term, wanted: Id, style: usize) -> Fit {
        let (name, args) = match term {
            Term::Con(con) => (con.name.clone(), &con.args[..]),
            Term::Str(literal) => (unquoted(literal), &[][..]),
            _ => return Err(Misfit::Shape),
        };
        if self.sorts[wanted].kind == Kind::Tag {
            return self.tag_constructor(&name, args, wanted);
        }
        let meaning = type_named(&name).filter(|it| !["fun", "set"].contains(it));
        let meaning = meaning.ok_or(Misfit::Inexpressible)?;
        match (self.sorts[wanted].kind, meaning, style) {
            (Kind::Str, ..) => self.tag_string(meaning, style),
            (Kind::Syntax, _, 0) => self.constant("Estring", &self.tag_string(meaning, 0)?, wanted),
            (Kind::Syntax, _, 2) => self.constant("Den", &self.tag_string(meaning, 0)?, wanted),
            (Kind::Syntax, "int", _) => self.constant("Eint", &Term::Int(0), wanted),
            (Kind::Syntax, "bool", _) => self.constant("Ebool", &Term::boolean(true), wanted),
            (Kind::Syntax, "string", _) => self.constant("Estring", &Term::Str(quoted("")), wanted),
            _ => Err(Misfit::Inexpressible),
        }
    }

    fn tag_constructor(&self, name: &str, args: &[Term], wanted: Id) -> Fit {
        let mut forms = self.sorts[wanted].forms.iter();
        let meaning = type_named(name);
        let form = (forms.clone().find(|it| same(&it.name.text, name)))
            .or_else(|| forms.find(|it| meaning.is_some() && type_named(&it.name.text) == meaning))
            .filter(|form| form.holes.is_empty() || form.holes.len() == args.len())
            .ok_or(Misfit::Inexpressible)?;
        let parts = args.iter().zip(&form.holes).map(|(arg, &hole)| self.fit(arg, hole));
        let parts: Vec<Term> =
            parts.collect::<Result<_, _>>().map_err(|_| Misfit::Inexpressible)?;
        Ok(form.template.filled(&mut parts.into_iter()))
    }

    /// The submission's commonest string for a type, or for a higher style a rarer one.
    fn tag_string(&self, meaning: &str, style: usize) -> Fit {
        let own = self.type_strings.iter().filter(|it| type_named(it) == Some(meaning));
        let usual = self.type_strings.is_empty().then_some(meaning);
        let text = own.take(style + 1).last().map(String::as_str).or(usual);
        text.map(|text| Term::Str(quoted(text))).ok_or(Misfit::Inexpressible)
    }
}
