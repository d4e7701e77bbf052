//! Cutting a file into phrases, so that one which is broken takes no other with it.

use crate::ocaml::{self, Kind, Token};

/// The keywords that begin a definition wherever an expression or a type may just have ended.
const OPENERS: [&str; 8] =
    ["let", "type", "exception", "module", "open", "include", "external", "class"];
/// The keywords after which something must follow.
const UNFINISHED: [&str; 21] = [
    "in", "then", "else", "do", "begin", "with", "match", "try", "if", "while", "when", "to",
    "downto", "let", "module", "and", "or", "mod", "of", "class", "assert",
];

#[derive(Clone, Debug)]
pub struct Phrase {
    pub path: String,
    pub line: usize,
    /// Indented to the column at which it stood.
    pub text: String,
    pub role: Role,
    /// The names that it binds at its own level or, for a module, inside it.
    pub names: Vec<String>,
    /// For a file that is loaded as a module, its phrases.
    pub parts: Vec<Phrase>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    /// Types, exceptions, functions and the like, which run no code of the student's.
    Definition,
    Module(String),
    /// A name bound to the result of running something.
    Value,
    /// Something that is run for its effect.
    Test,
    /// `#use` of this file.
    Use(String),
    /// A comment that takes the rest of the file with it. The phrase has no text.
    EndlessComment,
}

impl Phrase {
    /// The text with a directive that makes errors name its own file and line.
    pub fn located(&self) -> String {
        let path = self.path.replace(|c: char| c == '"' || c.is_control(), "_");
        format!("# {} \"{path}\"\n{}\n", self.line, self.text)
    }

    /// A file as the module that a compiler would make of it. `None` if it has no phrases.
    pub fn module(name: &str, parts: Vec<Phrase>) -> Option<Phrase> {
        let body: Vec<String> = parts.iter().map(Phrase::located).collect();
        Some(Phrase {
            path: parts.first()?.path.clone(),
            line: 1,
            text: format!("module {name} = struct\n{}end", body.join(";;\n")),
            role: Role::Module(name.to_owned()),
            names: parts.iter().flat_map(Phrase::full_names).collect(),
            parts,
        })
    }

    /// Its names as they are written after it.
    pub fn full_names(&self) -> impl Iterator<Item = String> {
        self.names.iter().map(|name| match &self.role {
            Role::Module(module) => format!("{module}.{name}"),
            _ => name.clone(),
        })
    }

    /// Whether it defines one of these names, in any module.
    pub fn defines(&self, names: &[&str]) -> bool {
        self.names.iter().any(|name| names.contains(&last_part(name)))
    }

    /// The phrase itself, or for a file its phrases.
    pub fn pieces(&self) -> &[Phrase] {
        if self.parts.is_empty() { std::slice::from_ref(self) } else { &self.parts }
    }
}

/// A name without its modules.
pub fn last_part(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

/// The text with ASCII in place of the accented letters in names and characters. OCaml 4 wants
/// those in Latin-1 and OCaml 5.3 in UTF-8, and this suits both.
pub fn with_plain_names(text: &str) -> String {
    let (mut plain, mut copied) = (String::new(), 0);
    for token in ocaml::tokens(text).iter().filter(|it| !it.text.is_ascii() && it.kind != Kind::Str)
    {
        plain += &text[copied..token.span.start];
        copied = token.span.end;
        for letter in token.text.chars() {
            match u8::try_from(letter) {
                Ok(code @ 128..) if token.kind == Kind::Char => plain += &format!("\\{code}"),
                Ok(code @ 192..) if letter.is_uppercase() => plain += &format!("U{code:x}"),
                Ok(code @ 192..) if letter.is_lowercase() => plain += &format!("u{code:x}"),
                _ => plain.push(letter),
            }
        }
    }
    plain + &text[copied..]
}

/// The phrases of an interface that also make sense in a module: all but its values.
pub fn of_interface(path: &str, text: &str) -> Vec<Phrase> {
    let without_values = |mut phrase: Phrase| {
        let tokens = ocaml::tokens(&phrase.text);
        let end = tokens.iter().find(|token| token.text == "val").map(|token| token.span.start);
        phrase.text.truncate(end.unwrap_or(phrase.text.len()));
        phrase
    };
    let phrases = split(path, text).into_iter().filter(|it| it.role == Role::Definition);
    phrases.map(without_values).collect()
}

pub fn split(path: &str, text: &str) -> Vec<Phrase> {
    let tokens = ocaml::tokens(text);
    let (mut line, mut counted_to) = (1, 0);
    let phrases = runs(&tokens).into_iter().filter_map(|run| {
        let run = without_prompt(run);
        let (start, end) = (run.first()?.span.start, run.last()?.span.end);
        line += text[counted_to..start].matches('\n').count();
        counted_to = start;
        let column =
            text[..start].bytes().rev().take(200).take_while(|&byte| byte != b'\n').count();
        let text = " ".repeat(column) + &text[start..end];
        Some(Phrase {
            path: path.to_owned(),
            line,
            text,
            role: role(run),
            names: names(run),
            parts: Vec::new(),
        })
    });
    phrases.chain(endless_comment(path, text)).collect()
}

fn endless_comment(path: &str, text: &str) -> Option<Phrase> {
    Some(Phrase {
        path: path.to_owned(),
        line: 1 + text[..ocaml::endless_comment(text)?].matches('\n').count(),
        text: String::new(),
        role: Role::EndlessComment,
        names: Vec::new(),
        parts: Vec::new(),
    })
}

/// A `let` cannot continue an expression that has ended, so `;;` is not needed to find the cuts.
fn runs<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<&'t [Token<'a>]> {
    let (mut runs, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, token) in tokens.iter().enumerate() {
        let next_text = tokens.get(at + 1).map(|next| next.text);
        let opens = OPENERS.contains(&token.text) || token.text == "#" && next_text == Some("use");
        match token.text {
            "struct" | "sig" | "object" => depth += 1,
            "begin" if depth > 0 => depth += 1,
            "end" if depth > 0 => depth -= 1,
            ";;" if depth == 0 => {
                runs.push(&tokens[start..at]);
                start = at + 1;
            }
            _ if depth == 0 && opens && at > start && may_end(&tokens[..at]) => {
                runs.push(&tokens[start..at]);
                start = at;
            }
            _ => {}
        }
    }
    runs.push(&tokens[start..]);
    runs
}

fn may_end(tokens: &[Token]) -> bool {
    match tokens {
        // The end of an answer that was pasted from the toplevel.
        [.., Token { text: "fun" | "abstr", .. }, Token { text: ">", .. }] => true,
        [.., Token { kind: Kind::Sign, text, .. }] => [")", "]", "}"].contains(text),
        [.., last] => !UNFINISHED.contains(&last.text),
        [] => false,
    }
}

/// People paste phrases from the toplevel, with its prompt.
fn without_prompt<'t, 'a>(run: &'t [Token<'a>]) -> &'t [Token<'a>] {
    match run {
        [prompt, first, ..] if prompt.text == "#" && OPENERS.contains(&first.text) => &run[1..],
        _ => run,
    }
}

fn role(run: &[Token]) -> Role {
    let texts: Vec<&str> = run.iter().take(5).map(|token| token.text).collect();
    match texts[..] {
        ["#", "use" | "mod_use", file, ..] => {
            Role::Use(String::from_utf8_lossy(&ocaml::unquote(file)).into_owned())
        }
        ["#", "load" | "directory" | "require", ..] | ["module", "type", ..] => Role::Definition,
        ["module", "rec", name, ..] | ["module", name, ..] => Role::Module(name.to_owned()),
        ["let", "_", ..] | ["let", "(", ")", ..] => Role::Test,
        ["let", "rec", ..] | ["let", _, "=", "fun" | "function", ..] => Role::Definition,
        ["let", "(", ..] | ["let", _, "=" | ":" | ",", ..] => Role::Value,
        [first, ..] if OPENERS.contains(&first) => Role::Definition,
        _ => Role::Test,
    }
}

/// The names after each `let` or `and` that no `in` closes, with the inner modules that they are in.
fn names(run: &[Token]) -> Vec<String> {
    const DEEPEST: usize = 8;
    let mut open: Vec<Vec<String>> = Vec::new();
    // For each construct that `end` will close, the module that it defines.
    let (mut blocks, mut module): (Vec<Option<&str>>, _) = (Vec::new(), None);
    for (at, token) in run.iter().enumerate() {
        match token.text {
            "let" => open.push(Vec::new()),
            "in" => drop(open.pop()),
            "module" if at > 0 => module = run.get(at + 1).filter(|it| it.kind == Kind::Upper),
            "struct" => blocks.push(module.take().map(|name: &Token| name.text)),
            "begin" | "sig" | "object" => blocks.push(None),
            "end" => drop(blocks.pop()),
            "rec" | "_" | "open" | "exception" => {}
            name if token.kind == Kind::Lower && at > 0 => {
                let binds = ["let", "rec", "and"].contains(&run[at - 1].text);
                if let Some(names) = open.last_mut().filter(|_| binds) {
                    let path = blocks.iter().take(DEEPEST).flatten().copied();
                    names.push(Vec::from_iter(path.chain([name])).join("."));
                }
            }
            _ => {}
        }
    }
    open.concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(source: &str) -> Vec<String> {
        split("f.ml", source).into_iter().map(|phrase| phrase.text.trim().to_owned()).collect()
    }

    #[test]
    fn phrases_are_found_without_their_terminators() {
        let phrases = [
            "type t = A | B of int",
            "let f x = let y = x in if y then let z = 1 in z else (2)",
            "module M : S with type t = int = struct let a = begin 1 end;; let b = 2 end",
            "let g = try let open M in a with _ -> match 1 with exception E -> 0",
            "exception E",
        ];
        assert_eq!(texts(&phrases.join("\n")), phrases);
    }

    #[test]
    fn an_unclosed_parenthesis_stays_in_its_phrase() {
        assert_eq!(texts("f (1;;\n# let x = 2;;;;"), ["f (1", "let x = 2"]);
    }

    #[test]
    fn a_pasted_answer_takes_no_definition_with_it() {
        assert_eq!(texts("val f : t = <fun>\nlet x = 2"), ["val f : t = <fun>", "let x = 2"]);
    }

    #[test]
    fn a_phrase_knows_its_line_role_and_names() {
        let found =
            split("f.ml", "\n\nlet rec f x = let y = x in y\nand g () = 1;;\n#use \"a.ml\";; f 1");
        assert_eq!(
            (found[0].line, &found[0].names[..]),
            (3, &["f".to_owned(), "g".to_owned()][..])
        );
        let roles: Vec<_> = found.into_iter().map(|phrase| phrase.role).collect();
        assert_eq!(roles, [Role::Definition, Role::Use("a.ml".into()), Role::Test]);
    }
}
