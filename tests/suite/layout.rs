//! The order of the folders in `docs/architecture.md`, held against the imports.

use std::fs;
use std::path::{Path, PathBuf};

/// A folder uses only those after it.
const LAYERS: [&str; 13] = [
    "io",
    "shards",
    "solver",
    "verify",
    "lift",
    "engines",
    "small",
    "multimodular",
    "modular",
    "algorithms",
    "ring",
    "runtime",
    "types",
];

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.into()],
    }
}

#[test]
fn a_folder_uses_only_those_below_it_and_none_below_the_solver_names_it() {
    for (level, layer) in LAYERS.iter().enumerate() {
        let files = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer));
        let is_test =
            |file: &&PathBuf| file.iter().any(|part| part == "tests" || part == "tests.rs");
        for file in files.iter().filter(|file| !is_test(file)) {
            let text = fs::read_to_string(file).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            for line in code.lines().filter(|line| !line.trim_start().starts_with("//")) {
                let above =
                    LAYERS[..level].iter().any(|up| line.contains(&format!("crate::{up}::")));
                let mut words = line.split(|c: char| !c.is_alphanumeric());
                let names_solver = level > 2 && words.any(|word| word == "Solver");
                assert!(!above && !names_solver, "{}: {line}", file.display());
            }
        }
    }
}
