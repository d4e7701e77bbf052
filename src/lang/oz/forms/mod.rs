//! The constructs of Oz, each with its spelling.

mod classes;
mod phrases;

use std::borrow::Cow;

pub use phrases::unit_tree;

use super::syntax::{Kind, Operator};
use crate::tree::{Form, Tree};

#[rustfmt::skip]
pub const CONSTRUCTS: &[&str] = &[
    "skip", "local", "variable", "constant", "record", "bind", "if", "case", "proc", "call",
    "operator", "declare", "fun", "list", "short-circuit", "nesting-marker", "for", "functor",
    "try", "raise", "thread", "lazy", "cell", "port", "lock", "class",
];

#[rustfmt::skip]
pub const TIERS: &[(&str, &[&str])] = &[
    ("kernel", &[
        "skip", "local", "variable", "constant", "record", "bind", "if", "case", "proc", "call",
        "operator",
    ]),
    ("functional", &["declare", "fun", "list", "short-circuit", "nesting-marker", "for", "functor"]),
    ("exceptions", &["try", "raise"]),
    ("concurrent", &["thread", "lazy"]),
    ("stateful", &["cell", "port"]),
    ("objects", &["lock", "class"]),
];

pub const STATEMENT: &str = "statement";
pub const EXPRESSION: &str = "expression";

/// Whether a phrase stands as a statement or as an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    Statement,
    Expression,
}

/// Declares the function that gives a form of either position, for phrases that can be both.
macro_rules! in_both_positions {
    ($($name:ident = $construct:literal, $layout:literal $(, level $level:literal)?;)*) => {$(
        pub fn $name(position: Position) -> &'static Form {
            static FORMS: [Form; 2] = [
                Form::new($construct, STATEMENT, $layout)$(.at_level($level))?,
                Form::new($construct, EXPRESSION, $layout)$(.at_level($level))?,
            ];
            &FORMS[position as usize]
        }
    )*};
}

in_both_positions! {
    bind = "bind", "%2 = %1", level 1;
    assign = "cell", "%3 := %2", level 2;
    local = "local", "local@<@[@ %@]@ @>in@[@;%@]@;end";
    group = "local", "(@[%@])";
    if_then = "if", "if % then@[@ %@]%@ end";
    case_of = "case", "case %@ of %%@ end";
    thread = "thread", "thread@[@ %@]@ end";
    attempt = "try", "try@[@ %@]%@ end";
    raise = "raise", "raise@[@ %@]@ end";
    for_loop = "for", "for % do@[@ %@]@ end";
    lock = "lock", "lock % then@[@ %@]@ end";
    lock_self = "lock", "lock@[@ %@]@ end";
    static_call = "class", "%10,%10", level 9;
    class = "class", "class %@[%@]@;end";
    functor = "functor", "functor%@;end";
    bare_call = "call", "{%}";
    call_with = "call", "{% @[%@]}";
}

pub static LOCAL: Form = Form::new("local", STATEMENT, "local @[%@] in@[@;%@]@;end");
pub static SKIP: Form = Form::new("skip", STATEMENT, "skip");
pub static DECLARE: Form = Form::new("declare", "unit", "declare@;%");
pub static DECLARE_IN: Form = Form::new("declare", "unit", "@<declare@[@ %@]@ in@>@;%");
pub static FUNCTOR: Form = Form::new("functor", STATEMENT, "functor%@;define@[@;%@]%@;end");

static VARIABLE: Form = Form::new("variable", EXPRESSION, "%");
static CELL_MAKER: Form = Form::new("cell", EXPRESSION, "%");
static PORT_MAKER: Form = Form::new("port", EXPRESSION, "%");
static LOCK_MAKER: Form = Form::new("lock", EXPRESSION, "%");
static CONSTANT: Form = Form::new("constant", EXPRESSION, "%");
pub static ESCAPED: Form = Form::new("variable", EXPRESSION, "!%");
pub static WILDCARD: Form = Form::new("variable", EXPRESSION, "_");
pub static NESTING_MARKER: Form = Form::new("nesting-marker", EXPRESSION, "$");
static RECORD: Form = Form::new("record", EXPRESSION, "%(@[%@])");
static LIST: Form = Form::new("list", EXPRESSION, "[@|%@]]");
static BARS: Form = Form::new("list", EXPRESSION, "%7").at_level(6);
static TUPLE: Form = Form::new("record", EXPRESSION, "%8").at_level(7);
pub static OR_ELSE: Form = Form::new("short-circuit", EXPRESSION, "%4 orelse@ %3").at_level(3);
pub static AND_THEN: Form = Form::new("short-circuit", EXPRESSION, "%5 andthen@ %4").at_level(4);
pub static NEGATE: Form = Form::new("operator", EXPRESSION, "~%10").at_level(10);
pub static ACCESS: Form = Form::new("cell", EXPRESSION, "@@%12").at_level(12);
pub static READ_ONLY: Form = Form::new("operator", EXPRESSION, "!!%12").at_level(12);
pub static SELF: Form = Form::new("class", EXPRESSION, "self");
/// Keeps `~(1)` apart from the constant `~1`, and `(1).a` from the float `1.`.
pub static PARENTHESES: Form = Form::new("", EXPRESSION, "(%)");

pub static FIELD: Form = Form::new("", "field", "%:%");
pub static CLAUSE: Form = Form::new("", "clause", "% then@[@ %@]");
pub static GUARDED_CLAUSE: Form = Form::new("", "clause", "% andthen % then@[@ %@]");
pub static CATCH: Form = Form::new("", "handlers", "catch %");
pub static FINALLY: Form = Form::new("", "handlers", "finally@[@ %@]");
static ELSE: Form = Form::new("", "else", "else@[@ %@]");
pub static ELSE_IF: Form = Form::new("if", "else", "elseif % then@[@ %@]");
pub static ELSE_CASE: Form = Form::new("case", "else", "elsecase %@ of %");
pub static DECLARING: Form = Form::new("local", "body", "%@;in@;%");
pub static IN_LIST: Form = Form::new("", "generator", "% in %");
pub static IN_RANGE: Form = Form::new("", "generator", "% in % .. %");
pub static FROM: Form = Form::new("", "generator", "% from %");
pub static LOOP_FEATURE: Form = Form::new("", "generator", "%:%");
pub static LAZY_FLAG: Form = Form::new("lazy", "generator", "lazy");
pub static IMPORT: Form = Form::new("", "imports", "@;import@[@;%@]");
pub static IMPORT_AT: Form = Form::new("", "import", "% at %");
pub static EXPORT: Form = Form::new("", "exports", "@;export@[@;%@]");
pub static DEFINE: Form = Form::new("", "definitions", "@;define@[@;%@]");
pub static PARENTS: Form = Form::new("", "class part", "@;from @[%@]");
pub static PROPERTIES: Form = Form::new("", "class part", "@;prop @[%@]");
/// An attribute is a cell, so an assignment that forbids cells forbids attributes too.
pub static ATTRIBUTES: Form = Form::new("cell", "class part", "@;attr @[%@]");
pub static FEATURES: Form = Form::new("", "class part", "@;feat @[%@]");
pub static METHOD: Form = Form::new("", "class part", "@;@<meth %@[@ %@]@ end@>");
pub static WHOLE_MESSAGE: Form = Form::new("", "head", "% = %");
pub static WITH_DEFAULT: Form = Form::new("", "argument", "% <= %");
pub static FUNCTOR_IN: Form = Form::new("", "body", "@;in@[@;%@]");

pub fn program(units: Vec<Tree>) -> Tree {
    Tree::list("@;@;", units)
}

pub fn lines(phrases: Vec<Tree>) -> Tree {
    Tree::list("@;", phrases)
}

/// Items with spaces between them, as many to a line as fit.
pub fn filled(items: Vec<Tree>) -> Tree {
    Tree::list("@<@ @>", items)
}

/// Each declaration comes with whether it is a bare identifier. Those share a line.
pub fn declarations(items: impl Iterator<Item = (Tree, bool)>) -> Tree {
    let (mut all, mut items) = (Vec::new(), items.peekable());
    while let Some((first, is_bare)) = items.next() {
        let mut run = vec![first];
        run.extend(
            std::iter::from_fn(|| items.next_if(|item| is_bare && item.1)).map(|item| item.0),
        );
        all.extend(if run.len() == 1 { run } else { vec![filled(run)] });
    }
    lines(all)
}

pub fn clauses(clauses: Vec<Tree>) -> Tree {
    Tree::list("@;[] ", clauses)
}

/// What follows the first arm of an `if`, a `case` or a `try`: each part on a line of its own,
/// unless the whole construct fits on one.
pub fn later_arms(arms: Vec<Tree>) -> Tree {
    Tree::list("@ ", std::iter::once(Tree::text("")).chain(arms))
}

pub fn otherwise(body: Option<Tree>) -> Tree {
    later_arms(body.map(else_arm).into_iter().collect())
}

pub fn else_arm(body: Tree) -> Tree {
    ELSE.of([body])
}

/// Making a cell or a port counts as using that construct, though it looks like any call.
pub fn variable(spelling: impl Into<Cow<'static, str>>) -> Tree {
    let spelling = spelling.into();
    let form = match spelling.as_ref() {
        "NewCell" | "Cell" => &CELL_MAKER,
        "NewPort" | "Port" => &PORT_MAKER,
        _ => &VARIABLE,
    };
    form.of([Tree::name(spelling)])
}

/// An identifier that is the library's, where arrays and dictionaries count as cells. A program
/// may give these names to declarative structures of its own, and those are plain variables.
pub fn library_variable(spelling: impl Into<Cow<'static, str>>) -> Tree {
    let spelling = spelling.into();
    match spelling.as_ref() {
        "NewArray" | "Array" | "Put" | "NewDictionary" | "Dictionary" => {
            CELL_MAKER.of([Tree::name(spelling)])
        }
        "NewLock" | "Lock" => LOCK_MAKER.of([Tree::name(spelling)]),
        _ => variable(spelling),
    }
}

pub fn constant(spelling: impl Into<Cow<'static, str>>) -> Tree {
    CONSTANT.of([Tree::text(spelling)])
}

pub fn record(label: Tree, mut fields: Vec<Tree>, open: bool) -> Tree {
    fields.extend(open.then(|| Tree::text("...")));
    RECORD.of([label, filled(fields)])
}

pub fn list(items: Vec<Tree>) -> Tree {
    LIST.of([filled(items)])
}

pub fn bars(items: Vec<Tree>) -> Tree {
    BARS.of([Tree::list("|@<@,@>", items)])
}

pub fn tuple(items: Vec<Tree>) -> Tree {
    TUPLE.of([Tree::list("#@<@,@>", items)])
}

pub fn call(position: Position, procedure: Tree, arguments: Vec<Tree>) -> Tree {
    if arguments.is_empty() {
        return bare_call(position).of([procedure]);
    }
    call_with(position).of([procedure, filled(arguments)])
}

/// A procedure or a function: a statement if it has a name, and otherwise an expression.
pub fn definition(kind: Kind, name: Option<Tree>, parameters: Vec<Tree>, body: Tree) -> Tree {
    const fn both(construct: &'static str, layout: &'static str) -> [Form; 2] {
        [Form::new(construct, STATEMENT, layout), Form::new(construct, EXPRESSION, layout)]
    }
    static FORMS: [[Form; 2]; 3] = [
        both("proc", "proc {%}@[@ %@]@ end"),
        both("fun", "fun {%}@[@ %@]@ end"),
        both("lazy", "fun lazy {%}@[@ %@]@ end"),
    ];
    let form = &FORMS[kind as usize][usize::from(name.is_none())];
    let head = std::iter::once(name.unwrap_or(Tree::text("$"))).chain(parameters);
    form.of([Tree::list(" ", head), body])
}

pub fn operation(operator: Operator, left: Tree, right: Tree) -> Tree {
    operator_form(operator).of([left, right])
}

/// `first op right op right …`, grouped to the left.
pub fn operations(first: Tree, links: Vec<(Operator, Tree)>) -> Tree {
    const LONG: usize = 8;
    static CHAINS: [Form; 3] = [
        Form::new("", EXPRESSION, "%8").at_level(8),
        Form::new("", EXPRESSION, "%9").at_level(9),
        Form::new("", EXPRESSION, "%11").at_level(11),
    ];
    let (mut left, mut links) = (first, links.into_iter().peekable());
    while let Some(level) = links.peek().map(|link| operator_form(link.0).level) {
        let run: Vec<_> =
            std::iter::from_fn(|| links.next_if(|link| operator_form(link.0).level == level))
                .collect();
        left = match CHAINS.iter().find(|chain| chain.level == level && run.len() >= LONG) {
            // Laying out a long chain as a deep tree would take quadratic time.
            Some(chain) => {
                let rest = run
                    .into_iter()
                    .map(|(operator, right)| operation(operator, Tree::text(""), right));
                chain.of([Tree::list("", std::iter::once(left).chain(rest))])
            }
            None => run
                .into_iter()
                .fold(left, |left, (operator, right)| operation(operator, left, right)),
        };
    }
    left
}

fn operator_form(operator: Operator) -> &'static Form {
    macro_rules! form {
        ($layout:literal, $level:literal) => {
            &const { Form::new("operator", EXPRESSION, $layout).at_level($level) }
        };
    }
    match operator {
        Operator::Equal => form!("%6 == %6", 5),
        Operator::Unequal => form!("%6 \\= %6", 5),
        Operator::Less => form!("%6 < %6", 5),
        Operator::AtMost => form!("%6 =< %6", 5),
        Operator::Greater => form!("%6 > %6", 5),
        Operator::AtLeast => form!("%6 >= %6", 5),
        Operator::Add => form!("%8 +@[@ %9@]", 8),
        Operator::Subtract => form!("%8 -@[@ %9@]", 8),
        Operator::Multiply => form!("%9 * %10", 9),
        Operator::Divide => form!("%9 / %10", 9),
        Operator::Div => form!("%9 div %10", 9),
        Operator::Mod => form!("%9 mod %10", 9),
        Operator::Select => form!("%11.%12", 11),
    }
}
