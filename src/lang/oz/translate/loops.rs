//! A `for` loop as a tail-recursive procedure with a parameter for each generator.

use super::clauses::Fallback;
use super::loop_features::Features;
use super::patterns::Test;
use super::{Block, Translated, Translator};
use crate::lang::oz::domains::{CONS, Feature, NIL};
use crate::lang::oz::kernel::{Ident, LOOP, Pattern, Statement, StatementId};
use crate::lang::oz::syntax::{Body, Constant, Generator, Operator, Phrase, PhraseId};

/// A generator after its bounds have been computed, before the first round.
#[derive(Clone, Copy)]
enum Started {
    List { pattern: PhraseId },
    Range { counter: PhraseId, to: Ident, step: Ident, direction: Direction },
    Stepped { counter: PhraseId, next: PhraseId },
}

#[derive(Clone, Copy)]
enum Direction {
    Up,
    Down,
    /// Down if this is true.
    Computed(Ident),
}

/// A generator within the loop's procedure.
struct Running {
    parameter: Ident,
    started: Started,
    /// The head and the tail of a list.
    parts: [Ident; 2],
}

impl Translator<'_> {
    /// The loop itself, inside whatever its features put around it.
    pub(super) fn rounds(
        &mut self,
        generators: &[Generator],
        features: &Features,
        body: &Body,
        block: &mut Block,
    ) -> Translated {
        let again = self.temporary(LOOP, block);
        let (mut firsts, mut started) = (Vec::new(), Vec::new());
        for &generator in generators {
            if let Some((first, generator)) = self.start(generator, block)? {
                firsts.push(first);
                started.push(generator);
            }
        }
        let procedure = self.scoped(|this| {
            let running = started.into_iter().map(|generator| this.enter(generator));
            let running = running.collect::<Translated<Vec<_>>>()?;
            let round = this.round(generators, features, &running, body, again)?;
            let parameters = running.iter().map(|generator| generator.parameter).collect();
            Translated::Ok(this.kernel.add_procedure(None, parameters, round))
        })?;
        self.emit(Statement::BindProcedure(again, procedure), block);
        self.emit(Statement::Call(again, firsts.into()), block);
        Ok(())
    }

    /// Computes what is evaluated only once, and gives the parameter's first value.
    fn start(
        &mut self,
        generator: Generator,
        block: &mut Block,
    ) -> Translated<Option<(Ident, Started)>> {
        Ok(Some(match generator {
            Generator::Feature(..) | Generator::Lazy => return Ok(None),
            Generator::From { pattern, function } => {
                let function = self.operand(function, "T", block)?;
                (self.ask_library("loop.results", &[function], block), Started::List { pattern })
            }
            Generator::List { pattern, list } => {
                (self.operand(list, "List", block)?, Started::List { pattern })
            }
            Generator::Stepped { counter, first, next, .. } => {
                (self.operand(first, "From", block)?, Started::Stepped { counter, next })
            }
            Generator::Range { counter, from, to, step: written } => {
                let (from, to) =
                    (self.operand(from, "From", block)?, self.operand(to, "To", block)?);
                let step = match written {
                    Some(step) => self.operand(step, "Step", block)?,
                    None => self.constant(Constant::Simple(Feature::Int(1)), "Step", block),
                };
                let direction = self.direction(written, step, block);
                (from, Started::Range { counter, to, step, direction })
            }
        }))
    }

    fn direction(
        &mut self,
        written: Option<PhraseId>,
        step: Ident,
        block: &mut Block,
    ) -> Direction {
        match written.map(|step| &self.syntax[step]) {
            None | Some(Phrase::Constant(Constant::Simple(Feature::Int(0..)), _)) => Direction::Up,
            Some(Phrase::Constant(Constant::Simple(Feature::Int(_)), _)) => Direction::Down,
            Some(_) => {
                let (zero, down) = (self.integer(0, block), self.temporary("Down", block));
                self.emit(Statement::Operate(down, Operator::Less, step, zero), block);
                Direction::Computed(down)
            }
        }
    }

    fn enter(&mut self, started: Started) -> Translated<Running> {
        let counter = match started {
            Started::Range { counter, .. } | Started::Stepped { counter, .. } => counter,
            Started::List { pattern } => {
                let head = self.at(pattern, |this| match this.syntax[pattern] {
                    Phrase::Identifier(name) => this.introduce(name),
                    _ => this.fresh("Item"),
                });
                let (parameter, tail) = (self.fresh("Items"), self.fresh("Rest"));
                return Ok(Running { parameter, started, parts: [head, tail] });
            }
        };
        let parameter = self.at(counter, |this| match this.syntax[counter] {
            Phrase::Identifier(name) => Ok(this.introduce(name)),
            Phrase::Wildcard => Ok(this.fresh("Count")),
            _ => Err(this.error(counter, "the counter of a loop must be an identifier")),
        })?;
        Ok(Running { parameter, started, parts: [parameter; 2] })
    }

    /// The body of the loop's procedure.
    fn round(
        &mut self,
        generators: &[Generator],
        features: &Features,
        running: &[Running],
        body: &Body,
        again: Ident,
    ) -> Translated<StatementId> {
        // Each stage is a chain of tests, and what to do if one fails.
        let mut stages: Vec<_> =
            running.iter().filter_map(|generator| self.goes_on(generator)).collect();
        for &Running { started, parts: [head, _], .. } in running {
            if let Started::List { pattern } = started
                && self.kernel.written(head).is_none()
            {
                let mut tests = Vec::new();
                self.pattern(pattern, head, &mut tests)?;
                stages.push((tests, Fallback::NoMatch(Some(head))));
            }
        }
        for &generator in generators {
            if let Generator::Feature("while", test) | Generator::Stepped { test: Some(test), .. } =
                generator
            {
                stages.push((vec![self.condition(test)?], Fallback::Skip));
            }
        }
        let work = self.loop_body(features, body)?;
        let repeat = self.block(|this, block| {
            let nexts = running.iter().map(|generator| this.advance(generator, block));
            let nexts = nexts.collect::<Translated<_>>()?;
            this.emit(Statement::Call(again, nexts), block);
            Ok(())
        })?;
        let repeat = match features.get("until") {
            Some(test) => self.block(|this, block| {
                let (is_last, stop) =
                    (this.operand(test, "Test", block)?, this.add(Statement::Skip));
                this.emit(Statement::If(is_last, stop, repeat), block);
                Ok(())
            })?,
            None => repeat,
        };
        let innermost = self.sequence(&[work, repeat]);
        Ok(stages.into_iter().rfold(innermost, |inner, (tests, fallback)| {
            let partial = self.chain(tests, inner);
            self.complete(partial, fallback)
        }))
    }

    /// The test that a generator has another value.
    fn goes_on(&mut self, generator: &Running) -> Option<(Vec<Test>, Fallback)> {
        let current = generator.parameter;
        match generator.started {
            Started::Stepped { .. } => None,
            Started::List { .. } => {
                let nil = Pattern::Constant(Constant::Simple(Feature::Atom(NIL)));
                let (done, no_list) =
                    (self.add(Statement::Skip), self.fall_back(Fallback::NoMatch(Some(current))));
                let ended = self.add(Statement::Case(current, nil, done, no_list));
                let cons = Pattern::Record(CONS, generator.parts.into());
                Some((vec![Test::Case(current, cons)], Fallback::Run(ended)))
            }
            Started::Range { to, direction, .. } => {
                let mut block = Block::default();
                let within = self.temporary("Test", &mut block);
                let mut compare =
                    |operator| self.add(Statement::Operate(within, operator, current, to));
                let test = match direction {
                    Direction::Up => compare(Operator::AtMost),
                    Direction::Down => compare(Operator::AtLeast),
                    Direction::Computed(down) => {
                        let either = Statement::If(
                            down,
                            compare(Operator::AtLeast),
                            compare(Operator::AtMost),
                        );
                        self.add(either)
                    }
                };
                block.steps.push(test);
                Some((vec![Test::If(block, within)], Fallback::Skip))
            }
        }
    }

    /// The parameter's value in the next round.
    fn advance(&mut self, generator: &Running, block: &mut Block) -> Translated<Ident> {
        match generator.started {
            Started::List { .. } => Ok(generator.parts[1]),
            Started::Stepped { next, .. } => self.operand(next, "Arg", block),
            Started::Range { step, .. } => {
                let next = self.temporary("Arg", block);
                self.emit(
                    Statement::Operate(next, Operator::Add, generator.parameter, step),
                    block,
                );
                Ok(next)
            }
        }
    }
}
