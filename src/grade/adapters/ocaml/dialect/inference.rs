//! Inferring the types in a program, for a submission whose constructors want them written.
//!
//! It is the usual inference by unification, without polymorphism. A construct's type comes from
//! the meaning of its name, and its operands may be in any order.

use super::arrangement::Class;
use crate::grade::adapters::ocaml::term::{Constructor, Term};
use crate::grade::adapters::ocaml::vocabulary::{Name, type_named};
use crate::limits::deep;

/// Bounds the work on one program, since shared types can be exponentially large.
const MOST_STEPS: usize = 100_000;
const DEEPEST_TYPE: usize = 5;

pub struct Inferred {
    /// With [`Constructor::annotations`] filled in.
    pub term: Term,
    pub is_ill_typed: bool,
    pub has_ill_typed_function: bool,
    /// It has a construct whose type is not known.
    pub is_guess: bool,
}

/// The index of a node.
type Ty = usize;

#[derive(Clone)]
enum Node {
    Unknown,
    Same(Ty),
    /// `int`, `bool`, `string`, `fun` or `set`, with its arguments.
    Named(&'static str, Vec<Ty>),
}

struct Inference<'a> {
    name: &'a dyn Fn(&str) -> Name,
    nodes: Vec<Node>,
    /// The nodes that unification has changed, so that a failed attempt can be undone.
    trail: Vec<Ty>,
    scope: Vec<(&'a str, Ty)>,
    /// The types to write in each construct, which is known by its address.
    annotations: std::collections::HashMap<*const Constructor, Ty>,
    steps: usize,
    errors: usize,
    has_ill_typed_function: bool,
    is_guess: bool,
}

pub fn annotated<'a>(term: &'a Term, name: &'a dyn Fn(&str) -> Name) -> Inferred {
    let (nodes, trail, scope, annotations, steps, errors) = Default::default();
    let (has_ill_typed_function, is_guess) = (false, false);
    let mut state = Inference {
        name,
        nodes,
        trail,
        scope,
        annotations,
        steps,
        errors,
        has_ill_typed_function,
        is_guess,
    };
    state.infer(term);
    let Inference { errors, has_ill_typed_function, is_guess, .. } = state;
    Inferred { term: state.copy(term), is_ill_typed: errors > 0, has_ill_typed_function, is_guess }
}

impl<'a> Inference<'a> {
    fn node(&mut self, node: Node) -> Ty {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn named(&mut self, name: &'static str, args: impl Into<Vec<Ty>>) -> Ty {
        self.node(Node::Named(name, args.into()))
    }

    fn root(&self, mut of: Ty) -> Ty {
        while let Node::Same(other) = self.nodes[of] {
            of = other;
        }
        of
    }

    fn occurs(&mut self, unknown: Ty, within: Ty) -> bool {
        self.steps += 1;
        let within = self.root(within);
        match self.nodes[within].clone() {
            _ if self.steps > MOST_STEPS => true,
            Node::Named(_, args) => args.iter().any(|&arg| deep(|| self.occurs(unknown, arg))),
            _ => within == unknown,
        }
    }

    fn unify(&mut self, one: Ty, other: Ty) -> bool {
        self.steps += 1;
        let (one, other) = (self.root(one), self.root(other));
        match (self.nodes[one].clone(), self.nodes[other].clone()) {
            _ if one == other => true,
            _ if self.steps > MOST_STEPS => false,
            (Node::Named(a, left), Node::Named(b, right)) => {
                a == b && left.iter().zip(right).all(|(&a, b)| deep(|| self.unify(a, b)))
            }
            (Node::Named(..), _) => self.unify(other, one),
            _ if self.occurs(one, other) => false,
            _ => {
                self.nodes[one] = Node::Same(other);
                self.trail.push(one);
                true
            }
        }
    }

    fn require(&mut self, one: Ty, other: Ty) {
        self.errors += usize::from(!self.unify(one, other));
    }

    fn infer(&mut self, term: &'a Term) -> Ty {
        deep(|| match term {
            Term::Con(con) if Class::of(term) == Class::Con => {
                let found = self.construct(con);
                self.annotations.entry(con).or_insert(found);
                found
            }
            _ => {
                let item = self.node(Node::Unknown);
                for part in term.parts() {
                    let found = self.infer(part);
                    if matches!(term, Term::List(_)) {
                        self.require(item, found);
                    }
                }
                if matches!(term, Term::List(_)) { self.named("list", [item]) } else { item }
            }
        })
    }

    fn within(&mut self, name: &'a Term, of: Ty, body: &'a Term) -> Ty {
        self.scope.push((if let Term::Str(name) = name { name } else { "" }, of));
        let found = self.infer(body);
        self.scope.pop();
        found
    }

    fn construct(&mut self, con: &'a Constructor) -> Ty {
        let name = (self.name)(&con.name);
        let is_tag = |leaf: &&Term| {
            Class::of(leaf) == Class::Type
                || Class::of(leaf) == Class::TypeString && name.is_about_collections()
        };
        let (tags, leaves): (Vec<&Term>, Vec<&Term>) =
            con.args.iter().flat_map(Term::leaves).partition(is_tag);
        let unknown = self.node(Node::Unknown);
        match leaves[..] {
            [Term::Str(x)] if name.means("Den") => {
                let bound = self.scope.iter().rev().find(|(name, _)| name == x).map(|it| it.1);
                self.errors += usize::from(bound.is_none());
                bound.unwrap_or(unknown)
            }
            [x @ Term::Str(_), bound, body] if name.means("Let") || name.means("Letrec") => {
                let found = if name.means("Let") {
                    self.infer(bound)
                } else {
                    self.within(x, unknown, bound)
                };
                self.require(unknown, found);
                self.annotations.insert(con, found);
                self.within(x, found, body)
            }
            [f @ Term::Str(own), x, result, body] if name.means("Letrec") => {
                self.scope.push((own, unknown));
                let function = self.function(x, result);
                self.scope.pop();
                self.require(unknown, function);
                self.annotations.insert(con, function);
                self.within(f, function, body)
            }
            [f @ Term::Str(_), function] if name.means("Rec") => {
                let found = self.within(f, unknown, function);
                self.require(unknown, found);
                found
            }
            [x, body] if name.means("Fun") => self.function(x, body),
            [callee, argument] if name.means("Appl") => {
                let (callee, argument) = (self.infer(callee), self.infer(sole(argument)));
                let function = self.named("fun", [argument, unknown]);
                self.require(callee, function);
                unknown
            }
            _ => self.operation(&name, &leaves, &tags),
        }
    }

    fn function(&mut self, x: &'a Term, body: &'a Term) -> Ty {
        // Only a function of one parameter has a type here.
        self.is_guess |= !matches!(sole(x), Term::Str(_));
        let (parameter, errors) = (self.node(Node::Unknown), self.errors);
        let result = self.within(sole(x), parameter, body);
        self.has_ill_typed_function |= self.errors > errors;
        self.named("fun", [parameter, result])
    }

    fn operation(&mut self, name: &Name, leaves: &[&'a Term], tags: &[&Term]) -> Ty {
        let operands = leaves.iter().filter(|it| matches!(Class::of(it), Class::Con | Class::List));
        let operands: Vec<Ty> = operands.map(|operand| self.infer(operand)).collect();
        let mut fallback = None;
        for meaning in name.meanings {
            let Some((wanted, result)) = meaning.signature.and_then(|it| it.split_once('>')) else {
                continue;
            };
            let wanted: Vec<&str> = wanted.split_terminator(',').collect();
            let orders = if meaning.has_customary_order { 1 } else { 2 };
            for is_backwards in
                [false, true].into_iter().take(orders).filter(|_| wanted.len() == operands.len())
            {
                let variables = [self.tagged(tags.first().copied()), self.node(Node::Unknown)];
                let result = self.read(&mut result.chars(), variables);
                let mut wanted: Vec<Ty> =
                    wanted.iter().map(|it| self.read(&mut it.chars(), variables)).collect();
                if is_backwards {
                    wanted.reverse();
                }
                if self.attempt(&wanted, &operands) {
                    return result;
                }
                fallback.get_or_insert((wanted, result));
            }
        }
        let Some((wanted, result)) = fallback else {
            self.is_guess = true;
            return self.node(Node::Unknown);
        };
        wanted.into_iter().zip(operands).for_each(|(one, other)| self.require(one, other));
        result
    }

    /// Unifies all of the pairs, or none.
    fn attempt(&mut self, wanted: &[Ty], found: &[Ty]) -> bool {
        let before = self.trail.len();
        let fits = wanted.iter().zip(found).all(|(&one, &other)| self.unify(one, other));
        for changed in if fits { Vec::new() } else { self.trail.split_off(before) } {
            self.nodes[changed] = Node::Unknown;
        }
        fits
    }

    /// The type that a tag names, if there is one.
    fn tagged(&mut self, tag: Option<&Term>) -> Ty {
        let name = match tag {
            Some(Term::Str(literal)) => literal.trim_matches('"'),
            Some(Term::Con(con)) => &con.name,
            _ => return self.node(Node::Unknown),
        };
        self.named(type_named(name).unwrap_or("other"), [])
    }

    /// Reads a type in the notation of `vocabulary.txt`.
    fn read(&mut self, letters: &mut std::str::Chars, variables: [Ty; 2]) -> Ty {
        let (name, arity) = match letters.next() {
            Some('i') => ("int", 0),
            Some('b') => ("bool", 0),
            Some('s') => ("string", 0),
            Some('S') => ("set", 1),
            Some('L') => ("list", 1),
            Some('F') => ("fun", 2),
            other => return variables[usize::from(other != Some('a'))],
        };
        let args: Vec<Ty> = (0..arity).map(|_| self.read(letters, variables)).collect();
        self.named(name, args)
    }

    /// A type that nothing decides is written as `int`.
    fn written(&self, of: Ty, depth: usize) -> Term {
        match &self.nodes[self.root(of)] {
            Node::Named(name, args) if depth > 0 => Term::type_name(
                name,
                Vec::from_iter(args.iter().map(|&it| self.written(it, depth - 1))),
            ),
            _ => Term::type_name("int", []),
        }
    }

    fn copy(&self, term: &Term) -> Term {
        let all = |terms: &[Term]| deep(|| terms.iter().map(|it| self.copy(it)).collect());
        match term {
            Term::Con(con) => {
                let found = self.annotations.get(&std::ptr::from_ref(con));
                let whole = found.map(|&it| self.written(it, DEEPEST_TYPE));
                let parts = whole.iter().flat_map(Term::parts).cloned();
                let annotations = parts.chain(whole.clone()).collect();
                let (name, args) = (con.name.clone(), all(&con.args));
                Term::Con(Constructor { name, args, annotations, ..*con })
            }
            Term::Tuple(parts) => Term::Tuple(all(parts)),
            Term::List(items) => Term::List(all(items)),
            other => other.clone(),
        }
    }
}

/// The item of a list that has only one, as a function's parameters may be.
fn sole(term: &Term) -> &Term {
    match term {
        Term::List(items) if items.len() == 1 => &items[0],
        other => other,
    }
}
