% Two threads joined by a stream, and a lazy list that is computed only as far as it is needed.
% expect engine: iterative
declare
fun {Countdown N} if N == 0 then nil else N|{Countdown N - 1} end end
fun {Sum Xs Acc} case Xs of X|Xr then {Sum Xr Acc + X} [] nil then Acc end end
fun lazy {Powers N} N|{Powers 3 * N} end

Numbers = thread {Countdown 4} end
{Browse thread {Sum Numbers 0} end}   % expect: 10

Threes = {Powers 1}
{Browse {Nth Threes 3}}   % expect: 9
{Browse Threes}           % expect: 1|3|9|_
