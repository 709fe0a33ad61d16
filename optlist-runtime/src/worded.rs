//! Declares an enum with the words that each variant is displayed as.

macro_rules! worded {
    ($(#[$attribute:meta])* pub enum $name:ident { $($variant:ident: $words:literal,)* }) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $(#[doc = $words] $variant,)*
        }

        impl $name {
            /// Every one.
            #[allow(dead_code, reason = "not every enum is gone through")]
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(match self {
                    $(Self::$variant => $words,)*
                })
            }
        }
    };
}

pub(crate) use worded;
