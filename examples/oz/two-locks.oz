% Two threads take two locks in opposite orders. `denota explore` finds the deadlock.
% expect engine: iterative
% expect race
local
   Fork = {NewLock}
   Knife = {NewLock}
   Done
in
   thread lock Fork then lock Knife then Done = unit end end end
   lock Knife then lock Fork then skip end end   % expect suspended
   {Wait Done}
   {Show fed}
end
