//! The recorded run, as the script of the page is told it.

use septet_compiler::{Choices, Compiler, Input};
use septet_page::{Options, Subject};
use serde_json::Value;

fn record(name: &str, source: &str, length: u64) -> Value {
    let input = Input::new(name, source, &Choices::default()).unwrap();
    let loaded = Compiler::new().load(&input).unwrap();
    let mut options = Options::default();
    (options.length, options.unrecorded_steps) = (length, 10_000);
    let html = septet_page::page(&Subject::new(&[], Ok(&loaded)), None, &options).unwrap().html;
    let (_, data) = html.split_once(r#"type="application/json">"#).unwrap();
    let mut data: Value = serde_json::from_str(data.split_once('<').unwrap().0).unwrap();
    data["recording"].take()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// The cells that each instruction has changed.
fn changes(recording: &Value) -> Vec<Vec<&Value>> {
    let cell = |number: &Value| &recording["cells"][number.as_u64().unwrap() as usize];
    let moments = list(&recording["moments"]).iter();
    moments.map(|moment| list(moment).iter().skip(4).step_by(2).map(cell).collect()).collect()
}

#[test]
fn a_cut_run_still_has_its_output_and_its_ending() {
    let source =
        "let var n : Integer in begin while n < 99 do n := n + 1; putint(n); putint(1 / 0) end";
    let recording = record("a.tri", source, 20);
    assert_eq!(list(&recording["moments"]).len(), 21);
    assert!(recording["cut"].as_str().unwrap().contains("after 20 instructions"));
    assert_eq!(recording["output"], "99");
    assert_eq!(recording["ending"]["summary"], "Failed: zero-divide");
}

#[test]
fn an_endless_program_is_stopped_and_not_called_a_failure() {
    let talk = format!("void main() {{ while (true) write(\"{}\"); }}", "x".repeat(200));
    for (name, source, reason) in
        [("a.tri", "while true do", "10000 steps"), ("a.pav", &talk, "output is too long")]
    {
        let ending = &record(name, source, 20)["ending"];
        assert_eq!(ending["kind"], "unknown");
        assert!(ending["text"].as_str().unwrap().contains(reason), "{ending}");
    }
}

#[test]
fn a_store_into_a_long_array_changes_one_element() {
    let recording = record("a.tri", "let var a : array 5000 of Integer in a[4321] := 7", 100);
    let changes = changes(&recording);
    let is_stored = |cell: &&Value| cell["name"] == "[4321]" && cell["value"] == "7";
    let store = changes.iter().find(|cells| cells.iter().any(is_stored)).unwrap();
    assert_eq!(store.iter().filter(|cell| cell["role"] == "variable").count(), 1);
}

#[test]
fn a_frame_has_only_so_many_cells_whatever_its_size() {
    let variables: Vec<_> = (0..2000).map(|n| format!("var v{n} : Integer")).collect();
    let recording = record("a.tri", &format!("let {} in v0 := 1", variables.join("; ")), 3000);
    assert!(recording["cut"].is_null());
    let frames = list(&recording["cells"]).iter().filter(|cell| cell["role"] == "frame");
    let most = frames.filter_map(|frame| frame["parts"].as_array()).map(Vec::len).max().unwrap();
    assert!((60..120).contains(&most), "{most}");
}

#[test]
fn a_link_to_address_zero_names_the_routine_whose_frame_starts_there() {
    let source = "let proc outer () ~ let proc inner () ~ puteol() in inner() in outer()";
    let recording = record("a.tri", source, 100);
    let links = list(&recording["cells"]).iter().filter(|cell| cell["role"] == "static-link");
    let links: Vec<_> = links.map(|link| [&link["value"], &link["note"]]).collect();
    assert_eq!(links, [["0", "main program"], ["0", "outer"]]);
}

#[test]
fn the_ending_names_the_processes_that_never_finished() {
    let source = "
        type gate = monitor var q : queue; procedure entry wait; begin delay(q) end; begin end;
        type user = process (g : gate); begin g.wait end;
        var g : gate; sleeper : user;
        begin init g, sleeper(g) end.";
    let ending = &record("a.cpas", source, 1000)["ending"];
    assert_eq!(ending["kind"], "waiting", "{ending}");
    assert!(ending["text"].as_str().unwrap().contains("sleeper"), "{ending}");
}
