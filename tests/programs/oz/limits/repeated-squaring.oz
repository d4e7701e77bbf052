% expect flags: --max-digits 100
declare proc {Square N} {Square N * N} end
{Square 2}   % expect error: limit
% expect message: --max-digits
