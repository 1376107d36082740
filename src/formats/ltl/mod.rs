//! LTL formulas in Spot's syntax.

mod reader;
mod writer;
