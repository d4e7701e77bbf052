\insert 'absent.oz'   % expect error: syntax
% expect message: there is no file `absent.oz`
