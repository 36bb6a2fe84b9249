//! The modules of `src` import each other in no circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

type Imports = BTreeMap<String, BTreeSet<String>>;

/// The code of a file, or of all in a folder, without comments.
fn code(path: &Path) -> String {
    if path.is_dir() {
        return path.read_dir().unwrap().map(|entry| code(&entry.unwrap().path())).collect();
    }
    let is_rust = path.extension().is_some_and(|extension| extension == "rs");
    let text = if is_rust { std::fs::read_to_string(path).unwrap() } else { String::new() };
    text.lines().filter(|line| !line.trim_start().starts_with("//")).flat_map(|line| [line, "\n"]).collect()
}

fn first_word(text: &str) -> &str {
    text.trim_start().split(|letter: char| !letter.is_alphanumeric() && letter != '_').next().unwrap()
}

/// The first word of each path that starts here: one, or several in braces.
fn heads(text: &str) -> Vec<&str> {
    let (mut depth, mut heads) = (0, Vec::new());
    if !text.starts_with('{') {
        return vec![first_word(text)];
    }
    for (place, letter) in text.char_indices() {
        depth += i32::from(letter == '{') - i32::from(letter == '}');
        match (letter, depth) {
            (_, 0) => break,
            ('{' | ',', 1) => heads.push(first_word(&text[place + 1..])),
            _ => {}
        }
    }
    heads
}

/// What each module imports. A name that `lib` exports counts as the module that it comes from.
fn imports(lib: &str, modules: &BTreeMap<String, String>) -> Imports {
    let mut homes = BTreeMap::from_iter(modules.keys().map(|module| (module.as_str(), module.as_str())));
    for export in lib.split(" use ").skip(1) {
        let (module, names) = export.split_once(';').unwrap().0.split_once("::").unwrap();
        let words = names.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        homes.extend(words.filter(|word| word.starts_with(char::is_uppercase)).map(|name| (name, module)));
    }
    let imported = |(module, code): (&String, &String)| {
        let used = code.split("crate::").skip(1).flat_map(heads).filter_map(|name| homes.get(name).copied());
        (module.clone(), used.filter(|other| other != module).map(String::from).collect())
    };
    modules.iter().map(imported).collect()
}

/// What is left once modules that import nothing, or that nothing imports, are peeled away.
fn circles(mut imports: Imports) -> Imports {
    loop {
        let before = imports.clone();
        imports.retain(|module, used| {
            used.retain(|other| before.contains_key(other));
            !used.is_empty() && before.values().any(|used| used.contains(module))
        });
        if imports == before {
            return imports;
        }
    }
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut modules = BTreeMap::<String, String>::new();
    for path in source.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        *modules.entry(path.file_stem().unwrap().to_str().unwrap().into()).or_default() += &code(&path);
    }
    let lib = modules.remove("lib").unwrap();
    let imports = imports(&lib, &modules);
    assert!(imports["tree"].contains("graph"));
    assert_eq!(circles(imports), Imports::new());
}

#[test]
fn a_circle_is_seen_through_an_export() {
    let modules = [("a", "use crate::{Other, b::{c, d}};"), ("b", "crate::Thing::new()"), ("c", "crate::a")];
    let modules = BTreeMap::from(modules.map(|(name, code)| (name.to_owned(), code.to_owned())));
    let found = circles(imports("pub use a::{Thing, Unused};", &modules));
    assert_eq!(Vec::from_iter(found.keys()), ["a", "b"]);
    assert!(circles(imports("", &modules)).is_empty());
}

#[test]
fn no_two_types_share_a_name() {
    let (code, mut counts) = (code(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src")), BTreeMap::new());
    // Indented ones belong to a function or a trait.
    for line in code.lines().filter(|line| !line.starts_with(' ')) {
        let item =
            line.strip_prefix("pub").and_then(|rest| rest.split_once(' ')).map_or(line, |parts| parts.1);
        if let Some(("struct" | "enum" | "type" | "trait", name)) = item.split_once(' ') {
            *counts.entry(first_word(name)).or_insert(0) += 1;
        }
    }
    // Each command of the program has its `Args`.
    counts.retain(|_, count| *count > 1);
    assert_eq!(Vec::from_iter(counts.into_keys()), ["Args"]);
}
