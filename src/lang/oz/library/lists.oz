% Lists. A paragraph is one definition, and a name with a dot is a member of a module.

fun {IsList Xs}
   case Xs of _|Xr then {IsList Xr} [] nil then true else false end
end

fun {MakeList N}
   if N > 0 then _|{MakeList N - 1} else nil end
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

fun {Flatten Xs}
   % Later holds the rest of each list that is around Xs.
   fun {Walk Xs Later}
      case Xs
      of X|Xr then
         case X
         of _|_ then {Walk X Xr|Later}
         [] nil then {Walk Xr Later}
         else X|{Walk Xr Later}
         end
      [] nil then case Later of Ys|Lr then {Walk Ys Lr} else nil end
      else Xs|{Walk nil Later}
      end
   end
in
   {Walk Xs nil}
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
         if {Before Y X} then Y|{Merge Xs Yr Before} else X|{Merge Xr Ys Before} end
      [] nil then Xs
      end
   [] nil then Ys
   end
end

fun {Sort Xs Before}
   fun {Pairs Runs}
      case Runs of A|B|Rest then {Merge A B Before}|{Pairs Rest} else Runs end
   end
   fun {Join Runs}
      case Runs of nil then nil [] [Sorted] then Sorted else {Join {Pairs Runs}} end
   end
in
   {Join {Map Xs fun {$ X} [X] end}}
end

fun {`List.last` X|Xr}
   case Xr of nil then X else {`List.last` Xr} end
end

fun {`List.take` Xs N}
   if N =< 0 then nil
   elsecase Xs of X|Xr then X|{`List.take` Xr N - 1} [] nil then nil
   end
end

fun {`List.drop` Xs N}
   if N =< 0 then Xs
   elsecase Xs of _|Xr then {`List.drop` Xr N - 1} [] nil then nil
   end
end

proc {`List.takeDrop` Xs N Ys Zs}
   Ys = {`List.take` Xs N}
   Zs = {`List.drop` Xs N}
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
   Ys = {`List.takeWhile` Xs F}
   Zs = {`List.drop` Xs {Length Ys}}
end

fun {`List.number` From To Step}
   if if Step < 0 then From < To else From > To end then nil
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
   of X|Xr then case Ys of Y|Yr then X == Y andthen {`List.isPrefix` Xr Yr} else false end
   [] nil then true
   end
end

fun {`List.sub` Xs Ys}
   case Xs
   of X|Xr then
      case Ys of Y|Yr then {`List.sub` if X == Y then Xr else Xs end Yr} else false end
   [] nil then true
   end
end

fun {`List.mapInd` Xs F}
   fun {From I Xs} case Xs of X|Xr then {F I X}|{From I + 1 Xr} [] nil then nil end end
in
   {From 1 Xs}
end

% Each item with its position.
fun {`numbered` Xs}
   {`List.mapInd` Xs fun {$ I X} I#X end}
end

proc {`List.forAllInd` Xs P}
   for X in Xs I in 1; I + 1 do {P I X} end
end

fun {`List.filterInd` Xs F}
   {Map {Filter {`numbered` Xs} fun {$ I#X} {F I X} end} fun {$ _#X} X end}
end

fun {`List.allInd` Xs F}
   {All {`numbered` Xs} fun {$ I#X} {F I X} end}
end

fun {`List.someInd` Xs F}
   {Some {`numbered` Xs} fun {$ I#X} {F I X} end}
end

fun {`List.foldLInd` Xs F Z}
   {FoldL {`numbered` Xs} fun {$ Acc I#X} {F I Acc X} end Z}
end

fun {`List.foldRInd` Xs F Z}
   {FoldR {`numbered` Xs} fun {$ I#X Acc} {F I X Acc} end Z}
end

proc {`List.toTuple` L Xs T}
   T = {MakeTuple L {Length Xs}}
   {`List.forAllInd` Xs proc {$ I X} T.I = X end}
end

proc {`List.toRecord` L Pairs R}
   R = {MakeRecord L {Map Pairs fun {$ F#_} F end}}
   for F#X in Pairs do R.F = X end
end
