//! One mistake gets one message, and then the token that was meant.

use ir_formats::Language::*;
use ir_formats::Machine;

use crate::{check, scan, scan_for};

#[test]
fn comments_of_other_languages_are_skipped() {
    check(
        Triangle,
        &[
            ("// one\n// two\na; # three", "<foreign-comment> #a ; <foreign-comment>"),
            ("a /* it's\nb */ c (* d *)", "#a <foreign-comment> #c <foreign-comment>"),
            ("x := 1 // the counter\ny", "#x := 1 <foreign-comment> #y"),
            ("x := 1 -- counter", "#x := 1 <foreign-comment>"),
            ("{ Pascal style } x", "<foreign-comment> #x"),
        ],
    );
    check(ConcurrentPascal, &[("a { b } “c” d", "#a <foreign-comment> #d")]);
}

#[test]
fn what_only_looks_like_a_comment_is_not_one() {
    check(
        Triangle,
        &[
            ("a\n// b then c", "#a // #b then #c"),
            ("a // 2else b", "#a // 2 else #b"),
            ("f(a) // b b;", "#f ( #a ) // #b #b ;"),
            ("i--; a /* b", "#i op-- ; #a op/* #b"),
            ("{a ~ 1}", "{ #a ~ 1 }"),
        ],
    );
    let cut_word = format!("a //{}b then c", " ".repeat(76));
    assert_eq!(scan(Triangle, cut_word).tokens, "#a // #b then #c");
}

#[test]
fn faulty_comments() {
    check(Parva, &[("a /* b\nc", "#a <unclosed-comment> invalid #c")]);
    check(Minitriangle, &[("1+// note\n2", "1 <joined-comment> + 2")]);
}

#[test]
fn quotes() {
    check(
        Triangle,
        &[
            ("‘a’ \"b\" “c”", "<wrong-quotes> 'a' <wrong-quotes> 'b' <wrong-quotes> 'c'"),
            (
                "\"it's\" 'ab' “cd”",
                "<no-strings> invalid <no-strings> invalid <no-strings> invalid",
            ),
            ("('')", "( <bad-character> invalid )"),
            ("('a); ('b')", "( <unclosed-quote> invalid ) ; ( 'b' )"),
            ("(\"a b c);\nx", "( <unclosed-quote> invalid ) ; #x"),
            (r"'\n' '\''", "<bad-escape> invalid <bad-escape> invalid"),
        ],
    );
    check(Minitriangle, &[(r"'\0' 'é'", "<bad-escape> invalid <bad-character> invalid")]);
    check(
        Parva,
        &[
            ("“a b” 'ab'", "<wrong-quotes> \"a b\" <bad-character> invalid"),
            ("(\"a, b);", "( <unclosed-quote> invalid ) ;"),
        ],
    );
    check(ConcurrentPascal, &[("'(:128:)' ''", "<bad-escape> invalid <bad-character> invalid")]);
    check(Epl, &[("\"a b\"", "<no-strings> invalid")]);
}

#[test]
fn a_faulty_name_is_kept_whole_and_reported_once() {
    check(Triangle, &[("a_b é1 a_b é1", "<bad-identifier> #a_b <bad-identifier> #é1 #a_b #é1")]);
    check(Parva, &[("_a a_", "<bad-identifier> #_a #a_")]);
}

#[test]
fn symbols() {
    check(Triangle, &[("a≠b $$$ c", r"#a <foreign-symbol> \= #b <stray-character> invalid #c")]);
    check(ConcurrentPascal, &[("a[i]]", "#a <foreign-symbol> (. #i .) <foreign-symbol> .)")]);
    check(Triangle, &[("\x1b[1;31mif\x1b[0m \x1b[32ma\x1b[m", "<stray-character> if #a")]);
    check(Parva, &[("$w+ a", "<unknown-pragma> #a")]);
}

#[test]
fn numbers() {
    check(Triangle, &[("2147483648 1.5", "<literal-too-large> invalid <no-reals> invalid")]);
    check(Epl, &[("1.0e999", "<literal-too-large> invalid")]);
    let classic = scan_for(Machine::Classic, Triangle, "32767 32768");
    assert_eq!(classic.tokens, "32767 <literal-too-large> invalid");
}
