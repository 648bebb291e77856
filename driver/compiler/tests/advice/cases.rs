use crate::Case;

pub const TRIANGLE: &[Case] = &[
    // The names of other languages.
    ("let var a: int; var b: int in begin a := 1; b := a end", "has no `int`", "b: Integer"),
    ("let var b: bool in b := true", "has no `bool`", "b: Boolean"),
    ("let var x: float in x := 1", "whole ones", ""),
    ("let var s: String in put(s[0])", "an array of characters", ""),
    ("let var b: Boolean in b := True", "Capital and small", ":= true"),
    ("let var n: Integer in n := null", "no pointers", ""),
    ("begin write(1); writeln(2); print(3) end", "`putint(n)` writes a number", ""),
    ("let var n: Integer in readln(n)", "`getint(var n)`", ""),
    ("putchar('a')", "has no `putchar`", "put('a')"),
    ("let const a ~ [1, 2] in putint(len(a))", "fixed by its type", ""),
    ("let const a ~ [1, 2] in putint(a.length)", "has no `.length`", "putint(2)"),
    ("putint(Math.pi)", "declare your own", ""),
    ("if not(eof()) then geteol() else", "written `\\`", ""),
    ("putint(Integer('a'))", "`ord(...)`", ""),
    // A name of another language may also be a variable that lacks its declaration.
    ("length := 3", "`length` is not declared", ""),
    ("putint(max)", "`max` is not declared", ""),
    ("let proc prints(n: Integer) ~ putint(n) in print(1)", "did you mean `prints`", "prints(1)"),
    // Slips of the pen.
    ("let var total: Integer in begin totl := 1; putint(totl) end", "`total`?", "putint(total)"),
    ("let const limit ~ 1 in limt := 2", "`limt` is not declared", ""),
    ("begin let var sum: Integer in summ := 1; summ := 2 end", "did you mean `sum`", ""),
    ("let const box ~ {width ~ 2} in putint(box.widht)", "`width`?", "box.width"),
    ("let const box ~ {width ~ 2} in putint(box.widht + box.widht)", "`width`?", ""),
    // Arguments.
    ("let var n: Integer in getint(n)", "write `var`", "getint(var n)"),
    ("let var n: Integer in getint((n))", "write `var`", ""),
    ("let const n ~ 1 in getint(n)", "put the value in a variable", ""),
    ("let var n: Integer in putint(var n)", "remove the `var`", "putint(n)"),
    ("let proc p(proc q()) ~ q() in p(puteol)", "`proc puteol`", "p(proc puteol)"),
    ("let proc p(proc q()) ~ q() in p(func puteol)", "`proc puteol`", "p(proc puteol)"),
    ("let proc p(proc q()) ~ q() in p(putint)", "`proc putint`", ""),
    ("put(42)", "is `putint`", "putint(42)"),
    ("putint('a')", "is `put`", "put('a')"),
    ("let var n: Integer in get(var n)", "is `getint`", "getint(var n)"),
    ("putint(1 < 2)", "truth value", ""),
    ("putint(1, 2)", "once for each value", ""),
    ("let var n: Integer in n := getint()", "reads into the variable", ""),
    ("if eof then puteol() else", "write `()`", "if eof() then"),
    ("let const a ~ [1, 2] in putint(a(0))", "brackets", "a[0]"),
    // Types that other languages convert by themselves.
    ("let const n ~ 3 in while n - 1 do puteol()", "compare it", "n - 1 \\= 0 do"),
    ("let var b: Boolean in b := 1", "write `true`", "b := true"),
    ("if 'a' < 'b' then puteol() else", "`ord(...)`", "ord('a') < ord('b')"),
    ("put('a' + 1)", "`ord(...)`", ""),
    ("if 'a' = 97 then puteol() else", "`chr(...)`", "chr(97)"),
    ("let var n: Integer in n := 'a'", "`ord(...)`", "ord('a')"),
    ("let const ord ~ 1; var n: Integer in n := 'a'", "wrong type", ""),
    ("let var a: array 2 of Integer in a := ['a', 'b']", "wrong type", ""),
];

pub const EXTENDED_TRIANGLE: &[Case] = &[
    ("let rec type L ~ record next: L end; var l: L in l := null", "no `null`", "l := nil"),
    ("let func f(): Integer ~ do f := 1 in putint(f())", "`result E`", ""),
    ("let func f(): Integer ~ do return(1) in putint(f())", "`result E`", ""),
    ("let var a: array (3) of Integer in putint(a.length)", "beside the array", ""),
];

pub const MINITRIANGLE: &[Case] = &[
    ("let var c : Char in c := 'a'", "has no `Char`", "c : Character"),
    ("put('a')", "has no `put`", "putchr('a')"),
    ("puteol()", "ends the line", ""),
    ("console.log(1)", "`putint(n)`", ""),
    ("putint(ord('a'))", "cannot be turned", ""),
    ("if 'a' == 'b' then skip()", "compares only integers", ""),
    ("putchr(7)", "is `putint`", "putint(7)"),
    ("let var a : Integer[4] in putint(a.size)", "has no `.size`", "putint(4)"),
];

pub const CONCURRENT_PASCAL: &[Case] = &[
    ("begin write('a'); writeln end.", "goes through `io", ""),
    ("var n: int; begin n := 1 end.", "has no `int`", "n: integer"),
    ("var s: string; begin s := 'ab' end.", "array (.1..80.) of char", ""),
    ("var n: integer; begin n := maxint end.", "declare it yourself", ""),
    ("var n: integer; begin n := max end.", "`max` is not declared", ""),
    ("begin while true do break end.", "only by its condition", ""),
    ("begin while true do continue end.", "next round", ""),
    ("var n: integer; begin n := 7/2 end.", "`div`", "7 div 2"),
    ("var x: real; begin x := 7 / 2 end.", "`conv(...)`", ""),
    ("var x: real; begin x := 1 end.", "`conv(...)`", "conv(1)"),
    ("var x: real; begin x := 2 * 1.5 end.", "`conv(...)`", "conv(2) * 1.5"),
    ("type t = 9..1; begin end.", "lower bound first", "1..9"),
    (
        "var r: record width: integer end; begin with r do widht := 1 end.",
        "`width`?",
        "do width := 1",
    ),
    (
        "type m = monitor procedure put; begin end; begin end;
         var a: m; begin init a; a.put; a.put end.",
        "`put` is not an entry",
        "procedure entry put",
    ),
    (
        "type m = class function size: integer; begin size := 1 end; begin end;
         var a: m; n: integer; begin init a; n := a.size end.",
        "`size` is not an entry",
        "function entry size",
    ),
    (
        "type m = monitor procedure put; begin end; begin put end;
         var a: m; begin init a; a.put end.",
        "`put` is not an entry",
        "",
    ),
    (
        "type m = monitor var q: queue; procedure entry p; begin signal(q); delay(q) end; begin end;
         begin end.",
        "`continue(q)`",
        "",
    ),
];

pub const PARVA: &[Case] = &[
    ("void main() { print(1); }", "has no `print`", "write(1)"),
    ("void main() { println(); }", "has no `println`", "writeLine()"),
    ("void main() { write(input()); }", "`read(a, b)`", ""),
    ("void main() { write(True); }", "has no `True`", "(true)"),
    ("void main() { int[] a; a = NULL; }", "has no `NULL`", "= null"),
    ("void main() { int[] a = new int[2]; write(len(a)); }", "beside it", ""),
    ("void main() { exit(0); }", "`halt;`", ""),
    ("void main() { int n = 3; while (n) n--; }", "compare it", "(n != 0)"),
    ("void main() { while (1) break; }", "write `true`", "while (true)"),
    ("void main() { int n = 3; if (!n) n--; }", "not a truth value", ""),
    ("void main() { char c; c = 'a' + 1; }", "a cast", "(char)('a' + 1)"),
    ("void main() { return (0); }", "`return` alone", "{ return; }"),
];

pub const EPL: &[Case] = &[
    ("var n : integer;\nn := 1.", "has no `integer`", "n : int;"),
    ("var x : float;\nx := 1.", "has no `float`", "x : real;"),
    ("var n;\nread(n).", "`in/out`", ""),
    ("var n;\nwhile n do n := n - 1.", "compare it", "n <> 0"),
    ("var a : array[3..-1] of int;\na[1] := 0.", "lower bound first", "[-1..3]"),
];
