//! The signals after which a shell gets its terminal back, and must find it as it left it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Default)]
pub struct Job {
    asked_to_suspend: Arc<AtomicBool>,
    was_suspended: bool,
}

impl Job {
    /// Turns a hang-up and Ctrl-\ into a stop request, and starts to notice Ctrl-Z.
    pub fn watch() -> Self {
        let job = Self::default();
        #[cfg(unix)]
        for (signal, flag) in [
            (libc::SIGHUP, crate::stream::stop::flag()),
            (libc::SIGQUIT, crate::stream::stop::flag()),
            (libc::SIGTSTP, Arc::clone(&job.asked_to_suspend)),
        ] {
            // A signal that cannot be caught keeps its usual effect.
            signal_hook::flag::register(signal, flag).ok();
        }
        job
    }

    pub fn should_suspend(&self) -> bool {
        self.asked_to_suspend.swap(false, Ordering::Relaxed)
    }

    /// Does what Ctrl-Z asked for, and returns when the job is continued.
    pub fn suspend(&mut self) {
        self.was_suspended = true;
        #[cfg(unix)]
        signal_hook::low_level::raise(libc::SIGSTOP).ok();
    }

    /// After `bg` the data flows on, but the screen belongs to the shell.
    pub fn was_sent_to_background(&self) -> bool {
        self.was_suspended && !is_foreground()
    }
}

#[cfg(unix)]
fn is_foreground() -> bool {
    use std::os::fd::AsRawFd;
    // SAFETY: neither call takes a pointer.
    std::fs::File::open("/dev/tty")
        .is_ok_and(|tty| unsafe { libc::tcgetpgrp(tty.as_raw_fd()) == libc::getpgrp() })
}

#[cfg(not(unix))]
fn is_foreground() -> bool {
    true
}
