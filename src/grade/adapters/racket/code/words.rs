//! What the names in an interpreter usually mean, in English, Spanish and Italian.

/// The words of one line name the same construct. The first is its usual keyword. A word that is
/// here is never guessed to mean anything else.
const SYNONYMS: &[&str] = &[
    "+ add plus sum addition suma sumar somma",
    "- sub diff subtract difference resta restar differenza",
    "* mul mult times multiply product prod multiplicacion prodotto",
    "/ div divide division quotient divisione",
    "% mod modulo rem remainder resto",
    "& concat concatenate append concatenacion ++",
    "add1 incr inc increment succ",
    "sub1 decr dec decrement pred",
    "minus neg negate negation",
    "== is = equal? equal equals eq eq? igual uguale",
    "!= <> diferente diverso",
    "< less? less lt menor minore",
    "> greater? greater gt mayor maggiore",
    "<= leq le menorigual",
    ">= geq ge mayorigual",
    "zero? iszero zero zerop cero? zero-test",
    "not ! no non",
    "and && y",
    "or || o",
    "true #t verdadero vero",
    "false #f falso",
    "ok unit void skip",
    "list lista",
    "cons pair",
    "car first head fst primero cabeza testa",
    "cdr rest tail snd cola coda",
    "nil emptylist empty-list null nul empty vacio vuota",
    "null? empty? nil? isnull isnul isempty vacio? vuota?",
    "if si se",
    "let letc let-e with sea declarar sia",
    "letrec rec recursivo",
    "proc fun fn lambda function func procedure procedimiento funcion funzione",
    "call apply app application aplicar evaluar applica",
    "set assign varassign asignar assegna",
    "begin seq sequence block inicio secuencia",
    "for para per",
    "while mientras mentre",
    "newref ref box alloc",
    "deref unref unbox",
    "setref setref! set-ref setbox set-box!",
    "print display write println show output imprimir mostrar escribir stampa",
    "read input leer leggi",
    "class clase classe",
    "extends inherits extiende estende",
    "field campo",
    "method meth metodo",
    "new nuevo nuovo new-object",
    "send enviar invia method-call method-app",
    "self this",
    "super super-call",
    "object objeto oggetto",
    "get obtener",
    "update actualizar",
    "clone clonar",
];

/// Keywords of common exercises, each of which means only itself.
const OTHERS: &str = "var let* letmutable letproc cond case switch unpack setdynamic instanceof \
    fieldref fieldset cast newpair left right setleft setright newarray arrayref arrayset try raise \
    throw letcc callcc spawn yield mutex wait signal traceproc reverse length named-send";

/// The usual keyword of what `word` names, if it is known.
pub fn meaning(word: &str) -> Option<&'static str> {
    let has = |line: &&&str| line.split(' ').any(|known| known.eq_ignore_ascii_case(word));
    let usual = SYNONYMS.iter().find(has).and_then(|line| line.split(' ').next());
    usual.or_else(|| OTHERS.split(' ').find(|known| *known == word))
}

/// The name of a production without the parts that many have: `diff` for `diff-exp`.
pub fn stem(name: &str) -> String {
    const COMMON: &str = "a an exp expr expression expresion espressione prim primitive primitiva \
        op pred stmt statement decl";
    let own = |part: &&str| !COMMON.split(' ').any(|common| common == *part);
    let parts: Vec<&str> = name.split(['-', '_']).filter(own).collect();
    if parts.iter().all(|part| part.is_empty()) { name.to_owned() } else { parts.join("-") }
}

/// Whether a part of `name`, such as `clos` in `closV` or `a-closure`, begins with one of the words
/// of `starts`. A word that ends in `.` must be the whole part.
pub fn has_part(name: &str, starts: &str) -> bool {
    let mut spaced = String::new();
    let mut after_small = false;
    for letter in name.chars() {
        if !letter.is_alphabetic() || (letter.is_uppercase() && after_small) {
            spaced.push(' ');
        }
        spaced.extend(letter.to_lowercase().filter(|it| it.is_alphabetic()));
        after_small = letter.is_lowercase();
    }
    let begins = |part: &str, start: &str| match start.strip_suffix('.') {
        Some(whole) => part == whole,
        None => part.starts_with(start),
    };
    spaced.split_whitespace().any(|part| starts.split(' ').any(|start| begins(part, start)))
}

pub const ENVIRONMENT: &str = "env amb entorno ds. subst. rho.";
pub const STORE: &str = "sto heap mem state estado stato almacen st. s.";
pub const EVALUATOR: &str = "eval valuta interp run. exec ejecut esegui calc value. result. valor.";
