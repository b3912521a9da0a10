//! The worked examples of the notes, through the program that `cargo xtask verify` runs.

use std::process::Command;

fn verify(filter: &str) -> (bool, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_verify")).arg(filter).output().unwrap();
    (output.status.success(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn all_ninety_items_pass() {
    let (passed, text) = verify("");
    assert!(passed && text.ends_with("\n90 passed, 0 failed\n"), "{text}");
}

#[test]
fn a_filter_selects_by_name_or_crate_and_must_match() {
    assert!(verify("example 2.6.1").1.ends_with("\n1 passed, 0 failed\n"));
    assert!(verify("golay").1.ends_with("\n11 passed, 0 failed\n"));
    assert!(!verify("Example 9.9.9").0);
}
