#!/usr/bin/env python3
"""Writes one large program three times, to compare compile speed: DIR/large.tri, .lua and .c.

    large.py LINES DIR

All three have about LINES lines, the same routines and statements, and print the same number.
"""

import random
import sys
from pathlib import Path

LINES_PER_ROUTINE = 14

TRIANGLE = """\
  ! Step {n} of the chain.
  proc step{n} (seed: Integer, limit: Integer) ~
    let var index: Integer; var value: Integer
    in begin
      index := 0; value := (seed + {a}) // {m};
      while index < limit do begin
        if (value // 2) = 0 then value := (value / 2) + {b}
        else value := ((value * 3) + table[index]) // {m};
        table[index] := (table[index] + value + {c}) // {m};
        index := index + 1
      end;
      if limit > 1 then {callee}(value, limit - 1) else total := total + value;
      total := (total + value) // 10007
    end;
"""
LUA = """\
-- Step {n} of the chain.
function step{n}(seed, limit)
  local index, value
  do
    index = 0; value = (seed + {a}) % {m}
    while index < limit do
      if value % 2 == 0 then value = value // 2 + {b}
      else value = (value * 3 + cells[index]) % {m} end
      cells[index] = (cells[index] + value + {c}) % {m}
      index = index + 1
    end
    if limit > 1 then {callee}(value, limit - 1) else total = total + value end
    total = (total + value) % 10007
  end end
"""
C = """\
/* Step {n} of the chain. */
void step{n}(int seed, int limit) {{
  int index; int value;
  {{
    index = 0; value = (seed + {a}) % {m};
    while (index < limit) {{
      if (value % 2 == 0) value = value / 2 + {b};
      else value = (value * 3 + table[index]) % {m};
      table[index] = (table[index] + value + {c}) % {m};
      index = index + 1;
    }}
    if (limit > 1) {callee}(value, limit - 1); else total = total + value;
    total = (total + value) % 10007;
  }} }}
"""
FORMS = {
    "tri": (
        "let\n  var table: array 8 of Integer; var total: Integer;\n",
        TRIANGLE,
        (
            "  const done ~ true\nin begin table := [0, 0, 0, 0, 0, 0, 0, 0]; total := 0; "
            "step{last}(1, 8); putint(total); puteol() end\n"
        ),
    ),
    "lua": (
        "local cells, total = {[0] = 0, 0, 0, 0, 0, 0, 0, 0}, 0\n",
        LUA,
        "step{last}(1, 8) print(total)\n",
    ),
    "c": (
        "int printf(const char *, ...);\nint table[8]; int total;\n",
        C,
        'int main(void) {{ step{last}(1, 8); printf("%d\\n", total); return 0; }}\n',
    ),
}


def write(lines: int, folder: Path) -> None:
    count = max(1, lines // LINES_PER_ROUTINE)
    folder.mkdir(parents=True, exist_ok=True)
    pick = random.Random(1).randrange
    routines = [
        {
            "n": n,
            "a": pick(99),
            "b": pick(99),
            "c": pick(99),
            "m": pick(100, 999),
            "callee": f"step{pick(n + 1)}",
        }
        for n in range(count)
    ]
    for suffix, (head, routine, tail) in FORMS.items():
        text = head + "".join(routine.format(**r) for r in routines) + tail.format(last=count - 1)
        (folder / f"large.{suffix}").write_text(text)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    write(int(sys.argv[1]), Path(sys.argv[2]))
