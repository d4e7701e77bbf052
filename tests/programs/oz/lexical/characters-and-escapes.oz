{Show [&a &  &\n &\101 &\x41 &% &" &\\ &é]}   % expect: [97 32 10 65 65 37 34 92 233]
{Show "a\tb\"%"}                              % expect: [97 9 98 34 37]
{Show ""}                                     % expect: nil
