//! Writing one construct with the form that was chosen for it, or another way if there is none.

use super::arrangement::{Class, Slot};
use super::mapping::Candidate;
use super::{Dialect, Fit, Misfit};
use crate::grade::adapters::ocaml::sorts::{Id, Kind};
use crate::grade::adapters::ocaml::term::{Constructor, Term};

impl Dialect<'_> {
    pub(super) fn construct(&self, con: &Constructor, sort: Id) -> Fit {
        let Constructor { name, args, annotations, .. } = con;
        let leaves: Vec<&Term> = args.iter().flat_map(Term::leaves).collect();
        let direct = || self.apply(name, &leaves, annotations, sort);
        let written = || or_else(direct(), || self.paraphrase(con, &leaves, sort));
        let result = match leaves[..] {
            [f, bound, body]
                if let Some((rec, [g, function])) = bound.as_con()
                    && f == g
                    && self.name(rec).means("Rec")
                    && self.name(name).means("Let") =>
            {
                // An interpreter with both `Rec` and `Letrec` gets the course's own form.
                let entry = self.entry(rec, &[g, function], sort);
                let has_rec = self.mapping.borrow()[entry].chosen.is_some();
                let joined =
                    if has_rec { Err(Misfit::Shape) } else { self.letrec(f, function, body, sort) };
                or_else(joined, written)
            }
            _ => written(),
        };
        result.map_err(|misfit| match misfit {
            Misfit::Count => Misfit::Lacks("several-parameters".to_owned()),
            Misfit::Shape => {
                let entry = self.entry(name, &leaves, sort);
                self.mapping.borrow_mut()[entry].was_lacking = true;
                Misfit::Lacks(name.clone())
            }
            other => other,
        })
    }

    /// The course's own name for a meaning, so that what is learnt of that construct is used.
    fn spelled<'n>(&'n self, meaning: &'n str) -> &'n str {
        let mut names = self.known.iter().map(|construct| &construct.name);
        let exact = names.clone().find(|name| name.text == meaning);
        let only = || names.find(|name| name.meanings.first().is_some_and(|it| it.name == meaning));
        exact.or_else(only).map_or(meaning, |name| &name.text)
    }

    /// A name, a string or a number where the submission wants an expression.
    pub(super) fn literal(&self, term: &Term, sort: Id) -> Fit {
        let meaning = match Class::of(term) {
            Class::Str | Class::TypeString => "Den",
            Class::Int => "Eint",
            Class::Bool => "Ebool",
            _ => return Err(Misfit::Shape),
        };
        self.constant(meaning, term, sort)
    }

    pub(super) fn constant(&self, meaning: &str, term: &Term, sort: Id) -> Fit {
        self.fit(&Term::con(self.spelled(meaning), [term.clone()]), sort)
    }

    /// The ways to say the same with other constructors.
    fn paraphrase(&self, con: &Constructor, leaves: &[&Term], sort: Id) -> Fit {
        let name = self.name(&con.name);
        let apply = |meaning, parts: &[&Term]| self.apply(meaning, parts, &con.annotations, sort);
        let is_typed = |leaf: &&Term| Class::of(leaf) == Class::Type;
        let leaves: Vec<&Term> = leaves.iter().copied().filter(|it| !is_typed(it)).collect();
        match leaves[..] {
            [truth] if name.means("Ebool") => {
                apply(if truth.as_boolean() == Some(true) { "CstTrue" } else { "CstFalse" }, &[])
            }
            [] if name.means("CstTrue") || name.means("CstFalse") => {
                apply("Ebool", &[&Term::boolean(name.means("CstTrue"))])
            }
            [f, function] if name.means("Rec") => {
                let spread =
                    self.opened(function).map_or(Err(Misfit::Shape), |(x, result, types)| {
                        self.apply("Rec", &[f, x, result], types, sort)
                    });
                let own = Term::con(self.spelled("Den"), [f.clone()]);
                or_else(spread, || self.letrec(f, function, &own, sort))
            }
            [f, function, body] if name.means("Letrec") => self.recursion(f, function, body, sort),
            [f, x, result, body] if name.means("Letrec") || name.means("Rec") => {
                let (name, args) =
                    (self.spelled("Fun").to_owned(), vec![x.clone(), result.clone()]);
                let annotations = con.annotations.clone();
                let function = Constructor { name, args, annotations, ..Default::default() };
                self.recursion(f, &Term::Con(function), body, sort)
            }
            [x @ Term::Str(_), bound, body] if name.means("Let") => {
                let bindings = Term::List(vec![Term::Tuple(vec![x.clone(), bound.clone()])]);
                self.apply(&con.name, &[&bindings, body], &[], sort)
            }
            _ => Err(Misfit::Shape),
        }
    }

    /// The parameters, the body and the annotations of a function.
    fn opened<'t>(&self, function: &'t Term) -> Option<(&'t Term, &'t Term, &'t [Term])> {
        let Term::Con(Constructor { name, args, annotations, .. }) = function else { return None };
        let [x, .., result] = &args[..] else { return None };
        self.name(name).means("Fun").then_some((x, result, annotations))
    }

    fn recursion(&self, f: &Term, function: &Term, body: &Term, sort: Id) -> Fit {
        or_else(self.letrec(f, function, body, sort), || {
            let entry = self.entry("Rec", &[f, function], sort);
            self.mapping.borrow()[entry].chosen.ok_or(Misfit::Shape)?;
            let bound = Term::con("Rec", [f.clone(), function.clone()]);
            self.apply(self.spelled("Let"), &[f, &bound, body], &[], sort)
        })
    }

    fn letrec(&self, f: &Term, function: &Term, body: &Term, sort: Id) -> Fit {
        let opened = self.opened(function);
        let types = opened.map_or(&[][..], |(_, _, types)| types);
        or_else(self.apply("Letrec", &[f, function, body], types, sort), || match opened {
            Some((x, result, _)) => {
                let spread = |name| self.apply(name, &[f, x, result, body], types, sort);
                or_else(spread("Letrec"), || spread("Rec"))
            }
            None if self.sorts[sort].forms.iter().any(|it| it.name.means("Letrec")) => {
                Err(Misfit::Inexpressible)
            }
            None => Err(Misfit::Shape),
        })
    }

    /// Deals the parts of a tuple or a lone constructor out to the submission's own.
    pub(super) fn group(&self, term: &Term, sort: Id) -> Fit {
        let form = &self.sorts[sort].forms[0];
        let leaves = match term.as_con() {
            Some((name, args)) if form.holes.len() != 1 || name == form.name.text => {
                args.iter().flat_map(Term::leaves).collect()
            }
            _ => term.leaves(),
        };
        match (&leaves[..], &form.holes[..]) {
            ([only], &[hole]) => Ok(form.template.filled(&mut [self.fit(only, hole)?].into_iter())),
            _ => self.apply("", &leaves, &[], sort),
        }
    }

    fn apply(&self, name: &str, leaves: &[&Term], annotations: &[Term], sort: Id) -> Fit {
        let entry = self.entry(name, leaves, sort);
        let Candidate { form, arrangement, style, .. } =
            self.mapping.borrow()[entry].choice().cloned().ok_or(Misfit::Shape)?;
        let form = &self.sorts[sort].forms[form];
        for (at, leaf) in leaves.iter().enumerate() {
            match leaf {
                _ if arrangement.slots.contains(&Slot::Part(at)) => {}
                Term::List(items) if items.is_empty() => {}
                Term::List(_) => return Err(Misfit::NoRecursiveDeclarations),
                _ => self.progress.dropped_type.set(true),
            }
        }
        if self.mapping.borrow()[entry].name.is_about_collections() {
            self.wants_types.set(true);
            self.check_elements(leaves, annotations)?;
        }
        let mut annotated = 0;
        let parts = arrangement.slots.iter().zip(&form.holes).map(|(slot, &hole)| match *slot {
            Slot::Part(at) => self.part(name, leaves[at], hole, style),
            Slot::Annotation => {
                annotated += 1;
                self.annotation(annotations, annotated - 1, hole, style)
            }
            Slot::Nothing => Ok(match self.sorts[hole].forms.first() {
                Some(none) => none.template.clone(),
                None => Term::boolean(false),
            }),
        });
        let parts: Vec<Term> = parts.collect::<Result<_, _>>()?;
        Ok(form.template.filled(&mut parts.into_iter()))
    }

    fn part(&self, construct: &str, leaf: &Term, hole: Id, style: usize) -> Fit {
        let name = || self.name(construct);
        match (Class::of(leaf), self.sorts[hole].kind) {
            (Class::Type, Kind::Str | Kind::Syntax) => self.tag(leaf, hole, style),
            (Class::TypeString, Kind::Str | Kind::Syntax) if style > 0 => {
                self.tag(leaf, hole, style - 1)
            }
            (Class::Str | Class::TypeString, Kind::Syntax)
                if name().is_about_collections() != (style == 1) =>
            {
                self.constant("Estring", leaf, hole)
            }
            (Class::Con, Kind::Str) if name().means("Appl") => {
                self.word(leaf).map_err(|_| Misfit::OnlyNamesApplied)
            }
            (Class::List, Kind::Syntax) if name().means("Of") => {
                self.apply("List", &[leaf], &[], hole)
            }
            _ => self.fit(leaf, hole),
        }
    }
}

/// The second way is tried only if the first had the wrong shape, and not if a part was lacking.
fn or_else(first: Fit, second: impl FnOnce() -> Fit) -> Fit {
    if matches!(first, Err(Misfit::Shape)) { second() } else { first }
}
