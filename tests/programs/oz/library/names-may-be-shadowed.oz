declare
fun {Append _ _} mine end
Merge = 3
{Show {Append nil nil}#{Sort [2 1] Value.'<'}#{List.append [1] [2]}}   % expect: mine#[1 2]#[1 2]
