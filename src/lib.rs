//! The library behind the `biopipe` command.

mod dsp;
