//! What the command takes. The comments here are its help text.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, ValueEnum, value_parser};

use dcbor::{ErrorKind, Options, Profile};

use crate::failure::{self, Failure};

/// The highest `--max-depth`, which the stack is sized for.
pub(crate) const MAX_DEPTH: u16 = 4096;

/// Encode, show and check deterministic CBOR.
#[derive(Debug, Parser)]
#[command(name = "dcbor", version, after_help = STATUS)]
pub(crate) enum Command {
    /// Convert JSON, diagnostic notation or any CBOR to deterministic CBOR
    Encode(Encode),
    /// Show CBOR as diagnostic notation, JSON or annotated hex
    Decode(Decode),
    /// Check that files are deterministic CBOR or match a schema, and explain the first fault
    Check(Check),
    /// List every fault in a CDDL schema, without checking any data
    Lint(Lint),
    /// Show where two items differ, and whether in value or only in encoding
    #[command(after_help = DIFF_STATUS)]
    Diff(Diff),
    /// Print a script that lets a shell complete this command
    Completions { shell: clap_complete::Shell },
}

const STATUS: &str = "The exit status is 0 on success, 1 if the data is rejected, and 2 if the \
    command is used wrongly or a file cannot be read or written.";
const DIFF_STATUS: &str = "The exit status is 0 if the bytes are the same, 1 if they differ, and 2 \
    if they could not be compared.";

#[derive(Debug, Args)]
pub(crate) struct Encode {
    /// The file to read. If it is missing or -, standard input is read
    pub(crate) file: Option<PathBuf>,
    /// The format of the input [default: guessed from the extension and the content]
    #[arg(long = "in", value_name = "FORMAT")]
    pub(crate) from: Option<Format>,
    /// The format of the output [default: bin, but hex for a terminal or a .hex file]
    #[arg(long = "out", value_name = "FORMAT")]
    pub(crate) to: Option<Written>,
    /// Write to FILE. If the command fails, FILE is left as it was
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) rules: Rules,
}

#[derive(Debug, Args)]
pub(crate) struct Decode {
    /// The file to read. If it is missing or -, standard input is read
    pub(crate) file: Option<PathBuf>,
    /// The format of the input [default: guessed from the extension and the content]
    #[arg(long = "in", value_name = "FORMAT", value_parser = bytes_format())]
    pub(crate) from: Option<Format>,
    /// The format of the output
    #[arg(long = "out", value_name = "FORMAT", default_value = "diag")]
    pub(crate) to: View,
    /// Show any well-formed CBOR, and do not report the rules of the profile that it breaks
    #[arg(long)]
    pub(crate) lenient: bool,
    /// Write JSON even if that drops tags, turns NaN into null, or turns other keys into text
    #[arg(long)]
    pub(crate) lossy: bool,
    /// Indent diagnostic notation and JSON
    #[arg(long)]
    pub(crate) pretty: bool,
    /// Add comments that name well-known tags and show dates
    #[arg(long)]
    pub(crate) comments: bool,
    /// Show a byte string that holds exactly one CBOR item as that item, between double angle brackets
    #[arg(long)]
    pub(crate) embedded: bool,
    /// Write to FILE. If the input is damaged, FILE is left as it was
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) rules: Rules,
}

#[derive(Debug, Args)]
pub(crate) struct Check {
    /// The files to check. The name - stands for standard input
    #[arg(value_name = "FILE", default_value = "-")]
    pub(crate) files: Vec<PathBuf>,
    /// The format of the files. json and diag need --schema [default: guessed from the extension and the content]
    #[arg(long = "in", value_name = "FORMAT")]
    pub(crate) from: Option<Format>,
    /// Accept any well-formed CBOR without repeated keys, and judge it as it was sent
    #[arg(long)]
    pub(crate) lenient: bool,
    /// A CDDL schema that each item must match. Repeat the option for a schema of several files
    #[arg(long = "schema", value_name = "FILE")]
    pub(crate) schemas: Vec<PathBuf>,
    /// The rule that each item must match [default: the first rule of the schema]
    #[arg(long, value_name = "NAME", requires = "schemas")]
    pub(crate) rule: Option<String>,
    #[command(flatten)]
    pub(crate) rules: Rules,
}

#[derive(Debug, Args)]
pub(crate) struct Lint {
    /// The files of one schema. Modules are also looked for beside them and in CDDL_INCLUDE_PATH
    #[arg(value_name = "FILE", required = true)]
    pub(crate) files: Vec<PathBuf>,
}

#[derive(Debug, Args)]
pub(crate) struct Diff {
    /// The first file. The name - stands for standard input
    pub(crate) a: PathBuf,
    /// The second file
    pub(crate) b: PathBuf,
    /// The format of both files [default: guessed from the extension and the content]
    #[arg(long = "in", value_name = "FORMAT", value_parser = bytes_format())]
    pub(crate) from: Option<Format>,
    #[command(flatten)]
    pub(crate) rules: Rules,
}

#[derive(Clone, Copy, Debug, Args)]
pub(crate) struct Rules {
    /// The set of rules that makes the encoding deterministic
    #[arg(long, default_value = "dcbor")]
    pub(crate) profile: ProfileName,
    /// Read any number of items, from a CBOR sequence or JSON Lines [default: guessed from the extension]
    #[arg(long)]
    pub(crate) seq: bool,
    /// How deeply arrays, maps and tags may nest
    #[arg(long, value_name = "LEVELS", default_value_t = 256)]
    #[arg(value_parser = value_parser!(u16).range(..=i64::from(MAX_DEPTH)))]
    pub(crate) max_depth: u16,
    /// The largest size that one item may have, as CBOR or as text
    #[arg(long, value_name = "BYTES", default_value_t = 256 << 20)]
    pub(crate) max_item_size: usize,
    /// Treat tags 2 and 3 like any other tag, as the reference crate does
    #[arg(long)]
    pub(crate) opaque_bignums: bool,
}

impl Rules {
    pub(crate) fn profile(self) -> Profile {
        match self.profile {
            ProfileName::Dcbor => Profile::Dcbor,
            ProfileName::Cde => Profile::Cde,
        }
    }

    /// Requires that an item of `len` bytes is within the limit.
    pub(crate) fn check_size(self, len: usize) -> failure::Result<()> {
        let (limit, advice) = (self.max_item_size, failure::advice(ErrorKind::SizeLimit));
        if len > limit {
            Err(Failure::Data(format!("item exceeds the size limit of {limit} bytes{advice}")))
        } else {
            Ok(())
        }
    }

    pub(crate) fn options(self) -> Options {
        let options = Options::new().profile(self.profile()).opaque_bignums(self.opaque_bignums);
        options
            .max_stack(usize::MAX)
            .max_depth(self.max_depth.into())
            .max_item_size(self.max_item_size)
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum ProfileName {
    Dcbor,
    Cde,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    Json,
    Diag,
    #[value(alias = "bin")]
    Cbor,
    Hex,
    Base64,
}

impl Format {
    /// Whether it spells values, and not the bytes of their encoding.
    pub(crate) fn is_text(self) -> bool {
        matches!(self, Self::Json | Self::Diag)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Written {
    #[value(alias = "cbor")]
    Bin,
    Hex,
}

/// Parses the formats that hold the bytes of an encoding.
fn bytes_format() -> impl TypedValueParser<Value = Format> {
    let names = [PossibleValue::new("bin").alias("cbor"), "hex".into(), "base64".into()];
    PossibleValuesParser::new(names).try_map(|name| Format::from_str(&name, false))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum View {
    Diag,
    Json,
    Annotated,
}
