% expect engine: iterative
declare L = {NewLock} Log = {NewCell nil}
fun {Enter Name}
   try lock L then lock L then Log := Name|@Log {Delay 5} Log := Name|@Log raise out end end end
   catch out then unit
   end
end
thread {Delay 1} _ = {Enter b} end
_ = {Enter a}
{Delay 20}
{Show @Log}   % expect: [b b a a]
