//! Choosing among a type's constructors for one construct, and saying it another way if need be.

use super::{Dialect, Fit, Misfit, applied};
use crate::grade::adapters::ocaml::spellings;
use crate::grade::adapters::ocaml::term::Term;
use crate::grade::adapters::ocaml::types::Variant;

impl Dialect<'_> {
    pub(super) fn construct(self, name: &str, args: &[Term], all: &[Variant]) -> Fit {
        let first = || self.apply(name, args.iter().collect(), all);
        let result = match (name, args) {
            ("Let", [f, bound, body])
                if let Some(("Rec", [g, function])) = bound.as_con()
                    && f == g
                    && self.has(all, "Letrec") =>
            {
                // An interpreter with both gets the lecture's form.
                let has_rec =
                    all.iter().any(|it| spellings::same(&it.name, "Rec") && it.args.len() == 2);
                if has_rec { first() } else { self.letrec(f, function, body, all) }
            }
            _ => or_else(first(), || self.paraphrase(name, args, all)),
        };
        result.map_err(|misfit| match misfit {
            Misfit::Count => Misfit::Lacks("several-parameters".to_owned()),
            Misfit::Shape => Misfit::Lacks(name.to_owned()),
            other => other,
        })
    }

    /// The ways to say the same with other constructors.
    fn paraphrase(self, name: &str, args: &[Term], all: &[Variant]) -> Fit {
        let is_letrec = spellings::same(name, "Letrec");
        let recursive = |f: &Term, function: Term, body: &Term| {
            let bound = Term::con("Rec", [f.clone(), function]);
            self.construct("Let", &[f.clone(), bound, body.clone()], all)
        };
        match (name, args) {
            ("Ebool", [truth]) => {
                let is_true = truth.as_con().is_some_and(|(name, _)| name == "true");
                self.apply(if is_true { "CstTrue" } else { "CstFalse" }, Vec::new(), all)
            }
            ("CstTrue" | "CstFalse", []) => {
                let truth = Term::con(if name == "CstTrue" { "true" } else { "false" }, []);
                self.apply("Ebool", vec![&truth], all)
            }
            ("Rec", [f, function]) => {
                let spread = match function.as_con() {
                    Some(("Fun", [names, result])) => {
                        self.apply("Rec", vec![f, names, result], all)
                    }
                    _ => Err(Misfit::Shape),
                };
                or_else(spread, || self.letrec(f, function, &Term::con("Den", [f.clone()]), all))
            }
            (_, [f, function, body]) if is_letrec => recursive(f, function.clone(), body),
            (_, [f, x, result, body]) if is_letrec => {
                recursive(f, Term::con("Fun", [x.clone(), result.clone()]), body)
            }
            (_, [first, rest @ ..]) if let Some(sign) = spellings::operator_sign(name) => {
                let operators = [Term::con(name, []), Term::Str(format!("\"{sign}\""))];
                let orders = operators.iter().flat_map(|op| [[op, first], [first, op]]);
                let mut fits = orders
                    .map(|start| self.apply("Prim", start.into_iter().chain(rest).collect(), all));
                fits.find(|fit| *fit != Err(Misfit::Shape)).unwrap_or(Err(Misfit::Shape))
            }
            _ => Err(Misfit::Shape),
        }
    }

    fn letrec(self, f: &Term, function: &Term, body: &Term, all: &[Variant]) -> Fit {
        or_else(self.apply("Letrec", vec![f, function, body], all), || match function.as_con() {
            Some(("Fun", [names, result])) => {
                self.apply("Letrec", vec![f, names, result, body], all)
            }
            _ if self.has(all, "Letrec") => Err(Misfit::Inexpressible),
            _ => Err(Misfit::Shape),
        })
    }

    /// Applies the first constructor of this name or its like that takes these parts.
    fn apply(self, name: &str, parts: Vec<&Term>, all: &[Variant]) -> Fit {
        let leaves: Vec<&Term> = parts.into_iter().flat_map(Term::leaves).collect();
        let mut nearest = Misfit::Shape;
        for variant in self.named(all, name) {
            match (Dialect { glancing: true, ..self }).arrange(leaves.clone(), &variant.args) {
                Ok(_) => return Ok(applied(variant, self.arrange(leaves, &variant.args)?)),
                Err(near @ (Misfit::Count | Misfit::NoRecursiveDeclarations)) => nearest = near,
                Err(_) => {}
            }
        }
        Err(nearest)
    }
}

/// The second way is tried only if the first had the wrong shape, and not if a part was lacking.
fn or_else(first: Fit, second: impl FnOnce() -> Fit) -> Fit {
    if first == Err(Misfit::Shape) { second() } else { first }
}
