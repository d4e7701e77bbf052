{Show “text”}   % expect error: syntax
% expect message: curly quote
