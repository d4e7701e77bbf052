declare
fun {Starts X X|_} yes end
Label = box
proc {Fill Box} Box.inner.1 = 3 end
{Show {Starts 1 [1 2]}}                 % expect: yes
{Show {Fill outer(inner:Label($))}}     % expect: 3
{Show {Starts 2 [1 2]}}                 % expect error: no-match
