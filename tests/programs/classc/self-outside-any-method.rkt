; expect error: type

(getC (self) 'n)
