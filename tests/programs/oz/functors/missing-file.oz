functor import Stack at 'Stack.ozf' define skip end   % expect error: syntax
% expect message: there is no file `Stack.oz` to import
