declare
fun {Peek} {Show R} 2 end
R = r(1 s(a {Peek}))   % expect: r(1 s(a _))
