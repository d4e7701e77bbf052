% expect engine: iterative
local Xs Rest in
   {Browse thread {Map thread {Filter Xs IsOdd} end fun {$ X} X * X end} end}   % expect: 1|9|_
   Xs = 1|2|Rest
   {Delay 10}
   Rest = 3|_
end
