// The sum of the numbers up to the one that is read.
let
    fun sum(n : Integer) : Integer = n == 0 ? 0 : n + sum(n - 1);
    var n : Integer
in
begin
    getint(n);
    printint(sum(n))
end
