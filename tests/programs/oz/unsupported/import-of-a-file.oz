functor import Stack at 'Stack.ozf' define skip end   % expect error: unsupported
