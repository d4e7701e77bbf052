% expect engine: iterative
local X = {ByNeed fun {$} 1 end} Y = {ByNeed fun {$} 2 end} Z = {ByNeed fun {$} 3 end} Alias in
   thread {Wait Alias} end
   {Delay 10}
   Alias = Y
   {Browse X#Y#Z}   % expect: _#2#3
   Z = 3
end
