declare {Show Missing}
declare 1 + 1   % expect error: syntax
