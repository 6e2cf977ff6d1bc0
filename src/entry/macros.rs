//! The macro that makes all forms of an entry point from one definition.

/// Defines each entry point as a method of `$receiver`, and as a free function for each profile. The functions for
/// dCBOR are public under `$path`. An `Options` becomes the receiver by its method `$convert`, if one is given.
macro_rules! functions {
    (
        impl $receiver:ident $(= Options::$convert:ident)?, in $path:literal;
        $(#[doc = $cde_doc:literal])*
        pub mod cde { $($cde_item:item)* }
        $(
            $(#[doc = $doc:literal])*
            $(#[cfg($condition:meta)])?
            pub fn $name:ident[$($generics:tt)*]($($argument:ident: $type:ty),*) -> $result:ty
                = |$this:ident| $body:expr;
        )*
    ) => {
        const DCBOR: $receiver = Options::new()$(.$convert())?;
        const CDE: $receiver = Options::new().profile(crate::wire::profile::Profile::Cde)$(.$convert())?;

        impl $receiver {$(
            #[doc = concat!("Works like [`", stringify!($name), "`](", $path, stringify!($name), "()), with these options.")]
            #[doc = concat!("\n# Errors\n\nReturns the errors of the function `", stringify!($name), "`.")]
            $(#[cfg($condition)])?
            pub fn $name<$($generics)*>(self, $($argument: $type),*) -> $result {
                let $this = self;
                $body
            }
        )*}

        $(
            $(#[doc = $doc])*
            $(#[cfg($condition)])?
            pub fn $name<$($generics)*>($($argument: $type),*) -> $result {
                DCBOR.$name($($argument),*)
            }
        )*

        $(#[doc = $cde_doc])*
        pub mod cde {
            use super::*;
            $($cde_item)*

            $(
                #[doc = concat!("Works like [`", stringify!($name), "`](", $path, stringify!($name), "()), under the CDE profile.")]
                #[doc = "\n# Errors\n\nReturns the errors of the function for dCBOR, by the rules of CDE."]
                $(#[cfg($condition)])?
                pub fn $name<$($generics)*>($($argument: $type),*) -> $result {
                    CDE.$name($($argument),*)
                }
            )*
        }
    };
}
