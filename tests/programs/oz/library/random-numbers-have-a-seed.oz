declare fun {Three} {OS.srand 5} [{OS.rand} {OS.rand} {OS.rand}] end
First = {Three}
{Show First == {Three}}         % expect: true
{Show First.1 == First.2.1}     % expect: false
