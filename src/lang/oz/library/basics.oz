% Booleans, numbers, control and strings, and the operators as functions.

fun {Not X}
   if X then false else true end
end

fun {And X Y}
   X andthen Y
end

fun {Or X Y}
   X orelse Y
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

% The result is read-only, and an exception of the computation becomes a failed value.
fun {ByNeedFuture F}
   !!{ByNeed fun {$} try {F} catch E then {`Value.failed` E} end end}
end

% Only constraints make a variable kinded.
fun {IsKinded _}
   false
end

proc {For From To Step P}
   _ = {ForThread From To Step fun {$ _ I} {P I} unit end unit}
end

fun {ForThread From To Step F Z}
   if if Step > 0 then From > To else From < To end then Z
   else {ForThread From + Step To Step F {F Z From}}
   end
end

proc {`Loop.multiFor` Ranges P}
   _ = {`Loop.multiForThread` Ranges fun {$ _ Is} {P Is} unit end unit}
end

fun {`Loop.multiForThread` Ranges F Z}
   case Ranges
   of From#To#Step|Inner then
      fun {Round Acc I} {`Loop.multiForThread` Inner fun {$ Acc Is} {F Acc I|Is} end Acc} end
   in
      {ForThread From To Step Round Z}
   [] nil then {F Z nil}
   end
end

proc {Raise X}
   raise X end
end

fun {`Exception.error` E} error(E debug:unit) end

fun {`Exception.system` E} system(E debug:unit) end

fun {`Exception.failure` Info} failure(debug:failure(info:[Info])) end

proc {`Exception.raiseError` E}
   raise error(E debug:unit) end
end

% The kernel has a call for each number of arguments, and no call with a list of them.
proc {`Procedure.apply` P Arguments}
   case Arguments
   of nil then {P}
   [] [A] then {P A}
   [] [A B] then {P A B}
   [] [A B C] then {P A B C}
   [] [A B C D] then {P A B C D}
   [] [A B C D E] then {P A B C D E}
   [] [A B C D E F] then {P A B C D E F}
   [] [A B C D E F G] then {P A B C D E F G}
   [] [A B C D E F G H] then {P A B C D E F G H}
   [] _|_ then {`leftOut` 'applications to more than eight arguments' {Length Arguments}}
   end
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

fun {`String.isAtom` _} true end

fun {`String.isInt` S}
   try {IsInt {StringToInt S}} catch error(...) then false end
end

fun {`String.isFloat` S}
   try {IsFloat {StringToFloat S}} catch error(...) then false end
end

% Characters have the classes of Latin-1, and any later character is in the class `other`.
fun {`Char.type` C}
   fun {Within Low High} Low =< C andthen C =< High end
in
   if C == 215 orelse C == 247 then punct
   elseif {Within &a &z} orelse {Within 223 255} then lower
   elseif {Within &A &Z} orelse {Within 192 222} then upper
   elseif {Within &0 &9} then digit
   elseif {Within 9 13} orelse C == 32 orelse C == 160 then space
   elseif {Within 33 126} orelse {Within 161 191} then punct
   else other
   end
end

fun {`Char.isLower` C} {`Char.type` C} == lower end

fun {`Char.isUpper` C} {`Char.type` C} == upper end

fun {`Char.isDigit` C} {`Char.type` C} == digit end

fun {`Char.isSpace` C} {`Char.type` C} == space end

fun {`Char.isPunct` C} {`Char.type` C} == punct end

fun {`Char.isAlpha` C} {Member {`Char.type` C} [lower upper]} end

fun {`Char.isAlNum` C} {Member {`Char.type` C} [lower upper digit]} end

fun {`Char.isGraph` C} {Member {`Char.type` C} [lower upper digit punct]} end

fun {`Char.isPrint` C} {`Char.isGraph` C} orelse C == 32 orelse C == 160 end

fun {`Char.isCntrl` C} C < 32 orelse C == 127 end

fun {`Char.isXDigit` C} {Member C "0123456789abcdefABCDEF"} end

fun {`Char.toLower` C} if {`Char.isUpper` C} then C + 32 else C end end

% Latin-1 has no capital for the letters 223 and 255.
fun {`Char.toUpper` C}
   if {`Char.isLower` C} andthen C \= 223 andthen C \= 255 then C - 32 else C end
end

fun {`Char.toAtom` C}
   if C == 0 then '' else {StringToAtom [C]} end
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
