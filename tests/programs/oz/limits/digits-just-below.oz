% expect flags: --max-digits 100
{Show {Length {IntToString {Pow 10 99} * 9 + ({Pow 10 99} - 1)}}}   % expect: 100
