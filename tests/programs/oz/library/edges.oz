declare
fun {ByKey Before} fun {$ X Y} {Before X.1 Y.1} end end
Pairs = [2#a 1#b 2#c 1#d 1#e]
proc {Try P} {Show try {P} catch E then {Label E} end} end
in
{Show {Sort Pairs {ByKey Value.'=<'}}}             % expect: [1#b 1#d 1#e 2#a 2#c]
{Show {Sort Pairs {ByKey Value.'<'}}}              % expect: [1#e 1#d 1#b 2#c 2#a]
{Show {Merge [1#a] [1#b] {ByKey Value.'<'}}}       % expect: [1#b 1#a]
{Show {Flatten seed}#{Flatten [[a] b|c nil [[d]]]}} % expect: seed#[a b|c d]
{Try fun {$} {List.take [a] ~1} end}               % expect: failure
{Try fun {$} {List.drop [a] ~1} end}               % expect: failure
{Show {List.take a|_ 1}#{List.drop [a] 5}}         % expect: [a]#nil
{Show {List.number 3 5 0}#{List.number 5 3 ~1}}    % expect: nil#[5 4 3]
{Show {And false _}#{Or true _}}                   % expect: false#true
{Show {Map ["-12" "~12" "0x1F" "017" 4#2 '7'] StringToInt}}   % expect: [~12 ~12 31 15 42 7]
{Show {Map ["" "+1" "1 " "09" "--1"] String.isInt}}           % expect: [false false false false false]
{Show {Map ["3" ".5" "1e~2" " 2." "-1.5"] StringToFloat}}     % expect: [3.0 0.5 0.01 2.0 ~1.5]
try _ = {StringToFloat "1,5"} catch error(kernel(Why _) ...) then {Show Why} end   % expect: stringNoFloat
{System.showInfo a#'#'#nil#b}                      % expect: ab
{Show {Map "a7 _\t" Char.type}}                    % expect: [lower digit space punct space]
{Show {List.allInd 1|5|_ Value.'=='}}              % expect: false
{Show {Record.takeWhile r(a:1 b:2 c:1) IsOdd}}     % expect: r(a:1)
{Show {Loop.multiForThread [1#2#1 5#4#~1] fun {$ Xs X} X|Xs end nil}}   % expect: [[2 4] [2 5] [1 4] [1 5]]
