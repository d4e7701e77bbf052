fun {Append Xs Ys} Ys end   % expect error: unification
% expect message: the library has defined `Append` already; write `declare`
