/* outer /* inner */ still a comment, with an ' and a " */
local `an identifier` Año in
   `an identifier` = 1  % a comment with /* in it
   Año = ?2
   {Show `an identifier` + Año}   % expect: 3
end
