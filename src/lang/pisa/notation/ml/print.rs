//! Syntax in the lecture's notation.

use super::forms::{self, *};
use crate::lang::pisa::notation::runs::{Action, Allowance};
use crate::lang::pisa::script::{Goal, Prints, Step};
use crate::lang::pisa::syntax::{Block, Class, Com, Decl, Exp, Id, List, Prog, Syntax};
use crate::limits::deep;
use crate::source::Symbol;
use crate::tree::{Form, Tree};

static BOUND: Form = Form::new("", "", "let % =@[@ %@]@ in");
static CALLED: Form = Form::new("", "", "%(@[@,%,@ r, s, h@])");
static CLASSES: Form = Form::new("", "", "semclasslist(@[@,@<[@|%@]]@>,@ r@])");
static BRACKETED: Form = Form::new("", "", "[@|%@]]");
static DECLARATIONS: Form = Form::new("", "", "(@|@<[@|%@]]@>,@ @<[@|%@]]@>@])");
static BIND: Form = Form::new("", "", "bind(r, %, %)");

const START: &str = "let (r, s, h) = (emptyenv Unbound, emptystore Undefined, emptyheap ()) in";

pub struct Printer<'a> {
    pub syntax: &'a Syntax,
    pub allowance: Allowance,
}

impl Printer<'_> {
    /// A term alone if that says it all, and otherwise one phrase that passes on `r`, `s` and `h`.
    pub fn run(&self, actions: &[Action]) -> Tree {
        let whole = match *actions {
            [Action::Step((Goal::Sem(e), Prints::Value))] => self.exp(e),
            [Action::Step((goal @ Goal::Semprog(prog), Prints::Names(names)))]
                if self.syntax[names] == self.syntax.plain_names([goal]) =>
            {
                self.prog(prog)
            }
            _ => {
                let calls = actions.iter().flat_map(|&action| self.action(action));
                Tree::list(
                    "@;",
                    [Tree::text(START)].into_iter().chain(calls).chain([Tree::text("()")]),
                )
            }
        };
        PHRASE.of([whole])
    }

    fn action(&self, action: Action) -> Vec<Tree> {
        let bound = |pattern, call| BOUND.of([Tree::text(pattern), call]);
        let bind =
            |name, value: String| vec![bound("r", BIND.of([self.name(name), Tree::text(value)]))];
        match action {
            Action::Int(name, n) => {
                bind(name, if n < 0 { format!("Dint ({n})") } else { format!("Dint {n}") })
            }
            Action::Bool(name, b) => bind(name, format!("Dbool {b}")),
            Action::Step(step) => {
                self.calls(step).into_iter().map(|(pattern, call)| bound(pattern, call)).collect()
            }
        }
    }

    /// The calls that take a step, each with the pattern for its result.
    fn calls(&self, (goal, prints): Step) -> Vec<(&'static str, Tree)> {
        let called = |function, subject| CALLED.of([Tree::text(function), subject]);
        let Prog { classes, main } = match goal {
            Goal::Sem(e) => return vec![("(_, s, h)", called("sem", self.exp(e)))],
            Goal::Semden(e) => return vec![("(_, s, h)", called("semden", self.exp(e)))],
            Goal::Semprog(prog) => prog,
        };
        let mut calls = Vec::new();
        if !classes.is_empty() {
            calls.push(("r", CLASSES.of([self.classes(classes)])));
        }
        if !main.plain.is_empty() || !main.recursive.is_empty() {
            calls.push((
                "(r, s, h)",
                called(
                    "semdl",
                    DECLARATIONS.of([self.decls(main.plain), self.decls(main.recursive)]),
                ),
            ));
        }
        if !main.commands.is_empty() {
            calls.push(("(s, h)", called("semcl", BRACKETED.of([self.coms(main.commands)]))));
        }
        if let Prints::Names(names) = prints {
            // Only a program prints names, so one declares them all again.
            let again = self.syntax[names]
                .iter()
                .map(|&name| DECL.of([self.name(name), DEN.of([self.name(name)])]));
            calls.push((
                "(s, h)",
                called("semprog", PROG.of([list([]), BODY.of([list(again), list([]), list([])])])),
            ));
        }
        calls
    }

    pub fn exp(&self, e: Id<Exp>) -> Tree {
        let exp = |e| self.exp(e);
        self.allowance.spend(|| {
            deep(|| match self.syntax[e] {
                Exp::Eint(n) => int(n),
                Exp::Ebool(b) => bool(b),
                Exp::Den(i) => DEN.of([self.name(i)]),
                Exp::Sum(a, b) => SUM.of([exp(a), exp(b)]),
                Exp::Diff(a, b) => DIFF.of([exp(a), exp(b)]),
                Exp::Prod(a, b) => PROD.of([exp(a), exp(b)]),
                Exp::Minus(a) => MINUS.of([exp(a)]),
                Exp::Eq(a, b) => EQ.of([exp(a), exp(b)]),
                Exp::Iszero(a) => ISZERO.of([exp(a)]),
                Exp::And(a, b) => AND.of([exp(a), exp(b)]),
                Exp::Or(a, b) => OR.of([exp(a), exp(b)]),
                Exp::Not(a) => NOT.of([exp(a)]),
                Exp::Ifthenelse(g, a, b) => IFTHENELSE.of([exp(g), exp(a), exp(b)]),
                Exp::Let(i, a, body) => LET.of([self.name(i), exp(a), exp(body)]),
                Exp::Val(a) => VAL.of([exp(a)]),
                Exp::Newloc(a) => NEWLOC.of([exp(a)]),
                Exp::Fun(fun) => {
                    FUN.of([self.names(self.syntax[fun].parameters), exp(self.syntax[fun].body)])
                }
                Exp::Appl(f, arguments) => APPL.of([exp(f), self.exps(arguments)]),
                Exp::Rec(i, a) => REC.of([self.name(i), exp(a)]),
                Exp::Proc(proc) => PROC.of([
                    self.names(self.syntax[proc].parameters),
                    self.block(self.syntax[proc].body),
                ]),
                Exp::Field(a, i) => FIELD.of([exp(a), self.name(i)]),
                Exp::New(i, arguments) => NEW.of([self.name(i), self.exps(arguments)]),
                Exp::This => THIS.of([]),
            })
        })
    }

    pub fn com(&self, c: Id<Com>) -> Tree {
        self.allowance.spend(|| {
            deep(|| match self.syntax[c] {
                Com::Assign(a, b) => ASSIGN.of([self.exp(a), self.exp(b)]),
                Com::Cifthenelse(g, yes, no) => {
                    CIFTHENELSE.of([self.exp(g), self.coms(yes), self.coms(no)])
                }
                Com::While(g, body) => WHILE.of([self.exp(g), self.coms(body)]),
                Com::Block(block) => BLOCK.of([self.block(block)]),
                Com::Call(p, arguments) => CALL.of([self.exp(p), self.exps(arguments)]),
            })
        })
    }

    fn prog(&self, prog: Prog) -> Tree {
        PROG.of([self.classes(prog.classes), self.block(prog.main)])
    }

    fn classes(&self, classes: List<Id<Class>>) -> Tree {
        list(self.syntax[classes].iter().map(|&class| {
            let Class { name, parameters, superclass, passed, body, .. } = self.syntax[class];
            CLASS.of([
                self.name(name),
                self.names(parameters),
                self.name(superclass),
                self.names(passed),
                self.block(body),
            ])
        }))
    }

    fn block(&self, block: Block) -> Tree {
        BODY.of([self.decls(block.plain), self.decls(block.recursive), self.coms(block.commands)])
    }

    fn decls(&self, declarations: List<Decl>) -> Tree {
        list(
            self.allowance
                .each(&self.syntax[declarations], |(i, e)| DECL.of([self.name(i), self.exp(e)])),
        )
    }

    fn coms(&self, commands: List<Id<Com>>) -> Tree {
        list(self.allowance.each(&self.syntax[commands], |c| self.com(c)))
    }

    fn exps(&self, exps: List<Id<Exp>>) -> Tree {
        list(self.allowance.each(&self.syntax[exps], |e| self.exp(e)))
    }

    fn names(&self, names: List<Symbol>) -> Tree {
        list(self.allowance.each(&self.syntax[names], |i| self.name(i)))
    }

    fn name(&self, name: Symbol) -> Tree {
        forms::name(self.syntax.name(name))
    }
}
