//! What the names of constructors mean, and how alike two names are.

use std::collections::HashMap;
use std::sync::LazyLock;

/// Parts of a name that only say what sort of thing it is, as in `CstInt` and `UnionSet`.
const PREFIXES: [&str; 13] =
    ["e", "cst", "const", "exp", "expr", "op", "set", "dict", "get", "is", "my", "tm", "ast"];
const SUFFIXES: [&str; 18] = [
    "exp", "expr", "op", "set", "dict", "of", "el", "elem", "element", "lit", "literal", "const",
    "stmt", "cmd", "int", "val", "insieme", "conjunto",
];
/// No longer name is compared letter by letter.
const LONGEST_NAME: usize = 40;

/// One line of `vocabulary.txt`.
#[derive(Debug, PartialEq, Eq)]
pub struct Meaning {
    pub name: &'static str,
    /// Its type, if that is known.
    pub signature: Option<&'static str>,
    pub has_customary_order: bool,
}

/// The meanings of each word.
static WORDS: LazyLock<HashMap<String, Vec<&'static Meaning>>> = LazyLock::new(|| {
    let mut words: HashMap<String, Vec<&'static Meaning>> = HashMap::new();
    for line in include_str!("vocabulary.txt").lines().filter(|line| !line.starts_with('#')) {
        let mut columns = line.split_whitespace();
        let (Some(name), Some(marked)) = (columns.next(), columns.next()) else { continue };
        let signature = Some(marked.trim_start_matches('~')).filter(|it| *it != "-");
        let has_customary_order = !marked.starts_with('~');
        let meaning = &*Box::leak(Box::new(Meaning { name, signature, has_customary_order }));
        for word in columns.chain([name]) {
            let meanings = words.entry(plain(word)).or_default();
            if !meanings.contains(&meaning) {
                meanings.push(meaning);
            }
        }
    }
    words
});

/// How a submission's name relates to the course's, the most reliable first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    /// The teacher gave it.
    Given,
    Same,
    /// The same but for a prefix or a suffix.
    Stem,
    Synonym,
    /// An abbreviation, a longer form or a misspelling.
    Similar,
    Unrelated,
}

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    plain: String,
    stem: String,
    pub meanings: &'static [&'static Meaning],
}

impl Name {
    pub fn new(text: &str) -> Name {
        let stems = stems(text);
        let known = stems.iter().find_map(|stem| Some((stem, WORDS.get(stem)?)));
        let (stem, meanings) = match known {
            Some((stem, meanings)) => (stem.clone(), &meanings[..]),
            None => (without_affixes(text), &[][..]),
        };
        Name { text: text.to_owned(), plain: plain(text), stem, meanings }
    }

    /// The name with only the meaning that passes a test, if exactly one does.
    pub fn narrowed(self, test: impl Fn(&Meaning) -> bool) -> Name {
        let mut passing = self.meanings.iter().filter(|it| test(it));
        match (passing.next(), passing.next()) {
            (Some(only), None) => Name { meanings: std::slice::from_ref(only), ..self },
            _ => self,
        }
    }

    pub fn means(&self, meaning: &str) -> bool {
        self.meanings.iter().any(|it| it.name == meaning)
    }

    /// Whether it may name an operation that makes or takes a collection.
    pub fn is_about_collections(&self) -> bool {
        self.meanings.iter().any(|it| !it.has_customary_order)
    }

    pub fn likeness(&self, other: &Name) -> Likeness {
        match () {
            () if self.plain == other.plain => Likeness::Same,
            () if self.stem == other.stem => Likeness::Stem,
            () if self.meanings.iter().any(|it| other.means(it.name)) => Likeness::Synonym,
            () if self.resembles(other) || other.resembles(self) => Likeness::Similar,
            () => Likeness::Unrelated,
        }
    }

    /// Only a name that has no meaning of its own can be a variation of another.
    fn resembles(&self, other: &Name) -> bool {
        let is_close = |word: &str| {
            let shorter = word.len().min(self.stem.len());
            shorter >= 3 && (self.stem.starts_with(word) || word.starts_with(&self.stem))
                || shorter >= 5
                    && word.len().abs_diff(self.stem.len()) <= 1
                    && strsim::osa_distance(word, &self.stem) <= 1
        };
        let is_synonym = |all: &[&Meaning]| all.iter().any(|it| other.means(it.name));
        let mut synonyms = WORDS.iter().filter(|(word, _)| word.get(..1) == self.stem.get(..1));
        self.meanings.is_empty()
            && self.stem.len() <= LONGEST_NAME
            && (is_close(&other.stem)
                || synonyms.any(|(word, all)| is_synonym(all) && is_close(word)))
    }
}

/// Whether two names differ only in case and underscores.
pub fn same(one: &str, other: &str) -> bool {
    let letters =
        |name| str::bytes(name).filter(|&it| it != b'_').map(|it| it.to_ascii_lowercase());
    letters(one).eq(letters(other))
}

fn plain(name: &str) -> String {
    name.replace('_', "").to_ascii_lowercase()
}

/// The name with up to two affixes taken off, the longest remainders first.
fn stems(name: &str) -> Vec<String> {
    let shorter = |stem: &String| {
        let fronts = PREFIXES.iter().filter_map(|prefix| stem.strip_prefix(prefix));
        let backs = SUFFIXES.iter().filter_map(|suffix| stem.strip_suffix(suffix));
        let mut all: Vec<String> = fronts.chain(backs).map(String::from).collect();
        // `IsSetEmpty` asks a question, which `Empty` does not.
        let asked = stem.strip_prefix("is").into_iter().flat_map(|rest| {
            PREFIXES
                .iter()
                .filter_map(move |prefix| Some(format!("is{}", rest.strip_prefix(prefix)?)))
        });
        all.extend(asked);
        all.retain(|it| it.len() > 1);
        all
    };
    let mut all = vec![plain(name), without_initials(name)];
    for _ in 0..2 {
        all.extend(all.iter().flat_map(shorter).collect::<Vec<_>>());
    }
    all.sort_by_key(|stem| std::cmp::Reverse(stem.len()));
    all
}

/// Without a single letter that marks its type, as in `BAnd` and `If_e`.
fn without_initials(name: &str) -> String {
    let words = words(name);
    let kept: String = words.iter().filter(|word| word.len() > 1).cloned().collect();
    if kept.is_empty() { plain(name) } else { kept }
}

fn without_affixes(name: &str) -> String {
    let is_affix = |word: &str| PREFIXES.contains(&word) || SUFFIXES.contains(&word);
    let kept: String = words(name).into_iter().filter(|word| !is_affix(word)).collect();
    if kept.is_empty() { plain(name) } else { kept }
}

/// The words of a name in lower case, as capitals and underscores divide them.
pub fn words(name: &str) -> Vec<String> {
    let letters: Vec<char> = name.chars().collect();
    let mut spaced = String::new();
    for (at, letter) in letters.iter().enumerate() {
        let is_lower = |at: Option<usize>| {
            at.and_then(|at| letters.get(at)).is_some_and(char::is_ascii_lowercase)
        };
        if letter.is_ascii_uppercase() && (is_lower(at.checked_sub(1)) || is_lower(Some(at + 1))) {
            spaced.push('_');
        }
        spaced.push(letter.to_ascii_lowercase());
    }
    spaced.split('_').filter(|word| !word.is_empty()).map(String::from).collect()
}

/// The type that a name such as `TInt`, `BoolT` or `"intero"` stands for: `int`, `bool`, `string`,
/// `float`, `char`, `fun` or `set`.
pub fn type_named(name: &str) -> Option<&'static str> {
    const TYPES: [(&str, &[&str]); 7] = [
        ("int", &["int", "integer", "num", "intero", "interi", "entero"]),
        ("bool", &["bool", "boolean", "booleano", "booleani"]),
        ("string", &["string", "str", "stringa", "stringhe", "cadena"]),
        ("float", &["float", "real"]),
        ("char", &["char"]),
        ("fun", &["fun", "func", "function", "arrow", "arr", "closure", "funzione", "funcion"]),
        ("set", &["set", "list", "insieme", "conjunto"]),
    ];
    const MARKS: [&str; 9] = ["", "t", "ty", "typ", "type", "tipo", "tag", "s", "set"];
    let name = (name.len() <= LONGEST_NAME).then(|| plain(name))?;
    let is_marked = |word: &&str| {
        let mark = name.strip_prefix(word).or_else(|| name.strip_suffix(word));
        mark.is_some_and(|mark| MARKS.contains(&mark))
    };
    TYPES.iter().find(|(_, words)| words.iter().any(is_marked)).map(|(name, _)| *name)
}

#[cfg(test)]
mod tests {
    use super::Likeness::*;
    use super::*;

    #[test]
    fn names_are_alike_in_degrees() {
        for (one, other, likeness) in [
            ("ForAll", "For_all", Same),
            ("UnionSet", "Union", Stem),
            ("Ifthenelse", "If_e", Synonym),
            ("Remove", "Eliminar", Synonym),
            ("Subset", "IsSubSet", Synonym),
            ("IsEmpty", "IsSetEmpty", Stem),
            ("Eint", "Num", Synonym),
            ("Sum", "+", Synonym),
            ("Exists", "Exsist", Similar),
            ("Max", "Maxi", Similar),
            ("Min", "Minus", Unrelated),
            ("Sub", "SubSet", Unrelated),
            ("Empty", "IsEmpty", Unrelated),
        ] {
            assert_eq!(Name::new(one).likeness(&Name::new(other)), likeness, "{one} {other}");
        }
    }

    #[test]
    fn a_type_is_known_under_its_usual_names() {
        assert_eq!(["TInt", "IntT", "intero"].map(type_named), [Some("int"); 3]);
        assert_eq!(["Print", "Sub"].map(type_named), [None; 2]);
    }
}
