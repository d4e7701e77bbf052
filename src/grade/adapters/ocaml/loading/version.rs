//! Telling whether a compiler's error comes from the version of OCaml.

use crate::ocaml::tokens;

/// Names that OCaml 5 no longer has.
const REMOVED: &str = "& or Pervasives Stream Genlex Sort Obj.truncate Array.create Array.make_float \
    Array.create_matrix Char.lowercase Char.uppercase String.lowercase String.uppercase \
    String.capitalize String.uncapitalize String.create String.copy String.set String.fill \
    Bytes.lowercase Bytes.uppercase Printf.kprintf Format.kprintf Lazy.lazy_from_val \
    Lazy.lazy_from_fun Lazy.lazy_is_val Filename.temp_dir_name Scanf.stdib Scanf.fscanf";

/// Names that came with OCaml 4.08 or later.
const ADDED: &str = "Option Result Either Int Bool Fun Unit In_channel Out_channel Dynarray Domain \
    Effect Atomic Type Pair Iarray Pqueue List.is_empty List.find_index List.find_mapi List.take \
    List.drop List.take_while List.drop_while List.singleton List.concat_map List.filter_map \
    List.filteri List.find_map List.fold_left_map List.partition_map List.equal List.compare \
    String.starts_with String.ends_with String.fold_left String.fold_right String.exists \
    String.for_all String.empty String.cat String.hash String.of_bytes String.to_bytes \
    Array.find_opt Array.find_index Array.find_map Array.split Array.combine Array.map_inplace \
    Array.init_matrix Array.shuffle Int.min Int.max Int.hash Fun.compose Stack.drop Queue.drop \
    Seq.init Seq.take Seq.drop Seq.length Seq.zip Seq.ints Seq.iterate Seq.exists Seq.for_all \
    Seq.find Seq.mapi Seq.is_empty Seq.uncons Seq.repeat Seq.take_while Scanf.sscanf_opt \
    Scanf.scanf_opt Random.int_in_range Result.get_ok' Result.product";

/// What a phrase does that this version of OCaml refuses and another accepts.
pub fn cause(phrase: &str, error: &str) -> Option<String> {
    let (_, message) = error.rsplit_once("Error")?;
    let words: Vec<&str> =
        message.split_whitespace().map(|it| it.trim_matches(['"', '(', ')', '\\', '#'])).collect();
    let unbound = words.iter().position(|word| *word == "Unbound");
    if let Some(name) = unbound.and_then(|at| words[at..].iter().skip(2).find(|it| !it.is_empty()))
    {
        let is_in = |names: &str| {
            names.split_whitespace().any(|it| it == name.trim_start_matches("Stdlib."))
        };
        // Maps and sets have whatever name the student gave their module.
        let is_new_in_maps =
            [".of_list", ".to_list", ".add_to_list"].iter().any(|it| name.ends_with(it));
        return match () {
            () if is_in(REMOVED) => {
                Some(format!("uses `{name}`, which only older versions of OCaml have"))
            }
            () if is_in(ADDED) || is_new_in_maps && !name.starts_with("List") => {
                Some(format!("uses `{name}`, which only newer versions of OCaml have"))
            }
            () => None,
        };
    }
    let has = |name: &str| tokens(phrase).iter().any(|token| token.text == name);
    if words.contains(&"Syntax") && has("effect") {
        return Some(
            "uses `effect`, which is a keyword from OCaml 5.3 on, and a name before".to_owned(),
        );
    }
    let mentions =
        |name: &str| words.iter().any(|word| word.trim_end_matches(['"', ',', '.']) == name);
    // OCaml 4 finds a type error, and OCaml 5 a syntax error.
    let is_type_error = mentions("bytes") && mentions("string") && !has("Bytes");
    (is_type_error || message.contains("strings are immutable")).then(|| {
        "changes a string in place, which OCaml allowed only before version 4.06".to_owned()
    })
}

#[cfg(test)]
mod tests {
    use super::cause;

    #[test]
    fn only_errors_that_another_version_lacks_have_a_cause() {
        for (phrase, error, word) in [
            ("a & b", "Error: Unbound value \"(&)\"", Some("older")),
            ("a or b", "Error: Unbound value ( or )", Some("older")),
            ("Pervasives.max", "Error: Unbound module Pervasives", Some("older")),
            ("List.is_empty l", "Error: Unbound value List.is_empty\nHint: no", Some("newer")),
            ("let effect = 1", "Error: Syntax error", Some("keyword")),
            (
                "s.[0] <- 'a'",
                "Error: This has type string but one was expected of type bytes",
                Some("in place"),
            ),
            ("s.[0] <- 'a'", "Error: Syntax error: strings are immutable", Some("in place")),
            ("List.lenght l", "Error: Unbound value List.lenght", None),
            ("let = 1", "Error: Syntax error", None),
        ] {
            let found = cause(phrase, error);
            assert_eq!(
                found.as_ref().map(|it| it.contains(word.unwrap_or(""))),
                word.map(|_| true),
                "{found:?}"
            );
        }
    }
}
