{Show [f(1) f (1) true(x) f()]}   % expect: [f(1) f 1 true(x) f]
{Show [lazy while]}               % expect: [lazy while]
