declare
Two = 2
fun {Kind V}
   case V
   of f(X X) then same
   [] f(!Two Two) then Two
   [] Whole = g(X) andthen X > 0 then Whole
   [] h(k:K ...) then K
   [] e(...) then anyE
   [] "hi" then greeting
   [] 1.5 then float
   [] ~1 then negative
   elsecase V of [_] = L then L
   elseif V == 0 then zero
   else other
   end
end
{Show {Map [f(1 1) f(2 9) f(3 9) g(1) g(0) h(1 k:v) h(1) e "hi" 1.5 ~1 [x] 0] Kind}}
% expect: [same 9 other g(1) other v other anyE greeting float negative [x] zero]
