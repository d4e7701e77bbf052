{Show {StringToAtom {IntToString ~12}}#{StringToInt "~12"}#{StringToFloat "1.5e~1"}}
% expect: '~12'#~12#0.15
{Show {Map {String.tokens "a,,b," &,} StringToAtom}}   % expect: [a '' b]
{System.showInfo {FloatToString ~2.0}#' '#~2.0#' '#{AtomToString nil}}   % expect: ~2.0 -2.0 nil
{System.showInfo f(1)}   % expect error: type
