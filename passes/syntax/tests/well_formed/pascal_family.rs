//! Concurrent Pascal and EPL at lengths and depths that no case of the suite has.

use ir_formats::Language::{ConcurrentPascal, Epl};
use ir_formats::limits::NESTING;

use crate::errors;

#[test]
fn long_is_not_deep() {
    for (language, start, link, end) in [
        (ConcurrentPascal, "begin ", "if b then p else ", "end ."),
        (ConcurrentPascal, "begin x := - 1 ", "+ a (. 1 , 2 .) ", "end ."),
        (ConcurrentPascal, "", "procedure p ; begin end ; ", "begin end ."),
        (Epl, "", "if b then x := 1\nelse ", "x := 2"),
        (Epl, "x := b ", "and b or b ", ""),
        (Epl, "", "proc p ; x := 1\n", "p ( )"),
    ] {
        let program = format!("{start}{}{end}", link.repeat(NESTING + 1));
        assert_eq!(errors(language, &program), 0, "{link}");
    }
}

#[test]
fn too_deep_is_one_message() {
    for (language, start, opener) in [
        (ConcurrentPascal, "", "type t = class "),
        (ConcurrentPascal, "type t = ", "record a : "),
        (ConcurrentPascal, "begin ", "with r do case i of 1 : "),
        (ConcurrentPascal, "begin x := ", "not f ( (. "),
        (Epl, "", "proc p ; "),
        (Epl, "", "while b do "),
        (Epl, "x := ", "not - a [ "),
    ] {
        let program = format!("{start}{}", opener.repeat(NESTING + 1));
        assert_eq!(errors(language, &program), 1, "{opener}");
    }
}

/// Repairs are looked for only near the start of a file.
#[test]
fn the_key_sets_alone_give_one_message_for_each_mistake() {
    let good = "x := 1 ;\n";
    let common = ["x = 1", "x := ( 1 + 2", "x := 1 + * 2", "if b x := 1", "p ( 1 2 )"];
    for (language, start, end) in [(ConcurrentPascal, "begin ", "end ."), (Epl, "", "")] {
        let mistakes = common.map(|mistake| format!("{mistake} ;\n{good}")).concat();
        let program = format!("{start}{}{mistakes}{end}", good.repeat(20_000));
        assert_eq!(errors(language, &program), common.len(), "{language:?}");
    }
}
