//! Scripts of several phrases, which hand an environment, a store and a heap from one to the next.

use super::Generator;
use super::types::{Type, VALUES};
use crate::lang::pisa::notation::ml::forms::{PHRASE, PROG, list};
use crate::tree::{Form, Tree};

static CLASSES: Form = Form::new("", "", "let r = semclasslist(@[@,[@|%@]],@ r@])");
static DECLARE: Form =
    Form::new("", "", "let (r, s, h) = semdl(@[@,([@|%@]], [@|%@]]),@ r, s, h@])");
static RUN: Form = Form::new("", "", "let (s, h) = semcl(@[@,[@|%@]],@ r, s, h@])");
static SHOW: Form = Form::new("", "", "sem(@[@,%,@ r, s, h@])");
static PROGRAM: Form = Form::new("", "", "semprog(@[@,%,@ r, s, h@])");
static KEEP: Form =
    Form::new("", "", "let (v, s, h) = semden(@[@,%,@ r, s, h@]) in@ applyenv(bind(r, %, v), %)");
static BIND: Form = Form::new("", "", "let r = bind(r, %, Dint %)");
static CONTENT: Form = Form::new("", "", "applystore(s, %)");

const START: &str = "let (r, s, h) = (emptyenv Unbound, emptystore Undefined, emptyheap ())";
const SAVE: &str = "let (s0, h0) = (s, h)";
/// Each leaves the environment with locations or objects that the store or heap lacks.
const RESTORE: [&str; 3] = ["let (s, h) = (s0, h0)", "let s = s0", "let h = h0"];

impl Generator<'_> {
    pub fn script(&mut self, faulty: bool) -> Tree {
        self.fault_in = faulty.then(|| self.rng.below(32));
        let mut phrases = vec![Tree::text(START), self.class_list()];
        let first = self.declaration(VALUES[0], Type::variable(Type::Int));
        phrases.push(DECLARE.of([list([first]), list([])]));
        let goes_back = self.rng.percent(30);
        phrases.extend(goes_back.then(|| Tree::text(SAVE)));
        for _ in 0..self.rng.between(2, 7) {
            self.reserve += 2;
            phrases.push(self.phrase(goes_back));
        }
        phrases.push(self.shown());
        Tree::list("@;", phrases.into_iter().map(|phrase| PHRASE.of([phrase])))
    }

    fn phrase(&mut self, goes_back: bool) -> Tree {
        match self.rng.below(if goes_back { 20 } else { 16 }) {
            0..4 => {
                let of = self.denotable(1);
                let name = self.name_for(&of);
                let plain = self.declaration(name, of);
                DECLARE.of([list([plain]), list(self.recursive_declarations())])
            }
            4..9 => RUN.of([self.commands(2, 1)]),
            9..12 => self.shown(),
            12 => PROGRAM.of([PROG.of([list([]), self.within([], Self::main_block)])]),
            13 => {
                let (of, name) = (self.denotable(1), Tree::name(VALUES[0]));
                KEEP.of([self.denoted(&of, 2), name.clone(), name])
            }
            14 => {
                let name = self.name_for(&Type::Int);
                self.scope.push((name, Type::Int));
                BIND.of([Tree::name(name), self.digit()])
            }
            15 => self.class_list(),
            16 => CONTENT.of([self.digit()]),
            _ => Tree::text(self.rng.one_of(RESTORE)),
        }
    }

    /// Classes of a later phrase see the earlier declarations, and cannot have members of those names.
    fn class_list(&mut self) -> Tree {
        let scope = std::mem::take(&mut self.scope);
        let classes: Vec<Tree> = (0..self.rng.between(1, 2)).map(|_| self.class()).collect();
        self.scope = scope;
        CLASSES.of([list(classes)])
    }

    fn shown(&mut self) -> Tree {
        self.refuel(1, 4);
        let wanted = self.scalar();
        SHOW.of([self.exp(&wanted, 3)])
    }

    fn digit(&mut self) -> Tree {
        Tree::text(self.rng.below(6).to_string())
    }
}
