//! Random syntax that need not make sense.

use quickcheck::{Arbitrary, Gen};

use crate::lang::pisa::notation::ml::forms::{self, *};
use crate::tree::{Form, Tree};

/// Any tree that the abstract syntax has, whether or not it means anything.
#[derive(Clone, Debug)]
pub struct AnyTree(pub Tree);

impl Arbitrary for AnyTree {
    fn arbitrary(g: &mut Gen) -> Self {
        let sort = if bool::arbitrary(g) { 'e' } else { 'p' };
        AnyTree(PHRASE.of([any(sort, g.size(), g)]))
    }
}

/// Each form with the sorts of its children; a capital stands for a list.
static SIGNATURES: &[(char, &Form, &str)] = &[
    ('e', &DEN, "n"),
    ('e', &THIS, ""),
    ('e', &SUM, "ee"),
    ('e', &DIFF, "ee"),
    ('e', &PROD, "ee"),
    ('e', &MINUS, "e"),
    ('e', &EQ, "ee"),
    ('e', &ISZERO, "e"),
    ('e', &AND, "ee"),
    ('e', &OR, "ee"),
    ('e', &NOT, "e"),
    ('e', &IFTHENELSE, "eee"),
    ('e', &LET, "nee"),
    ('e', &VAL, "e"),
    ('e', &NEWLOC, "e"),
    ('e', &FUN, "Ne"),
    ('e', &APPL, "eE"),
    ('e', &REC, "ne"),
    ('e', &PROC, "Nb"),
    ('e', &FIELD, "en"),
    ('e', &NEW, "nE"),
    ('c', &ASSIGN, "ee"),
    ('c', &CIFTHENELSE, "eCC"),
    ('c', &WHILE, "eC"),
    ('c', &BLOCK, "b"),
    ('c', &CALL, "eE"),
    ('d', &DECL, "ne"),
    ('b', &BODY, "DDC"),
    ('k', &CLASS, "nNnNb"),
    ('p', &PROG, "Kb"),
];

fn any(sort: char, depth: usize, g: &mut Gen) -> Tree {
    let below = |count: usize, g: &mut Gen| *g.choose(&(0..count).collect::<Vec<_>>()).unwrap();
    match sort {
        'n' if below(8, g) == 0 => forms::name(&String::arbitrary(g)),
        'n' => forms::name(
            g.choose(&["x", "y", "x'", "this", "Object", "if", "a b", "", "3", "(*"]).unwrap(),
        ),
        'e' if depth == 0 || below(5, g) == 0 => match below(3, g) {
            0 => bool(below(2, g) == 0),
            1 => int(below(5, g) as i64 - 2),
            _ => int(i64::arbitrary(g) >> 1),
        },
        'A'..='Z' => {
            list((0..below(depth.min(2) + 1, g)).map(|_| any(sort.to_ascii_lowercase(), depth, g)))
        }
        _ => {
            let fitting: Vec<_> = SIGNATURES.iter().filter(|(of, ..)| *of == sort).collect();
            let (_, form, children) = g.choose(&fitting).unwrap();
            let depth = if matches!(sort, 'e' | 'c') { depth - 1 } else { depth };
            form.of(children.chars().map(|child| any(child, depth, g)).collect::<Vec<_>>())
        }
    }
}
