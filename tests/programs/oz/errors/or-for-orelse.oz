if true or false then skip end   % expect error: syntax
% expect message: `orelse`
