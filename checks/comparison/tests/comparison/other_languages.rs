//! The guide's programs that verify a signature in Python and in JavaScript.

use std::process::Command;

use ed25519_dalek::{Signer, SigningKey};

use crate::common::unhex;

const GUIDE: &str = include_str!("../../../../docs/guide.md");

/// Runs the guide's program in `language` on a signed message, and on one that was changed after signing.
fn verifies(language: &str, command: &[&str]) {
    let (_, program) = GUIDE.split_once(&format!("```{language}\n")).unwrap();
    let (program, _) = program.split_once("```").unwrap();
    // Node.js looks for packages in the folders above the current one.
    let npm = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/comparison/npm");
    let folder = tempfile::tempdir_in(npm).unwrap();
    let write = |name, bytes: &[u8]| std::fs::write(folder.path().join(name), bytes).unwrap();
    let transfer = |cents| dcbor::to_vec(&dcbor::dcbor!({"to": "ada", "cents": cents})).unwrap();
    let key = SigningKey::from_bytes(&[7; 32]);
    write("key", key.verifying_key().as_bytes());
    write("signature", &key.sign(&transfer(500)).to_bytes());
    for (cents, printed) in [(500, "500"), (501, "")] {
        write("message", &transfer(cents));
        let mut process = Command::new(command[0]);
        let output =
            process.args(&command[1..]).arg(program).current_dir(&folder).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout).trim(), printed, "{output:?}");
        assert_eq!(output.status.success(), cents == 500);
    }
}

#[test]
#[ignore = "needs the Python packages that .ci/release installs"]
fn python_verifies_a_signature() {
    verifies("python", &["python3", "-c"]);
}

#[test]
#[ignore = "needs the npm package that .ci/release installs"]
fn javascript_verifies_a_signature() {
    verifies("js", &["node", "--input-type=module", "-e"]);
}

#[test]
#[ignore = "needs the Python packages that .ci/release installs"]
fn the_canonical_form_of_python_is_another() {
    let program = "import cbor2; print(cbor2.dumps({100: 2.0, -1: 0}, canonical=True).hex())";
    let output = Command::new("python3").args(["-c", program]).output().unwrap();
    let theirs = unhex(String::from_utf8_lossy(&output.stdout).trim());
    assert_eq!(theirs, unhex("a2 2000 1864f94000"));
    assert_eq!(dcbor::canonicalize(&theirs).unwrap(), unhex("a2 186402 2000"));
}
