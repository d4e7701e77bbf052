% Booleans, numbers, control and strings, and the operators as functions.

fun {Not X}
   if X then false else true end
end

fun {And X Y}
   if X then {Not {Not Y}} elseif Y then false else false end
end

fun {Or X Y}
   {Not {And {Not X} {Not Y}}}
end

fun {IsNumber X}
   {IsInt X} orelse {IsFloat X}
end

fun {IsLiteral X}
   {IsAtom X} orelse {IsName X}
end

fun {IsUnit X}
   X == unit
end

fun {IsNat N}
   N >= 0
end

fun {IsOdd N}
   N mod 2 \= 0
end

fun {IsEven N}
   N mod 2 == 0
end

fun {Max X Y}
   if X < Y then Y else X end
end

fun {Min X Y}
   if X < Y then X else Y end
end

proc {ByNeed P X}
   thread {WaitNeeded X} {P X} end
end

proc {For From To Step P}
   for I in From..To;Step do {P I} end
end

fun {ForThread From To Step F Z}
   {FoldL {`List.number` From To Step} F Z}
end

proc {Raise X}
   raise X end
end

proc {`Port.sendRecv` P X Answer}
   {Send P X#Answer}
end

fun {IsString Xs}
   case Xs of X|Xr then {IsChar X} andthen {IsString Xr} [] nil then true else false end
end

fun {IsVirtualString V}
   {IsAtom V} orelse {IsNumber V} orelse {IsString V}
   orelse {IsTuple V} andthen {Label V} == '#' andthen {`Record.all` V IsVirtualString}
end

proc {`String.token` Xs Separator Before After}
   case Xs
   of X|Xr then
      if X == Separator then Before = nil After = Xr
      else Before = X|{`String.token` Xr Separator $ After}
      end
   [] nil then Before = nil After = nil
   end
end

fun {`String.tokens` Xs Separator}
   case Xs of nil then nil else After in
      {`String.token` Xs Separator $ After}|{`String.tokens` After Separator}
   end
end

fun {`VirtualString.toAtom` V}
   {StringToAtom {`VirtualString.toString` V}}
end

fun {`VirtualString.length` V}
   {Length {`VirtualString.toString` V}}
end

fun {`Char.toAtom` C}
   {StringToAtom [C]}
end

fun {`Number.~` X} ~X end

fun {`differ` X Y} X \= Y end

proc {`Value.=` X Y} X = Y end

fun {`Value..` R F} R.F end

fun {`Number.+` X Y} X + Y end

fun {`Number.-` X Y} X - Y end

fun {`Number.*` X Y} X * Y end

fun {`Float./` X Y} X / Y end

fun {`Int.div` X Y} X div Y end

fun {`Int.mod` X Y} X mod Y end

fun {`Value.==` X Y} X == Y end

fun {`Value.<` X Y} X < Y end

fun {`Value.=<` X Y} X =< Y end

fun {`Value.>` X Y} X > Y end

fun {`Value.>=` X Y} X >= Y end
