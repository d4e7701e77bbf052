functor
import
   Out(show) at 'x-oz://system/System.ozf'
   Tickets(issue:Issue) at 'included/ticket.ozf'
   Counter at 'included/Counter.ozf'
define                           % expect: made
   {Out.show {Issue}}            % expect: ticket(10)
   {Out.show {Counter.next}}     % expect: 11
end
