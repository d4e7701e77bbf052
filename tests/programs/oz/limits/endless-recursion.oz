% expect flags: --max-depth 500
declare fun {Depth N} if N == 0 then 0 else 1 + {Depth N - 1} end end
{Show {Depth 490}}   % expect: 490
{Show {Depth ~1}}    % expect error: limit
