local X in
   {Print a} {Print b} {Show c}        % expect: abc
   {Browse X}                          % expect: 1
   {Show X}                            % expect: _
   {System.showInfo "two\nlines"}      % expect: two
                                       % expect: lines
   X = 1
   {System.printInfo 'no newline'}     % expect: no newline
end
