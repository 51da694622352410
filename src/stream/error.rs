//! The one error type. Its variants decide the exit code.

use std::fmt::Display;
use std::io;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a command could not finish. Messages name the cause and say what to do.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The options make no sense, whatever the data.
    #[error("{0}")]
    Usage(String),
    /// An input is damaged, or does not hold what the command needs.
    #[error("{input}{}: {problem}", line.map(|n| format!(", line {n}")).unwrap_or_default())]
    Data {
        input: String,
        line: Option<u64>,
        problem: String,
    },
    /// A board, audio player, desktop or network peer failed.
    #[error("{device}: {problem}")]
    Device { device: String, problem: String },
    /// The operating system refused something.
    #[error("{action}: {source}")]
    Io { action: String, source: io::Error },
    /// The work was done, but a check that the user asked for was not met.
    #[error("{0}")]
    CheckFailed(String),
    /// Some inputs of a batch failed. Each has been reported already.
    #[error("{failed} of {total} files could not be processed")]
    Skipped { failed: usize, total: usize },
    /// Nobody reads standard output any more, which ends a pipeline normally.
    #[error("standard output was closed")]
    OutputClosed,
    /// Ctrl-C or SIGTERM ended a live input before its first rows, which is no fault.
    #[error("stopped before any data arrived")]
    StoppedIdle,
    /// Ctrl-C or SIGTERM arrived in the middle of a file, so the result is partial.
    #[error("interrupted before the end of the input")]
    Interrupted,
}

impl Error {
    pub fn usage(problem: impl Display) -> Self {
        Self::Usage(problem.to_string())
    }

    pub fn data(input: impl Display, problem: impl Display) -> Self {
        Self::Data {
            input: input.to_string(),
            line: None,
            problem: problem.to_string(),
        }
    }

    pub fn at_line(input: impl Display, line: u64, problem: impl Display) -> Self {
        Self::Data {
            input: input.to_string(),
            line: Some(line),
            problem: problem.to_string(),
        }
    }

    pub fn device(device: impl Display, problem: impl Display) -> Self {
        Self::Device {
            device: device.to_string(),
            problem: problem.to_string(),
        }
    }

    /// `action` reads like "cannot write out.csv". An `Error` that travelled through a `Read` or
    /// `Write` implementation inside `source` comes back out as itself.
    pub fn io(action: impl Display, source: io::Error) -> Self {
        source.downcast::<Self>().unwrap_or_else(|source| Self::Io {
            action: action.to_string(),
            source,
        })
    }
}
