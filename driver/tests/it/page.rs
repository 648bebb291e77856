//! `driver explain`, as far as it can be judged without a browser. `.ci/page` does the rest.

use serde_json::{Value, json};

use crate::shell::{ANSWER, Shell};

/// What the script of a page is told.
fn data(html: &str) -> Value {
    let (_, rest) = html.split_once(r#"<script id="data" type="application/json">"#).unwrap();
    serde_json::from_str(rest.split_once('<').unwrap().0).unwrap()
}

fn explain(shell: &Shell, arguments: &str, status: i32) -> Value {
    data(&shell.run(&format!("driver explain {arguments} -o -")).exits(status).out)
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

/// The numbers of the passes that have a stream.
fn streams(page: &Value) -> Vec<u64> {
    let present = items(&page["columns"]["passes"]).filter(|pass| pass["absence"].is_null());
    present.map(|pass| pass["number"].as_u64().unwrap()).collect()
}

#[test]
fn the_page_is_written_beside_the_source_and_is_always_the_same() {
    let shell = Shell::new();
    shell.run("driver explain answer.tri").prints("");
    shell.run("driver explain answer.tri --in-process -o -").prints(&shell.read("answer.html"));
    let page = data(&shell.read("answer.html"));
    assert_eq!(
        (&page["columns"]["source"], &page["recording"]["output"]),
        (&json!(ANSWER), &json!("42"))
    );
}

#[test]
fn the_script_asks_for_no_other_file() {
    let html = Shell::new().run("driver explain answer.tri -o -").exits(0).out.clone();
    let mut code = html.lines().filter(|line| !line.contains("@import"));
    assert_eq!(code.find(|line| line.contains(r#"from "."#)), None);
}

/// The numbers of a sheet's rows, still folded.
fn numbers(digits: &str) -> impl Iterator<Item = usize> {
    let value = |digit: u8| usize::from(digit - if digit < b'^' { b'0' } else { b'^' });
    let numbers = digits.as_bytes().split_inclusive(|&digit| digit < b'^');
    numbers.map(move |it| it.iter().rev().fold(0, |sum, &digit| 32 * sum + value(digit)))
}

/// The text of each form, if all are ASCII.
fn texts(forms: &Value) -> Vec<&str> {
    let fields: Vec<_> = numbers(forms["fields"].as_str().unwrap()).map(|it| it / 2).collect();
    let mut words = forms["words"].as_str().unwrap();
    let texts = fields.chunks(6).map(|fields| {
        let text = &words[..fields[2]];
        words = &words[fields[2] + fields[3]..];
        text
    });
    texts.collect()
}

#[test]
fn the_rows_are_the_records_that_dump_prints() {
    let shell = Shell::new();
    let page = explain(&shell, "answer.tri -O0", 0);
    let texts = texts(&page["columns"]["forms"]);
    for pass in items(&page["columns"]["passes"]) {
        let dump = shell.run(&format!("driver dump answer.tri -O0 --after {}", pass["number"])).out;
        let printed = dump.lines().filter_map(|line| Some(line.rsplit_once(" @")?.0.trim()));
        let forms = numbers(pass["sheet"]["rows"].as_str().unwrap()).skip(3).step_by(4);
        let rows = forms.map(|it| texts[it / 2]);
        assert_eq!(rows.collect::<Vec<_>>(), printed.collect::<Vec<_>>());
    }
}

#[test]
fn each_label_has_the_address_that_the_code_jumps_to() {
    let shell = Shell::new();
    let file = "$ROOT/testprogs/triangle/queens.tri";
    let page = explain(&shell, file, 0);
    let labels =
        items(&page["columns"]["passes"][6]["tables"]).find(|it| it["title"] == "labels").unwrap();
    let address = |label: &String| {
        let row = items(&labels["rows"]).find(|row| row[1][0] == **label).unwrap();
        row[1][1].as_str().unwrap().to_owned()
    };
    let targets = |pass| -> Vec<String> {
        let dump = shell.run(&format!("driver dump {file} --after {pass}")).out;
        let jumps = dump.lines().filter_map(|line| line.trim().strip_prefix("jumpif "));
        jumps.map(|jump| jump.split(' ').nth(1).unwrap().to_owned()).collect()
    };
    assert!(targets(6).len() > 3);
    assert_eq!(targets(6).iter().map(address).collect::<Vec<_>>(), targets(7));
}

#[test]
fn a_rejected_program_has_a_page_with_each_error_at_its_pass() {
    let shell = Shell::new();
    shell.write("bad.tri", "begin putint(99999999999); putint(m); putint(true) end");
    let page = explain(&shell, "bad.tri --message-format json", 1);
    assert_eq!(
        items(&page["columns"]["messages"]).map(|it| &it["pass"]).collect::<Vec<_>>(),
        [1, 3, 5]
    );
    assert_eq!((streams(&page), &page["recording"]), (vec![1, 2, 3, 4, 5, 6], &Value::Null));
}

#[test]
fn a_page_has_the_streams_that_there_are() {
    let shell = Shell::new();
    shell.run("driver check answer.tri --keep .").prints("");
    assert_eq!(streams(&explain(&shell, "answer.ir5", 0)), [5, 6, 7]);
    assert_eq!(explain(&shell, "answer.code", 0)["recording"]["output"], "42");
    assert_eq!(streams(&explain(&shell, "answer.tri --with name=false", 2)), [1, 2]);
    let page = explain(&shell, "answer.tri --with 'name=septet-name --text'", 0);
    assert_eq!(page["columns"]["passes"][2]["replacement"], "septet-name --text");
}

#[test]
fn the_run_reads_only_the_input_that_it_is_given() {
    let shell = Shell::new();
    shell.write("echo.tri", "let var n : Integer in begin getint(var n); putint(n) end");
    shell.write("seven", "7");
    assert_eq!(explain(&shell, "echo.tri --input seven", 0)["recording"]["output"], "7");
    assert_eq!(explain(&shell, "echo.tri --input - < seven", 0)["recording"]["output"], "7");
    let ending = &explain(&shell, "echo.tri < seven", 0)["recording"]["ending"];
    assert!(ending["text"].as_str().unwrap().contains("--input FILE"), "{ending}");
    shell.run("driver explain echo.tri --input eight").exits(2).says("cannot read eight");
    assert!(!shell.path("echo.html").exists());
    for input in ["seven", "echo.tri"] {
        shell.run(&format!("driver explain echo.tri --input seven -o {input}")).exits(2);
    }
    assert_eq!(shell.read("seven"), "7");
}

#[test]
fn a_cut_recording_is_reported_and_has_the_whole_output() {
    let shell = Shell::new();
    let ran = shell.run("driver explain answer.tri --record 1 -o -");
    let ran = ran.exits(0).says("cut after 1 instructions");
    assert_eq!(data(&ran.out)["recording"]["output"], "42");
}

#[test]
fn machine_code_has_a_page_too() {
    let shell = Shell::new();
    for file in ["answer.tam", "answer.tasm"] {
        shell.run(&format!("driver build answer.tri -o {file}")).exits(0);
        let page = explain(&shell, file, 0);
        assert_eq!((streams(&page), &page["recording"]["output"]), (vec![], &json!("42")));
    }
    let page = explain(shell.write("bad.tasm", "HALT\nLAOD 1"), "bad.tasm", 1);
    assert_eq!(page["columns"]["messages"][0]["span"][0], 5);
}

#[test]
fn the_table_of_offsets_names_the_routine() {
    let shell = Shell::new();
    shell.write("p.tri", "let proc p (n : Integer) ~ putint(n) in p(1)");
    let page = explain(&shell, "p.tri", 0);
    let mut tables = items(&page["columns"]["passes"][3]["tables"]);
    let offsets = tables.find(|table| table["title"] == "offsets").unwrap();
    assert_eq!(offsets["rows"][0][1], json!(["p", "n", "-1[LB]", "Integer"]));
}

#[test]
fn a_source_that_no_browser_could_scroll_is_refused() {
    let shell = Shell::new();
    shell.write("long.tri", "\n".repeat(500_000) + ANSWER);
    shell.run("driver explain long.tri").exits(2).says("more than 500000 lines");
    assert!(!shell.path("long.html").exists());
}

#[test]
#[cfg_attr(windows, ignore = "no file can have that name")]
fn markup_in_a_source_or_its_name_stays_in_the_data() {
    let shell = Shell::new();
    let source = format!("! </script><!-- {{{{script}}}} {{{{style}}}}\n{ANSWER}");
    let page = explain(shell.write("<b>.tri", &source), "'<b>.tri'", 0);
    assert_eq!(
        (&page["columns"]["file"], &page["columns"]["source"]),
        (&json!("<b>.tri"), &json!(source))
    );
}
