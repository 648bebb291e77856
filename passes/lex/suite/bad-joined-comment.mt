putint(1 +// one more
  1)
