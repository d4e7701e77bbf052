//! Giving any text to each reader of this adapter that needs no process.

use super::context::{Material, Program};
use super::dialect::{Dialect, Spellings};
use super::loading::{self, Survey};
use super::sorts::Sorts;
use super::types::Types;
use super::{own, reader, values};
use crate::grade::submissions::SubmittedFile;

/// Reads the text as a submission's files, as declarations of a type `exp`, as examples and as a
/// printed value. Gives the number of programs that it could rewrite. Panics on a fault.
pub fn read(bytes: &[u8]) -> usize {
    let file =
        |(path, bytes): (&str, &[u8])| SubmittedFile { path: path.into(), bytes: bytes.into() };
    let (first, second) = bytes.split_at(bytes.len() / 2);
    let files = [("all.ml", bytes), ("a/syntax.mli", first), ("a/main.ml", second)].map(file);
    let Ok(texts) = loading::texts(&files, &[]) else { return 0 };
    let candidates = loading::candidates(&texts, &|phrase| phrase.defines(&["eval"]));
    let scripts = candidates.iter().flat_map(|candidate| &candidate.scripts);
    let survey = scripts.fold(Survey::default(), |_, script| Survey::of(&script.phrases));
    let text = &texts[0].text;
    let _ = (values::read(text), values::read_own(text), values::read_store(text));
    let (types, exp) = Types::declared("exp", text);
    let mut sorts = Sorts::new(survey.operators);
    let exp = sorts.of(&types, &exp);
    let language = own::language_of(&sorts, exp);
    let mut terms = Vec::new();
    reader::pick(text, |term| {
        terms.push(term.clone());
        true
    });
    for tree in language.iter().flat_map(|language| language.trees_in(text)) {
        if let Some(Program::Own { calls, .. }) = Program::read(language.as_ref(), &tree) {
            terms.extend(calls.into_iter().map(|(_, term)| term));
        }
    }
    let material = Material::new(None, &[]);
    let dialect =
        Dialect::new(sorts, &material.constructs, Spellings::default(), survey.type_strings);
    let rewritten = terms.iter().filter_map(|term| {
        dialect.begin();
        dialect.rewrite(term, exp).ok()
    });
    let count = rewritten.map(|term| term.encode(&mut String::new())).count();
    let _ = (dialect.notes(), dialect.doubts());
    count
}

#[cfg(test)]
mod tests {
    use crate::lang::Rng;
    use crate::ocaml::tokens;

    const SEED: &str = r#"open Lib.Syntax #use "../a/main.ml" ;;
        type ty = TInt | TBool | TArrow of ty * ty and op = Plus | Times and ide = Ide of string
        and items = Void | Item of ide * exp * items and 'a box = { it : 'a ; at : pos }
        and exp = Eint of int | Den of ide | Binop of op * exp * exp | Of of ty * items
          | Fun of ide * ty option * exp | Appl of exp * exp list | Let of ( ide * exp ) list * exp
          | Letrec of { f : ide ; x : ide ; e : exp ; body : exp } | Prim of string * exp box
        module M = struct let cell = ref 0 let rec eval e = match e with "+" -> 'è' end
        let one = M . Binop ( Plus , Eint 1 , Den ( Ide "x" ) )
        let two = Let ( "f" , Rec ( "f" , Fun ( [ "x" ] , one ) ) , Appl ( Den "f" , Eint ( - 2 ) :: [ ] ) )
        let set = Of [ Sum ( Eint 1 , Eint 2 ) ] ;; Sum ( Eint 3 , Eint 4 )"#;

    #[test]
    fn no_text_makes_a_reader_panic() {
        assert!(super::read(SEED.as_bytes()) > 0);
        let words: Vec<&str> = tokens(SEED).iter().map(|token| token.text).collect();
        for index in 0..300 {
            let (rng, mut words) = (&mut Rng::new(15, index), words.clone());
            for _ in 0..rng.between(1, 6) {
                let (at, other) = (rng.below(words.len()), words[rng.below(words.len())]);
                match rng.below(3) {
                    0 => words[at] = other,
                    1 => words.insert(at, other),
                    _ => words[at] = "",
                }
            }
            super::read(words.join(" ").as_bytes());
        }
    }

    #[test]
    fn types_that_only_lead_to_themselves_are_given_up() {
        for declarations in [
            "type exp = A of exp",
            "type exp = A of exp list",
            "type exp = exp list",
            "type exp = exp * exp",
            "type exp = { a : exp; b : exp }",
            "type exp = int t and 'a t = Den of 'a | Not of ('a * 'a) t",
        ] {
            super::read(format!("{declarations};; Not(Not(Den \"x\"))").as_bytes());
        }
    }
}
