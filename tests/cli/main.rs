//! Tests through the real binary, one module per command. They share one test program because
//! each further one would add its own link step to every run.

#[cfg(unix)]
mod pty;
mod support;
