functor
import System
export Next start:Start
define
   {System.show made}
   Start = 10
   Count = {NewCell Start}
   fun {Next} Count := @Count + 1 end
end
