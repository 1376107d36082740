//! The third release, commit 7ab793f.

mod commands;
mod files;
mod library;

const RELEASE: crate::Release = crate::Release("release-3");
