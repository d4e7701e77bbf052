local X in
   {Browse X}   % expect: f(_)
   X = f(_)
   X = g        % expect error: unification
end
