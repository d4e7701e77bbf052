//! Drawing the machine's state.

use indexmap::IndexSet;

use super::Machine;
use super::heap::{Block, Key, Role, Series, Value};
use crate::lang::objects::core::{Binding, ClassId, Code, LambdaId, Op};
use crate::lang::objects::names::{INITIALIZE, NAMELESS};
use crate::lang::objects::value::Style;
use crate::lang::{self, Item, Panel, Picture, Row, Shape};
use crate::source::{Symbol, Symbols, abridged};

/// The search for what is reachable looks at no more values than this.
const MOST_VISITS: usize = 4000;
/// Every call leaves a dead rib behind, so only the newest few are drawn.
const MOST_DEAD_RIBS: usize = 3;

/// What it takes to draw the states of one program.
pub struct Painter<'a> {
    pub code: &'a Code,
    pub symbols: &'a Symbols,
    pub style: Style,
    /// Whether the program can have references, and so a panel for them.
    pub has_store: bool,
}

/// One state, being drawn.
pub(super) struct Canvas<'a> {
    pub painter: &'a Painter<'a>,
    pub machine: &'a Machine,
}

impl Painter<'_> {
    /// The state, which `last` has led to.
    pub fn picture(&self, machine: &Machine, last: Option<Op>) -> Picture {
        use Series::{Classes, Closures, Objects, References, Ribs};
        let canvas = Canvas { painter: self, machine };
        let (live, dead) = machine.census();
        let boxes =
            |title, role, series: &[Series]| canvas.boxes(title, role, series, &live, &dead);
        let mut panels = vec![canvas.calls(), canvas.operands()];
        panels.push(boxes("Environments", lang::Role::Environment, &[Ribs]));
        panels.extend(self.has_store.then(|| boxes("Store", lang::Role::Store, &[References])));
        let series: &[Series] = if self.has_store {
            &[Classes, Objects, Closures]
        } else {
            &[Classes, Objects, Closures, References]
        };
        panels.push(boxes("Objects", lang::Role::Heap, series));
        Picture { panels, remark: last.and_then(|op| canvas.remark(op)), ..Picture::default() }
    }
}

impl Machine {
    /// The blocks that can be reached, the nearest first, and those that are known to be garbage.
    fn census(&self) -> (IndexSet<Key>, Vec<Key>) {
        let frames = self.calls.iter().rev().flat_map(|frame| [frame.env, frame.current]);
        let registers = [self.env, self.current].into_iter().chain(frames).flatten();
        let roots = registers.take(MOST_VISITS).chain(self.classes.iter().rev().copied());
        let mut live: IndexSet<Key> = roots.take(MOST_VISITS).collect();
        let mut values: Vec<&Value> = self.operands.iter().rev().take(MOST_VISITS).collect();
        let (mut opened, mut visits) = (0, 0);
        while visits < MOST_VISITS {
            visits += 1;
            match (values.pop(), live.get_index(opened)) {
                (Some(Value::Entity(handle)), _) => _ = live.insert(handle.key),
                (Some(Value::Pair(pair)), _) => values.extend([&pair.second, &pair.first]),
                (Some(_), _) => {}
                (None, Some(&key)) => {
                    opened += 1;
                    live.extend(self.heap[key].link);
                    values.extend(self.heap[key].slots.iter().take(MOST_VISITS));
                }
                (None, None) if self.heap.extent() > MOST_VISITS => break,
                (None, None) => {
                    let dead = self.heap.keys().filter(|key| !live.contains(key)).collect();
                    return (live, dead);
                }
            }
        }
        (live, Vec::new())
    }
}

impl Canvas<'_> {
    fn calls(&self) -> Panel {
        let Machine { calls, env, current, .. } = self.machine;
        Panel::newest("Calls", lang::Role::Control, Shape::Stack, calls.len() + 1, |depth| {
            // A frame holds the registers of its caller.
            let (env, current) = calls.get(depth).map_or((*env, *current), |f| (f.env, f.current));
            let registers = [("env", env), ("self", current)].into_iter();
            let rows = registers.filter_map(|(name, key)| Some(self.link(name, key?)));
            Item::new(format!("call{depth}"), self.call_title(depth), rows.collect())
        })
    }

    pub fn call_title(&self, depth: usize) -> String {
        let Some(frame) = depth.checked_sub(1).map(|below| self.machine.calls[below]) else {
            return "program".to_owned();
        };
        match (self.painter.code.ops[frame.next as usize - 1], frame.callee) {
            (Op::Dispatch(name) | Op::Invoke(name, _), _) => self.name(name),
            (Op::Initialize(_), _) => "initializer".to_owned(),
            (_, Some(lambda)) => self.lambda_name(lambda).unwrap_or_else(|| "procedure".to_owned()),
            (_, None) => "named term".to_owned(),
        }
    }

    fn lambda_name(&self, lambda: LambdaId) -> Option<String> {
        let code = self.painter.code;
        let lambda = &code.lambdas[lambda as usize];
        let name = self.name(lambda.name?);
        match code.scopes[lambda.scope as usize].binding {
            Binding::Method(host) => Some(format!("{}.{name}", self.class_name(host))),
            _ => Some(name),
        }
    }

    fn operands(&self) -> Panel {
        let operands = &self.machine.operands;
        Panel::newest("Operands", lang::Role::Control, Shape::Stack, operands.len(), |depth| {
            Item::new(
                format!("operand{depth}"),
                "",
                vec![self.row(String::new(), &operands[depth])],
            )
        })
    }

    /// A panel of the blocks of some series, in the order of the series and then of their making.
    fn boxes(
        &self,
        title: &'static str,
        role: lang::Role,
        series: &[Series],
        live: &IndexSet<Key>,
        dead: &[Key],
    ) -> Panel {
        let heap = &self.machine.heap;
        let rank = |key: Key| series.iter().position(|&own| own == heap[key].role.series());
        let belongs = |key: &Key| rank(*key).is_some() && !self.is_root_class(*key);
        let mut keys: Vec<Key> = live.iter().copied().filter(belongs).collect();
        let mut dead: Vec<Key> = dead.iter().copied().filter(belongs).collect();
        dead.sort_by_key(|&key| std::cmp::Reverse(heap[key].serial));
        dead.truncate(if role == lang::Role::Environment { MOST_DEAD_RIBS } else { Panel::MOST });
        keys.extend(dead);
        let omitted = keys.len().saturating_sub(Panel::MOST);
        keys.truncate(Panel::MOST);
        keys.sort_by_key(|&key| (rank(key), heap[key].serial));
        let items = keys.iter().map(|key| Item { garbage: !live.contains(key), ..self.item(*key) });
        Panel { title, role, shape: Shape::Boxes, items: items.collect(), omitted }
    }

    /// EOPL's `object` is empty and always there, so it is not drawn.
    fn is_root_class(&self, key: Key) -> bool {
        self.machine.classes.first() == Some(&key)
    }

    fn item(&self, key: Key) -> Item {
        let (code, block) = (self.painter.code, &self.machine.heap[key]);
        let (what, link, mut rows) = match &block.role {
            Role::Free | Role::Reference => (String::new(), "", self.rows(&[], block)),
            Role::Rib(scope, _) => {
                let scope = &code.scopes[*scope as usize];
                let mut rows = self.rows(&scope.names, block);
                if scope.binding == Binding::Optional {
                    rows.retain(|row| {
                        !row.name.is_empty() && !matches!(block.slots[0], Value::Unset)
                    });
                }
                let link =
                    if let Binding::Method(_) = scope.binding { "(fields)" } else { "(outer)" };
                (scope.title.to_owned(), link, rows)
            }
            Role::Closure(lambda) => (self.signature(*lambda), "(env)", Vec::new()),
            Role::Instance(class) => {
                (self.class_name(*class), "(class)", self.fields(*class, block))
            }
            Role::Object(layout) => {
                let mut rows = self.rows(&layout.names, block);
                for (row, serial) in rows.iter_mut().zip(&layout.origins) {
                    row.origin = Some(format!("c{serial}"));
                }
                ("object".to_owned(), "(class)", rows)
            }
            Role::Class(class) => {
                let what = format!("class {}", self.class_name(class.text));
                (what, "(super)", self.members(class.text, block))
            }
        };
        rows.truncate(Panel::MOST - 1);
        rows.extend(block.link.map(|key| self.link(link, key)));
        Item::new(self.id(key), format!("{} {what}", self.id(key)).trim_end(), rows)
    }

    fn signature(&self, lambda: LambdaId) -> String {
        let code = self.painter.code;
        let scope = &code.scopes[code.lambdas[lambda as usize].scope as usize];
        // These scopes start with a name that is no parameter.
        let hidden = usize::from(matches!(scope.binding, Binding::Optional | Binding::Method(_)));
        let names = scope.names[hidden..].iter().take(Panel::MOST).map(|&name| self.name(name));
        let name = code.lambdas[lambda as usize].name.map_or("proc".to_owned(), |n| self.name(n));
        abridged(&format!("{name}({})", names.collect::<Vec<_>>().join(", ")), 40)
    }

    fn fields(&self, class: ClassId, instance: &Block) -> Vec<Row> {
        let slots = instance.slots.iter().enumerate().take(Panel::MOST);
        let rows = slots.map(|(slot, value)| {
            let (name, host) = self.painter.code.classes.field_at(class, slot);
            Row { origin: Some(self.class_name(host)), ..self.row(self.name(name), value) }
        });
        rows.collect()
    }

    fn members(&self, class: ClassId, block: &Block) -> Vec<Row> {
        let text = self.painter.code.classes.text(class);
        let fields = text.fields.iter().map(|&name| Row::new("field", self.name(name)));
        let declared =
            text.lambdas.iter().map(|&lambda| Row::new("method", self.signature(lambda)));
        let names = [INITIALIZE].into_iter().chain(text.methods.iter().copied()).take(Panel::MOST);
        let held = self.rows(&names.collect::<Vec<_>>(), block);
        fields.chain(declared).chain(held).take(Panel::MOST).collect()
    }

    fn rows(&self, names: &[Symbol], block: &Block) -> Vec<Row> {
        let name = |slot| self.name(names.get(slot).copied().unwrap_or(NAMELESS));
        let slots = block.slots.iter().enumerate().take(Panel::MOST);
        slots.map(|(slot, value)| self.row(name(slot), value)).collect()
    }

    fn row(&self, name: String, value: &Value) -> Row {
        let target =
            if let Value::Entity(handle) = value { Some(self.id(handle.key)) } else { None };
        Row { target, ..Row::new(name, self.brief(value)) }
    }

    fn link(&self, name: &str, key: Key) -> Row {
        if self.is_root_class(key) {
            return Row::new(name, "object");
        }
        Row { target: Some(self.id(key)), ..Row::new(name, self.id(key)) }
    }

    pub fn brief(&self, value: &Value) -> String {
        if let Value::Unset = value {
            return "(not set)".to_owned();
        }
        self.painter.style.brief(value, |handle| Some(self.id(handle.key)))
    }

    pub fn id(&self, key: Key) -> String {
        let block = &self.machine.heap[key];
        // The first of EOPL's classes is not drawn, and so not counted.
        let hidden = matches!(block.role, Role::Class(_)) && !self.machine.classes.is_empty();
        let letter = match block.role.series() {
            Series::Ribs => 'e',
            Series::Closures => 'p',
            Series::References => 'r',
            Series::Objects => 'o',
            Series::Classes => 'c',
        };
        format!("{letter}{}", block.serial - u32::from(hidden))
    }

    pub fn name(&self, name: Symbol) -> String {
        if name == NAMELESS { String::new() } else { abridged(self.painter.symbols.name(name), 40) }
    }

    pub fn class_name(&self, class: ClassId) -> String {
        self.name(self.painter.code.classes.text(class).name.unwrap_or(NAMELESS))
    }
}
