{Show for X in [1] collect:C do {C X} end}   % expect error: unsupported
