{Show f(a ...)}   % expect error: syntax
