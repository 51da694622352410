//! The library behind the `biopipe` command: EEG and EOG tools joined by pipes.
//!
//! The stable interface is the command line and its data formats. [`run`] is the only public
//! item, so that everything else stays free to change.

mod cli;
mod device;
mod dsp;
mod format;
mod gesture;
mod neurofeedback;
mod pointer;
mod simulate;

mod stream;
mod view;

pub use cli::run;
