% expect flags: --max-steps 1000
declare proc {Loop} {Loop} end
try {Loop} catch _ then {Show caught} end   % expect error: limit
