{Show f(a 1:b)}   % expect error: syntax
