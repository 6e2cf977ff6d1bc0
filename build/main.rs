//! Generates the constants that must agree with the dependencies and the compiler of this build.

mod nfc_classes;
mod normalization;
mod serde_names;
mod serde_writers;
mod source;
mod std_names;

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build");
    let folder = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    fs::write(folder.join("classes.rs"), nfc_classes::table())?;
    fs::write(folder.join("normalization.rs"), normalization::tables())?;
    fs::write(folder.join("std_names.rs"), std_names::constants())?;
    describe_optimization();
    describe_sanitizer();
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

/// Tells the library what it is optimized for. `for_speed` forces inlining, and `for_size` leaves out the tables
/// and fast paths that serve only speed. An unoptimized build has neither.
///
/// A development profile often optimizes only the dependencies. Our generic code is then still compiled without
/// optimization in the user's crate, so such a profile does not get `for_speed`.
fn describe_optimization() {
    println!("cargo::rustc-check-cfg=cfg(for_speed, for_size)");
    let is_release = env::var("PROFILE").is_ok_and(|profile| profile == "release");
    match env::var("OPT_LEVEL").as_deref() {
        Ok("1" | "2" | "3") if is_release => println!("cargo::rustc-cfg=for_speed"),
        Ok("s" | "z") => println!("cargo::rustc-cfg=for_size"),
        _ => {}
    }
}

/// Tells the library that AddressSanitizer is on, as it is under `cargo fuzz`. Stable Rust has no `cfg` for that.
fn describe_sanitizer() {
    println!("cargo::rustc-check-cfg=cfg(address_sanitizer)");
    if env::var("CARGO_CFG_SANITIZE").is_ok_and(|list| list.contains("address")) {
        println!("cargo::rustc-cfg=address_sanitizer");
    }
}
