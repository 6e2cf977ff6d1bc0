//! The layout of the source, and the links of the manual.

mod layout;
mod manual;
