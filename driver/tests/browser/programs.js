// Programs that several tests use.

export const NESTED = `let
  var total : Integer;
  proc twice (n : Integer) ~
    let proc add () ~ total := total + n
    in begin add(); add() end
in
  begin
    getint(var total);
    twice(20);
    putint(total)
  end
`;

/** The main program has no words, so its frame and that of `outer` both start at address 0. */
export const LINKS = `let
  proc outer () ~
    let
      var total : Integer;
      proc down (n : Integer) ~
        if n > 0 then down(n - 1)
        else
          total := 1
    in down(2)
in outer()
`;
