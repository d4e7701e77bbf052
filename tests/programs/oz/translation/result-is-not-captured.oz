% Each inner identifier has the spelling of one that the translation needs inside its scope.
declare
X = local X = 1 in X + 1 end
F = local fun {F N} N end in F end
H = 5
fun {First L} case L of H|_ andthen H > 0 then H else H end end
local Access = 1 Exchange = 2 C = {NewCell 0} Result1 = 3 T1 = 4 in
   C := @C + Access + Exchange + Result1 + T1
   {Show @C}                       % expect: 10
end
{Show X#F#{First [0]}}             % expect: 2#<P/2 F>#5
{Show case X of X then X end}      % expect: 2
