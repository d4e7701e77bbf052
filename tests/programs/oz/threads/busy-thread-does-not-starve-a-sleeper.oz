% expect engine: iterative
local Done proc {Spin} if {IsFree Done} then {Spin} end end in
   thread {Delay 2} Done = unit end
   {Spin}
   {Show released}   % expect: released
end
