//! What a field must hold, by what the solution does with its value.

use std::cell::{Cell, RefCell};

use super::{Kind, Sorts};
use crate::grade::adapters::racket::code::{Datum, Structure};

/// A value is followed through so many variables, functions and fields, in one line and in all.
const MOST_DEPTH: usize = 10;
const MOST_STEPS: usize = 200;

#[derive(Clone, PartialEq)]
enum Target<'c> {
    Expression(Datum),
    /// Any call of this accessor.
    Accessor(String),
    Field(&'c str, usize),
}

struct Tracer<'s, 'c> {
    sorts: &'s Sorts<'c>,
    /// What is being followed, each with the address of its scope.
    open: RefCell<Vec<(Target<'c>, usize)>>,
    steps_left: Cell<usize>,
}

/// All that is known of one value.
#[derive(Default)]
struct Uses {
    kinds: Vec<Kind>,
    /// Of its `car`, its `cdr` and its `cadr`.
    parts: [Option<Kind>; 3],
}

impl<'c> Sorts<'c> {
    pub(super) fn used(&self, structure: &Structure, at: usize) -> Kind {
        let tracer =
            Tracer { sorts: self, open: RefCell::default(), steps_left: Cell::new(MOST_STEPS) };
        self.code.structure(&structure.name).map_or(Kind::Unknown, |it| tracer.field(it, at))
    }
}

impl<'c> Tracer<'_, 'c> {
    fn once(&self, target: Target<'c>, scope: usize, follow: impl FnOnce() -> Kind) -> Kind {
        let key = (target, scope);
        let is_open = self.open.borrow().contains(&key) || self.open.borrow().len() >= MOST_DEPTH;
        if is_open || self.steps_left.get() == 0 {
            return Kind::Unknown;
        }
        self.steps_left.set(self.steps_left.get() - 1);
        self.open.borrow_mut().push(key);
        let kind = follow();
        self.open.borrow_mut().pop();
        kind
    }

    fn field(&self, structure: &'c Structure, at: usize) -> Kind {
        let Some(field) = structure.fields.get(at) else { return Kind::Unknown };
        let accessor = format!("{}-{}", structure.name, field.name);
        self.once(Target::Field(&structure.name, at), 0, || {
            let mut kinds = Vec::new();
            for function in &self.sorts.reached {
                if function.form.symbols().any(|name| name == accessor) {
                    kinds.push(
                        self.follow(Target::Accessor(accessor.clone()), function.form.items()),
                    );
                }
                let clauses = self.sorts.code.clauses(function);
                for clause in clauses.iter().filter(|clause| clause.structure == structure.name) {
                    kinds.push(match clause.patterns.get(at) {
                        Some(name @ Datum::Symbol(_)) => self.variable(name, clause.body),
                        Some(pattern) if pattern.quoted().is_some() => {
                            Kind::Operator(vec![pattern.clone()])
                        }
                        Some(Datum::Boolean(false)) => Kind::optional(Kind::Unknown),
                        _ => Kind::Unknown,
                    });
                }
            }
            merged(kinds)
        })
    }

    fn variable(&self, expression: &Datum, scope: &[Datum]) -> Kind {
        self.follow(Target::Expression(expression.clone()), scope)
    }

    fn follow(&self, target: Target<'c>, scope: &[Datum]) -> Kind {
        let is_target = |datum: &Datum| match &target {
            Target::Expression(expression) => datum == expression,
            Target::Accessor(name) => datum.head() == Some(name),
            Target::Field(..) => false,
        };
        self.once(target.clone(), scope.as_ptr().addr(), || {
            let mut uses = Uses::default();
            for form in scope.iter().flat_map(Datum::descendants) {
                for (name, value, is_loop) in bindings(form) {
                    if is_target(value) {
                        let kind = self.variable(
                            name,
                            if form.head() == Some("define") { scope } else { form.after(1) },
                        );
                        uses.kinds.push(if is_loop { Kind::list(kind) } else { kind });
                    }
                }
                for (at, _) in form.items().iter().enumerate().filter(|(_, item)| is_target(item)) {
                    self.record(form, at, scope, &mut uses);
                }
            }
            uses.kind()
        })
    }

    /// The value is the item `at` of `form`.
    fn record(&self, form: &Datum, at: usize, scope: &[Datum], uses: &mut Uses) {
        let mut part = |index: usize| {
            let known = uses.parts[index].take().unwrap_or(Kind::Unknown);
            uses.parts[index] = Some(merged(vec![known, self.variable(form, scope)]));
            Kind::Unknown
        };
        let kind = match (form.head().unwrap_or_default(), at) {
            // A clause of `cond` or a binding also begins with a value.
            (_, 0)
                if form.after(1).len() == 2
                    && form.after(1).iter().all(|it| it.head().is_some()) =>
            {
                Kind::Operator(Vec::new())
            }
            (_, 0) => Kind::Unknown,
            (name, _) if self.sorts.code.function(name).is_some() => self.parameter(name, at - 1),
            (name, _) if let Some(structure) = self.sorts.code.structure(name) => {
                self.field(structure, at - 1)
            }
            ("car" | "first", 1) => part(0),
            ("cdr" | "rest", 1) => part(1),
            ("cadr" | "second", 1) => part(2),
            ("map" | "for-each" | "andmap" | "ormap" | "append-map", 2..) => {
                self.mapped(form, at - 2)
            }
            ("foldl" | "foldr", 3..) => self.mapped(form, at - 3),
            ("null?" | "empty?" | "length" | "reverse" | "append" | "last", _) => {
                Kind::list(Kind::Unknown)
            }
            ("if" | "when" | "unless" | "and" | "not", 1) => Kind::optional(Kind::Unknown),
            (
                "+" | "-" | "*" | "/" | "<" | ">" | "=" | "<=" | ">=" | "zero?" | "number?"
                | "integer?",
                _,
            ) => Kind::Integer,
            ("string=?" | "string?" | "string-append" | "string-length", _) => Kind::String,
            ("cons" | "assq" | "assoc", 1) | ("hash-ref" | "hash-set", 2) => Kind::Name,
            ("boolean?", _) => Kind::Boolean,
            ("case" | "match", 1) | ("eq?" | "eqv?" | "equal?" | "symbol=?", _) => compared(form),
            ("symbol?" | "symbol->string", _) => Kind::Symbol,
            _ => Kind::Unknown,
        };
        uses.kinds.push(kind);
    }

    fn parameter(&self, name: &str, index: usize) -> Kind {
        let Some(function) = self.sorts.code.function(name) else { return Kind::Unknown };
        match (self.sorts.evaluators.get(name), function.parameters.get(index)) {
            (Some((syntax, sort)), _) if *syntax == index => Kind::Term(sort.clone()),
            (_, Some(parameter)) => self.variable(&Datum::named(parameter), function.form.after(2)),
            (_, None) => Kind::Unknown,
        }
    }

    /// The value is a list, whose items go to this parameter of the function that `form` applies.
    fn mapped(&self, form: &Datum, index: usize) -> Kind {
        let function = &form.items()[1];
        Kind::list(match (function.head(), function.after(1)) {
            (Some("lambda" | "λ"), [parameters, body @ ..]) => parameters
                .items()
                .get(index)
                .map_or(Kind::Unknown, |name| self.variable(name, body)),
            (Some("curryr"), [Datum::Symbol(name), ..]) => self.parameter(name, index),
            _ => self.parameter(function.symbol().unwrap_or_default(), index),
        })
    }
}

/// Each name that `form` binds, its value, and whether the name stands for the value's items.
fn bindings(form: &Datum) -> Vec<(&Datum, &Datum, bool)> {
    let head = form.head().unwrap_or_default();
    let is_loop = head == "for" || head.starts_with("for/") || head.starts_with("for*");
    if let ("define", [name @ Datum::Symbol(_), value]) = (head, form.after(1)) {
        return vec![(name, value, false)];
    } else if !is_loop && !["let", "let*", "letrec"].contains(&head) {
        return Vec::new();
    }
    let lists = form
        .after(1)
        .iter()
        .filter(|it| it.symbol().is_none())
        .take(1 + usize::from(head == "for/fold"));
    let binding = |binding| match Datum::items(binding) {
        [name, value] if value.head() == Some("in-list") => {
            Some((name, value.items().get(1)?, true))
        }
        [name, value] => Some((name, value, is_loop)),
        _ => None,
    };
    lists.flat_map(Datum::items).filter_map(binding).collect()
}

/// A value that is compared with symbols is an operator.
fn compared(form: &Datum) -> Kind {
    let firsts = || form.after(2).iter().filter_map(|clause| clause.items().first());
    let options: Vec<Datum> = match form.head() {
        Some("case") => firsts().flat_map(Datum::items).map(|it| it.clone().quote()).collect(),
        Some("match") => firsts().cloned().collect(),
        _ => form.after(1).to_vec(),
    };
    let is_symbol = |option: &Datum| option.quoted().is_some_and(|it| it.symbol().is_some());
    match options.iter().filter(|it| is_symbol(it)).cloned().collect::<Vec<_>>() {
        _ if options.contains(&Datum::Boolean(false)) => Kind::optional(Kind::Unknown),
        none if none.is_empty() => Kind::Unknown,
        symbols => Kind::Operator(symbols),
    }
}

/// That a value is evaluated says more than anything else that is done with it.
fn merged(mut kinds: Vec<Kind>) -> Kind {
    kinds.sort_by_key(|kind| (kind.sorts().is_empty(), *kind == Kind::Name));
    kinds.into_iter().fold(Kind::Unknown, Kind::or)
}

impl Uses {
    fn kind(self) -> Kind {
        let is_list = self.kinds.iter().any(|kind| matches!(kind, Kind::List(_)));
        let by_parts = match self.parts {
            [Some(item), ..] if is_list => Kind::list(item),
            [Some(item), Some(Kind::List(_)), _] => Kind::list(item),
            [first, _, Some(second)] => {
                Kind::Tuple("list", vec![first.unwrap_or(Kind::Unknown), second])
            }
            [first, Some(second), _] if second != Kind::Unknown => {
                Kind::Tuple("cons", vec![first.unwrap_or(Kind::Unknown), second])
            }
            _ => Kind::Unknown,
        };
        merged(self.kinds.into_iter().chain([by_parts]).collect())
    }
}
