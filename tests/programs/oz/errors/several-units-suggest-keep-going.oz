declare A = 1 div 0   % expect error: division-by-zero
declare B = 2         % expect message: `--keep-going` runs the others
