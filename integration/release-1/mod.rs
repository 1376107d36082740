//! The first release, commit 36931d3.

mod commands;
mod files;
mod library;

const RELEASE: crate::Release = crate::Release("release-1");
