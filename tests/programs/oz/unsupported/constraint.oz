local X in X :: 1#9 end   % expect error: unsupported
