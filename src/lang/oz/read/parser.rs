//! Running the grammar over one unit, and the work of the grammar's actions.

use lalrpop_util::{ParseError, lalrpop_mod};

use super::lexer::Token;
use super::{advice, literals};
use crate::lang::oz::domains::Feature;
use crate::lang::oz::error::unsupported;
use crate::lang::oz::syntax::{Constant, Generator, Kind, Phrase, PhraseId, Syntax, Unit};
use crate::limits::{Exceeded, Limits};
use crate::source::{Diagnostic, Sources, Span, Symbol, Symbols};

lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used, unused)]
    grammar,
    "/oz.rs"
);

pub type Built<T> = Result<T, ParseError<usize, Token, Diagnostic>>;

pub struct Builder<'a> {
    pub syntax: Syntax,
    sources: &'a Sources,
    symbols: &'a mut Symbols,
    limits: &'a Limits,
    failed_directives: &'a [(Span, Diagnostic)],
}

impl<'a> Builder<'a> {
    pub fn new(
        sources: &'a Sources,
        symbols: &'a mut Symbols,
        limits: &'a Limits,
        failed_directives: &'a [(Span, Diagnostic)],
    ) -> Self {
        Builder { syntax: Syntax::default(), sources, symbols, limits, failed_directives }
    }

    /// Parses the tokens of one unit. `next` is the `declare` that follows them.
    pub fn unit(
        &mut self,
        tokens: &[(Token, Span)],
        next: Option<(Token, Span)>,
    ) -> Result<Unit, Diagnostic> {
        advice::admit_nesting(tokens, self.limits)?;
        let located =
            |&(token, span): &(Token, Span)| Ok((span.start as usize, token, span.end as usize));
        let error = match grammar::UnitParser::new().parse(self, tokens.iter().map(located)) {
            Ok(unit) => return Ok(unit),
            Err(error) => error,
        };
        if let ParseError::UnrecognizedToken { token: (start, Token::Directive, _), .. } = error
            && let Some((_, failure)) =
                self.failed_directives.iter().find(|(span, _)| span.start as usize == start)
        {
            return Err(failure.clone());
        }
        Err(advice::explain(error, tokens, next, self.sources))
    }

    /// A phrase that starts and ends in different files is placed at its start.
    pub fn span(&self, start: usize, end: usize) -> Span {
        let file_end = self.sources.file(Span::new(start, start)).map_or(0, |file| file.span.end);
        Span::new(start, if (start..=file_end as usize).contains(&end) { end } else { start })
    }

    pub fn add(&mut self, start: usize, phrase: Phrase, end: usize) -> PhraseId {
        let span = self.span(start, end);
        self.syntax.add(phrase, span)
    }

    fn spelling(&self, span: Span) -> &'a str {
        self.sources.text(span)
    }

    /// The text between the quotes.
    fn quoted(&self, span: Span) -> Built<String> {
        self.unescaped(Span { start: span.start + 1, end: span.end - 1 })
    }

    fn unescaped(&self, span: Span) -> Built<String> {
        literals::unescape(self.spelling(span)).map_err(|offset| {
            let start = span.start as usize + offset;
            Diagnostic::syntax(Span::new(start, start + 1), "this backslash starts no escape")
                .hint("write `\\\\` for a backslash")
                .into()
        })
    }

    /// The spelling of an atom or an identifier, without its quotes.
    pub fn symbol(&mut self, span: Span) -> Built<Symbol> {
        let spelling = self.spelling(span);
        if spelling.starts_with(['\'', '`']) {
            let text = self.quoted(span)?;
            return Ok(self.symbols.intern(&text));
        }
        Ok(self.symbols.intern(spelling))
    }

    pub fn identifier(&mut self, span: Span) -> Built<PhraseId> {
        let name = self.symbol(span)?;
        Ok(self.syntax.add(Phrase::Identifier(name), span))
    }

    fn constant(&mut self, constant: Constant, span: Span) -> PhraseId {
        self.syntax.add(Phrase::Constant(constant, self.spelling(span).into()), span)
    }

    pub fn atom(&mut self, span: Span) -> Built<PhraseId> {
        let atom = Feature::Atom(self.symbol(span)?);
        Ok(self.constant(Constant::Simple(atom), span))
    }

    pub fn name(&mut self, name: u64, span: Span) -> PhraseId {
        self.constant(Constant::Simple(Feature::Name(name)), span)
    }

    pub fn integer(&mut self, span: Span) -> Built<PhraseId> {
        let (negative, radix, digits) = literals::integer_parts(self.spelling(span));
        if digits.len() as f64 * f64::from(radix).log10() > self.limits.digits as f64 {
            return Err(Diagnostic::from(Exceeded::Digits(self.limits.digits)).at(span).into());
        }
        let number = literals::integer(negative, radix, digits).ok_or_else(|| {
            Diagnostic::syntax(span, "an integer that starts with 0 is octal, and has no 8 or 9")
                .hint("leave out the leading 0")
        })?;
        Ok(self.constant(number, span))
    }

    pub fn float(&mut self, span: Span) -> Built<PhraseId> {
        let number = literals::float(self.spelling(span));
        let number = number.ok_or_else(|| Diagnostic::syntax(span, "this is not a float"))?;
        Ok(self.constant(Constant::Float(number), span))
    }

    pub fn character(&mut self, span: Span) -> Built<PhraseId> {
        let text = self.unescaped(Span { start: span.start + 1, ..span })?;
        let code = text.chars().next().map_or(0, |character| character as i64);
        Ok(self.constant(Constant::Simple(Feature::Int(code)), span))
    }

    pub fn string(&mut self, span: Span) -> Built<PhraseId> {
        let characters = self.quoted(span)?.chars().collect();
        Ok(self.syntax.add(Phrase::String(characters, self.spelling(span).into()), span))
    }

    /// The kind of a `fun` with this atom before its brace.
    pub fn flagged_fun(&self, flag: Span) -> Built<Kind> {
        match self.spelling(flag) {
            "lazy" => Ok(Kind::LazyFun),
            other => Err(Diagnostic::syntax(flag, format!("expected `{{`, found `{other}`"))
                .hint("a function is written `fun {Name Argument} … end`")
                .into()),
        }
    }

    /// The part `feature:value` of a `for`.
    pub fn loop_feature(&self, feature: Span, value: PhraseId) -> Built<Generator> {
        match self.spelling(feature) {
            "while" => Ok(Generator::While(value)),
            other => Err(unsupported(feature, &format!("loop features such as `{other}:`")).into()),
        }
    }
}
