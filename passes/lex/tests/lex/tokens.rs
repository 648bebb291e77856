//! The corners of each lexicon.

use ir_formats::Language::*;

use crate::check;

#[test]
fn triangle() {
    check(
        Triangle,
        &[
            ("", ""),
            (r"x:=a\/b/\c\=007", r"#x := #a \/ #b /\ #c \= 7"),
            ("a*-b||c", "#a op*- #b op|| #c"),
            ("''' ' ' '!' '\\' 'é'", r"'\'' ' ' '!' '\\' 'é'"),
            ("Begin begin1 1else for", "#Begin #begin1 1 else #for"),
            ("a != b\nc", "#a #c"),
            ("2147483647", "2147483647"),
        ],
    );
    check(TriangleExtended, &[("for nil in", "for nil in")]);
}

#[test]
fn minitriangle() {
    check(
        Minitriangle,
        &[
            ("x:=-1 //- note", "#x op:=- 1"),
            ("a?b:c.d!=!e", "#a ? #b : #c . #d op!=! #e"),
            (r"'\n' '\'' '\\' '~'", r"'\n' '\'' '\\' '~'"),
        ],
    );
}

#[test]
fn concurrent_pascal() {
    check(
        ConcurrentPascal,
        &[
            ("\"a\nnote\" (NUMBER) BeGiN Page pAGE _1 (x)", "begin #Page #Page #_1 ( #x )"),
            ("a(.1..6.) (..) a&b", "#a (. 1 .. 6 .) (. .) #a and #b"),
            ("1.5 1E2 2.5e-1 1else", "1.5 100.0 0.25 1 else"),
            ("'''' '(: 10 :)' 'a(\"''(:65:)'", r#"'\'' '\n' "a(\"'A""#),
            ("begin end \"last\" . it's $ over", "begin end ."),
            ("begin begin end. it's over", "begin begin end ."),
            ("procedure p; begin end. begin end. x", "procedure #p ; begin end . begin end ."),
            ("x\x19'\0\0\0\0", "#x"),
        ],
    );
}

#[test]
fn parva() {
    check(
        Parva,
        &[
            ("int[] a_1[ ]+++--b", "int [] #a_1 [ ] ++ + -- #b"),
            ("/* a /* b */ c // d\n/**/ e /*/ f */", "#c #e"),
            (r#"'\0' '\'' "" "a\n\"’""#, r#"'0' '\'' "" "a\n\"’""#),
            ("$W- $C+ $D+ $O+ $ST $SD $HD", "warnings=false listing=true debugging=true"),
        ],
    );
}

#[test]
fn epl() {
    check(
        Epl,
        &[
            ("in/out in / out in/outer", "in/out #in / #out #in / #outer"),
            ("≤≥≠!=¬∧∨−∗×", "<= >= <> <> not and or - * *"),
            ("1..5 2.5e-3 1e3 1.", "1 .. 5 0.0025 1 #e3 1 ."),
            ("(*) a *) b % c\nd--e", "#b #d - - #e"),
        ],
    );
}

#[test]
fn what_editors_are_told_is_what_is_scanned() {
    for &language in <ir_formats::Language as clap::ValueEnum>::value_variants() {
        let words = septet_lex::reserved_words(language).join(" ");
        assert!(words.contains("while"));
        assert_eq!(crate::scan(language, words.clone()).tokens, words);
        for (open, close) in septet_lex::comments(language) {
            let source = format!("{open} a {} b", close.unwrap_or("\n"));
            assert_eq!(crate::scan(language, source).tokens, "#b");
        }
    }
}
