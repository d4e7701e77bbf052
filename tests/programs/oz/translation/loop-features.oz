{Show for X in [1 2] append:A prepend:P collect:C do {C X} {A [a b]} {P [X]} end}   % expect: [2 1 1 a b 2 a b]
{Show for X in 1..4 sum:S do {S X} end#for X in 1..4 multiply:M do {M X} end}       % expect: 10#24
{Show for X in 1..5 count:C do {C {IsOdd X}} end}                                   % expect: 3
{Show for X in [3 1 2] minimize:M do {M X} end}                                     % expect: 1
{Show for X in nil maximize:M default:none do {M X} end}                            % expect: none
{Show for X in 1..9 return:R default:no do if X > 2 then {R X} end end}             % expect: 3
{Show for X in 1..9 until:X == 2 collect:C do {C X} end}                            % expect: [1 2]
{Show for X in 1..3 break:Outer collect:C do
         for Y in 1..3 continue:Next do
            if Y == 1 then {Next} elseif X == 2 then {Outer} end
            {C X#Y}
         end
      end}                                                                          % expect: [1#2 1#3]
{Show for X in nil return:R do {R X} end}                                           % expect error: no-match
