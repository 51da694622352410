//! The library behind the `biopipe` command.
