{Show before}                                        % expect: before
declare [Counter] = {Module.link ["included/Counter.ozf"]}   % expect: made
{Show Counter.start}                                 % expect: 10
declare fun {Scaler K} functor export Scale define fun {Scale X} K * X end end end
{Show {{Module.apply [{Scaler 3}]}.1.scale 5}}       % expect: 15
