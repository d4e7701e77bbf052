declare
fun {Sign N}
   if N < 0 then minus else plus
end
% expect error: syntax
% expect message: this `fun` is not closed
