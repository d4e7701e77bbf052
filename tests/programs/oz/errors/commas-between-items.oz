{Show [1, 2]}   % expect error: syntax
% expect message: by spaces alone
