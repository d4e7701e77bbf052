declare fun {F} skip end   % expect error: syntax
% expect message: an expression is needed
