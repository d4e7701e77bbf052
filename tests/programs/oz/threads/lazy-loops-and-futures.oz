% expect engine: iterative
declare
Squares = for lazy I in 1; I + 1 collect:Keep do {Keep I * I} end
Source = {NewCell 0}
fun {Next} Source := @Source + 1 if @Source > 3 then raise done end else @Source end end
{Show {List.take Squares 4}}                           % expect: [1 4 9 16]
{Show for X from Next sum:Add do {Add X} end}          % expect: 6
try {Wait {ByNeedFuture fun {$} raise late end end}} catch E then {Show E} end   % expect: late
