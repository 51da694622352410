//! Random access to the bytes of a recording.
//!
//! EDF+ may store an annotation long after the sample it belongs to, so a file is read twice, and
//! a pipe is first copied to a temporary file.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex, PoisonError};

use crate::format::Bytes;
use crate::stream::{Error, Result, stop};

/// A file and the part of it that is in memory. Clones share the file.
#[derive(Clone)]
pub struct Storage {
    name: String,
    file: Arc<Mutex<File>>,
    size: u64,
    window: Vec<u8>,
    window_start: u64,
}

impl Storage {
    pub fn new(bytes: Bytes) -> Result<Self> {
        let name = bytes.name().to_owned();
        let file = bytes.into_file()?;
        let metadata = file.metadata();
        let metadata = metadata.map_err(|error| Error::io(format!("cannot read {name}"), error))?;
        Ok(Self {
            name,
            size: metadata.len(),
            file: Arc::new(Mutex::new(file)),
            window: Vec::new(),
            window_start: 0,
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    /// Makes sure that `count` bytes from `start` are in memory. If they are not, it reads as
    /// many as `ahead` while it is at it.
    pub fn load(&mut self, start: u64, count: usize, ahead: usize) -> Result<()> {
        let window_end = self.window_start + self.window.len() as u64;
        if start >= self.window_start && start + count as u64 <= window_end {
            return Ok(());
        }
        stop::check()?;
        let ahead = self.size.saturating_sub(start).min(ahead as u64) as usize;
        self.window.resize(count.max(ahead), 0);
        self.window_start = start;
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        let read = file.seek(SeekFrom::Start(start));
        read.and_then(|_| file.read_exact(&mut self.window))
            .map_err(|error| {
                self.window.clear();
                Error::io(format!("cannot read {}", self.name), error)
            })
    }

    pub fn get(&mut self, start: u64, count: usize) -> Result<&[u8]> {
        self.load(start, count, 0)?;
        Ok(&self.window[(start - self.window_start) as usize..][..count])
    }
}
