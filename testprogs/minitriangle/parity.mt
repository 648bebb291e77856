// The routines of one `let` see each other, so mutual recursion needs no announcement.
// Writes e or o for each of 0 to 9, then Hofstadter's female and male sequences at 20.

let
  fun even(n : Integer) : Boolean = n == 0 ? true : odd(n - 1);
  fun odd(n : Integer) : Boolean = n == 0 ? false : even(n - 1);

  fun female(n : Integer) : Integer = n == 0 ? 1 : n - male(female(n - 1));
  fun male(n : Integer) : Integer = n == 0 ? 0 : n - female(male(n - 1));

  var i : Integer := 0
in
  begin
    repeat
      begin
        putchr(even(i) ? 'e' : 'o');
        i := i + 1
      end
    until i == 10;
    putchr('\n');
    putint(female(20));
    putint(male(20))
  end
