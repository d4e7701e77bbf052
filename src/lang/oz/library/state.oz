% Locks, and the operations on arrays and dictionaries that need not be atomic.

% Last holds a variable that is bound when the last thread to ask has left the lock.
fun {NewLock}
   {`lock.wrap` 'lock'(last:{NewCell unit} holder:{NewCell nobody})}
end

% lock L then Section end. A thread may enter a lock that it holds.
proc {`lock.hold` L Section}
   Inside = {`lock.inside` L}
   This = {`Thread.this`}
in
   if {Access Inside.holder} == This then {Section} else Left in
      {Wait {Exchange Inside.last $ Left}}
      {Assign Inside.holder This}
      try {Section} finally {Assign Inside.holder nobody} Left = unit end
   end
end

fun {`array.entries` A}
   {Map {`List.number` {`Array.low` A} {`Array.high` A} 1} fun {$ I} I#{Get A I} end}
end

fun {`Array.toRecord` L A}
   {`List.toRecord` L {`array.entries` A}}
end

proc {`Array.clone` A Copy}
   Copy = {NewArray {`Array.low` A} {`Array.high` A} unit}
   for I#X in {`array.entries` A} do {Put Copy I X} end
end

proc {`Tuple.toArray` T A}
   A = {NewArray 1 {Width T} unit}
   for I in 1..{Width T} do {Put A I T.I} end
end

fun {`Dictionary.keys` D}
   {Map {`Dictionary.entries` D} fun {$ Key#_} Key end}
end

fun {`Dictionary.items` D}
   {Map {`Dictionary.entries` D} fun {$ _#Item} Item end}
end

fun {`Dictionary.toRecord` L D}
   {`List.toRecord` L {`Dictionary.entries` D}}
end

proc {`Record.toDictionary` R D}
   D = {NewDictionary}
   for F in {Arity R} do {`Dictionary.put` D F R.F} end
end
