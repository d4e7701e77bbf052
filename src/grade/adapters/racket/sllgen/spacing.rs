//! Where the text of a construct has spaces, since a grammar does not say.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape<'a> {
    Literal(&'a str),
    /// A name or a constant.
    Token,
    Phrase,
}

/// What stands between two neighbours, as in a layout. `at_start` says whether `left` is the first.
pub fn gap(left: Shape, right: Shape, at_start: bool) -> &'static str {
    match (left, right) {
        (Shape::Literal(text), _) if text.ends_with(['(', '[']) || text == "." => "",
        (_, Shape::Literal("," | ";" | ")" | "]" | ".")) | (Shape::Token, Shape::Literal("(")) => {
            ""
        }
        (Shape::Literal(_), Shape::Literal("(")) if at_start => "",
        (Shape::Phrase | Shape::Literal("," | ";" | ")" | "{"), next)
            if !matches!(next, Shape::Literal("=" | "=>" | ":=")) =>
        {
            "@ "
        }
        _ => " ",
    }
}
