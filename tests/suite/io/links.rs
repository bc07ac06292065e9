use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::Command;

#[test]
fn output_to_a_dangling_link_creates_its_target() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("dangling");
    _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(folder.join("below")).unwrap();
    fs::write(folder.join("a"), "[2, 1; 7, 3]").unwrap();
    symlink("below/second", folder.join("first")).unwrap();
    symlink("target", folder.join("below/second")).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_leverrier"));
    command.args(["det", "a", "-o", "first"]).current_dir(&folder);
    assert!(command.status().unwrap().success());
    assert_eq!(fs::read_to_string(folder.join("below/target")).unwrap(), "-1\n");
    assert!(folder.join("first").is_symlink());
}
