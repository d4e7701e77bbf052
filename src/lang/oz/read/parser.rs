//! Running the grammar over one unit, and the work of the grammar's actions.

use lalrpop_util::{ParseError, lalrpop_mod};

use super::lexer::Token;
use super::{advice, literals};
use crate::lang::oz::domains::Feature;
use crate::lang::oz::syntax::{
    Argument, Body, Class, ClassPart, Constant, Field, Functor, FunctorPart, Generator, Kind,
    LOOP_FEATURES, Method, Operator, Phrase, PhraseId, Syntax, Unit,
};
use crate::limits::{Exceeded, Limits};
use crate::source::{Diagnostic, Sources, Span, Symbol, Symbols, nearest};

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
        let written = self.spelling(feature);
        let known = LOOP_FEATURES.iter().copied();
        let full_name = if written == "add" { "sum" } else { written };
        let name = known.clone().find(|&name| name == full_name).ok_or_else(|| {
            Diagnostic::syntax(feature, format!("a `for` has no feature `{written}`"))
                .maybe_hint(nearest(written, known).map(|meant| format!("did you mean `{meant}`?")))
        })?;
        Ok(Generator::Feature(name, value))
    }

    /// An atom that stands alone among the generators of a `for`.
    pub fn loop_flag(&self, flag: Span) -> Built<Generator> {
        match self.spelling(flag) {
            "lazy" => Ok(Generator::Lazy),
            other => {
                Err(Diagnostic::syntax(flag, format!("expected a generator, found `{other}`"))
                    .hint("a loop is written `for X in Xs do … end`")
                    .into())
            }
        }
    }

    /// `place := value`, where the text before the `:=` ends at `end`. Parentheses tell
    /// `(D.k) := V`, which assigns to the cell in `D.k`, from `D.k := V`, which changes `D`.
    pub fn assignment(&self, place: PhraseId, end: usize, value: PhraseId) -> Phrase {
        match self.syntax[place] {
            Phrase::Binary(Operator::Select, container, feature)
                if self.syntax.span(place).end as usize == end =>
            {
                Phrase::AssignField { container, feature, value }
            }
            _ => Phrase::Assign(place, value),
        }
    }

    /// A definition that is named `$` has no name.
    fn given_name(&self, name: Option<PhraseId>) -> Option<PhraseId> {
        name.filter(|&name| !matches!(self.syntax[name], Phrase::NestingMarker))
    }

    pub fn class(&self, name: Option<PhraseId>, parts: Vec<ClassPart>) -> Phrase {
        let mut class = Class { name: self.given_name(name), ..Class::default() };
        for part in parts {
            match part {
                ClassPart::Parents(more) => class.parents.extend(more),
                ClassPart::Properties(more) => class.properties.extend(more),
                ClassPart::Attributes(more) => class.attributes.extend(more),
                ClassPart::Features(more) => class.features.extend(more),
                ClassPart::Method(method) => class.methods.push(method),
            }
        }
        Phrase::Class(Box::new(class))
    }

    /// `span` is that of the method's head.
    pub fn method(
        &mut self,
        span: Span,
        label: PhraseId,
        (arguments, open): (Vec<Argument>, bool),
        message: Option<PhraseId>,
        body: Body,
    ) -> Method {
        let fields =
            arguments.iter().map(|&Argument { field, .. }| match self.syntax[field.value] {
                Phrase::NestingMarker => {
                    Field { value: self.syntax.add(Phrase::Wildcard, span), ..field }
                }
                _ => field,
            });
        let fields = fields.collect();
        let pattern = self.syntax.add(Phrase::Record { label, fields, open }, span);
        Method { label, arguments, open, pattern, message, body }
    }

    pub fn functor(&self, name: Option<PhraseId>, parts: Vec<FunctorPart>) -> Phrase {
        let mut functor = Functor { name: self.given_name(name), ..Functor::default() };
        for part in parts {
            match part {
                FunctorPart::Imports(more) => functor.imports.extend(more),
                FunctorPart::Exports(more) => functor.exports.extend(more),
                FunctorPart::Body(Body { declarations, phrases }) => {
                    functor.body.declarations.extend(declarations);
                    functor.body.phrases.extend(phrases);
                }
            }
        }
        Phrase::Functor(Box::new(functor))
    }
}
