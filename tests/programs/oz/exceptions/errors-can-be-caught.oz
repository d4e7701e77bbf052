declare
fun {Cause P}
   try {P} none
   catch failure(...) then failure
   [] error(kernel(Why ...) ...) then Why
   end
end
for P in [proc {$} 1 = 2 end  proc {$} _ = 1 + a end  proc {$} if 1 then skip end end
          proc {$} {Show 1 2} end  proc {$} case a of b then skip end end
          proc {$} _ = a.b end  proc {$} _ = 1 mod 0 end]
do {System.printInfo {Cause P}#";"} end
% expect: failure;type;boolCaseType;arity;noElse;.;div0;
