% expect engine: iterative
thread {Delay 3000000} {Show late} end
thread {Delay 1000} {Show early} end
{Show first}
% expect: first
% expect: early
% expect: late
