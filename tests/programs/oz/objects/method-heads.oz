declare
Verb = wave
class Greeter
   meth init skip end
   meth greet(Name times:N <= 1 loud:L <= N > 2 $) Name#N#L end
   meth note(level:L ...) = M {Show L#{Width M}} end
   meth !Verb(_ Side) {Show Side} end
   meth true {Show name} end
   meth otherwise(M) {Show unknown(M)} end
end
G = {New Greeter init}
in
{Show {G greet(ada $)}}             % expect: ada#1#false
{Show {G greet(times:3 ada $)}}     % expect: ada#3#true
{G note(level:1 a b)}               % expect: 1#3
{G wave(x left)}                    % expect: left
{G true}                            % expect: name
{G jump(2)}                         % expect: unknown(jump(2))
{G note(1)}                         % expect error: arity
% expect message: the fields of the message `note(1)` do not fit
