declare
Largest = 9223372036854775807
{Show Largest + 1}                       % expect: 9223372036854775808
{Show Largest + 1 - 1 == Largest}        % expect: true
{Show (~Largest - 1) div ~1}             % expect: 9223372036854775808
{Show (~Largest - 1) mod ~1}             % expect: 0
{Show {Abs ~Largest - 1} > Largest}      % expect: true
{Show ~{Pow 10 20} mod 7}                % expect: ~2
{Show case {Pow 2 64} of 18446744073709551616 then yes end}   % expect: yes
{Show {Pow 1 {Pow 10 30}}#{Pow 0 0}}     % expect: 1#1
