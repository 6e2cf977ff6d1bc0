//! The manual. These modules hold only text, and exist only in the documentation.

// A page links by labels, which it defines for the repository. Here `links.md` comes first, and wins.
macro_rules! pages {
    ($($(#[$attribute:meta])* $name:ident: $file:literal,)*) => {$(
        $(#[$attribute])*
        #[doc = include_str!("links.md")]
        #[doc = include_str!(concat!("../../docs/", $file))]
        pub mod $name {}
    )*};
}

pages! {
    guide: "guide.md",
    #[cfg(any(not(doctest), feature = "derive"))]
    derive: "derive.md",
    #[cfg(any(not(doctest), feature = "derive"))]
    firmware: "firmware.md",
    format: "format.md",
    pitfalls: "pitfalls.md",
    #[cfg(any(not(doctest), feature = "cddl"))]
    schemas: "schemas.md",
    // The package `comparison` runs the examples of this page.
    #[cfg(not(doctest))]
    migration: "migration.md",
    command_line: "command-line.md",
    performance: "performance.md",
    security: "security.md",
    architecture: "architecture.md",
}

#[cfg(all(doctest, feature = "derive"))]
#[doc = include_str!("../../README.md")]
mod readme {}
