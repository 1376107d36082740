//! The numbers that steer a search, as one value that the benchmarks can override.

/// Declares `TUNING`, with a field for each number. In a build with the feature `lab`, the variable
/// `DPAINF_search_field` of the environment overrides it.
macro_rules! tuning {
    ($search:literal: $($(#[$comment:meta])* $field:ident: $kind:ty = $value:expr,)*) => {
        pub(crate) struct Tuning {
            $($(#[$comment])* pub $field: $kind,)*
        }

        #[cfg(not(feature = "lab"))]
        pub(crate) const TUNING: Tuning = Tuning { $($field: $value,)* };

        #[cfg(feature = "lab")]
        pub(crate) static TUNING: std::sync::LazyLock<Tuning> = std::sync::LazyLock::new(|| Tuning {
            $($field: $crate::automata::search::tuning::overridden($search, stringify!($field)).map_or($value, |number| number as $kind),)*
        });
    };
}
pub(crate) use tuning;

/// Only a build with the feature `lab` looks at the environment.
pub(crate) fn overridden(search: &str, field: &str) -> Option<f64> {
    let text =
        cfg!(feature = "lab").then(|| std::env::var(format!("DPAINF_{search}_{field}")))?.ok()?;
    Some(text.parse().expect("an override is a number"))
}

/// A factor on the work of the member or the miner with this `name`. The benchmarks set it to 0 to leave one out.
pub(crate) fn share_of(name: &str) -> f64 {
    overridden("share", name).unwrap_or(1.0)
}
