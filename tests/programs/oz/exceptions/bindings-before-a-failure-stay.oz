local X Y in
   try f(X 1 Y) = f(a 2 b) catch failure(...) then skip end
   {Show X#Y}   % expect: a#_
end
