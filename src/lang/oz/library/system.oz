% Time, threads, properties and modules.

% In seconds of virtual time since the run began.
fun {`Time.time`}
   {`clock.read`} div 1000
end

proc {Alarm Milliseconds Rung}
   thread {Delay Milliseconds} Rung = unit end
end

% A schedule may be any fair one, so priorities and preemption ask for nothing.
proc {`Thread.preempt` _} skip end

proc {`Thread.setPriority` _ _} skip end

proc {`Thread.setThisPriority` _} skip end

fun {`Property.condGet` Name Default}
   Now = {`clock.read`}
in
   case Name
   of time then time(total:Now run:Now user:Now system:0 gc:0 copy:0 propagate:0)
   [] 'time.total' then Now
   [] 'time.run' then Now
   [] 'time.user' then Now
   [] priorities then priorities(high:10 medium:10)
   else Default
   end
end

proc {`Property.get` Name Value}
   case {`Property.condGet` Name none}
   of none then {`leftOut` 'properties other than the time and priorities' Name}
   [] Found then Value = Found
   end
end

% Values are always printed whole and any fair schedule will do, so these settings change nothing.
proc {`Property.put` Name _}
   if {Member Name [print 'print.depth' 'print.width' errors 'errors.depth' 'errors.width'
                    priorities]}
   then skip
   else {`leftOut` 'settings other than those for printing and priorities' Name}
   end
end

% Each item is a functor, or Url#Functor.
fun {`Module.apply` Functors}
   {Map Functors fun {$ F} {{`functor.inside` case F of _#Inner then Inner else F end}} end}
end

% The translation deals with a list of constants, and only other calls come here.
proc {`Module.link` Urls _}
   {`leftOut` 'links to modules whose names are computed' Urls}
end

% A function that gives what Make gives, and calls Make at most once.
fun {`module.once` Make}
   IsNew = {NewCell true}
   Made
in
   fun {$}
      if IsNew := false then Made = {Make} end
      Made
   end
end
