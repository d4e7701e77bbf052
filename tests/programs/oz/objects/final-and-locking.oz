declare
class Last prop final locking meth get($) lock lock 1 end end end end
class Open meth get lock skip end end end
proc {Why P} try {P} catch error(object(Cause ...) ...) then {Show Cause} end end
in
local One in _ = {New Last get(One)} {Show One} end   % expect: 1
{Why proc {$} _ = class $ from Last end end}          % expect: final
{Why proc {$} _ = class $ from 3 end end}             % expect: inheritanceFromNonClass
{Why proc {$} _ = class $ prop quick end end}         % expect: illegalProp
{Why proc {$} _ = {New Open get} end}                 % expect: locking
