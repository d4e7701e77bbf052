declare
class Account
   attr balance:0
   meth init skip end
   meth deposit(Amount) balance := @balance + Amount end
   meth balance($) @balance end
end
class Charged from Account
   meth deposit(Amount fee:Fee <= 1) Account,deposit(Amount - Fee) end
end
Mine = {New Charged init}
{Mine deposit(10)}
{Mine deposit(10 fee:3)}
{Show {Mine balance($)}}   % expect: 16
