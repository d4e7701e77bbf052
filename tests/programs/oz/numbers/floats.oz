{Show [1.0 / 0.0 1.0e10 * 1.5 1.0e~5 123456.0]}             % expect: [inf 1.5e10 1.0e~05 1.2346e05]
{Show [{Round 2.5} {Floor ~1.5} {Ceil 1.2} {Pow 2.0 0.5}]}  % expect: [2.0 ~2.0 2.0 1.4142]
{Show {FloatToInt 1.0e20}}                                  % expect: 100000000000000000000
{Show 1 + 1.0}                                              % expect error: type
% expect message: never mix
