% The list functions that also pass each item's position. They work on streams, an item at a time.

fun {`List.mapInd` Xs F}
   fun {From I Xs} case Xs of X|Xr then {F I X}|{From I + 1 Xr} [] nil then nil end end
in
   {From 1 Xs}
end

proc {`List.forAllInd` Xs P}
   for X in Xs I in 1; I + 1 do {P I X} end
end

fun {`List.allInd` Xs F}
   {`List.allTailInd` Xs fun {$ I X|_} {F I X} end}
end

fun {`List.someInd` Xs F}
   {Not {`List.allInd` Xs fun {$ I X} {Not {F I X}} end}}
end

fun {`List.foldLInd` Xs F Z}
   {`List.foldLTailInd` Xs fun {$ I Acc X|_} {F I Acc X} end Z}
end

fun {`List.foldRInd` Xs F Z}
   {`List.foldRTailInd` Xs fun {$ I X|_ Acc} {F I X Acc} end Z}
end

fun {`List.filterInd` Xs F}
   {`List.partitionInd` Xs F $ _}
end

proc {`List.partitionInd` Xs F Ys Zs}
   proc {From I Xs Ys Zs}
      case Xs
      of X|Xr then
         if {F I X} then Ys = X|{From I + 1 Xr $ Zs} else Zs = X|{From I + 1 Xr Ys $} end
      [] nil then Ys = nil Zs = nil
      end
   end
in
   {From 1 Xs Ys Zs}
end

fun {`List.takeWhileInd` Xs F}
   {`List.takeDropWhileInd` Xs F $ _}
end

fun {`List.dropWhileInd` Xs F}
   {`List.takeDropWhileInd` Xs F _}
end

proc {`List.takeDropWhileInd` Xs F Ys Zs}
   fun {From I Xs}
      case Xs
      of X|Xr then if {F I X} then X|{From I + 1 Xr} else Zs = Xs nil end
      [] nil then Zs = nil nil
      end
   end
in
   Ys = {From 1 Xs}
end

proc {`List.forAllTailInd` Xs P}
   _ = {`List.allTailInd` Xs fun {$ I Tail} {P I Tail} true end}
end

fun {`List.allTailInd` Xs F}
   fun {From I Xs} case Xs of _|Xr then {F I Xs} andthen {From I + 1 Xr} [] nil then true end end
in
   {From 1 Xs}
end

fun {`List.foldLTailInd` Xs F Z}
   fun {From I Xs Acc} case Xs of _|Xr then {From I + 1 Xr {F I Acc Xs}} [] nil then Acc end end
in
   {From 1 Xs Z}
end

fun {`List.foldRTailInd` Xs F Z}
   fun {From I Xs} case Xs of _|Xr then {F I Xs {From I + 1 Xr}} [] nil then Z end end
in
   {From 1 Xs}
end
