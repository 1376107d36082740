//! The numbers that steer a search, as one value that the benchmarks can override.

/// Declares `TUNING`, with a field for each number. In a build with the feature `lab`, the variable
/// `DPAINF_search_field` of the environment overrides it.
#[macro_export]
macro_rules! tuning {
    ($search:literal: $($(#[$comment:meta])* $field:ident: $kind:ty = $value:expr,)*) => {
        pub struct Tuning {
            $($(#[$comment])* pub $field: $kind,)*
        }

        #[cfg(not(feature = "lab"))]
        pub const TUNING: Tuning = Tuning { $($field: $value,)* };

        #[cfg(feature = "lab")]
        pub static TUNING: std::sync::LazyLock<Tuning> = std::sync::LazyLock::new(|| Tuning {
            $($field: $crate::search::tuning::overridden($search, stringify!($field)).map_or($value, |number| number as $kind),)*
        });
    };
}

/// Only a build with the feature `lab` looks at the environment.
pub fn overridden(search: &str, field: &str) -> Option<f64> {
    let text =
        cfg!(feature = "lab").then(|| std::env::var(format!("DPAINF_{search}_{field}")))?.ok()?;
    Some(text.parse().expect("an override is a number"))
}

/// A factor on the work of the member or the miner with this `name`. The benchmarks set it to 0 to leave one out.
pub fn share_of(name: &str) -> f64 {
    overridden("share", name).unwrap_or(1.0)
}

/// For the benchmarks: how often a second `work` can be done.
pub fn rate<T>(mut work: impl FnMut() -> T) -> f64 {
    let began = std::time::Instant::now();
    let mut passes = 0.0;
    while began.elapsed().as_secs_f64() < 0.2 {
        std::hint::black_box(work());
        passes += 1.0;
    }
    passes / began.elapsed().as_secs_f64()
}
