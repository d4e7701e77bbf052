case f(_ _ d) of f(a _ c) then {Show first} else {Show second} end
% expect suspended
% expect message: this `case` waits for
