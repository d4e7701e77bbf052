Appl(Fun([], Eint 0), [Eint 0]);;
