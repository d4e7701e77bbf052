{Show -1}   % expect error: type
% expect message: the sign is `~`
