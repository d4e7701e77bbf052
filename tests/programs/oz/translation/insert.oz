\insert 'included/squares.oz'
\insert included/twice   % the extension may be left out
{Show {Twice Square 3}}   % expect: 81
