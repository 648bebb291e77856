//! What pass 3 reports.

codes! {
    /// A name is used where no declaration of it is in scope.
    UNDECLARED_NAME = Error "undeclared-name", "--lang triangle",
        "let var total: Integer in totl := 0";
    /// A name is declared twice in one scope or parameter list.
    DUPLICATE_NAME = Error "duplicate-name", "--lang triangle",
        "let const n ~ 1; const n ~ 2 in putint(n)";
    /// A record type has two fields of one name.
    DUPLICATE_FIELD = Error "duplicate-field", "--lang triangle",
        "let type Point ~ record x: Integer, x: Integer end in";
    /// A name that is not a type stands where a type is needed.
    NOT_A_TYPE = Error "not-a-type", "--lang triangle",
        "let var n: maxint in n := 0";
    /// A type stands where a value, variable or routine is needed.
    TYPE_AS_VALUE = Error "type-as-value", "--lang triangle",
        "putint(Integer)";
    /// A variable is declared and never mentioned again.
    UNUSED_VARIABLE = Warning "unused-variable", "--lang triangle",
        "let var spare: Integer in puteol()";
    /// A declaration would hide another, in a language that allows no hiding.
    HIDDEN_NAME = Error "hidden-name", "--lang parva",
        "int n;\nvoid main() { int n = 1; write(n); }";
    /// A name is used in its own definition, or in one before it.
    UNFINISHED_DEFINITION = Error "unfinished-definition", "--lang concurrent-pascal",
        "type list = record next: list end;\nbegin end.";
    /// An initializer calls a function of its own block, which might read what has no value yet.
    EARLY_CALL = Error "early-call", "--lang minitriangle",
        "let fun f() : Integer = k; const k : Integer = f() in putint(k)";
    /// A routine uses its own name, in a language without recursion.
    RECURSION = Error "recursion", "--lang concurrent-pascal",
        "procedure again; begin again end;\nbegin again end.";
    /// A component uses a variable or routine of the component around it.
    OUTER_COMPONENT = Error "outer-component", "--lang concurrent-pascal",
        "type outer = class(n: integer);\n  type inner = class var m: integer; begin m := n end;\nbegin end;\nbegin end.";
    /// A component calls one of its own entry routines.
    OWN_ENTRY = Error "own-entry", "--lang concurrent-pascal",
        "type c = class\n  procedure entry reset; begin end;\nbegin reset end;\nbegin end.";
    /// The interface of a sequential program lists something that is no entry of its component.
    BAD_INTERFACE = Error "bad-interface", "--lang concurrent-pascal",
        "type p = process\n  program job(code: integer); entry read;\nbegin end;\nbegin end.";
}
