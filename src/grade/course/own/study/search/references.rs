//! Which words declare a name, and which refer to a declaration, as a class names its parent.

use std::collections::BTreeSet;

use super::{Feature, Search};
use crate::grade::course::own::specified::{Reference, field_of};

impl Search<'_> {
    /// The constructs that declare a name.
    pub fn declaring_constructs(&self) -> BTreeSet<&'static str> {
        let of_program = |program| {
            let outline = self.outline(program);
            let declaring = outline.words.iter().filter(|word| word.declares);
            Vec::from_iter(declaring.map(|word| outline.terms[word.term].subject))
        };
        self.programs.iter().flat_map(of_program).collect()
    }

    /// Two words of one construct have the same name, and only one of them is ever used by a term.
    /// Then the other word is a reference.
    pub fn references(&self) -> BTreeSet<Reference> {
        let (mut used, mut pairs) = (BTreeSet::new(), BTreeSet::new());
        for program in &self.programs {
            let outline = self.outline(program);
            for [one, other] in outline.pairs() {
                let words = [&outline.words[one], &outline.words[other]];
                let fields = words.map(|it| field_of(self.study.syntax, program, &it.path));
                let is_real = self.features.contains(&Feature::Link(outline.link(one, other)));
                let ([Some(first), Some(second)], true) = (fields, is_real) else { continue };
                if words[0].term == words[1].term && words[0].declares {
                    pairs.extend([(first, second), (second, first)]);
                } else if words[0].declares
                    && outline.words.iter().filter(|it| it.text == words[0].text).count() == 2
                {
                    used.insert(first);
                }
            }
        }
        let is_reference = |(from, to): &(_, _)| !used.contains(from) && used.contains(to);
        pairs.into_iter().filter(is_reference).map(|(from, to)| Reference { from, to }).collect()
    }
}
