declare
proc {Pair X ?P} P = pair(X X + 1) end
proc {Double X $} 2 * X end
{Show {Pair 1 pair(_ $)}}   % expect: 2
{Show {Double 4}}           % expect: 8
