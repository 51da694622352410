//! Emulated boards on pseudo-terminals. They share no code or constants with the drivers.

#[cfg(all(target_os = "linux", feature = "ble"))]
pub mod bluez;
mod cyton;
mod neurofocus;

use std::io::{Read, Write};
use std::mem::MaybeUninit;
use std::os::fd::AsRawFd;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

pub use self::cyton::Cyton;
pub use self::neurofocus::NeuroFocus;
use crate::pty::Pty;
use crate::support::{Scratch, wait_until};

/// What runs on a board. `now` is in seconds since its port was first opened.
pub trait Firmware: Send + 'static {
    /// Takes one byte of a command.
    fn receive(&mut self, _byte: u8, _now: f64, _out: &mut Vec<u8>) {}

    /// Sends whatever is due.
    fn transmit(&mut self, now: f64, out: &mut Vec<u8>);
}

/// A board that takes no commands, and prints lines at a steady pace.
pub struct Printer {
    lines: Box<dyn Iterator<Item = Vec<u8>> + Send>,
    per_second: f64,
    sent: usize,
}

impl Printer {
    /// Each line gets CR LF.
    pub fn new<L: Into<Vec<u8>>>(
        lines: impl IntoIterator<Item = L, IntoIter: Send + 'static>,
        per_second: f64,
    ) -> Self {
        let lines = lines.into_iter();
        Self {
            lines: Box::new(lines.map(|line| [line.into(), b"\r\n".to_vec()].concat())),
            per_second,
            sent: 0,
        }
    }
}

impl Firmware for Printer {
    fn transmit(&mut self, now: f64, out: &mut Vec<u8>) {
        while (self.sent as f64) < now * self.per_second && out.len() < 1 << 16 {
            let Some(line) = self.lines.next() else { break };
            out.extend(line);
            self.sent += 1;
        }
    }
}

#[derive(Default)]
struct Shared {
    commands: Mutex<Vec<u8>>,
    bytes_sent: AtomicU64,
    unplugged: AtomicBool,
}

/// A board that is plugged in. Dropping it unplugs it.
pub struct Port {
    link: PathBuf,
    shared: Arc<Shared>,
    thread: Option<JoinHandle<()>>,
}

impl Port {
    /// Makes the board appear as `name` in the scratch folder. It powers up when that is opened.
    pub fn plug(scratch: &Scratch, name: &str, firmware: impl Firmware) -> Self {
        let (pty, link) = (Pty::open(), scratch.path(name));
        // SAFETY: the descriptor is open, and F_SETFL takes no pointer.
        unsafe { libc::fcntl(pty.master.as_raw_fd(), libc::F_SETFL, libc::O_NONBLOCK) };
        std::os::unix::fs::symlink(&pty.path, &link).unwrap();
        let shared = Arc::<Shared>::default();
        let theirs = Arc::clone(&shared);
        Self {
            link,
            shared,
            thread: Some(std::thread::spawn(move || run(pty, firmware, &theirs))),
        }
    }

    /// Every byte that the board has received.
    pub fn commands(&self) -> String {
        String::from_utf8_lossy(&self.shared.commands.lock().unwrap()).into_owned()
    }

    #[track_caller]
    pub fn wait_for_last_command(&self, command: &str) {
        wait_until(command, || self.commands().ends_with(command));
    }

    pub fn bytes_sent(&self) -> u64 {
        self.shared.bytes_sent.load(Ordering::Relaxed)
    }
}

impl Drop for Port {
    fn drop(&mut self) {
        // The name goes first: the system soon gives the terminal's number to someone else.
        std::fs::remove_file(&self.link).ok();
        self.shared.unplugged.store(true, Ordering::Relaxed);
        self.thread.take().map(JoinHandle::join);
    }
}

fn run(mut pty: Pty, mut firmware: impl Firmware, shared: &Shared) {
    let (mut opened, mut out) = (None, Vec::new());
    while !shared.unplugged.load(Ordering::Relaxed) {
        opened = opened.or_else(|| is_set_up(&pty).then(Instant::now));
        let mut written = 0;
        if let Some(now) = opened.map(|then| then.elapsed().as_secs_f64()) {
            let mut bytes = [0; 256];
            let count = pty.master.read(&mut bytes).unwrap_or(0);
            for &byte in &bytes[..count] {
                firmware.receive(byte, now, &mut out);
            }
            shared.commands.lock().unwrap().extend(&bytes[..count]);
            firmware.transmit(now, &mut out);
            written = pty.master.write(&out).unwrap_or(0);
            out.drain(..written);
            shared
                .bytes_sent
                .fetch_add(written as u64, Ordering::Relaxed);
        }
        if written < 1024 {
            std::thread::sleep(Duration::from_millis(2));
        }
    }
}

/// Whether a program has opened the port, which it shows by turning off the terminal's echo.
fn is_set_up(pty: &Pty) -> bool {
    let mut modes = MaybeUninit::<libc::termios>::zeroed();
    // SAFETY: the pointer is to a whole `termios`, for which all zeroes is a valid value.
    let modes = unsafe {
        libc::tcgetattr(pty.slave.as_raw_fd(), modes.as_mut_ptr());
        modes.assume_init()
    };
    modes.c_lflag & libc::ECHO == 0
}

/// A line from the EOG rig, whose `eog_v` is `index`.
pub fn eog_line(ms: u64, index: u64) -> String {
    format!("{ms},{},2048,-80,305,17", index % 4096)
}

/// An EOG rig that sends a sample every `period_ms` by its own clock, which starts at `first_ms`.
pub fn eog_rig(first_ms: u64, period_ms: u64, per_second: f64) -> Printer {
    let line = move |index| eog_line(first_ms + period_ms * index, index);
    Printer::new((0..).map(line), per_second)
}

/// The `--stats` file.
pub fn statistics(scratch: &Scratch) -> serde_json::Value {
    serde_json::from_str(&scratch.read("stats.json")).unwrap()
}

/// The number of samples that are missing at each jump in `t`. Every step must be whole samples.
#[track_caller]
pub fn gaps(t: &[f64], rate: f64) -> Vec<u64> {
    let steps = t.windows(2).map(|pair| (pair[1] - pair[0]) * rate);
    let steps =
        steps.inspect(|step| assert!(*step > 0.5 && (step - step.round()).abs() < 1e-6, "{step}"));
    steps
        .map(|step| step.round() as u64 - 1)
        .filter(|&lost| lost > 0)
        .collect()
}
