//! The golden bytes and the times, for a platform whose `SystemTime` has nothing before 1970.

#[path = "../../tests/common/mod.rs"]
mod common;
#[path = "../../tests/encoding/golden.rs"]
mod golden;
#[path = "../../tests/encoding/timestamps.rs"]
mod timestamps;

#[test]
fn a_time_of_chrono_before_1970_is_written() {
    let time = chrono::DateTime::from_timestamp(-1, 0).unwrap();
    common::round_trips(dcbor::Epoch(time), "c120");
}

/// The test harness cannot print on this target. Tests run in the order of their names and a failure stops
/// the module, so this call shows `run.js` that the others have run and passed.
#[test]
#[cfg(target_family = "wasm")]
#[expect(unsafe_code, reason = "this imports a function from `run.js`")]
fn zz_all_tests_have_passed() {
    #[link(wasm_import_module = "runner")]
    unsafe extern "C" {
        safe fn passed();
    }
    passed();
}
