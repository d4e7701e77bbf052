declare fun {Double N X} if N == 0 then X else {Double N - 1 X#X} end end
{Show {Double 60 a} == {Double 60 a}}   % expect: true
{Show {Double 60 a}}                    % expect error: limit
