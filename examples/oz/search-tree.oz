% An ordered binary tree, with patterns, guards and an exception.
declare
fun {Insert Tree Key}
   case Tree
   of leaf then node(key:Key left:leaf right:leaf)
   [] node(key:K left:L ...) andthen Key < K then {AdjoinAt Tree left {Insert L Key}}
   [] node(key:K right:R ...) andthen Key > K then {AdjoinAt Tree right {Insert R Key}}
   else raise duplicate(Key) end
   end
end

fun {Keys Tree Later}
   case Tree
   of leaf then Later
   [] node(key:K left:L right:R) then {Keys L K|{Keys R Later}}
   end
end

Fruit = {FoldL [pear apple quince fig] Insert leaf}
{Browse {Keys Fruit nil}}   % expect: [apple fig pear quince]
{Browse try {Insert Fruit fig} catch duplicate(K) then already(K) end}   % expect: already(fig)
