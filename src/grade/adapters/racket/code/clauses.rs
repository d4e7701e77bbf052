//! The clauses of `cases`, `type-case`, `match` and `cond` that deal with one kind of structure.

use super::{Code, Datum, Function};

pub struct Clause<'c> {
    pub structure: &'c str,
    /// The parameter of the function that is taken apart, if it is one.
    pub parameter: Option<usize>,
    /// The pattern of each field. A `cond` has none.
    pub patterns: &'c [Datum],
    pub body: &'c [Datum],
}

impl Code {
    pub fn clauses<'c>(&'c self, function: &'c Function) -> Vec<Clause<'c>> {
        let position = |subject: Option<&Datum>| {
            function
                .parameters
                .iter()
                .position(|name| Some(&**name) == subject.and_then(Datum::symbol))
        };
        let mut clauses = Vec::new();
        for form in function.form.descendants() {
            let operand = |index| form.items().get(index);
            match form.head() {
                Some("cases" | "type-case") => {
                    let parameter = position(operand(2));
                    clauses.extend(form.after(3).iter().filter_map(|it| variant(it, parameter)));
                }
                Some("match") => self.matched(form.after(2), position(operand(1)), &mut clauses),
                Some("define/match") => self.matched(form.after(2), Some(0), &mut clauses),
                Some("cond") => {
                    for clause in form.after(1) {
                        self.tested(clause.items(), &position, &mut clauses);
                    }
                }
                Some("if") => {
                    let test_and_branch = form.items().get(1..3).unwrap_or_default();
                    self.tested(test_and_branch, &position, &mut clauses);
                }
                _ => {}
            }
        }
        clauses
    }

    fn matched<'c>(
        &'c self,
        arms: &'c [Datum],
        parameter: Option<usize>,
        all: &mut Vec<Clause<'c>>,
    ) {
        for arm in arms {
            let mut waiting: Vec<&Datum> = arm.items().iter().take(1).collect();
            while let Some(pattern) = waiting.pop() {
                let (name, patterns) = match (pattern.head(), pattern.after(1)) {
                    (Some("struct"), [name, fields]) => (name.symbol(), fields.items()),
                    (Some("?"), [test, ..]) => {
                        (test.symbol().and_then(|test| test.strip_suffix('?')), &[][..])
                    }
                    (Some(name), fields) if self.structure(name).is_some() => (Some(name), fields),
                    (Some("or" | "and"), others) => {
                        waiting.extend(others);
                        continue;
                    }
                    // `define/match` has a list of patterns, one for each parameter.
                    (None, _) => {
                        waiting.extend(pattern.items().first());
                        continue;
                    }
                    _ => continue,
                };
                if let Some(structure) = name.filter(|name| self.structure(name).is_some()) {
                    all.push(Clause { structure, parameter, patterns, body: arm.after(1) });
                }
            }
        }
    }

    fn tested<'c>(
        &'c self,
        clause: &'c [Datum],
        position: &dyn Fn(Option<&Datum>) -> Option<usize>,
        all: &mut Vec<Clause<'c>>,
    ) {
        let Some((test, body)) = clause.split_first() else { return };
        let tests = if test.head() == Some("or") { test.after(1) } else { &clause[..1] };
        for test in tests {
            let name = test.head().and_then(|predicate| predicate.strip_suffix('?'));
            if let Some(structure) = name.filter(|name| self.structure(name).is_some()) {
                let parameter = position(test.items().get(1));
                all.push(Clause { structure, parameter, patterns: &[], body });
            }
        }
    }
}

fn variant(clause: &Datum, parameter: Option<usize>) -> Option<Clause<'_>> {
    let structure = clause.head().filter(|name| *name != "else")?;
    let patterns = clause.items().get(1)?.items();
    Some(Clause { structure, parameter, patterns, body: clause.after(2) })
}
