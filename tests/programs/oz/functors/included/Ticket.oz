functor
import Counter
export Issue
define fun {Issue} ticket({Counter.next}) end
end
