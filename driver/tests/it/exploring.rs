//! Processes that never finish, and `driver explore`.

use serde_json::Value;

use crate::shell::Shell;

const FORKS: &str = "\"$ROOT/docs/examples/two-forks.cpas\"";
const CLERKS: &str = "\"$ROOT/docs/examples/lost-update.cpas\"";

fn outcomes(shell: &Shell, arguments: &str) -> Vec<Value> {
    let ran = shell.run(&format!("driver explore {arguments} --message-format json"));
    ran.exits(0).out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn a_deadlock_keeps_its_status_and_names_who_waits_where() {
    let shell = Shell::new();
    for engine in ["fast", "plain"] {
        let ran = shell.run(&format!("driver {FORKS} --engine {engine}"));
        ran.exits(0).says("warning[").says("`plato`").says("`b.turn`").says("at line 5");
    }
    shell.run(&format!("driver {FORKS} --no-warnings")).prints("");
    shell.run(&format!("driver explore {FORKS}")).exits(0).shows("`kant`").shows("`a.turn`");
}

#[test]
fn a_lost_update_shows_and_each_seed_repeats_its_outcome() {
    let shell = Shell::new();
    let found = outcomes(&shell, &format!("{CLERKS} --runs 100"));
    assert_eq!(found.iter().map(|it| it["count"].as_u64().unwrap()).sum::<u64>(), 100);
    assert!(found.len() > 1 && found.iter().any(|it| it["output"] == "8"), "{found:?}");
    for outcome in &found {
        let again = shell.run(&format!("driver {CLERKS} --seed {}", outcome["seed"]));
        again.prints(outcome["output"].as_str().unwrap());
    }
}

#[test]
fn every_run_gets_the_input_and_has_its_limits() {
    let shell = Shell::new();
    shell.write("echo.tri", "let var n : Integer in begin getint(var n); putint(6 / n) end");
    shell.write("spin.tri", "while true do").write("flood.tri", "while true do put('y')");
    shell.write("two", "2").write("zero", "0");
    for (arguments, output, failure) in [
        ("echo.tri --input two", "3", Value::Null),
        ("echo.tri --input zero", "", "zero-divide".into()),
        ("spin.tri", "", "steps".into()),
        ("flood.tri", &"y".repeat(64 << 10), "output".into()),
    ] {
        let [only] = &outcomes(&shell, &format!("{arguments} --runs 3"))[..] else { panic!() };
        assert_eq!((&only["count"], &only["output"]), (&3.into(), &output.into()));
        assert_eq!(only["failure"], failure);
    }
    shell.run("driver explore spin.tri --runs 0").exits(2);
}
