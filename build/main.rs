//! Generates the constants that must agree with the dependencies in this build.

mod nfc;
mod serde_names;

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build");
    let folder = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    fs::write(folder.join("classes.rs"), nfc::table())?;
    match serde_names::constants() {
        Ok(source) => fs::write(folder.join("serde_names.rs"), source),
        Err(missing) => {
            println!(
                "cargo::error=serde_dcbor cannot find the type {missing} in this version of serde. \
                 Without it the decoder would accept input that it must reject. Update serde_dcbor, \
                 or pin an earlier serde with `cargo update serde --precise VERSION`."
            );
            Ok(())
        }
    }
}
