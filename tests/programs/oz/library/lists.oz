{Show {List.number 5 1 ~2}#{List.last [a b]}#{List.take [a] 3}#{List.drop [a] 3}}
% expect: [5 3 1]#b#[a]#nil
{Show {All [2 4] IsEven}#{Some [2 4] IsOdd}#{List.is a|b}#{IsList nil}}   % expect: true#false#false#true
{Show {Sort [b c a] Value.'<'}#{FoldL [1 2 3] Number.'+' 0}}              % expect: [a b c]#6
{Show {List.zip [1 2] [3 4] Max}#{List.mapInd [a b] fun {$ I X} I#X end}} % expect: [3 4]#[1#a 2#b]
{Show {List.partition [1 2 3] IsOdd _}#{Value.'\\=' 1 2}}                 % expect: [2]#true
{Show {Flatten [[[nil]] [a [b]] c]}}                                      % expect: [a b c]
{For 1 3 2 Show}                                                          % expect: 1
                                                                          % expect: 3
