//! What the name of a file says about its content.

use std::path::Path;

use crate::arguments::{Format, Rules};

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

pub(crate) fn format(path: &Path) -> Option<Format> {
    match extension(path).as_str() {
        "json" | "jsonl" | "ndjson" | "geojson" => Some(Format::Json),
        "diag" | "edn" | "cdn" => Some(Format::Diag),
        "cbor" | "dcbor" | "cborseq" | "cbors" | "bin" => Some(Format::Cbor),
        "hex" => Some(Format::Hex),
        "b64" | "base64" => Some(Format::Base64),
        _ => None,
    }
}

fn is_sequence(path: &Path) -> bool {
    matches!(extension(path).as_str(), "jsonl" | "ndjson" | "cborseq")
}

/// The rules for one file, whose name may say that it holds a sequence.
pub(crate) fn rules(path: &Path, mut given: Rules) -> Rules {
    given.seq |= is_sequence(path);
    given
}
