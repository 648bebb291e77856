let fun sign(n : Integer) : Character = n < 0 ? '-' : '\n' // a comment
in putchr(sign(-2 ^ 3))
