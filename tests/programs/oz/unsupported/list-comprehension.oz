{Show [X for X in [1 2]]}   % expect error: unsupported
