declare proc {P X} X + 1 end   % expect error: syntax
% expect message: a statement is needed
