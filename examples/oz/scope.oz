% A procedure remembers the variables of the place where it was defined.
% Step through it with `denota trace examples/oz/scope.oz`.
local Bonus Reward Total in
   Bonus = 5
   proc {Reward Points ?Sum} Sum = Points + Bonus end
   local Bonus in
      Bonus = 100
      {Reward Bonus Total}
   end
   {Browse Total}   % expect: 105
end
