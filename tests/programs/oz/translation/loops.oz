declare
Down = ~2
proc {Each Label Loop} {Print Label} {Loop proc {$ X} {Print ' '#X} end} {Show done} end
proc {Print X} {System.printInfo X} end
{Each a proc {$ P} for I in 5..1;Down do {P I} end end}             % expect: a 5 3 1done
{Each b proc {$ P} for I in 1; I < 9; 2 * I do {P I} end end}       % expect: b 1 2 4 8done
{Each c proc {$ P} for I in 1; I + 1 while:I < 3 do {P I} end end}  % expect: c 1 2done
{Each d proc {$ P} for while:X < 3 X in [1 2 3 1] do Y = X in {P Y} end end}  % expect: d 1 2done
for a(X) in [a(1) b(2)] do {Show X} end                             % expect: 1
% expect error: no-match
