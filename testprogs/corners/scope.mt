// Initializers see earlier names, routines see all, and empty aggregates find their types.
let const k : Integer = 1 in
let
  fun late() : Integer = k + m;
  const k : Integer = k + 1;
  const m : Integer = k * 10;
  var e : {b : Integer[0], a : Boolean[0][2]} := {a = [[], []], b = true ? [] : []};
  var Integer : Integer := 3;
  proc show(in x : Integer, out y : Integer) begin putint(x); y := x + 1 end
in begin putint(late()); show((k), (Integer)); putint(Integer); e.b := [] end
