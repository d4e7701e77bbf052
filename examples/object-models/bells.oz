declare
class Bell
   attr pitch:1
   meth init skip end
   meth tone($) @pitch end
   meth ring($) 10 * {self tone($)} end
end

class Chime from Bell
   attr pitch:2
end

{Show {{New Chime init} ring($)}}
% expect: 20
