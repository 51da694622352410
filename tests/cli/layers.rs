//! Imports point only down the table in `docs/architecture.md`.

use std::path::Path;

const LAYERS: [&[&str]; 6] = [
    &["stream"],
    &["dsp"],
    &["device", "simulate", "format"],
    &["neurofeedback", "gesture", "pointer"],
    &["view"],
    &["cli"],
];

fn check(path: &Path, own: &str, allowed: &[&str]) {
    if path.is_dir() {
        for entry in path.read_dir().unwrap() {
            check(&entry.unwrap().path(), own, allowed);
        }
        return;
    }
    let text = std::fs::read_to_string(path).unwrap();
    for rest in text.split("crate::").skip(1) {
        let mut words = rest.split(|c: char| !c.is_alphanumeric() && c != '_');
        let used = words.next().unwrap();
        assert!(
            used == own || allowed.contains(&used),
            "{} imports crate::{used}",
            path.display()
        );
    }
}

#[test]
fn imports_point_down() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for (height, folders) in LAYERS.iter().enumerate() {
        for folder in *folders {
            check(&source.join(folder), folder, &LAYERS[..height].concat());
        }
    }
}
