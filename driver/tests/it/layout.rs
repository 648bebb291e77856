//! The dependency rules, held from `cargo metadata` and the source.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;
use walkdir::WalkDir;

use crate::shell::workspace;

/// The layers, from the bottom up. Dependencies point down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Layer {
    Formats,
    Pass,
    Machine,
    Compiler,
    Host,
    Tool,
    Driver,
}

/// The tools that are built on another.
const BUILT_ON: [(&str, &str); 2] =
    [("septet-playground", "septet-page"), ("septet-editor", "septet-debugger")];

fn packages() -> Vec<Value> {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--format-version=1", "--no-deps"])
        .current_dir(workspace())
        .output()
        .unwrap();
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    metadata["packages"].as_array().unwrap().clone()
}

fn layer(package: &Value) -> Layer {
    let manifest = Path::new(package["manifest_path"].as_str().unwrap());
    let folders = [
        ("ir-formats", Layer::Formats),
        ("passes", Layer::Pass),
        ("vm", Layer::Machine),
        ("driver/compiler", Layer::Compiler),
        ("driver/command", Layer::Host),
        ("driver/terminal", Layer::Host),
        ("driver/tools", Layer::Tool),
        ("driver", Layer::Driver),
    ];
    folders.iter().find(|(folder, _)| manifest.starts_with(workspace().join(folder))).unwrap().1
}

fn name(package: &Value) -> &str {
    package["name"].as_str().unwrap()
}

/// These include the dependencies of its tests and of its build.
fn dependencies(package: &Value) -> impl Iterator<Item = &str> {
    package["dependencies"].as_array().unwrap().iter().map(name)
}

#[test]
fn dependencies_point_one_way() {
    let packages = packages();
    let layers: BTreeMap<_, _> = packages.iter().map(|it| (name(it), layer(it))).collect();
    assert_eq!(layers.values().filter(|&&layer| layer == Layer::Pass).count(), 7);
    for package in &packages {
        for needed in dependencies(package).filter(|&it| it != name(package)) {
            let is_allowed = match (layer(package), layers.get(needed)) {
                (_, None) => true,
                (Layer::Machine, Some(&other)) => matches!(other, Layer::Formats | Layer::Machine),
                (Layer::Tool, Some(Layer::Tool)) => BUILT_ON.contains(&(name(package), needed)),
                (own, Some(&other)) => other < own,
            };
            assert!(is_allowed, "{} depends on {needed}", name(package));
        }
    }
}

#[test]
fn the_library_and_the_tools_know_nothing_of_clap() {
    for package in
        packages().iter().filter(|it| (Layer::Compiler..Layer::Driver).contains(&layer(it)))
    {
        assert!(!dependencies(package).any(|it| it == "clap"), "{}", name(package));
    }
}

#[test]
fn no_files_of_the_driver_import_each_other_in_a_circle() {
    let mut imports = BTreeMap::<String, BTreeSet<String>>::new();
    let source = workspace().join("driver/src");
    for file in WalkDir::new(&source).into_iter().map(|it| it.unwrap().into_path()) {
        let Ok(text) = fs::read_to_string(&file) else { continue };
        let top = file.strip_prefix(&source).unwrap().iter().next().unwrap();
        let module = top.to_str().unwrap().trim_end_matches(".rs").to_owned();
        // Each module is named by the first word of a path, or of an item in its braces.
        let paths = text.split("crate::").skip(1).map(|rest| match rest.strip_prefix('{') {
            Some(list) => list.split('}').next().unwrap(),
            None => rest.split([':', ';', '(']).next().unwrap(),
        });
        let named = paths.flat_map(|list| list.split(',')).map(|it| it.trim().to_owned());
        imports.entry(module.clone()).or_default().extend(named.filter(|it| *it != module));
    }
    assert!(imports["compile"].contains("pipes"));
    // What imports nothing that is left cannot be in a circle.
    while let Some(leaf) =
        imports.keys().find(|it| imports[*it].iter().all(|to| !imports.contains_key(to))).cloned()
    {
        imports.remove(&leaf);
    }
    assert!(imports.is_empty(), "{imports:?}");
}
