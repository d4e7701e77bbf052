% expect engine: iterative
declare X in
{Browse X + 1}   % expect: 2
declare
!X = 1
