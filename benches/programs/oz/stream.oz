% A stream between threads: one produces the numbers, and another sums them as they come.
declare
fun {Produce N Last}
   if N > Last then nil else N|{Produce N + 1 Last} end
end
fun {Consume Xs Acc}
   case Xs of X|Xr then {Consume Xr Acc + X} else Acc end
end
local
   Numbers = thread {Produce 1 5000000} end
   Total = thread {Consume Numbers 0} end
in
   {Wait Total}
   {Show Total}
end
