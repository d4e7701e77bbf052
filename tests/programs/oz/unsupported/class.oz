declare
class Counter attr n meth init n := 0 end end   % expect error: unsupported
