% expect engine: iterative
try thread raise lost end end catch _ then {Show caught} end
% expect error: uncaught
