//! What pass 7 reports: all that an object file for the book's machine cannot hold.

codes! {
    /// Under `--machine book`, the program needs a primitive that is not one of the book's 28.
    BOOK_PRIMITIVE = Error "book-primitive", "--lang triangle-extended --machine book",
        "let var a: array (3) of Integer in a[0] := 1";
    /// Under `--machine book`, a value is too large for the 8 bits of an instruction's n field.
    BOOK_VALUE_SIZE = Error "book-value-size", "--lang triangle --machine book",
        "let var a: array 300 of Integer; var b: array 300 of Integer in a := b";
    /// Under `--machine book`, a number is too large for the 16 bits of an instruction's d field.
    BOOK_DISPLACEMENT = Error "book-displacement", "--lang triangle --machine book", "";
    /// Under `--machine book`, a name is used more than six routine levels inside its declaration.
    BOOK_NESTING = Error "book-nesting", "--lang triangle --machine book",
        "let proc a(x: Integer) ~\n  let proc b() ~ let proc c() ~ let proc d() ~ let proc e() ~\n    \
         let proc f() ~ let proc g() ~ let proc h() ~ putint(x)\n  \
         in h() in g() in f() in e() in d() in c() in b()\nin a(1)";
    /// Under `--machine book`, there are more instructions than 16-bit addresses can reach.
    BOOK_CODE_SIZE = Error "book-code-size", "--lang triangle --machine book", "";
    /// Under `--machine book`, there are more than the 1023 instructions that the book's
    /// interpreter loads.
    BOOK_CODE_STORE = Warning "book-code-store", "--lang triangle --machine book", "";
    /// Under `--machine book`, the global variables alone need more than the 1024 words of data
    /// store that the book's interpreter has.
    BOOK_DATA_STORE = Warning "book-data-store", "--lang triangle --machine book",
        "let var a: array 2000 of Integer in a[0] := 1";
}
