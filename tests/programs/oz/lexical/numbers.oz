{Show [0x1f 0X1F 017 0b101 ~0x10 0]}     % expect: [31 31 15 5 ~16 0]
{Show [2. 1.5e2 1.0E~2 ~0.5]}            % expect: [2.0 150.0 0.01 ~0.5]
{Show [5 -2]}                            % expect: [3]
{Show [5 ~2]}                            % expect: [5 ~2]
{Show [1 [2 3]].2.1.2.1}                 % expect: 3
for I in 1..2 do {Show I} end            % expect: 1
                                         % expect: 2
