declare
A = {NewArray ~1 1 none}
D = {NewDictionary}
in
A.0 := zero
{Show (A.0 := nought)#A.0#@(A#0)}                        % expect: zero#nought#nought
{Show {Array.toRecord a {Array.clone A}}}                % expect: a(~1:none 0:nought 1:none)
{Show {HasFeature A 2}#{Array.high {NewArray 1 0 x}}}    % expect: false#0
for I in 1..300 do D.(I * 7 mod 301) := I end
for I in 4..300 do {Dictionary.remove D I} end
D.pear := {NewCell 1}
(D.pear) := 2
{Show {Dictionary.keys D}#@(D.pear)}                     % expect: [0 pear]#2
local Copy = {Dictionary.clone D} in
   {Dictionary.removeAll D}
   {Show {Dictionary.isEmpty D}#{Dictionary.member Copy pear}}   % expect: true#true
end
{Show {Dictionary.entries {Record.toDictionary r(b:1 2:x a:3)}}} % expect: [2#x a#3 b#1]
local R = r(count:{NewCell 0}) in R.count := 5 {Show @(R.count)} end   % expect: 5
{Show [A D {NewChunk c} {NewLock}]}                      % expect: [<Array> <Dictionary> <Chunk> <Lock>]
{Show A.2}                                               % expect error: no-field
% expect message: the index `2` is outside the bounds
