// Fibonacci numbers as powers of a matrix, by repeated squaring. Arrays are values:
// a function can build one and return it.

let
  const identity : Integer[2][2] = [[1, 0], [0, 1]];

  fun cell(a : Integer[2][2], b : Integer[2][2], i : Integer, j : Integer) : Integer =
    a[i][0] * b[0][j] + a[i][1] * b[1][j];

  fun times(a : Integer[2][2], b : Integer[2][2]) : Integer[2][2] =
    [[cell(a, b, 0, 0), cell(a, b, 0, 1)], [cell(a, b, 1, 0), cell(a, b, 1, 1)]];

  fun power(m : Integer[2][2], n : Integer) : Integer[2][2] =
    n == 0 ? identity
    : n / 2 * 2 == n ? power(times(m, m), n / 2)
    : times(m, power(m, n - 1));

  var n : Integer;
  var m : Integer[2][2]
in
  begin
    getint(n);
    while n > 0 do
      begin
        m := power([[1, 1], [1, 0]], n);
        putint(m[0][1]);
        getint(n)
      end
  end
