declare fun {F X} X end
{F 1}   % expect error: arity
% expect message: result counts as an argument
