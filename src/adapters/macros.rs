//! The boilerplate that the adapters share.

/// Implements `Deref`, `DerefMut` and `From` for a wrapper with one field.
macro_rules! wrapper {
    ([$($generics:tt)*] $wrapper:ty, $content:ty) => {
        impl<$($generics)*> core::ops::Deref for $wrapper {
            type Target = $content;

            fn deref(&self) -> &$content {
                &self.0
            }
        }

        impl<$($generics)*> core::ops::DerefMut for $wrapper {
            fn deref_mut(&mut self) -> &mut $content {
                &mut self.0
            }
        }

        impl<$($generics)*> From<$content> for $wrapper {
            fn from(content: $content) -> Self {
                Self(content)
            }
        }
    };
}

/// Defines a wrapper around a point in time, which is a `SystemTime` by default if there is one.
macro_rules! time_wrapper {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg(feature = "std")]
        pub struct $name<T = std::time::SystemTime>(pub T);

        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg(not(feature = "std"))]
        pub struct $name<T>(pub T);

        wrapper!([T] $name<T>, T);
    };
}

#[cfg(feature = "tags")]
pub(crate) use {time_wrapper, wrapper};
