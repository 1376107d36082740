//! The options that every search takes, declared once.

use super::control::Control;

/// Declares a struct of options. It gets the given fields, whose types have defaults, and those of [`SearchOptions`].
///
/// A macro keeps these as plain fields, so that a caller writes `options.timeout` whatever the search.
#[macro_export]
macro_rules! search_options {
    (
        $(#[$about:meta])*
        pub struct $name:ident { $($(#[$comment:meta])* pub $field:ident: $kind:ty,)* }
    ) => {
        $(#[$about])*
        #[derive(Clone, Debug)]
        pub struct $name {
            $($(#[$comment])* pub $field: $kind,)*
            /// A factor on the work that is spent on searching. The default is 1.
            pub effort: f64,
            /// Return the best answer so far after this time. Results then need not repeat. With a teacher, it is
            /// an error if no hypothesis has been accepted by then.
            pub timeout: Option<std::time::Duration>,
            /// The work fails with `Error::Cancelled` soon after this is set.
            pub cancel: Option<std::sync::Arc<std::sync::atomic::AtomicBool>>,
            /// The most threads to use; by default the current `rayon` pool. The result is the same.
            pub threads: Option<usize>,
            /// Bounds on the sizes of automata.
            pub limits: $crate::limits::Limits,
            /// Is told of each step as it ends.
            pub observer: Option<$crate::search::Observer>,
        }

        impl Default for $name {
            fn default() -> Self {
                Self {
                    $($field: Default::default(),)*
                    effort: 1.0,
                    timeout: None,
                    cancel: None,
                    threads: None,
                    limits: Default::default(),
                    observer: None,
                }
            }
        }

        impl $name {
            /// The options that all searches share.
            pub fn search(&self) -> $crate::search::SearchOptions {
                let mut shared = $crate::search::SearchOptions::default();
                $crate::search_options!(@copy self => shared);
                shared
            }

            /// These options with the `shared` ones in place of their own.
            #[must_use]
            pub fn with_search(mut self, shared: &$crate::search::SearchOptions) -> Self {
                $crate::search_options!(@copy shared => self);
                self
            }
        }
    };
    (@copy $from:ident => $to:ident) => {
        $to.effort = $from.effort;
        $to.timeout = $from.timeout;
        $to.cancel.clone_from(&$from.cancel);
        $to.threads = $from.threads;
        $to.limits = $from.limits;
        $to.observer.clone_from(&$from.observer);
    };
}

search_options! {
    /// What learning, explaining and reducing have in common. Start from the default and set fields.
    #[non_exhaustive]
    pub struct SearchOptions {}
}

impl SearchOptions {
    /// The timeout counts from this call.
    #[doc(hidden)]
    pub fn control(&self) -> Control {
        Control::new(self.limits, self.timeout, self.cancel.clone(), self.observer.clone())
    }
}
