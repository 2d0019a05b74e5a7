//! The lists of settings that are written by hand, against the table.

use std::collections::BTreeSet;

use twocut::formats::Setting;
use twocut_formats::Scope;

fn source(path: &str) -> String {
    std::fs::read_to_string(std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

fn names_in(scopes: &[Scope]) -> BTreeSet<String> {
    let settings =
        Setting::ALL.iter().filter(|setting| scopes.contains(&setting.description().scope));
    settings.map(|setting| setting.name().to_owned()).collect()
}

/// The fields of the class or the interface that starts so, in snake case.
fn fields(source: &str, start: &str) -> BTreeSet<String> {
    let body = source.split_once(start).unwrap().1.lines().skip(1);
    let lines = body.take_while(|line| line.is_empty() || line.starts_with(' '));
    let names = lines.filter_map(|line| Some(line.trim().split_once(':')?.0.trim_end_matches('?')));
    let in_snake_case = |letter: char| match letter {
        'A'..='Z' => format!("_{}", letter.to_lowercase()),
        _ => letter.to_string(),
    };
    names
        .filter(|name| name.chars().all(|letter| letter.is_alphanumeric() || letter == '_'))
        .map(|name| name.chars().map(in_snake_case).collect())
        .collect()
}

#[test]
fn the_types_of_python_and_typescript_have_each_setting_and_no_other() {
    let python = source("bindings/python/twocut/_options.py");
    let typescript = source("bindings/js/src/types.ts");
    let of_a_job = names_in(&[Scope::Rule, Scope::Selection]);
    assert_eq!(fields(&python, "class Rules("), of_a_job);
    assert_eq!(fields(&typescript, "interface Rules {"), of_a_job);
    assert_eq!(fields(&python, "class ReadOptions("), names_in(&[Scope::Reading]));
    assert_eq!(fields(&typescript, "interface ReadSettings {"), names_in(&[Scope::Reading]));
}

#[test]
fn the_manual_has_each_setting() {
    let pages = ["command-line", "input", "stock"];
    let manual = pages.map(|page| source(&format!("docs/{page}.md"))).concat();
    for name in Setting::ALL.iter().map(|setting| setting.name()) {
        assert!(manual.contains(&format!("`--{}", name.replace('_', "-"))), "{name}");
    }
}

/// The page takes a file's rules into its form, and would lose one that it does not name.
#[test]
fn the_page_takes_each_rule_of_a_file() {
    let page = source("web/src/rows.ts").replace("settings?.", "settings.");
    // This one is spent once the file has been read.
    for name in names_in(&[Scope::Rule]).iter().filter(|name| *name != "ignore_rules") {
        assert!(page.contains(&format!("settings.{name}")), "{name}");
    }
}
