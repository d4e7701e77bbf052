local C = {NewCell f(7)} in
   {Show 1 + 2 * 3 - 4 div 2}          % expect: 5
   {Show 1 + 1#2|nil}                  % expect: [2#2]
   {Show ~@C.1}                        % expect: ~7
   {Show 1 < 2 orelse 1 div 0 == 0 andthen false}   % expect: true
   {Show (C := 1) # @C}                % expect: f(7)#1
end
