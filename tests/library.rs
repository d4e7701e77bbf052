//! Uses every public item of the library from outside the crate. A change that breaks a released
//! signature, variant, field or trait fails to compile here.

use std::fmt::Debug;
use std::hash::Hash;

use denota::pisa::{
    Address, Arguments, Block, Class, Closure, Com, Context, Decl, Dval, Env, Error, Eval, Exp,
    Fun, Heap, Id, List, Loc, Mval, Obj, Origin, Pointer, Proc, Prog, Store, Symbol, Syntax,
    SyntaxError, Truth, applyclass, eredita, findsuperargs, localenv, makeclass, sem, semb, semc,
    semcl, semclasslist, semden, semdl, semdr, semdv, semlist, semprog,
};

type Outcome = Result<(), Box<dyn std::error::Error>>;
type Function<Subject, Gives> =
    fn(Subject, &Env, Store, Heap, &mut Context) -> Result<Gives, Error>;

#[test]
#[allow(clippy::type_complexity, reason = "the types are what is tested")]
fn the_functions_keep_their_signatures() {
    let _: Function<Id<Exp>, (Eval, Store, Heap)> = sem;
    let _: Function<Id<Exp>, (Dval, Store, Heap)> = semden;
    let _: Function<List<Id<Exp>>, (Arguments, Store, Heap)> = semlist;
    let _: Function<Id<Com>, (Store, Heap)> = semc;
    let _: Function<List<Id<Com>>, (Store, Heap)> = semcl;
    let _: Function<Block, (Store, Heap)> = semb;
    let _: Function<(List<Decl>, List<Decl>), (Env, Store, Heap)> = semdl;
    let _: [Function<List<Decl>, (Env, Store, Heap)>; 2] = [semdv, semdr];
    let _: Function<Prog, (Env, Store, Heap)> = semprog;
    let _: fn(List<Id<Class>>, &Env, &Context) -> Env = semclasslist;
    let _: fn(Id<Class>, &Env) -> Dval = makeclass;
    let _: fn(Dval, Vec<Dval>, Store, Heap, &mut Context) -> Result<_, Error> = applyclass;
    let _: fn(&[Symbol], &[Dval], &[Symbol]) -> Result<_, Error> = findsuperargs;
    let _: fn(&Env, Pointer, &Heap) -> Env = eredita;
    let _: fn(&Env, Id<Class>, &Env, &Syntax) -> Obj = localenv;
    let _: fn() -> std::process::ExitCode = denota::command_line;
}

#[test]
fn the_types_keep_their_traits() {
    fn value<T: Clone + Debug + Unpin>() {}
    fn empty<T: Default + Debug>() {}
    fn shared<T: Clone + Debug + Send + Sync>() {}
    fn plain<T: Copy + Debug + Send + Sync>() {}
    fn comparable<T: Copy + Debug + Eq + Send + Sync>() {}
    fn key<T: Copy + Debug + Eq + Hash + Send + Sync>() {}
    fn unwinds<T: std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    fn ordered<T: Ord>() {}
    fn error<T: std::error::Error + Clone + Send + Sync + 'static>() {}
    fn address<K>(_: Address<K>) {}

    value::<(Eval, Dval, Env, Obj, Heap, Closure<Fun>, Closure<Proc>, Closure<Class>)>();
    empty::<(Env, Obj, Store, Heap, Syntax, Arguments, Mval, Origin, Loc, Pointer)>();
    shared::<(Syntax, Store)>();
    plain::<(Exp, Com, Fun, Proc, Decl, Block, Class, Prog)>();
    comparable::<(Mval, Truth, Origin)>();
    key::<(Id<Exp>, List<Decl>, Symbol, Loc, Pointer)>();
    unwinds::<(Eval, Dval, Env, Obj, Store, Heap, Syntax, Arguments, Error)>();
    ordered::<Symbol>();
    error::<Error>();
    error::<SyntaxError>();
    address(Loc::default());
    address(Pointer::default());
}

/// The constructs directly inside `e`. The match has no catch-all arm.
fn parts(syntax: &Syntax, e: Id<Exp>) -> Vec<Id<Exp>> {
    match syntax[e] {
        Exp::Eint(i64::MIN..) | Exp::Ebool(true | false) | Exp::This => vec![],
        Exp::Den(Symbol { .. }) => vec![],
        Exp::Sum(a, b) | Exp::Diff(a, b) | Exp::Prod(a, b) | Exp::Eq(a, b) => vec![a, b],
        Exp::And(a, b) | Exp::Or(a, b) | Exp::Let(Symbol { .. }, a, b) => vec![a, b],
        Exp::Minus(a) | Exp::Iszero(a) | Exp::Not(a) | Exp::Val(a) | Exp::Newloc(a) => vec![a],
        Exp::Rec(Symbol { .. }, a) | Exp::Field(a, Symbol { .. }) => vec![a],
        Exp::Ifthenelse(guard, a, b) => vec![guard, a, b],
        Exp::Appl(f, arguments) => [&[f], &syntax[arguments]].concat(),
        Exp::New(Symbol { .. }, arguments) => syntax[arguments].to_vec(),
        Exp::Fun(fun) => {
            let Fun { .. } = syntax[fun];
            vec![]
        }
        Exp::Proc(proc) => {
            let Proc { .. } = syntax[proc];
            vec![]
        }
    }
}

fn commands_inside(syntax: &Syntax, c: Id<Com>) -> usize {
    match syntax[c] {
        Com::Assign(Id::<Exp> { .. }, Id::<Exp> { .. }) => 0,
        Com::Call(Id::<Exp> { .. }, List::<Id<Exp>> { .. }) => 0,
        Com::Cifthenelse(Id::<Exp> { .. }, yes, no) => syntax[yes].len() + syntax[no].len(),
        Com::While(Id::<Exp> { .. }, body) => syntax[body].len(),
        Com::Block(Block { plain: _, recursive: _, commands }) => syntax[commands].len(),
    }
}

#[test]
fn syntax_can_be_read_and_taken_apart() -> Outcome {
    let _: fn(&Syntax, Id<Decl>) -> Decl = |syntax, id| syntax[id];
    let _: fn(&Syntax, Id<Id<Com>>) -> Id<Com> = |syntax, id| syntax[id];
    let _: fn(&Syntax, List<Symbol>) -> &[Symbol] = |syntax, list| &syntax[list];

    let mut syntax = Syntax::default();
    let e = syntax.expression("f(1, 2)")?;
    assert_eq!(parts(&syntax, e).len(), 3);

    let Prog { classes, main } = syntax.program("class c {} var x = 1; while true { x := 2 }")?;
    let Class { .. } = syntax[syntax[classes][0]];
    let (name, _): Decl = syntax[main.plain][0];
    assert_eq!(name, syntax.symbol("x"));
    assert_eq!(commands_inside(&syntax, syntax[main.commands][0]), 1);

    let SyntaxError { line, column, message, .. } = syntax.expression("1 +\n* 2").unwrap_err();
    assert_eq!((line, column, message.is_empty()), (2, 1, false));
    Ok(())
}

fn denoted(v: Eval) -> Dval {
    match v {
        Eval::Int(n) => Dval::Dint(n),
        Eval::Bool(b @ (Truth::True | Truth::False)) => Dval::Dbool(b),
        Eval::Object(n) => Dval::Dobject(n),
        Eval::Novalue(origin) => Dval::Unbound(origin),
        Eval::Funval(closure) => Dval::Dfunval(closure),
    }
}

fn stored(d: Dval) -> Mval {
    let m = match d {
        Dval::Dint(n) => Mval::Mint(n),
        Dval::Dbool(b) => Mval::Mbool(b),
        Dval::Dobject(n) => Mval::Mobject(n),
        Dval::Unbound(Origin { .. }) | Dval::Dloc(Loc { .. }) => Mval::Undefined,
        Dval::Dfunval(Closure::<Fun> { .. })
        | Dval::Dprocval(Closure::<Proc> { .. })
        | Dval::Classval(Closure::<Class> { .. }) => Mval::Undefined,
    };
    let (Mval::Mint(_) | Mval::Mbool(_) | Mval::Mobject(_) | Mval::Undefined) = m;
    m
}

#[test]
fn values_pass_through_environments_and_stores() -> Outcome {
    let mut syntax = Syntax::default();
    let (x, read) = (syntax.symbol("x"), syntax.expression("!x")?);
    let wrong = syntax.expression("1 + true")?;
    let cx = &mut Context::new(&syntax);

    let (l, s) = Store::default().allocate(Mval::Mint(1));
    let s = s.update(l, Mval::Mbool(Truth::from(true)))?;
    let r = Env::default().bind(x, Dval::Dloc(l));
    assert_eq!(r.applyenv(x).show(&s, &Heap::default()), "Bool true");

    let (v, s, h) = sem(read, &r, s, Heap::default(), cx)?;
    assert_eq!(v.show(&s, &h), "Bool true");
    assert_eq!(stored(denoted(v)), s.applystore(l));
    assert_eq!(sem(wrong, &r, s, h, cx).unwrap_err().kind(), "type");
    assert_eq!(Store::default().update(l, Mval::Undefined).unwrap_err().kind(), "not-a-variable");
    Ok(())
}

#[test]
fn an_object_can_be_built_as_on_the_slides() -> Outcome {
    let mut syntax = Syntax::default();
    let prog = syntax.program("class box(k) { const twice = k + k; } const unused = 0;")?;
    let new = syntax.expression("new box(21)")?;
    let [name, k, twice, extra] = ["box", "k", "twice", "extra"].map(|name| syntax.symbol(name));
    let (Exp::New(_, arguments), class) = (syntax[new], syntax[prog.classes][0]) else {
        panic!("`new` is read as `New`")
    };
    let cx = &mut Context::new(&syntax);

    let r = semclasslist(prog.classes, &Env::default(), cx);
    let (apars, s, h) = semlist(arguments, &r, Store::default(), Heap::default(), cx)?;
    let apars = findsuperargs(&[k], &Vec::<Dval>::from(apars), &[k])?;
    let (Eval::Object(n), s, h) = applyclass(makeclass(class, &r), apars, s, h, cx)? else {
        panic!("a class gives an object")
    };
    assert_eq!(h.applyheap(n).ok_or("no object")?.member(twice).show(&s, &h), "Int 42");

    let r1 = eredita(&r, n, &h).bind(k, Dval::Dint(1)).bind(extra, Dval::Dint(2));
    let obj = localenv(&r1, class, &r, &syntax);
    let members = [twice, extra, k, name].map(|name| obj.member(name).show(&s, &h));
    assert_eq!(members, ["Int 42", "Int 2", "Novalue", "Novalue"]);
    Ok(())
}
