% Write four functions, without cells or ports.
% To check your work: denota try . starter/exercises.oz
declare

% Each run of equal neighbours with its length: {Runs [a a b]} is [a#2 b#1].
fun {Runs Xs}
   unwritten
end

% A search tree is `leaf` or node(Key Left Right). A key that is there already changes nothing.
fun {Insert Key Tree}
   unwritten
end

% The keys of a search tree, in ascending order.
fun {Keys Tree}
   unwritten
end

% The running totals: {Totals [1 2 3]} is [1 3 6]. Each must be given as soon as its number has
% come, since the stream may never end.
fun {Totals Stream}
   unwritten
end
