//! The dependency rule: a pass, and the machine, know nothing of each other but the formats.

use std::process::Command;

use serde_json::Value;

#[test]
fn a_pass_or_the_machine_depends_on_no_crate_of_ours_but_the_formats() {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--format-version=1", "--no-deps"])
        .current_dir(crate::shell::workspace())
        .output()
        .unwrap();
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let packages = metadata["packages"].as_array().unwrap();
    let ours: Vec<_> = packages.iter().map(|package| &package["name"]).collect();

    let joined = ir_formats::Stage::ALL.map(|stage| stage.pass()).into_iter().chain(["vm"]);
    for name in joined.map(|part| format!("septet-{part}")) {
        let package = packages.iter().find(|package| package["name"] == name).unwrap();
        // These include the dependencies of its tests and of its build.
        let needed = package["dependencies"].as_array().unwrap().iter().map(|it| &it["name"]);
        let mut needed: Vec<_> = needed.filter(|name| ours.contains(name)).collect();
        needed.dedup();
        assert_eq!(needed, ["septet-ir-formats"], "{name}");
    }
}
