//! What a judgement gives, as a derivation shows it.

use crate::lang::pisa::semantics::domains::{Dval, Eval, evaltodval};
use crate::lang::pisa::semantics::snapshot::{show, show_denoted};
use crate::lang::pisa::semantics::state::{Heap, Store};

pub trait Conclusion {
    fn text(&self) -> String;
}

impl Conclusion for (Eval, Store, Heap) {
    fn text(&self) -> String {
        show(&evaltodval(self.0.clone()), &self.1, &self.2)
    }
}

impl Conclusion for (Dval, Store, Heap) {
    fn text(&self) -> String {
        show_denoted(&self.0, &self.1, &self.2)
    }
}

impl Conclusion for (Store, Heap) {
    fn text(&self) -> String {
        const SHOWN: usize = 6;
        let (s, h) = self;
        let cells =
            s.0.iter()
                .take(SHOWN)
                .map(|(l, n, _)| format!("loc {n} = {}", show(&Dval::Dloc(l), s, h)));
        let more = (s.0.len() > SHOWN).then(|| "…".to_owned());
        format!("[{}]", cells.chain(more).collect::<Vec<_>>().join(", "))
    }
}
