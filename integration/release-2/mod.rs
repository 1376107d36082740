//! The second release, commit 6a3eb18.

mod commands;
mod files;
mod library;

const RELEASE: crate::Release = crate::Release("release-2");
