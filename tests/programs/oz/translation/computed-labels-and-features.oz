declare
L = point
F = y
R = L(x:1 F:2)
{Show R}                                                   % expect: point(x:1 y:2)
{Show case R of L(F:V x:_) then V end}                     % expect: 2
{Show case R of L(F:_) then closed [] L(F:_ ...) then open end}   % expect: open
