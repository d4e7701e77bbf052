{Show try f(raise 1 end) catch N then g(N) finally {Show last} end}
% expect: last
% expect: g(1)
raise oops(1) end
% expect error: uncaught
% expect message: oops(1)
