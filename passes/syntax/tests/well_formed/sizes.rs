//! Long is not deep, too deep is one message, and recovery goes on where repairs do not reach.

use ir_formats::Language::{self, Minitriangle, Parva, Triangle};
use ir_formats::limits::NESTING;

use crate::errors;

/// Longer than anything may be deep.
const LONG: usize = NESTING + 100;

#[test]
fn chains_may_be_longer_than_the_limit_of_nesting() {
    let chains: [(Language, &str, &str, &str); 9] = [
        (Triangle, "", "x := 1 ; ", ""),
        (Triangle, "x := 1 ", "+ 1 * 2 ", ""),
        (Triangle, "", "if b then f ( ) else ", ""),
        (Triangle, "x := ", "if b then 1 else ", "2"),
        (Minitriangle, "if b then f ( ) ", "elsif b then f ( ) ", ""),
        (Minitriangle, "x := ", "b ? 1 : ", "2"),
        (Minitriangle, "x := ", "2 ^ ", "2"),
        (Parva, "void main ( ) { ", "if ( b ) halt ; else ", "halt ; }"),
        (Parva, "void main ( ) { b = ", "b && ", "b ; }"),
    ];
    for (language, start, link, end) in chains {
        assert_eq!(errors(language, &[start, &link.repeat(LONG), end].concat()), 0, "{link}");
    }
}

#[test]
fn nesting_beyond_the_limit_gets_one_message() {
    let nests: [(Language, &str, &str); 12] = [
        (Triangle, "x := ", "( "),
        (Triangle, "x := ", "\\ "),
        (Triangle, "x := ", "{ a ~ "),
        (Triangle, "", "begin "),
        (Triangle, "", "let proc p ( ) ~ "),
        (Triangle, "let ", "proc p ( "),
        (Triangle, "let type t ~ ", "record a : "),
        (Minitriangle, "x := ", "1 || 1 && 1 < 1 + 1 * 1 ^ f ( "),
        (Minitriangle, "let var x : ", "{ a : "),
        (Minitriangle, "let var x : t ", "[ 1 ] "),
        (Parva, "void main ( ) ", "{ "),
        (Parva, "int x = ", "( int ) "),
    ];
    for (language, start, opener) in nests {
        assert_eq!(errors(language, &[start, &opener.repeat(LONG)].concat()), 1, "{opener}");
    }
}

#[test]
fn phrases_that_are_reordered_may_be_both_deep_and_long() {
    let (opening, closing) = ("let proc p ( ) ".repeat(4000), " ; var x : t in p ( )".repeat(4000));
    let body = "x := { b = 1 , a = 2 } ; ".repeat(LONG);
    assert_eq!(errors(Minitriangle, &format!("{opening}begin {body}p ( ) end{closing}")), 0);
}

#[test]
fn nesting_just_within_the_limit_is_accepted() {
    let depth = NESTING - 2;
    assert_eq!(errors(Triangle, &format!("x := {}1{}", "( ".repeat(depth), " )".repeat(depth))), 0);
}

#[test]
fn far_into_a_file_the_key_sets_give_one_message_for_each_mistake() {
    let start = "x := 1 ;\n".repeat(20_000);
    let mistakes = [
        "x := 1\n y := 2",
        "x = 1",
        "x := ( 1 + 2",
        "x := 1 + * 2",
        "if b f ( ) else g ( )",
        "while b do do f ( )",
        "f ( 1 2 )",
        "let var n Integer in f ( )",
        "let const n ~ 1 ; in f ( )",
        "let type t ~ record a : t ; b : t end in f ( )",
    ];
    for mistake in mistakes {
        assert_eq!(errors(Triangle, &format!("{start}{mistake} ;\n g ( )")), 1, "{mistake}");
    }
    let all = mistakes.join(" ;\n g ( ) ;\n");
    assert_eq!(errors(Triangle, &format!("{start}{all}")), mistakes.len());
}
