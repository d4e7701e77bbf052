% The list cell is built before the recursive call, which is therefore a last call.
% See it with `denota fmt examples/oz/append.oz --to kernel`.
declare
fun {Join Xs Ys}
   case Xs of X|Xr then X|{Join Xr Ys} else Ys end
end
{Browse {Join [1 2] [3]}}   % expect: [1 2 3]
