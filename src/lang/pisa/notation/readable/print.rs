//! Syntax in the readable notation. Forms carry the lecture's names for their constructs.

use super::Comments;
use super::lexer::is_plain;
use crate::lang::pisa::notation::runs::{Action, Allowance};
use crate::lang::pisa::script::{Goal, Prints};
use crate::lang::pisa::syntax::{Block, Class, Com, Decl, Exp, Id, List, OBJECT, Syntax};
use crate::limits::deep;
use crate::ocaml::quoted;
use crate::source::{Diagnostic, SYNTAX, Symbol};
use crate::tree::{Form, Tree};

macro_rules! forms {
    ($($name:ident = $construct:literal, $layout:literal $(at $level:literal)?;)*) => {
        $(static $name: Form = Form::new($construct, "", $layout)$(.at_level($level))?;)*
    };
}

forms! {
    LET = "Let", "@<let % =@[@ %@]@ in@>@ %" at 0;
    IF = "Ifthenelse", "if %@[@ then %@ else %@]" at 0;
    FUN = "Fun", "fun(%) =>@[@ %@]" at 0;
    REC = "Rec", "rec % => %" at 0;
    PROC = "Proc", "proc(%) %" at 0;
    OR = "Or", "%1@[@ or %2@]" at 1;
    AND = "And", "%2@[@ and %3@]" at 2;
    NOT = "Not", "not %3" at 3;
    EQ = "Eq", "%4 ==@[@ %4@]" at 3;
    SUM = "Sum", "%4@[@ + %5@]" at 4;
    DIFF = "Diff", "%4@[@ - %5@]" at 4;
    PROD = "Prod", "%5@[@ * %6@]" at 5;
    MINUS = "Minus", "-%7" at 6;
    MINUS_LITERAL = "Minus", "-(%)" at 6;
    NEGATIVE = "Eint", "%" at 6;
    VAL = "Val", "!%7" at 7;
    APPL = "Appl", "%8@<(@[@,%@])@>";
    FIELD = "Field", "%8.%";
    NEW = "New", "new %(@[@,%@])";
    NEWLOC = "Newloc", "newloc(%)";
    ISZERO = "Iszero", "iszero(%)";
    EINT = "Eint", "%";
    EBOOL = "Ebool", "%";
    DEN = "Den", "%";
    THIS = "This", "this";
    ASSIGN = "Assign", "%1 :=@[@ %@];";
    CALL = "Call", "%8@<(@[@,%@])@>;";
    IF_THEN = "Cifthenelse", "if %1 %";
    IF_ELSE = "Cifthenelse", "if %1 % else %";
    WHILE = "While", "while %1 %";
    BLOCK = "Block", "%";
    BRACED = "", "{@[@;%@]@;}";
    SHORT = "", "{@[@ %@]@ }";
    VAR = "Newloc", "var % =@[@ %@];";
    CONST = "", "const % =@[@ %@];";
    FUNCTION = "Fun", "fun %@<(%)@> =@[@ %@];";
    PROCEDURE = "Proc", "proc %@<(%)@> %";
    RECURSIVE = "", "rec % =@[@ %@];";
    CLASS = "Class", "class % %";
    SUBCLASS = "Class", "class % extends % %";
    SPACED = "", "%@;";
    HEADING = "", "%(%)";
    SHOW = "", "show %;";
    DENOTE = "", "denote %;";
}

pub struct Printer<'a> {
    pub syntax: &'a Syntax,
    pub allowance: Allowance,
    pub comments: &'a Comments,
}

impl Printer<'_> {
    pub fn run(&self, actions: &[Action]) -> Result<Tree, Diagnostic> {
        if let [Action::Step((Goal::Sem(e), Prints::Value))] = *actions {
            return Ok(self.comments.around(e, self.exp(e)));
        }
        self.check_spellable(actions)?;
        let mut items = Vec::new();
        let mut ends_recursively = false;
        for &action in actions {
            match action {
                Action::Int(name, n) => items.push(CONST.of([self.name(name), integer(n)])),
                Action::Bool(name, b) => {
                    items.push(CONST.of([self.name(name), Tree::text(b.to_string())]))
                }
                Action::Step((Goal::Sem(e), _)) => {
                    items.push(self.comments.around(e, SHOW.of([self.exp(e)])))
                }
                Action::Step((Goal::Semden(e), _)) => {
                    items.push(self.comments.around(e, DENOTE.of([self.exp(e)])))
                }
                Action::Step((Goal::Semprog(prog), _)) => {
                    // Without it, two lists of recursive declarations would read as one.
                    let needs_skip = ends_recursively
                        && prog.main.plain.is_empty()
                        && !prog.main.recursive.is_empty();
                    items.extend(needs_skip.then(|| Tree::text("skip;")));
                    let spaced =
                        |&class| SPACED.of([self.comments.around(class, self.class(class))]);
                    items.extend(self.syntax[prog.classes].iter().map(spaced));
                    items.extend(self.items(prog.main));
                }
            }
            ends_recursively = matches!(action, Action::Step((Goal::Semprog(prog), _)) if !prog.main.recursive.is_empty() && prog.main.commands.is_empty());
        }
        Ok(if items.is_empty() { Tree::text("skip;") } else { Tree::list("@;", items) })
    }

    /// Classes come first here, and a program prints all that it declares or else what it shows.
    fn check_spellable(&self, actions: &[Action]) -> Result<(), Diagnostic> {
        let steps = || {
            actions.iter().filter_map(|action| {
                if let Action::Step(step) = action { Some(*step) } else { None }
            })
        };
        let late_classes = actions[1..].iter().any(
            |action| matches!(action, Action::Step((Goal::Semprog(prog), _)) if !prog.classes.is_empty()),
        );
        let declared = self.syntax.plain_names(steps().map(|(goal, _)| goal));
        let printing = steps().filter(|(_, prints)| !matches!(prints, Prints::Nothing)).count();
        let prints_otherwise = steps().any(|step| match step {
            (_, Prints::Names(names)) => {
                printing > 1 || steps().count() < actions.len() || self.syntax[names] != declared
            }
            (Goal::Sem(_) | Goal::Semden(_), Prints::Nothing) => true,
            (_, Prints::Nothing | Prints::Value) => false,
        });
        let why = match (late_classes, prints_otherwise) {
            (true, _) => "its classes are declared in an environment that is not empty",
            (_, true) => "it prints only some of the names that it declares",
            _ => return Ok(()),
        };
        Err(Diagnostic::error(
            SYNTAX,
            format!("the readable notation cannot say this script: {why}"),
        ))
    }

    pub fn exp(&self, e: Id<Exp>) -> Tree {
        let exp = |e| self.exp(e);
        self.allowance.spend(|| {
            deep(|| match self.syntax[e] {
                Exp::Eint(n) => integer(n),
                Exp::Ebool(b) => EBOOL.of([Tree::text(b.to_string())]),
                Exp::Den(i) => DEN.of([self.name(i)]),
                Exp::Sum(a, b) => SUM.of([exp(a), exp(b)]),
                Exp::Diff(a, b) => DIFF.of([exp(a), exp(b)]),
                Exp::Prod(a, b) => PROD.of([exp(a), exp(b)]),
                Exp::Minus(a) if matches!(self.syntax[a], Exp::Eint(_)) => {
                    MINUS_LITERAL.of([exp(a)])
                }
                Exp::Minus(a) => MINUS.of([exp(a)]),
                Exp::Eq(a, b) => EQ.of([exp(a), exp(b)]),
                Exp::Iszero(a) => ISZERO.of([exp(a)]),
                Exp::And(a, b) => AND.of([exp(a), exp(b)]),
                Exp::Or(a, b) => OR.of([exp(a), exp(b)]),
                Exp::Not(a) => NOT.of([exp(a)]),
                Exp::Ifthenelse(g, a, b) => IF.of([exp(g), exp(a), exp(b)]),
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
                Com::Cifthenelse(g, yes, no) => match self.syntax[no] {
                    [] => IF_THEN.of([self.exp(g), self.body(yes)]),
                    [next]
                        if matches!(self.syntax[next], Com::Cifthenelse(..))
                            && !self.comments.belong_to(next) =>
                    {
                        IF_ELSE.of([self.exp(g), self.body(yes), self.com(next)])
                    }
                    _ => IF_ELSE.of([self.exp(g), self.body(yes), self.body(no)]),
                },
                Com::While(g, body) => WHILE.of([self.exp(g), self.body(body)]),
                Com::Block(block) => BLOCK.of([self.block(block)]),
                Com::Call(p, arguments) => CALL.of([self.exp(p), self.exps(arguments)]),
            })
        })
    }

    /// A body that is one block with declarations needs no second pair of braces.
    fn body(&self, commands: List<Id<Com>>) -> Tree {
        if let [only] = self.syntax[commands]
            && !self.comments.belong_to(only)
            && matches!(self.syntax[only], Com::Block(block) if !block.plain.is_empty() || !block.recursive.is_empty())
        {
            return self.com(only);
        }
        self.block(Block { commands, ..Block::EMPTY })
    }

    fn block(&self, block: Block) -> Tree {
        let items = self.items(block);
        let is_simple = |item: &Tree| {
            item.form().is_some_and(|form| ["Assign", "Call"].contains(&form.construct))
        };
        match &items[..] {
            [] => Tree::text("{}"),
            [only] if is_simple(only) => SHORT.of(items),
            _ => BRACED.of([Tree::list("@;", items)]),
        }
    }

    fn items(&self, block: Block) -> Vec<Tree> {
        let (syntax, comments) = (self.syntax, self.comments);
        let plain = |declaration: Decl| comments.around(declaration.1, self.plain(declaration));
        let recursive =
            |declaration: Decl| comments.around(declaration.1, self.recursive(declaration));
        let mut items = self.allowance.each(&syntax[block.plain], plain);
        items.extend(self.allowance.each(&syntax[block.recursive], recursive));
        items.extend(
            self.allowance.each(&syntax[block.commands], |c| comments.around(c, self.com(c))),
        );
        items
    }

    fn plain(&self, (name, e): Decl) -> Tree {
        match self.syntax[e] {
            Exp::Newloc(content) => VAR.of([self.name(name), self.exp(content)]),
            _ => CONST.of([self.name(name), self.exp(e)]),
        }
    }

    fn recursive(&self, (name, e): Decl) -> Tree {
        let (syntax, name) = (self.syntax, self.name(name));
        self.allowance.spend(|| {
            deep(|| match syntax[e] {
                Exp::Fun(fun) => FUNCTION.of([
                    name,
                    self.names(syntax[fun].parameters),
                    self.exp(syntax[fun].body),
                ]),
                Exp::Proc(proc) => PROCEDURE.of([
                    name,
                    self.names(syntax[proc].parameters),
                    self.block(syntax[proc].body),
                ]),
                _ => RECURSIVE.of([name, self.exp(e)]),
            })
        })
    }

    fn class(&self, class: Id<Class>) -> Tree {
        let Class { name, parameters, superclass, passed, body, .. } = self.syntax[class];
        let heading = |name, names: List<Symbol>| match names.is_empty() {
            true => self.name(name),
            false => HEADING.of([self.name(name), self.names(names)]),
        };
        match superclass == OBJECT && passed.is_empty() {
            true => CLASS.of([heading(name, parameters), self.block(body)]),
            false => SUBCLASS.of([
                heading(name, parameters),
                heading(superclass, passed),
                self.block(body),
            ]),
        }
    }

    fn exps(&self, exps: List<Id<Exp>>) -> Tree {
        Tree::list(",@ ", self.allowance.each(&self.syntax[exps], |e| self.exp(e)))
    }

    fn names(&self, names: List<Symbol>) -> Tree {
        Tree::list(", ", self.allowance.each(&self.syntax[names], |i| self.name(i)))
    }

    fn name(&self, name: Symbol) -> Tree {
        let name = self.syntax.name(name);
        Tree::name(if is_plain(name) { name.to_owned() } else { quoted(name) })
    }
}

fn integer(n: i64) -> Tree {
    if n < 0 { &NEGATIVE } else { &EINT }.of([Tree::text(n.to_string())])
}
