{Show if false then 1 end}   % expect error: no-match
