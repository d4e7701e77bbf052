//! From S-expressions to syntax.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::data::{Data, Datum, DatumId};
use super::operators::operator;
use super::syntax::{ClassC, Definition, Exp, Syntax};
use crate::lang::objects::names::{NAMELESS, Names, Winner};
use crate::lang::objects::syntax::{ExpId, Procedure};
use crate::lang::objects::value::Literal;
use crate::limits::{Exceeded, Limits, deep};
use crate::source::{Diagnostic, Symbol};

type Read<T> = Result<T, Diagnostic>;

pub struct Reader<'a, 's> {
    syntax: &'a mut Syntax,
    data: &'a Data<'s, 'a>,
    limits: &'a Limits,
    defined: FxHashMap<Symbol, Definition>,
    /// The constructs read so far that any evaluation of the present definition goes through.
    work: u64,
    /// All the constructs of the present definition so far, with those of the terms that it names.
    size: u64,
}

impl<'a, 's> Reader<'a, 's> {
    pub fn new(syntax: &'a mut Syntax, data: &'a Data<'s, 'a>, limits: &'a Limits) -> Self {
        let defined = syntax.definitions.iter().map(|known| (known.name, *known)).collect();
        Reader { syntax, data, limits, defined, work: 0, size: 0 }
    }

    pub fn program(mut self, forms: &[DatumId]) -> Read<Option<ExpId>> {
        for (index, &form) in forms.iter().enumerate() {
            if let Some(("define", parts)) = self.data.application(form) {
                self.definition(form, parts)?;
                continue;
            }
            let body = self.expression(form)?;
            let Some(&extra) = forms.get(index + 1) else { return Ok(Some(body)) };
            let error = self.data.expected("nothing more", extra);
            return Err(error.hint("a program is some definitions and then one expression"));
        }
        Ok(None)
    }

    fn definition(&mut self, form: DatumId, parts: &[DatumId]) -> Read<()> {
        let (&[_, body], Some(Datum::Name(name))) =
            (parts, parts.first().map(|&id| self.data.get(id)))
        else {
            let error =
                Diagnostic::syntax(self.data.span(form), "a definition is `(define NAME TREE)`");
            return Err(error.hint("`define` only names a piece of syntax tree"));
        };
        let (body, least_work) = self.apart(body)?;
        let most = self.limits.source_bytes;
        let excess = (least_work > most as u64).then_some(Exceeded::SourceBytes(most));
        let (name, unfolded_size) =
            (self.syntax.symbols.intern(name), std::mem::take(&mut self.size));
        let definition = Definition { name, body, least_work, unfolded_size, excess };
        self.defined.insert(definition.name, definition);
        self.syntax.definitions.push(definition);
        Ok(())
    }

    /// An expression that may not be evaluated where it stands, and its least work if it is.
    fn apart(&mut self, id: DatumId) -> Read<(ExpId, u64)> {
        let outer = std::mem::take(&mut self.work);
        let exp = self.expression(id)?;
        Ok((exp, std::mem::replace(&mut self.work, outer)))
    }

    fn expression(&mut self, id: DatumId) -> Read<ExpId> {
        let exp = match (self.data.get(id), self.data.application(id)) {
            (_, Some((constructor, parts))) => deep(|| self.construct(id, constructor, parts))?,
            (Datum::Name(name), None) => self.term(id, name)?,
            _ => return Err(self.data.no_expression(id)),
        };
        self.work = self.work.saturating_add(1);
        self.size = self.size.saturating_add(1);
        Ok(self.syntax.add(exp, self.data.span(id)))
    }

    fn term(&mut self, id: DatumId, name: &str) -> Read<Exp> {
        let symbols = &self.syntax.symbols;
        let Some(definition) = symbols.find(name).and_then(|name| self.defined.get(&name)) else {
            let defined = self.defined.keys().map(|&known| symbols.name(known));
            return Err(self.data.undefined(id, name, defined));
        };
        self.work = self.work.saturating_add(definition.least_work);
        self.size = self.size.saturating_add(definition.unfolded_size);
        Ok(Exp::Term(*definition))
    }

    fn construct(&mut self, id: DatumId, constructor: &str, parts: &[DatumId]) -> Read<Exp> {
        match (constructor, parts) {
            ("num" | "bool", &[datum]) => self.constant(constructor == "num", datum),
            ("voidC", []) => Ok(Exp::Constant(Literal::Unit)),
            ("nul", []) => Ok(Exp::Constant(Literal::Nil)),
            ("self", []) => Ok(Exp::SelfC),
            ("var", &[name]) => self.symbol(name).map(Exp::Var),
            ("arith" | "comp", [sign, operands @ ..]) if operands.len() == 2 => {
                self.signed(constructor, *sign, operands)
            }
            ("eq-e" | "pair-e", [_, _]) | ("isnul" | "fst" | "snd", [_])
                if let Some(operator) = operator(constructor) =>
            {
                self.expressions(parts).map(|operands| Exp::Primitive(operator, operands))
            }
            ("letC" | "let-e", &[name, value, body]) => self.let_c(name, value, body),
            ("seq", &[first, second]) => self.two(first, second, Exp::Seq),
            ("if-e", &[test, then, otherwise]) => self.if_e(test, then, otherwise),
            ("fun", &[name, parameter, body]) => self.fun(id, [name, parameter], body),
            ("call", &[function, argument]) => self.two(function, argument, Exp::Call),
            ("ref", &[value]) => self.expression(value).map(Exp::Ref),
            ("deref" | "unref", &[reference]) => self.expression(reference).map(Exp::Deref),
            ("assign", &[reference, value]) => self.two(reference, value, Exp::Assign),
            ("classC", [_, _, _, _, _]) => self.class_c(id, parts),
            ("newC", &[class]) => self.expression(class).map(Exp::NewC),
            ("disp", [_, _, _]) => self.member(parts, Exp::Disp),
            ("getC", &[object, field]) => {
                Ok(Exp::GetC(self.expression(object)?, self.symbol(field)?))
            }
            ("setC", [_, _, _]) => self.member(parts, Exp::SetC),
            _ => Err(self.data.misbuilt(id, constructor, parts.len())),
        }
    }

    fn constant(&self, is_number: bool, id: DatumId) -> Read<Exp> {
        match self.data.get(id) {
            Datum::Literal(literal) if matches!(literal, Literal::Number(_)) == is_number => {
                Ok(Exp::Constant(literal.clone()))
            }
            _ => Err(self.data.expected(if is_number { "a number" } else { "`#t` or `#f`" }, id)),
        }
    }

    fn signed(&mut self, constructor: &str, sign: DatumId, operands: &[DatumId]) -> Read<Exp> {
        let bare = if let Datum::Quoted(inner) = self.data.get(sign) { *inner } else { sign };
        let found = if let Datum::Name(name) = self.data.get(bare) { operator(name) } else { None };
        let signs = if constructor == "arith" { "one of + - * /" } else { "one of < <= > >=" };
        let found = found.filter(|operator| operator.form.construct == constructor);
        Ok(Exp::Primitive(
            found.ok_or_else(|| self.data.expected(signs, sign))?,
            self.expressions(operands)?,
        ))
    }

    fn two(&mut self, first: DatumId, second: DatumId, make: fn(ExpId, ExpId) -> Exp) -> Read<Exp> {
        Ok(make(self.expression(first)?, self.expression(second)?))
    }

    fn member(&mut self, parts: &[DatumId], make: fn(ExpId, Symbol, ExpId) -> Exp) -> Read<Exp> {
        Ok(make(self.expression(parts[0])?, self.symbol(parts[1])?, self.expression(parts[2])?))
    }

    fn let_c(&mut self, name: DatumId, value: DatumId, body: DatumId) -> Read<Exp> {
        Ok(Exp::LetC(
            Names::of([self.symbol(name)?]),
            self.expression(value)?,
            self.expression(body)?,
        ))
    }

    fn if_e(&mut self, test: DatumId, then: DatumId, otherwise: DatumId) -> Read<Exp> {
        let (test, then, otherwise) =
            (self.expression(test)?, self.apart(then)?, self.apart(otherwise)?);
        self.work = self.work.saturating_add(then.1.min(otherwise.1));
        Ok(Exp::IfE(test, then.0, otherwise.0))
    }

    fn fun(&mut self, id: DatumId, names: [DatumId; 2], body: DatumId) -> Read<Exp> {
        let [name, parameter] = names.map(|name| match self.data.get(name) {
            Datum::Literal(Literal::Bool(false)) => Ok(NAMELESS),
            _ => self.symbol(name).map_err(|error| error.hint("`#f` stands for no name")),
        });
        let parameters = Names::new([name?, parameter?], Winner::Last);
        let (body, span) = (self.apart(body)?.0, self.data.span(id));
        Ok(Exp::Fun(Rc::new(Procedure { parameters, body, span })))
    }

    fn class_c(&mut self, id: DatumId, parts: &[DatumId]) -> Read<Exp> {
        let (superclass, init) = (self.expression(parts[0])?, self.expression(parts[1])?);
        let (fnames, mnames) = (self.symbols(parts[2])?, self.symbols(parts[3])?);
        let methods = match self.items(parts[4]) {
            Some((items, quoted)) if !quoted || items.is_empty() => self.expressions(items)?,
            _ => {
                return Err(self
                    .data
                    .expected("a list of methods, as in `(list (fun …))`", parts[4]));
            }
        };
        let span = self.data.span(id);
        Ok(Exp::ClassC(Rc::new(ClassC { superclass, init, fnames, mnames, methods, span })))
    }

    fn expressions(&mut self, ids: &[DatumId]) -> Read<Vec<ExpId>> {
        ids.iter().map(|&id| self.expression(id)).collect()
    }

    /// The items of a list in any of its spellings, and whether the whole is quoted.
    fn items(&self, id: DatumId) -> Option<(&'a [DatumId], bool)> {
        match (self.data.get(id), self.data.application(id)) {
            (Datum::Name("null"), _) => Some((&[], false)),
            (_, Some(("list", items))) => Some((items, false)),
            (Datum::Quoted(inner), _) if let Datum::List(items) = self.data.get(*inner) => {
                Some((items, true))
            }
            _ => None,
        }
    }

    fn symbols(&mut self, id: DatumId) -> Read<Names> {
        let wanted =
            || self.data.expected("a list of names, as in `(list 'a 'b)`, `'(a b)` or `null`", id);
        let (items, quoted) = self.items(id).ok_or_else(wanted)?;
        let names =
            items.iter().map(|&item| if quoted { self.name(item) } else { self.symbol(item) });
        names.collect::<Read<Vec<_>>>().map(Names::of)
    }

    fn symbol(&mut self, id: DatumId) -> Read<Symbol> {
        match self.data.get(id) {
            Datum::Quoted(inner) => self.name(*inner),
            _ => Err(self.data.expected("a quoted name, as in `'x`", id)),
        }
    }

    fn name(&mut self, id: DatumId) -> Read<Symbol> {
        match self.data.get(id) {
            Datum::Name(name) => Ok(self.syntax.symbols.intern(name)),
            _ => Err(self.data.expected("a name", id)),
        }
    }
}
