% Nothing ever binds Limit, so the comparison waits for ever.
local Limit in
   {Show comparing}   % expect: comparing
   if 3 < Limit then {Show below} else {Show above} end
end
% expect suspended
