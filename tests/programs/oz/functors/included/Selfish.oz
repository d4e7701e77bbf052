functor import Selfish define skip end
