//! Writing values as Rust source. Nothing here may use `Debug`, which prints nothing under `-Zfmt-debug=none`.

use std::fmt::Display;

/// Returns an array expression.
pub fn array(values: &[impl Display]) -> String {
    format!("[{}]", Vec::from_iter(values.iter().map(ToString::to_string)).join(", "))
}

/// Returns the definition of a static array.
pub fn table(name: &str, element: &str, values: &[impl Display]) -> String {
    format!("static {name}: [{element}; {}] = {};\n", values.len(), array(values))
}

/// Returns the definition of a constant string.
pub fn text(name: &str, value: &str) -> String {
    format!(
        "#[allow(dead_code, reason = \"some features need only some names\")]\npub(super) const {name}: &str = \"{}\";\n",
        value.escape_default()
    )
}
