\insert 'insert-of-itself.oz'   % expect error: syntax
% expect message: inserts itself
