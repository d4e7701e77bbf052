declare
fun {Runs Xs}
   case Xs
   of nil then nil
   [] X|Xr then
      case {Runs Xr}
      of (Y#N)|Rest andthen X == Y then (X#(N + 1))|Rest
      [] Rest then (X#1)|Rest
      end
   end
end

fun {Insert Key Tree}
   case Tree
   of leaf then node(Key leaf leaf)
   [] node(Here Left Right) then
      if Key < Here then node(Here {Insert Key Left} Right)
      elseif Key > Here then node(Here Left {Insert Key Right})
      else Tree
      end
   end
end

fun {Keys Tree}
   case Tree
   of leaf then nil
   [] node(Key Left Right) then {Append {Keys Left} Key|{Keys Right}}
   end
end

fun {Totals Stream}
   fun {From Sum Xs}
      case Xs
      of nil then nil
      [] X|Xr then (Sum + X)|{From Sum + X Xr}
      end
   end
in
   {From 0 Stream}
end
