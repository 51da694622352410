//! The `biopipe` command.

fn main() {}
