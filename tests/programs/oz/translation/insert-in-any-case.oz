declare
\insert 'Included/TWICE.oz'
{Show {Twice fun {$ X} 2 * X end 4}}   % expect: 16
