(* expect: Int 256 *)
(* expect: Bool false *)
let p = Letrec("pow", "n",
  Ifthenelse(Eq(Den "n", CstInt 0), CstInt 1, Times(CstInt 2, Apply(Den "pow", Sub(Den "n", CstInt 1)))),
  Apply(Den "pow", CstInt 8)) in eval p emptyEnv;;
eval (And(CstTrue, CstFalse)) emptyEnv;;
