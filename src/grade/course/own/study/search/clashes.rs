//! Programs in which two things have the same name, which show mistakes about scope.

use std::collections::BTreeMap;

use super::Search;
use super::outline::Position;
use crate::grade::course::own::terms;
use crate::lang::Rng;
use crate::tree::Tree;

const VERSIONS_WITH_DECLARATIONS: usize = 3;
const MOST_CLASHES: usize = 1200;

/// For each of the two names, the position of each of its words, and the position around that word.
type Kind = [Vec<(Position, Position)>; 2];

impl Search<'_> {
    /// The programs with two names made one, and with an unused declaration of one of their names.
    /// One clash of each kind comes first, and the kinds of declaration take turns.
    pub fn clashes(&self) -> Vec<Tree> {
        let mut rng = Rng::new(0, 2);
        let mut all: Vec<(Kind, Tree)> = Vec::new();
        for program in &self.programs {
            all.extend(self.merged(program, None));
            for _ in 0..VERSIONS_WITH_DECLARATIONS {
                if let (longer, Some(declared)) = self.with_declarations(program, &mut rng) {
                    let longer = self.study.with_names_apart(&longer);
                    let new = terms::words(&longer)
                        .into_iter()
                        .filter(|it| !terms::mentions(program, it));
                    all.extend(
                        new.chain([declared.name]).flat_map(|it| self.merged(&longer, Some(&it))),
                    );
                }
            }
        }
        rng.shuffle(&mut all);
        let (mut kinds, mut groups) = (BTreeMap::new(), BTreeMap::new());
        let mut ranked = Vec::new();
        for (kind, program) in all {
            let positions = kind.clone().map(|words| {
                let mut positions = Vec::from_iter(words.into_iter().map(|(position, _)| position));
                positions.sort_unstable();
                positions.dedup();
                positions
            });
            let repeats = next(kinds.entry(kind).or_default());
            ranked.push((repeats, next(groups.entry((repeats, positions)).or_default()), program));
        }
        ranked.sort_by_key(|(repeats, turn, _)| 3 * repeats + turn);
        let budget = self.study.runner.budget(self.study.search_runs);
        let programs = ranked.into_iter().take(MOST_CLASHES).map(|(.., program)| program);
        programs.filter(|it| self.study.runner.is_within(budget) && self.is_fair(it)).collect()
    }

    /// The program with two of its names made one, of which one is `name` if that is given.
    fn merged(&self, program: &Tree, name: Option<&str>) -> Vec<(Kind, Tree)> {
        let outline = self.outline(program);
        let mut names = terms::words(program);
        names.retain(|name| !self.study.reserved.contains(name));
        let words = |name: &str| {
            let own = outline.words.iter().filter(|it| it.text == name);
            Vec::from_iter(own.map(|it| (it.position, outline.terms[it.term].inside)))
        };
        let pairs = (1..names.len()).flat_map(|one| (0..one).map(move |other| [one, other]));
        let pairs = pairs.map(|pair| pair.map(|it| names[it].as_str()));
        let pairs = pairs.filter(|pair| name.is_none_or(|it| pair.contains(&it)));
        let clashes = pairs
            .map(|[one, other]| ([words(one), words(other)], terms::renamed(program, one, other)));
        // Two names that nothing uses cannot be confused.
        clashes
            .filter(|([one, other], _)| {
                one.len().min(other.len()) > 0 && one.len() + other.len() > 2
            })
            .collect()
    }
}

fn next(count: &mut usize) -> usize {
    std::mem::replace(count, *count + 1)
}
