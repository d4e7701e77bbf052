declare Total = 1
{Show Totl}   % expect error: unbound
% expect message: did you mean `Total`?
