//! The playground's requests and answers, without a browser.

use septet_playground::Playground;
use serde_json::{Value, json};

fn ask(playground: &mut Playground, request: Value) -> Value {
    serde_json::from_slice(&playground.answer(request.to_string().as_bytes())).unwrap()
}

fn load(program: Value) -> Playground {
    let mut playground = Playground::default();
    let request = json!({"ask": "load", "program": program, "input": "", "seed": 0});
    assert_eq!(ask(&mut playground, request)["value"]["time"], 0);
    playground
}

/// Makes a move as a worker does, and gives the moment at which the run then stands.
fn go(playground: &mut Playground, motion: Value) -> Value {
    ask(playground, json!({"ask": "move", "motion": motion}));
    while playground.advance() {}
    ask(playground, json!({"ask": "move", "motion": {"kind": "look"}}))["value"].take()
}

fn run(playground: &mut Playground) -> Value {
    go(playground, json!({"kind": "run-to", "stops": []}))
}

fn terminal(moment: &Value) -> String {
    moment["output"].as_array().unwrap().iter().map(|piece| piece[0].as_str().unwrap()).collect()
}

#[test]
fn every_machine_asks_for_input_and_reads_it_again_after_going_back() {
    let parva = "void main() { int n; read(n); write(2 * n); }";
    let mini = "let var n : Integer in begin getint(n); putint(2 * n) end";
    for program in [
        json!({"name": "a.pav", "source": parva}),
        json!({"name": "a.pav", "source": parva, "target": "pvm"}),
        json!({"name": "a.mt", "source": mini, "target": "hmtc"}),
        json!({"name": "a.epl", "source": "in/out n; n := 2 * n.", "target": "am"}),
    ] {
        let mut playground = load(program.clone());
        assert_eq!(run(&mut playground)["status"], "reading", "{program}");
        let ended = go(&mut playground, json!({"kind": "type", "text": "21\n"}));
        assert_eq!(ended["ending"]["kind"], "halted", "{program}");
        let shown = terminal(&ended);
        assert!(shown.starts_with("21\n") && shown.trim_end().ends_with("42"), "{shown}");

        assert_eq!(terminal(&go(&mut playground, json!({"kind": "go-to", "time": 0}))), "");
        assert_eq!(terminal(&run(&mut playground)), terminal(&ended));
        go(&mut playground, json!({"kind": "restart"}));
        assert_eq!(run(&mut playground)["status"], "reading");
    }
}

#[test]
fn only_the_latest_output_is_shown() {
    let source = "void main() { int n = 0; while (n < 3000) { write(n, \"\\n\"); n = n + 1; } }";
    let shown = terminal(&run(&mut load(json!({"name": "a.pav", "source": source}))));
    assert!(shown.contains("bytes of earlier output are not shown. 2000\n"), "{shown}");
    assert!(shown.ends_with(" 2999\n"));
}

#[test]
fn an_edited_stream_is_what_is_run_and_what_the_tree_shows() {
    let mut playground = Playground::default();
    let mut program = json!({"name": "a.tri", "source": "putint(6 + 7)"});
    let text = ask(&mut playground, json!({"ask": "text", "program": program, "pass": 2}));
    let text = text["value"].as_str().unwrap().replace("binary add", "binary multiply");
    program["edit"] = json!({"pass": 2, "text": text});

    let columns = ask(&mut playground, json!({"ask": "compile", "program": program}));
    assert!(columns["value"]["forms"].to_string().contains("Binary multiply"));
    assert_eq!(terminal(&run(&mut load(program))), "42");
}

#[test]
fn a_request_that_cannot_be_met_gets_its_reason() {
    let rejected = json!({"name": "a.tri", "source": "putint("});
    for (request, reason) in [
        (json!({"ask": "move", "motion": {"kind": "stop"}}), "there is no run"),
        (json!({"ask": "load", "program": rejected, "input": "", "seed": 0}), "has errors"),
        (json!({"ask": "compile", "program": {"name": "a.tri", "target": "vax"}}), "`vax`"),
        (json!({"ask": "dance"}), "bad request"),
    ] {
        let answer = ask(&mut Playground::default(), request);
        assert!(answer["error"].as_str().unwrap().contains(reason), "{answer}");
    }
}
