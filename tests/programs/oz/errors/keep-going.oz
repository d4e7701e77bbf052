% expect flags: --keep-going
declare A = 1 {Show A}                 % expect: 1
declare A = 2 {Show (A}                % expect error: syntax
declare A = 3 {Show Missing}           % expect message: `Missing` is not declared
declare A :: 1#2                       % expect message: constraints are unsupported
declare B = A {Show B} B = 5 {Show b}  % expect: 1
declare {Show A + B}                   % expect: 2
