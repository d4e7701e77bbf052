{Show self}   % expect error: syntax
% expect message: only inside a method
