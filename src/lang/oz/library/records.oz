% Records and tuples.

fun {AdjoinList R Pairs}
   {FoldL Pairs fun {$ Acc F#X} {AdjoinAt Acc F X} end R}
end

fun {`Record.clone` R}
   {MakeRecord {Label R} {Arity R}}
end

fun {`Record.toList` R}
   {Map {Arity R} fun {$ F} R.F end}
end

fun {`Record.toListInd` R}
   {Map {Arity R} fun {$ F} F#R.F end}
end

proc {`Record.mapInd` R P Mapped}
   Mapped = {`Record.clone` R}
   for F in {Arity R} do Mapped.F = {P F R.F} end
end

fun {`Record.map` R P}
   {`Record.mapInd` R fun {$ _ X} {P X} end}
end

proc {`Record.forAllInd` R P}
   for F in {Arity R} do {P F R.F} end
end

proc {`Record.forAll` R P}
   {ForAll {`Record.toList` R} P}
end

fun {`Record.foldL` R P Z}
   {FoldL {`Record.toList` R} P Z}
end

fun {`Record.foldR` R P Z}
   {FoldR {`Record.toList` R} P Z}
end

fun {`Record.foldLInd` R P Z}
   {FoldL {Arity R} fun {$ Acc F} {P F Acc R.F} end Z}
end

fun {`Record.foldRInd` R P Z}
   {FoldR {Arity R} fun {$ F Acc} {P F R.F Acc} end Z}
end

fun {`Record.all` R P}
   {All {`Record.toList` R} P}
end

fun {`Record.allInd` R P}
   {All {Arity R} fun {$ F} {P F R.F} end}
end

fun {`Record.some` R P}
   {Some {`Record.toList` R} P}
end

fun {`Record.someInd` R P}
   {Some {Arity R} fun {$ F} {P F R.F} end}
end

% Makes two records from what a list procedure such as List.partition makes of the fields.
proc {`record.divide` Divide R P First Second}
   Some Others
in
   {Divide {`Record.toListInd` R} fun {$ F#X} {P F X} end Some Others}
   First = {`List.toRecord` {Label R} Some}
   Second = {`List.toRecord` {Label R} Others}
end

proc {`Record.partitionInd` R P Kept Dropped}
   {`record.divide` `List.partition` R P Kept Dropped}
end

proc {`Record.partition` R P Kept Dropped}
   {`Record.partitionInd` R fun {$ _ X} {P X} end Kept Dropped}
end

proc {`Record.takeDropWhileInd` R P Taken Dropped}
   {`record.divide` `List.takeDropWhile` R P Taken Dropped}
end

proc {`Record.takeDropWhile` R P Taken Dropped}
   {`Record.takeDropWhileInd` R fun {$ _ X} {P X} end Taken Dropped}
end

fun {`Record.takeWhileInd` R P} {`Record.takeDropWhileInd` R P $ _} end

fun {`Record.dropWhileInd` R P} {`Record.takeDropWhileInd` R P _} end

fun {`Record.takeWhile` R P} {`Record.takeDropWhile` R P $ _} end

fun {`Record.dropWhile` R P} {`Record.takeDropWhile` R P _} end

fun {`Record.filterInd` R P} {`Record.partitionInd` R P $ _} end

fun {`Record.filter` R P}
   {`Record.filterInd` R fun {$ _ X} {P X} end}
end

fun {`Record.subtractList` R Features}
   {`Record.filterInd` R fun {$ F _} {Not {Member F Features}} end}
end

fun {`Record.subtract` R F}
   {`Record.subtractList` R [F]}
end

fun {`Record.zip` R S P}
   Shared = {`Record.filterInd` R fun {$ F _} {HasFeature S F} end}
in
   {`Record.mapInd` Shared fun {$ F X} {P X S.F} end}
end

fun {`Tuple.append` T U}
   {`List.toTuple` {Label U} {Append {`Record.toList` T} {`Record.toList` U}}}
end
