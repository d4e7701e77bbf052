declare
Outer = {NewCell 0}
class Counter
   attr count:0 shared:_ own
   meth init skip end
   meth tick(Name) Name := @Name + 1 Outer := @Outer + 10 end
   meth bind @shared = 1 @own = 2 end
   meth show {Show @count#@shared#@own#@Outer} end
end
First = {New Counter bind}
{First tick(count)}
{First show}               % expect: 1#1#2#10
_ = {New Counter show}     % expect: 0#1#_#10
{First tick(total)}        % expect error: no-field
% expect message: the object has no attribute `total`
