{Show {Adjoin a(x:1 y:2) b(y:3 z:4)}}                 % expect: b(x:1 y:3 z:4)
{Show {AdjoinAt t(a) 2 b}#{AdjoinAt t k v}}           % expect: t(a b)#t(k:v)
{Show {MakeTuple t 2}#{MakeTuple t 0}#{MakeRecord r [b a]}}   % expect: t(_ _)#t#r(a:_ b:_)
{Show [{IsRecord a} {IsTuple unit} {IsTuple r(k:v)} {HasFeature a 1} {Arity a}]}
% expect: [true true false false nil]
{Show {AdjoinAt '|'(1) 2 nil}}                        % expect: [1]
{Show {Record.map r(a:1 b:2) fun {$ X} ~X end}}       % expect: r(a:~1 b:~2)
{Show {List.toRecord r [a#1]}#{List.toTuple t [x y]}#{Record.toList r(b:2 a:1)}}
% expect: r(a:1)#t(x y)#[1 2]
