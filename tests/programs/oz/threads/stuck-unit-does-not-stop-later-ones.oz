declare Never in
if Never then {Show no} end
declare
{Show later}   % expect: later
% expect suspended
% expect message: this `if` waits for `Never`
