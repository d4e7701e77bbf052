functor export Size define Size = 1 end   % expect error: unsupported
