% Two threads add 1 to a cell. `denota explore` shows that one addition can be lost.
% expect engine: iterative
% expect race
local
   Count = {NewCell 0}
   proc {Increment} Count := @Count + 1 end
   First Second
in
   thread {Increment} First = unit end
   thread {Increment} Second = unit end
   {Wait First} {Wait Second}
   {Show @Count}   % expect: 2
end
