//! Random classes, and the expressions that use them.

use super::{Bound, FIELDS, Generator, Holds, Interface, METHODS};
use crate::lang::objects::classc::forms::{
    ASSIGN, CALL, CLASS, DEREF, DISP, FUN, GET, NEW, NO_NAME, QUOTED, SELF, SEQ, SET, VAR, VOID,
    list,
};
use crate::lang::objects::sampler::{Generate, REPEATED_NAMES, UNSET_FIELDS, named};
use crate::tree::Tree;

fn present(flags: &[bool]) -> Vec<usize> {
    (0..flags.len()).filter(|&index| flags[index]).collect()
}

impl Generator<'_> {
    pub(super) fn class(&mut self, name: &'static str) -> Option<Bound> {
        let (superclass, inherited) = match self.choose(|holds| matches!(holds, Holds::Class(_))) {
            Some((parent, Holds::Class(interface))) if self.sampler.rng.percent(85) => {
                (named(&VAR, parent), interface)
            }
            _ => (VOID.of([]), Interface::default()),
        };
        let has_fields = self.sampler.allows(&["self", "setC", "seq"]);
        let fields = present(&[(); 2].map(|()| has_fields && self.sampler.rng.percent(55)));
        let mut ranks = present(&[(); 3].map(|()| self.sampler.maybe(55, &["disp"])));
        if self.sampler.maybe(5, &[REPEATED_NAMES]) {
            ranks.extend(ranks.first().copied());
        }
        let mut interface = inherited;
        fields.iter().for_each(|&field| interface.fields[field] = true);
        ranks.iter().for_each(|&rank| interface.methods[rank] = true);

        let init = self.initializer(interface, &fields);
        let mut methods: Vec<Tree> =
            ranks.iter().map(|&rank| self.method(interface, rank)).collect();
        self.current = None;
        if self.sampler.errs(2) {
            methods.push(self.function());
        }
        let fnames = list(fields.iter().map(|&field| named(&QUOTED, FIELDS[field])));
        let mnames = list(ranks.iter().map(|&rank| named(&QUOTED, METHODS[rank])));
        Some((
            name,
            Holds::Class(interface),
            CLASS.of([superclass, init, fnames, mnames, list(methods)]),
        ))
    }

    /// Sets the class's own fields, and perhaps does more. A message could reach a subclass whose
    /// fields are not set yet.
    fn initializer(&mut self, mut interface: Interface, fields: &[usize]) -> Tree {
        if !self.sampler.maybe(20, &[UNSET_FIELDS]) {
            interface.methods = [false; 3];
        }
        self.current = Some(interface);
        self.sampler.refuel(2);
        let mut steps = Vec::new();
        for &field in fields {
            if !self.sampler.maybe(3, &[UNSET_FIELDS]) {
                steps.push(SET.of([SELF.of([]), Tree::name(FIELDS[field]), self.literal()]));
            }
        }
        if self.sampler.maybe(40, &["seq"]) {
            steps.extend(self.effect());
        }
        let body = steps.into_iter().rev().reduce(|rest, step| SEQ.of([step, rest]));
        FUN.of([NO_NAME.of([]), NO_NAME.of([]), body.unwrap_or_else(|| VOID.of([]))])
    }

    fn method(&mut self, mut interface: Interface, rank: usize) -> Tree {
        interface.methods[rank..].fill(false);
        self.current = Some(interface);
        self.sampler.refuel(4);
        self.function()
    }

    pub(super) fn helper(&mut self) -> Option<Bound> {
        let body = GET.of([SELF.of([]), Tree::name(FIELDS[0])]);
        let helper = FUN.of([NO_NAME.of([]), NO_NAME.of([]), body]);
        self.sampler.allows(&["call", "self", "getC"]).then_some(("h", Holds::Helper, helper))
    }

    pub(super) fn call_helper(&mut self) -> Option<Tree> {
        self.current.filter(|current| current.fields[0])?;
        let (name, _) = self.choose(|holds| holds == Holds::Helper)?;
        Some(CALL.of([named(&VAR, name), VOID.of([])]))
    }

    pub(super) fn new_object(&mut self) -> Option<(Tree, Interface)> {
        let (name, Holds::Class(interface)) =
            self.choose(|holds| matches!(holds, Holds::Class(_)))?
        else {
            return None;
        };
        Some((NEW.of([named(&VAR, name)]), interface))
    }

    fn object(&mut self) -> Option<(Tree, Interface)> {
        let variable = self.choose(|holds| matches!(holds, Holds::Object(_)));
        let (object, interface) = match (self.current, variable) {
            (Some(current), _) if self.sampler.maybe(85, &["self"]) => (SELF.of([]), current),
            (_, Some((name, Holds::Object(interface)))) if self.sampler.rng.percent(80) => {
                (named(&VAR, name), interface)
            }
            _ => self.new_object()?,
        };
        let object = if self.sampler.errs(2) { self.literal() } else { object };
        let effect =
            (self.sampler.maybe(20, &["seq"]) && self.sampler.goes_on()).then(|| self.effect());
        Some((
            effect.flatten().into_iter().fold(object, |object, effect| SEQ.of([effect, object])),
            interface,
        ))
    }

    /// One of the names whose flags are set, unless this is to be the program's error.
    fn member(&mut self, names: &[&'static str], flags: &[bool]) -> Option<Tree> {
        let name = names[*self.sampler.rng.choose(&present(flags))?];
        Some(Tree::name(if self.sampler.errs(4) { "absent" } else { name }))
    }

    pub(super) fn dispatch(&mut self) -> Option<Tree> {
        let (object, interface) = self.object()?;
        let name = self.member(&METHODS, &interface.methods)?;
        if self.sampler.maybe(12, &["seq", "assign"])
            && let Some(reference) = self.reference()
        {
            // The argument shows whether the object was evaluated before it.
            let object = SEQ.of([ASSIGN.of([reference.clone(), self.literal()]), object]);
            return Some(DISP.of([object, name, DEREF.of([reference])]));
        }
        Some(DISP.of([object, name, self.number()]))
    }

    pub(super) fn get(&mut self) -> Option<Tree> {
        let (object, interface) = self.object()?;
        Some(GET.of([object, self.member(&FIELDS, &interface.fields)?]))
    }

    pub(super) fn set(&mut self) -> Option<Tree> {
        let (object, interface) = self.object()?;
        Some(SET.of([object, self.member(&FIELDS, &interface.fields)?, self.number()]))
    }
}
