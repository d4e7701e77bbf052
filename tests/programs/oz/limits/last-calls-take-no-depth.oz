% expect flags: --max-depth 10
{Show {Length {Map {List.number 1 2000 1} fun {$ X} X end}}}   % expect: 2000
