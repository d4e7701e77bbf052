{New Open.file init(name:'notes.txt') _}   % expect error: unsupported
% expect message: files (`Open`) are unsupported
