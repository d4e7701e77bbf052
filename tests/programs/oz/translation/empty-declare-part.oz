declare X Y in
declare
X = 1
{Show X#Y}   % expect: 1#_
