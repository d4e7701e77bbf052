//! The grammar's actions: from items in the order written to blocks and programs.

use crate::lang::pisa::script::{Goal, Prints, Step};
use crate::lang::pisa::syntax::{
    Block, Class, Com, Decl, Exp, Fun, Id, List, Proc, Prog, Site, Syntax,
};
use crate::limits::Limits;
use crate::ocaml::{integer, unquoted, wrapped};
use crate::source::{Diagnostic, Span, Symbol};

type Built<T> = Result<T, Diagnostic>;
type Items = Vec<(Item, Span)>;
type Heading = (Symbol, List<Symbol>);

#[derive(Clone, Copy)]
pub enum Item {
    Plain(Decl),
    Recursive(Decl),
    Command(Id<Com>),
    Skip,
    Class(Id<Class>),
    Show(Goal),
}

/// One program of a file.
#[derive(Clone, Default)]
pub struct Unit {
    pub classes: Vec<Id<Class>>,
    /// Blocks and shown expressions, each in the scope of the blocks before it.
    pub goals: Vec<Goal>,
    pub span: Span,
    /// Where each of its items is written, at any depth.
    pub items: Vec<(Site, Span)>,
}

impl Item {
    fn site(self) -> Option<Site> {
        match self {
            Item::Plain((_, e)) | Item::Recursive((_, e)) => Some(e.into()),
            Item::Show(Goal::Sem(e) | Goal::Semden(e)) => Some(e.into()),
            Item::Command(c) => Some(c.into()),
            Item::Class(class) => Some(class.into()),
            Item::Skip | Item::Show(Goal::Semprog(_)) => None,
        }
    }

    /// Its part of a block. An item that would go back to an earlier part starts another block.
    fn part(self) -> u8 {
        match self {
            Item::Plain(_) => 0,
            Item::Recursive(_) => 1,
            Item::Command(_) | Item::Skip | Item::Class(_) | Item::Show(_) => 2,
        }
    }
}

fn in_one_block((first, _): &(Item, Span), (second, _): &(Item, Span)) -> bool {
    first.part() <= second.part()
        && !matches!(first, Item::Show(_))
        && !matches!(second, Item::Show(_))
}

impl Unit {
    pub fn is_empty(&self) -> bool {
        self.classes.is_empty() && self.goals.is_empty()
    }

    /// Its steps, after the silent ones of `prelude`. Without a `show`, the last prints the names
    /// that the unit declares.
    pub fn steps(&self, prelude: &Unit, syntax: &mut Syntax) -> Vec<Step> {
        let is_block = |goal: &Goal| matches!(goal, Goal::Semprog(_));
        let mut goals: Vec<Goal> = prelude
            .goals
            .iter()
            .copied()
            .filter(is_block)
            .chain(self.goals.iter().copied())
            .collect();
        if !prelude.classes.is_empty() || !self.classes.is_empty() {
            let classes =
                syntax.class_lists.add_all(prelude.classes.iter().chain(&self.classes).copied());
            match goals.first_mut() {
                Some(Goal::Semprog(first)) => first.classes = classes,
                _ => goals.insert(0, Goal::Semprog(Prog { classes, main: Block::EMPTY })),
            }
        }
        let prints = |goal: &Goal| if is_block(goal) { Prints::Nothing } else { Prints::Value };
        let mut steps: Vec<Step> = goals.iter().map(|goal| (*goal, prints(goal))).collect();
        if let Some((_, last)) = steps.last_mut().filter(|_| self.goals.iter().all(is_block)) {
            *last = syntax.declared_by(self.goals.iter().copied());
        }
        steps
    }
}

pub struct Builder<'b> {
    pub syntax: &'b mut Syntax,
    pub limits: &'b Limits,
    /// Those of the unit that is being read.
    pub items: Vec<(Site, Span)>,
}

impl Builder<'_> {
    pub fn unit(&mut self, mut items: Items, span: Span) -> Built<Unit> {
        let span = items.iter().map(|&(_, span)| span).reduce(Span::to).unwrap_or(span);
        self.note(&items);
        let class = |(item, _): &(Item, Span)| {
            if let Item::Class(class) = item { Some(*class) } else { None }
        };
        let classes = items.iter().filter_map(class).collect();
        items.retain(|item| class(item).is_none());
        let goals = items.chunk_by(in_one_block).map(|run| match run {
            [(Item::Show(goal), _)] => Ok(*goal),
            run => self.one_block(run, None).map(Goal::block),
        });
        let goals = goals.collect::<Built<_>>()?;
        Ok(Unit { classes, goals, span, items: std::mem::take(&mut self.items) })
    }

    fn note(&mut self, items: &Items) {
        self.items.extend(items.iter().filter_map(|&(item, span)| Some((item.site()?, span))));
    }

    /// A declaration that comes after a command opens a block that holds the rest.
    pub fn block(&mut self, items: Items) -> Built<Block> {
        self.note(&items);
        let mut runs = items.chunk_by(in_one_block).rev();
        let Some(innermost) = runs.next() else { return Ok(Block::EMPTY) };
        let mut span = innermost[0].1.to(innermost[innermost.len() - 1].1);
        runs.try_fold(self.one_block(innermost, None)?, |inner, run| {
            let rest = self.syntax.add_com(Com::Block(inner), span, self.limits)?;
            span = span.to(run[0].1);
            self.one_block(run, Some(rest))
        })
    }

    fn one_block(&mut self, run: &[(Item, Span)], rest: Option<Id<Com>>) -> Built<Block> {
        let (mut plain, mut recursive, mut commands) = (Vec::new(), Vec::new(), Vec::new());
        for &(item, span) in run {
            match item {
                Item::Plain(declaration) => plain.push(declaration),
                Item::Recursive(declaration) => recursive.push(declaration),
                Item::Command(c) => commands.push(c),
                Item::Skip => {}
                Item::Class(class) => {
                    return Err(Diagnostic::syntax(
                        self.syntax[class].header,
                        "a class cannot be declared inside braces",
                    ));
                }
                Item::Show(_) => {
                    return Err(Diagnostic::syntax(
                        span,
                        "nothing can be shown from inside braces",
                    ));
                }
            }
        }
        Ok(Block {
            plain: self.syntax.decls.add_all(plain),
            recursive: self.syntax.decls.add_all(recursive),
            commands: self.syntax.com_lists.add_all(commands.into_iter().chain(rest)),
        })
    }

    /// The body of a loop or a branch, which is one block if it declares anything.
    pub fn commands(&mut self, items: Items) -> Built<List<Id<Com>>> {
        let span = items.iter().map(|&(_, span)| span).reduce(Span::to).unwrap_or_default();
        let block = self.block(items)?;
        if block.plain.is_empty() && block.recursive.is_empty() {
            return Ok(block.commands);
        }
        let c = self.syntax.add_com(Com::Block(block), span, self.limits)?;
        Ok(self.only(c))
    }

    pub fn only(&mut self, c: Id<Com>) -> List<Id<Com>> {
        self.syntax.com_lists.add_all([c])
    }

    /// Only the outermost block of a class gives members, so no other may open unseen.
    pub fn class(
        &mut self,
        (headings, header): ((Heading, Heading), Span),
        items: Items,
    ) -> Built<Item> {
        if let Some(pair) = items.windows(2).find(|pair| pair[0].0.part() > pair[1].0.part()) {
            return Err(Diagnostic::syntax(pair[1].1, "this member is declared too late")
                .label(pair[0].1, "it must come before this")
                .hint(
                    "a class has first `var` and `const`, then `fun` and `proc`, then commands",
                ));
        }
        self.note(&items);
        let ((name, parameters), (superclass, passed)) = headings;
        let class = Class {
            name,
            parameters,
            superclass,
            passed,
            body: self.one_block(&items, None)?,
            header,
        };
        Ok(Item::Class(self.syntax.classes.add(class)))
    }

    /// An application that stands where a command does calls a procedure.
    pub fn call(&mut self, e: Id<Exp>) -> Built<Item> {
        let span = self.syntax.exp_span(e);
        let hint = match self.syntax[e] {
            Exp::Appl(p, arguments) => {
                return self
                    .syntax
                    .add_com(Com::Call(p, arguments), span, self.limits)
                    .map(Item::Command);
            }
            Exp::Eq(..) => "assignment is `:=`",
            _ => "give its value a name with `const`, or print it with `show`",
        };
        Err(Diagnostic::syntax(span, "expected a command, found an expression").hint(hint))
    }

    pub fn fun(&mut self, parameters: List<Symbol>, body: Id<Exp>) -> Exp {
        Exp::Fun(self.syntax.funs.add(Fun { parameters, body }))
    }

    pub fn proc(&mut self, parameters: List<Symbol>, items: Items) -> Built<Exp> {
        let body = self.block(items)?;
        Ok(Exp::Proc(self.syntax.procs.add(Proc { parameters, body })))
    }

    /// `-3` is a literal and `-(3)` a negation; `start` is where the operand's text starts.
    pub fn negated(&self, e: Id<Exp>, start: usize) -> Exp {
        match self.syntax[e] {
            Exp::Eint(n) if self.syntax.exp_span(e).start as usize == start => {
                Exp::Eint(wrapped(-n))
            }
            _ => Exp::Minus(e),
        }
    }

    pub fn integer(&self, (digits, span): (&str, Span)) -> Built<Exp> {
        integer(digits, span).map(Exp::Eint)
    }

    pub fn quoted(&mut self, literal: &str) -> Symbol {
        self.syntax.symbol(&unquoted(literal))
    }
}
