local X Y Z S in
   X = f(X)     {Show X}     % expect: C1=f(C1)
   Y = 1|2|Y    {Show Y}     % expect: C1=1|2|C1
   Z = [a Z]    {Show Z}     % expect: C1=[a C1]
   {Show g(X Y)}             % expect: g(C1=f(C1) C2=1|2|C2)
   S = s(1)     {Show S#S}   % expect: s(1)#s(1)
end
