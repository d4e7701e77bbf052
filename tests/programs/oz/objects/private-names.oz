declare
Shared = {NewName}
class Vault
   attr Secret:7 !Shared:1
   meth init skip end
   meth Reveal($) @Secret end
   meth total($) {self Reveal($)} + @Shared end
end
class Annex from Vault
   attr Secret:100
   meth Reveal($) 0 end
   meth raiseShared Shared := 2 end
end
A = {New Annex raiseShared}
in
{Show {A total($)}}      % expect: 9
{A 'Reveal'(_)}          % expect error: no-method
