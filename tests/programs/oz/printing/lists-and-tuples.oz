local T in
   {Show 1|2|T}             % expect: 1|2|_
   {Show (1|T)|T}           % expect: (1|_)|_
   {Show [1]|T}             % expect: [1]|_
   {Show [a|b c#d]}         % expect: [a|b c#d]
   {Show a|b#c}             % expect: a|b#c
   {Show f(a|b c#d)}        % expect: f(a|b c#d)
   {Show '|'(1)#'|'(1 2 3)} % expect: '|'(1)#'|'(1 2 3)
   {Show '#'(a:1 b:2)}      % expect: '#'(a:1 b:2)
   {Show r(~1:a 0:b true:c z:d)}  % expect: r(~1:a 0:b z:d true:c)
   {Show [{NewName} {NewPort _} Browse Map]}  % expect: [<N> <Port> <P/1 Browse> <P/3 Map>]
end
