% expect flags: --max-depth 10
declare
fun {Down N Bottom} if N == 0 then {Bottom} else 1 + {Down N - 1 Bottom} end end
in
try {Show {Down 6 fun {$} raise stop end end}}
catch stop then {Show {Down 6 fun {$} 0 end}}   % expect: 6
end
