% List building: make a linked list, reverse it while doubling its items, and sum it.
declare
fun {Build N Acc}
   if N == 0 then Acc else {Build N - 1 N|Acc} end
end
fun {Doubled Xs Acc}
   case Xs of X|Xr then {Doubled Xr 2 * X|Acc} else Acc end
end
fun {Sum Xs Acc}
   case Xs of X|Xr then {Sum Xr Acc + X} else Acc end
end
fun {Rounds N Total}
   if N == 0 then Total else {Rounds N - 1 {Sum {Doubled {Build 100000 nil} nil} Total}} end
end
{Show {Rounds 40 0}}
