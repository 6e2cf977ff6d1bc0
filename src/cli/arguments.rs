//! What the command takes. The comments here are its help text.

use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum, value_parser};

use crate::options::Options;
use crate::wire::profile::Profile;

/// The highest `--max-depth`, which the stack is sized for.
pub(super) const MAX_DEPTH: u16 = 4096;

/// Encode, show and check deterministic CBOR.
#[derive(Debug, Parser)]
#[command(name = "dcbor", version, after_help = "Exit status: 0 good, 1 bad data, 2 usage or I/O.")]
pub(super) enum Command {
    /// Turn JSON, diagnostic notation or any CBOR into dCBOR
    Encode(Encode),
    /// Show CBOR as diagnostic notation, JSON or annotated hex
    Decode(Decode),
    /// Check that files are dCBOR or match a schema, and explain any fault
    Check(Check),
    /// Show why two items differ: in value, or in encoding only
    #[command(after_help = "Exit status: 0 the same bytes, 1 a difference, 2 trouble.")]
    Diff(Diff),
    /// Print the script with which a shell completes this command
    Completions { shell: clap_complete::Shell },
}

#[derive(Debug, Args)]
pub(super) struct Encode {
    /// The input; standard input if it is missing or -
    pub(super) file: Option<PathBuf>,
    /// The input's format [default: by extension and content]
    #[arg(long = "in", value_name = "FORMAT")]
    pub(super) from: Option<Format>,
    /// The output's format [default: bin, but hex for a terminal or a .hex file]
    #[arg(long = "out", value_name = "FORMAT")]
    pub(super) to: Option<Bytes>,
    /// Write to FILE, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    #[command(flatten)]
    pub(super) rules: Rules,
}

#[derive(Debug, Args)]
pub(super) struct Decode {
    /// The input; standard input if it is missing or -
    pub(super) file: Option<PathBuf>,
    /// The input's format [default: by extension and content]
    #[arg(long = "in", value_name = "FORMAT")]
    pub(super) from: Option<Bytes>,
    /// The output's format
    #[arg(long = "out", value_name = "FORMAT", default_value = "diag")]
    pub(super) to: View,
    /// Indent diagnostic notation and JSON
    #[arg(long)]
    pub(super) pretty: bool,
    /// Name well-known tags and show dates, in comments of diagnostic notation
    #[arg(long)]
    pub(super) comments: bool,
    /// Write to FILE, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    #[command(flatten)]
    pub(super) rules: Rules,
}

#[derive(Debug, Args)]
pub(super) struct Check {
    /// The inputs; - is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    pub(super) files: Vec<PathBuf>,
    /// The inputs' format [default: by extension and content]
    #[arg(long = "in", value_name = "FORMAT")]
    pub(super) from: Option<Bytes>,
    /// A CDDL schema that each item must match; several are joined
    #[arg(long = "schema", value_name = "FILE")]
    pub(super) schemas: Vec<PathBuf>,
    /// The rule of the schema [default: its first]
    #[arg(long, value_name = "NAME", requires = "schemas")]
    pub(super) rule: Option<String>,
    #[command(flatten)]
    pub(super) rules: Rules,
}

#[derive(Debug, Args)]
pub(super) struct Diff {
    /// One input; - is standard input
    pub(super) a: PathBuf,
    /// The other input
    pub(super) b: PathBuf,
    /// The inputs' format [default: by extension and content]
    #[arg(long = "in", value_name = "FORMAT")]
    pub(super) from: Option<Bytes>,
    #[command(flatten)]
    pub(super) rules: Rules,
}

#[derive(Clone, Copy, Debug, Args)]
pub(super) struct Rules {
    /// The rules of determinism
    #[arg(long, default_value = "dcbor")]
    profile: ProfileName,
    /// Take any number of items: a CBOR sequence, or JSON Lines [default: by extension]
    #[arg(long)]
    pub(super) seq: bool,
    /// How deep arrays, maps and tags may nest
    #[arg(long, value_name = "LEVELS", default_value_t = Options::new().max_depth as u16)]
    #[arg(value_parser = value_parser!(u16).range(..=i64::from(MAX_DEPTH)))]
    max_depth: u16,
    /// The size of the largest item, as CBOR or as text
    #[arg(long, value_name = "BYTES", default_value_t = Options::new().max_item_size)]
    max_item_size: usize,
    /// Treat tags 2 and 3 like any other tag, as the reference crate does
    #[arg(long)]
    opaque_bignums: bool,
}

impl Rules {
    pub(super) fn options(self) -> Options {
        let profile = match self.profile {
            ProfileName::Dcbor => Profile::Dcbor,
            ProfileName::Cde => Profile::Cde,
        };
        let options = Options::new().profile(profile).opaque_bignums(self.opaque_bignums);
        options.max_depth(self.max_depth.into()).max_item_size(self.max_item_size)
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum ProfileName {
    Dcbor,
    Cde,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    Json,
    Diag,
    #[value(alias = "bin")]
    Cbor,
    Hex,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Bytes {
    #[value(alias = "cbor")]
    Bin,
    Hex,
}

impl From<Bytes> for Format {
    fn from(bytes: Bytes) -> Self {
        match bytes {
            Bytes::Bin => Self::Cbor,
            Bytes::Hex => Self::Hex,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum View {
    Diag,
    Json,
    Annotated,
}
