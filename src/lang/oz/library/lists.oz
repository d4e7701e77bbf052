% Lists. A paragraph is one definition, and a name with a dot is a member of a module.

fun {IsList Xs}
   case Xs of _|Xr then {IsList Xr} [] nil then true else false end
end

fun {MakeList N}
   if N > 0 then _|{MakeList N - 1} else nil end
end

fun {`List.withTail` N Tail}
   if N > 0 then _|{`List.withTail` N - 1 Tail} elseif N == 0 then Tail end
end

fun {Length Xs}
   fun {Count Xs N} case Xs of _|Xr then {Count Xr N + 1} [] nil then N end end
in
   {Count Xs 0}
end

fun {Reverse Xs}
   fun {Onto Xs Ys} case Xs of X|Xr then {Onto Xr X|Ys} [] nil then Ys end end
in
   {Onto Xs nil}
end

fun {Append Xs Ys}
   case Xs of X|Xr then X|{Append Xr Ys} [] nil then Ys end
end

% Only a list that ends in nil is opened. Anything else is an item, or is the result as it is.
fun {Flatten Xs}
   fun {Onto X Rest} if {IsList X} then {FoldL {Reverse X} Before Rest} else X|Rest end end
   fun {Before Rest X} {Onto X Rest} end
in
   if {IsList Xs} then {Onto Xs nil} else Xs end
end

fun {Nth Xs N}
   if N == 1 then Xs.1 elseif N > 1 then {Nth Xs.2 N - 1} end
end

fun {Member Y Xs}
   case Xs of X|Xr then X == Y orelse {Member Y Xr} [] nil then false end
end

fun {Map Xs F}
   case Xs of X|Xr then {F X}|{Map Xr F} [] nil then nil end
end

fun {Filter Xs F}
   case Xs
   of X|Xr then if {F X} then X|{Filter Xr F} else {Filter Xr F} end
   [] nil then nil
   end
end

proc {ForAll Xs P}
   for X in Xs do {P X} end
end

fun {All Xs F}
   case Xs of X|Xr then {F X} andthen {All Xr F} [] nil then true end
end

fun {Some Xs F}
   case Xs of X|Xr then {F X} orelse {Some Xr F} [] nil then false end
end

fun {FoldL Xs F Z}
   case Xs of X|Xr then {FoldL Xr F {F Z X}} [] nil then Z end
end

fun {FoldR Xs F Z}
   case Xs of X|Xr then {F X {FoldR Xr F Z}} [] nil then Z end
end

fun {FoldLTail Xs F Z}
   case Xs of _|Xr then {FoldLTail Xr F {F Z Xs}} [] nil then Z end
end

fun {FoldRTail Xs F Z}
   case Xs of _|Xr then {F Xs {FoldRTail Xr F Z}} [] nil then Z end
end

proc {ForAllTail Xs P}
   case Xs of _|Xr then {P Xs} {ForAllTail Xr P} [] nil then skip end
end

fun {AllTail Xs F}
   case Xs of _|Xr then {F Xs} andthen {AllTail Xr F} [] nil then true end
end

fun {Merge Xs Ys Before}
   case Xs
   of X|Xr then
      case Ys
      of Y|Yr then
         if {Before X Y} then X|{Merge Xr Ys Before} else Y|{Merge Xs Yr Before} end
      [] nil then Xs
      end
   [] nil then Ys
   end
end

fun {Sort Xs Before}
   % The first N items in order. Rest is what follows them.
   fun {Prefix N Xs Rest}
      if N == 1 then Rest = Xs.2 [Xs.1] else Middle in
         {Merge {Prefix N div 2 Xs Middle} {Prefix N - N div 2 Middle Rest} Before}
      end
   end
in
   case Xs of nil then nil else {Prefix {Length Xs} Xs _} end
end

fun {`List.last` X|Xr}
   case Xr of nil then X else {`List.last` Xr} end
end

fun {`List.take` Xs N}
   {`List.takeDrop` Xs N $ _}
end

fun {`List.drop` Xs N}
   {`List.takeDrop` Xs N _}
end

% A negative count is a failure.
proc {`List.takeDrop` Xs N Ys Zs}
   if N =< 0 then N = 0 Ys = nil Zs = Xs
   elsecase Xs
   of X|Xr then Ys = X|{`List.takeDrop` Xr N - 1 $ Zs}
   [] nil then Ys = nil Zs = nil
   end
end

fun {`List.takeWhile` Xs F}
   case Xs
   of X|Xr then if {F X} then X|{`List.takeWhile` Xr F} else nil end
   [] nil then nil
   end
end

fun {`List.dropWhile` Xs F}
   case Xs
   of X|Xr then if {F X} then {`List.dropWhile` Xr F} else Xs end
   [] nil then nil
   end
end

proc {`List.takeDropWhile` Xs F Ys Zs}
   case Xs
   of X|Xr then if {F X} then Ys = X|{`List.takeDropWhile` Xr F $ Zs} else Ys = nil Zs = Xs end
   [] nil then Ys = nil Zs = nil
   end
end

fun {`List.number` From To Step}
   if if Step > 0 then From > To else From < To end then nil
   else From|{`List.number` From + Step To Step}
   end
end

proc {`List.partition` Xs F Ys Zs}
   case Xs
   of X|Xr then
      if {F X} then Ys = X|{`List.partition` Xr F $ Zs}
      else Zs = X|{`List.partition` Xr F Ys $}
      end
   [] nil then Ys = nil Zs = nil
   end
end

fun {`List.zip` Xs Ys F}
   case Xs#Ys of (X|Xr)#(Y|Yr) then {F X Y}|{`List.zip` Xr Yr F} [] nil#nil then nil end
end

fun {`List.subtract` Xs Y}
   case Xs
   of X|Xr then if X == Y then Xr else X|{`List.subtract` Xr Y} end
   [] nil then nil
   end
end

fun {`List.isPrefix` Xs Ys}
   case Xs
   of X|Xr then case Ys of Y|Yr then X == Y andthen {`List.isPrefix` Xr Yr} [] nil then false end
   [] nil then true
   end
end

fun {`List.sub` Xs Ys}
   case Xs
   of X|Xr then
      case Ys of Y|Yr then {`List.sub` if X == Y then Xr else Xs end Yr} [] nil then false end
   [] nil then true
   end
end

proc {`List.toTuple` L Xs T}
   T = {MakeTuple L {Length Xs}}
   {`List.forAllInd` Xs proc {$ I X} T.I = X end}
end

proc {`List.toRecord` L Pairs R}
   R = {MakeRecord L {Map Pairs fun {$ F#_} F end}}
   for F#X in Pairs do R.F = X end
end
