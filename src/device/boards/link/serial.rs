//! A serial port, and why one will not open.

use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;

use serialport::SerialPort;

use super::Link;
use crate::stream::{Error, Result, stop};

/// The most that a terminal driver hands over at once.
const READ_BYTES: usize = 4096;

pub struct Serial(Box<dyn SerialPort>);

impl Serial {
    pub fn open(path: &str, baud: u32) -> Result<Self> {
        // Many USB boards send nothing until DTR says that someone is listening.
        let builder = serialport::new(path, baud).dtr_on_open(true);
        match builder.timeout(stop::POLL).open() {
            Ok(port) => Ok(Self(port)),
            Err(error) => Err(Error::device(path, diagnose(path, baud, &error))),
        }
    }
}

impl Link for Serial {
    fn receive(&mut self, into: &mut Vec<u8>) -> io::Result<()> {
        let mut bytes = [0; READ_BYTES];
        match self.0.read(&mut bytes) {
            Ok(0) => return Err(ErrorKind::UnexpectedEof.into()),
            Ok(count) => into.extend_from_slice(&bytes[..count]),
            Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted) => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }

    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self.0.write_all(bytes) {
            // A board that takes no commands is still there; its silence is reported instead.
            Err(error) if error.kind() == ErrorKind::TimedOut => Ok(()),
            sent => sent,
        }
    }
}

fn diagnose(path: &str, baud: u32, error: &serialport::Error) -> String {
    use serialport::ErrorKind::{Io, NoDevice};
    const SEE_LIST: &str = "`biopipe acquire list` shows the ports";
    const BUSY: &str = "the port is busy: it is in use by another program, such as a serial \
        monitor, the OpenBCI GUI or another biopipe; close that first";
    match error.kind() {
        Io(ErrorKind::NotFound) => format!("no such port; is the board plugged in? {SEE_LIST}"),
        Io(ErrorKind::PermissionDenied) => forbidden(path),
        // Windows reports a missing port and a taken one alike.
        NoDevice if cfg!(windows) => format!("{error}: there is no such port, or {BUSY}"),
        NoDevice => BUSY.into(),
        _ if Path::new(path).is_dir() || Path::new(path).is_file() => {
            format!("not a serial port; {SEE_LIST}, and `biopipe replay` plays files")
        }
        _ => format!("cannot use it as a serial port at {baud} baud ({error}); {SEE_LIST}"),
    }
}

fn forbidden(path: &str) -> String {
    let join = |group: &str| format!("`sudo usermod -aG {group} $USER`, then log in again");
    match group_with_access(path) {
        Some(group) => format!(
            "permission denied: the port belongs to the group {group}; join it with {}",
            join(&group)
        ),
        None => format!(
            "permission denied; serial ports usually belong to the group dialout (uucp on Arch): \
             check with `ls -lL {path}`, and join it with {}",
            join("dialout")
        ),
    }
}

/// The group whose members may use the port. Nobody should be told to join root's.
#[cfg(unix)]
fn group_with_access(path: &str) -> Option<String> {
    use std::os::unix::fs::MetadataExt;
    const GROUP_READ_WRITE: u32 = 0o060;
    let port = std::fs::metadata(path).ok()?;
    if port.gid() == 0 || port.mode() & GROUP_READ_WRITE != GROUP_READ_WRITE {
        return None;
    }
    let id = port.gid().to_string();
    let groups = std::fs::read_to_string("/etc/group").unwrap_or_default();
    let entry = groups.lines().find(|l| l.split(':').nth(2) == Some(&id));
    let name = entry.and_then(|line| line.split(':').next());
    Some(name.unwrap_or(&id).to_owned())
}

#[cfg(not(unix))]
fn group_with_access(_path: &str) -> Option<String> {
    None
}
