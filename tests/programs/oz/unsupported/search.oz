local X in or X = 1 [] X = 2 end end   % expect error: unsupported
