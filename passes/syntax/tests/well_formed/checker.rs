//! A checker of the grammar of .ir2, which shares nothing with the pass.
//!
//! It keeps a stack of phrases and open brackets. Each operator has rules of the form
//! `what it takes from the stack -> what it leaves`, and one of them must fit.

use ir_formats::declare::mnemonic;
use ir_formats::stream::{Value, View};

/// `Item` is a declaration or a command, which is not kept but must stand where one can.
/// `X*` takes any number of `X`, and `X#` as many as the record's count says.
const RULES: &[(&str, &str)] = &[
    ("integer real character boolean string-literal null", "static -> Static | -> Value"),
    ("use", "static -> Static | -> Place"),
    ("missing", "static -> Static | -> Missing"),
    ("static", "-> static"),
    ("result", "-> Place"),
    ("field", "Place -> Place"),
    ("subscript", "Place -> subscript"),
    ("index", "subscript Value -> Place"),
    ("value", "Place -> Value"),
    ("unary", "Value -> Value"),
    ("binary include", "Value Value -> Value"),
    ("empty-set", "-> Value"),
    ("array-value", "Value# -> Value"),
    ("field-value", "Value -> Field"),
    ("record-value", "Field# -> Value"),
    ("new-array", "Type Value -> Value"),
    ("choose", "Value -> choose"),
    ("otherwise", "choose Value -> otherwise"),
    ("end-choose", "otherwise Value -> Value"),
    ("and-then or-else", "Value -> lazy"),
    ("end-condition", "lazy Value -> Value"),
    ("call-function", "Place -> function"),
    ("call-procedure init", "Place -> procedure"),
    ("argument", "Value -> Argument | Place -> Argument"),
    ("end-call", "function Argument* -> Value | procedure Argument* -> Item"),
    ("store", "Value Place -> Stored"),
    ("target", "Place -> Target"),
    ("assign", "Target# Value# -> Item"),
    ("block", "-> block"),
    ("end-block", "block -> Item | block Type -> Type"),
    ("end-value-block", "block Value -> Value"),
    ("if", "Value -> if"),
    ("else", "if -> else"),
    ("end-if", "if -> Item | else -> Item"),
    ("loop", "-> loop"),
    ("while until", "loop Value -> tested"),
    ("end-loop", "loop -> Item | tested -> Item"),
    ("for-constant", "block Value Value -> block for"),
    ("counter", "Place -> Counter"),
    ("from", "Counter Value -> Counter Value"),
    ("for", "Counter Value Value -> for"),
    ("end-for", "for -> Item"),
    ("case", "Value -> case"),
    ("label", "case Value -> case"),
    ("arm", "case -> case arm"),
    ("end-arm", "arm ->"),
    ("end-case", "case -> Item"),
    ("increment decrement read show with", "Place -> Item"),
    ("write return-value constant", "Value -> Item"),
    ("write-string break return halt perform", "-> Item"),
    ("reveal", "Value -> Value | -> Item"),
    ("announce", "record -> record | -> Item"),
    ("unknown interface list-scope", "-> Item"),
    ("type-use standard-type missing-type same-type", "-> Type"),
    ("array-type heap-array-type set-type", "Type -> Type"),
    ("indexed-array-type", "Type Type -> Type"),
    ("subrange-type", "Static Static -> Type"),
    ("record-type", "-> record"),
    ("field-type", "record Type -> record"),
    ("end-record-type", "record -> Type"),
    ("enumeration-type", "-> enumeration"),
    ("enumerator", "enumeration -> enumeration"),
    ("end-enumeration-type", "enumeration -> Type"),
    ("signature", "-> signature"),
    ("parameter", "signature Type -> signature"),
    ("returns", "signature Type -> returns"),
    ("end-signature", "signature -> Signature | returns -> Signature"),
    ("component", "Signature -> component"),
    ("initial-statement", "component -> initial"),
    ("end-component", "initial -> Type"),
    ("mark", "Signature -> Signature | Type -> Type"),
    ("variable type-definition reserve", "Type -> Item"),
    ("routine", "Signature -> Item"),
    ("body", "-> body"),
    ("end-body", "body -> Item"),
    ("initialized-variable read-only-variable", "Type Value -> Item"),
    ("dynamic-array", "Value Type -> Item"),
    ("manifest", "Static -> Item"),
    ("recursive-type", "-> recursive"),
    ("end-recursive-type", "recursive Type -> Item"),
];

/// The brackets directly inside which an item can stand.
const HOLDERS: &str = "block if else loop tested for arm body component initial";

/// Checks a stream, and gives the number of its errors.
pub fn check(mut stream: &[u8]) -> Result<usize, String> {
    let mut view = View::open(&mut stream).map_err(|error| error.to_string())?;
    let mut stack = Vec::new();
    while let Some(record) = view.read().map_err(|error| error.to_string())? {
        if record.op.is_entry() {
            continue;
        }
        let name = mnemonic(record.op.operator.variant);
        let is_placeholder = ["missing", "missing-type", "unknown"].contains(&&*name);
        if is_placeholder && view.tables().errors() == 0 {
            return Err(format!("`{name}` comes before any error"));
        }
        let count = match record.op.arguments[..] {
            [Value::Count(count)] => count as usize,
            _ => 0,
        };
        let rules = RULES.iter().find(|(names, _)| names.split(' ').any(|it| it == name));
        let rules = rules.ok_or(format!("the grammar has no `{name}`"))?.1;
        if !rules.split(" | ").any(|rule| reduce(&mut stack, rule, count)) {
            return Err(format!("`{name}` at {:?} cannot follow {stack:?}", record.span));
        }
    }
    stack.is_empty().then(|| view.tables().errors()).ok_or(format!("{stack:?} is left over"))
}

/// Applies the rule if it fits.
fn reduce(stack: &mut Vec<&'static str>, rule: &'static str, count: usize) -> bool {
    let (takes, leaves) = rule.split_once("->").unwrap();
    let mut rest = &stack[..];
    for wanted in takes.split_whitespace().rev() {
        let phrase = wanted.trim_end_matches(['*', '#']);
        let run = rest.iter().rev().take_while(|found| fits(found, phrase));
        let length = match &wanted[phrase.len()..] {
            "*" => run.clone().count(),
            "#" => count,
            _ => 1,
        };
        if run.take(length).count() < length {
            return false;
        }
        rest = &rest[..rest.len() - length];
    }
    let in_holder = rest.last().is_none_or(|top| HOLDERS.split(' ').any(|it| it == *top));
    let leaves = match leaves.trim() {
        "Item" if in_holder => "",
        // The other values of a simultaneous assignment are still waiting.
        "Stored" if in_holder || rest.last().is_some_and(|top| fits(top, "Value")) => "",
        "Item" | "Stored" => return false,
        phrases => phrases,
    };
    stack.truncate(rest.len());
    stack.extend(leaves.split_whitespace());
    true
}

fn fits(found: &str, wanted: &str) -> bool {
    found == wanted
        || matches!((found, wanted), ("Missing", "Value" | "Place") | ("Signature", "Type"))
}
