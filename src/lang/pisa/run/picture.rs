//! The machine's state as the lecture draws it: six stacks, the store and the heap.

use crate::lang::pisa::machine::{Label, Labeled, Machine, Reached};
use crate::lang::pisa::notation::Notation;
use crate::lang::pisa::semantics::domains::{Dval, Eval, evaltodval, mvaltoeval};
use crate::lang::pisa::semantics::env::Env;
use crate::lang::pisa::semantics::snapshot::show_denoted;
use crate::lang::pisa::semantics::state::{Heap, Results, Store};
use crate::lang::pisa::syntax::{Class, Decl, Id, List, Rule, Syntax};
use crate::lang::{Item, Panel, Picture, Role, Row, Shape};
use crate::source::{Symbol, abridged};

/// The most rows of one stack's entry.
const ROWS: usize = 14;
/// Finding garbage takes a walk over the whole state, so larger states are drawn without it.
const LARGEST_MARKED: usize = 1000;

pub struct Painter<'a> {
    pub notation: Notation,
    pub output: &'a [String],
}

struct Scene<'a> {
    syntax: &'a Syntax,
    notation: Notation,
    store: &'a Store,
    heap: &'a Heap,
}

impl Painter<'_> {
    /// `last` is the construct that the last step took, and its rule.
    pub fn machine(&self, machine: &Machine, last: Option<(Labeled, Rule)>) -> Picture {
        let stacks = &machine.stacks;
        let scene = Scene {
            syntax: machine.syntax,
            notation: self.notation,
            store: stacks.topstore(),
            heap: &machine.currentheap,
        };
        let stack = |title: &'static str, role, rows: &dyn Fn(usize) -> Vec<Row>| {
            let draw = |record| Item::new(format!("{title}{record}"), "", rows(record));
            Panel::newest(title, role, Shape::Stack, stacks.records(), draw)
        };
        let store = |record: usize| {
            vec![Row::new(
                "",
                if stacks.storestack[record].is_some() { "the store" } else { "lent" },
            )]
        };
        let small = stacks.records() + scene.store.0.len() + scene.heap.0.len() <= LARGEST_MARKED;
        let reached = small.then(|| machine.reached());
        let panels = vec![
            stack("envstack", Role::Environment, &|record| {
                scene.bindings(&stacks.envstack[record], ROWS)
            }),
            stack("cstack", Role::Control, &|record| {
                top_first(stacks.cstack.of_record(record), |&construct| scene.construct(construct))
            }),
            stack("tempvalstack", Role::Control, &|record| {
                top_first(stacks.tempvalstack.of_record(record), |v| scene.eval(v))
            }),
            stack("tempdvalstack", Role::Control, &|record| {
                top_first(stacks.tempdvalstack.of_record(record), |d| scene.row("", d))
            }),
            stack("storestack", Role::Control, &store),
            stack("labelstack", Role::Control, &|record| {
                vec![scene.label(&stacks.labelstack[record])]
            }),
            scene.store_panel(reached.as_ref()),
            scene.heap_panel(reached.as_ref()),
        ];
        let remark = last.and_then(|(construct, rule)| scene.remark(machine, construct, rule));
        let output = self.output[self.output.len().saturating_sub(Panel::MOST)..].to_vec();
        Picture { panels, remark, output, ..Picture::default() }
    }

    /// The state between two phrases.
    pub fn at_rest(&self, syntax: &Syntax, results: &Results) -> Picture {
        let scene =
            Scene { syntax, notation: self.notation, store: &results.store, heap: &results.heap };
        let env = |_| Item::new("env", "", scene.bindings(&results.env, Panel::MOST));
        let env = Panel::newest("environment", Role::Environment, Shape::Boxes, 1, env);
        Picture {
            panels: vec![env, scene.store_panel(None), scene.heap_panel(None)],
            ..Picture::default()
        }
    }
}

fn top_first<T>(entry: &[T], row: impl Fn(&T) -> Row) -> Vec<Row> {
    let more = (entry.len() > ROWS).then(|| Row::new("", "…"));
    entry.iter().rev().take(ROWS).map(row).chain(more).collect()
}

impl Scene<'_> {
    fn name(&self, name: Symbol) -> String {
        abridged(self.syntax.name(name), 30)
    }

    fn row(&self, name: impl Into<String>, value: &Dval) -> Row {
        let taking = |kind, parameters: List<Symbol>| {
            let names: Vec<_> =
                self.syntax[parameters].iter().take(8).map(|&name| self.name(name)).collect();
            format!("<{kind}({})>", abridged(&names.join(", "), 20))
        };
        let (text, target) = match value {
            Dval::Dfunval(fun) => (Some(taking("fun", self.syntax[fun.code()].parameters)), None),
            Dval::Dprocval(proc) => {
                (Some(taking("proc", self.syntax[proc.code()].parameters)), None)
            }
            Dval::Dloc(l) => (None, self.store.0.number(*l).map(|n| format!("l{n}"))),
            Dval::Dobject(n) => (None, self.heap.0.number(*n).map(|n| format!("o{n}"))),
            Dval::Dint(_) | Dval::Dbool(_) | Dval::Classval(..) | Dval::Unbound(_) => (None, None),
        };
        Row {
            target,
            ..Row::new(name, text.unwrap_or_else(|| show_denoted(value, self.store, self.heap)))
        }
    }

    fn eval(&self, v: &Eval) -> Row {
        if let Eval::Novalue(_) = v {
            Row::new("", "Novalue")
        } else {
            self.row("", &evaltodval(v.clone()))
        }
    }

    /// The newest bindings in force. Every scope has the classes, so those are left out.
    fn bindings(&self, r: &Env, most: usize) -> Vec<Row> {
        let mut bindings = r.bindings(4 * most);
        bindings.retain(|&name, value| !matches!(value, Dval::Classval(class) if self.syntax[class.code()].name == name));
        let more = (bindings.len() > most).then(|| Row::new("", "…"));
        bindings
            .iter()
            .take(most)
            .map(|(&name, value)| self.row(self.name(name), value))
            .chain(more)
            .collect()
    }

    fn construct(&self, construct: Labeled) -> Row {
        let exp = |e| self.notation.excerpt(self.syntax, e);
        let com = |c| self.notation.command_excerpt(self.syntax, c);
        let declared = |list: List<Decl>| {
            let names: Vec<_> =
                self.syntax[list].iter().take(12).map(|&(name, _)| self.name(name)).collect();
            abridged(&names.join(", "), 40)
        };
        let (label, subject) = match construct {
            Labeled::Expr1(e) => ("Expr1", exp(e)),
            Labeled::Expr2(e) => ("Expr2", exp(e)),
            Labeled::Exprd1(e) => ("Exprd1", exp(e)),
            Labeled::Exprd2(e) => ("Exprd2", exp(e)),
            Labeled::Coml(cl) if cl.len() == 1 => ("Coml", com(self.syntax[cl][0])),
            Labeled::Coml(cl) => ("Coml", format!("{} +{}", com(self.syntax[cl][0]), cl.len() - 1)),
            Labeled::Com2(c) => ("Com2", com(c)),
            Labeled::Com3(c) => ("Com3", com(c)),
            Labeled::Decl(dl) => ("Decl", declared(dl)),
            Labeled::Decl2(dl) => ("Decl2", declared(dl)),
            Labeled::Rdecl(rl) => ("Rdecl", declared(rl)),
            Labeled::Ogg1(class) => ("Ogg1", self.name(self.syntax[class].name)),
            Labeled::Ogg2(class) => ("Ogg2", self.name(self.syntax[class].name)),
            Labeled::Ogg3(class) => ("Ogg3", self.name(self.syntax[class].name)),
        };
        Row::new("", format!("{label}({subject})"))
    }

    fn label(&self, label: &Label) -> Row {
        Row::new(
            "",
            match label {
                Label::Toplevel => "toplevel".to_owned(),
                Label::Let(_) => "Let".to_owned(),
                Label::Appl(_) => "Appl".to_owned(),
                Label::Block(_) => "Block".to_owned(),
                Label::Call(_) => "Call".to_owned(),
                Label::Ogg(instantiation) => {
                    format!("Ogg {}", self.name(self.syntax[instantiation.class].name))
                }
            },
        )
    }

    fn store_panel(&self, reached: Option<&Reached>) -> Panel {
        let boxes = self.store.0.iter().map(|(l, n, m)| {
            move || Item {
                garbage: reached.is_some_and(|reached| !reached.locations.contains_key(l.key())),
                ..Item::new(format!("l{n}"), format!("loc {n}"), vec![self.eval(&mvaltoeval(*m))])
            }
        });
        newest_boxes("store", Role::Store, self.store.0.len(), boxes)
    }

    fn heap_panel(&self, reached: Option<&Reached>) -> Panel {
        let boxes = self.heap.0.iter().map(|(pointer, n, obj)| {
            move || {
                let rows = obj.members(Panel::MOST).into_iter().map(|member| Row {
                    origin: member.class.map(|class| self.name(self.syntax[class].name)),
                    ..self.row(self.name(member.name), &member.value)
                });
                let garbage =
                    reached.is_some_and(|reached| !reached.objects.contains_key(pointer.key()));
                Item {
                    garbage,
                    ..Item::new(format!("o{n}"), format!("Object {n}"), rows.collect())
                }
            }
        });
        newest_boxes("heap", Role::Heap, self.heap.0.len(), boxes)
    }

    /// What the step did, where the rule's own summary leaves the particulars out.
    fn remark(&self, machine: &Machine, construct: Labeled, rule: Rule) -> Option<String> {
        let class = |class: Id<Class>| self.name(self.syntax[class].name);
        let stacks = &machine.stacks;
        Some(match (construct, rule) {
            (Labeled::Ogg1(c), Rule::Root) => format!(
                "Class `{}` is under Object, so it makes the object, still empty.",
                class(c)
            ),
            (Labeled::Ogg1(c), _) => {
                format!(
                    "Class `{}` waits while its superclass `{}` is instantiated.",
                    class(c),
                    self.name(self.syntax[c].superclass)
                )
            }
            (Labeled::Ogg2(c), _) => format!(
                "The inherited members come into the scope of `{}`, under its parameters.",
                class(c)
            ),
            (Labeled::Ogg3(c), _) => format!(
                "What `{}` has in scope, less its parameters, becomes the object.",
                class(c)
            ),
            (Labeled::Expr1(e), Rule::Operands) => {
                format!("`{}` waits while its parts run.", self.notation.excerpt(self.syntax, e))
            }
            (Labeled::Exprd1(e), Rule::Operands) => {
                format!(
                    "`{}` is wanted as a denotable value, so its parts run.",
                    self.notation.excerpt(self.syntax, e)
                )
            }
            (Labeled::Decl(dl), Rule::Operands) => {
                format!(
                    "`{}` waits for the value that it will denote.",
                    self.name(self.syntax[dl][0].0)
                )
            }
            (Labeled::Decl2(dl), _) => {
                let (name, _) = self.syntax[dl][0];
                format!(
                    "`{}` now denotes {}.",
                    self.name(name),
                    self.row("", &stacks.topenv().applyenv(name)).value
                )
            }
            (
                Labeled::Expr1(e) | Labeled::Expr2(e),
                Rule::Den
                | Rule::Val
                | Rule::Field
                | Rule::Sum
                | Rule::Diff
                | Rule::Prod
                | Rule::Eq,
            ) => {
                format!(
                    "`{}` gives {}.",
                    self.notation.excerpt(self.syntax, e),
                    self.eval(stacks.tempvalstack.top().last()?).value
                )
            }
            (Labeled::Exprd1(e) | Labeled::Exprd2(e), Rule::Den | Rule::Field | Rule::Newloc) => {
                format!(
                    "`{}` denotes {}.",
                    self.notation.excerpt(self.syntax, e),
                    self.row("", stacks.tempdvalstack.top().last()?).value
                )
            }
            _ => return None,
        })
    }
}

fn newest_boxes<F: FnOnce() -> Item>(
    title: &'static str,
    role: Role,
    count: usize,
    boxes: impl Iterator<Item = F>,
) -> Panel {
    let omitted = count.saturating_sub(Panel::MOST);
    Panel {
        title,
        role,
        shape: Shape::Boxes,
        items: boxes.skip(omitted).map(|draw| draw()).collect(),
        omitted,
    }
}
