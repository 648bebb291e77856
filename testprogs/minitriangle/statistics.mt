// The three kinds of reference parameter: `in` is only read, `out` is only written,
// and `var` is both. Writes the least, the greatest and the median of seven marks.

let
  const count : Integer = 7;

  proc swap(var a : Integer, var b : Integer)
    let const old : Integer = a
    in begin a := b; b := old end;

  proc sort(var marks : Integer[7])
    let var i : Integer := 1
    in
      while i < count do
        if i == 0 then i := 1
        elsif marks[i - 1] > marks[i] then
          begin swap(marks[i - 1], marks[i]); i := i - 1 end
        else i := i + 1;

  proc summarise(in sorted : Integer[7], out range : {low : Integer, high : Integer})
    range := {low = sorted[0], high = sorted[count - 1]};

  var marks : Integer[7] := [62, 48, 91, 75, 33, 80, 57];
  var range : {high : Integer, low : Integer}  // The order of fields does not matter.
in
  begin
    sort(marks);
    summarise(marks, range);
    putint(range.low);
    putint(range.high);
    putint(marks[count / 2])
  end
