{Show {Map [1 a] fun {$ X} {Length [X]} end}}   % expect: [1 1]
{Show {Nth [1] 3}}
% expect error: no-field
% expect message: error-is-placed-at-the-call.oz:2:7
