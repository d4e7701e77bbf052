declare
A#[B _] = 1#[2 3]
point(x:X y:!B) = point(x:4 y:2)
local Hidden = 5 in fun {Reveal} Hidden end end
fun {Even N} N == 0 orelse {Odd N - 1} end
fun {Odd N} N \= 0 andthen {Even N - 1} end
{Show [A B X {Reveal} {Even 10}]}   % expect: [1 2 4 5 true]
