//! Passing piped bytes on as they are, ahead of any parsing or drawing.

use std::io::{self, Cursor, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::JoinHandle;

use crate::format::{Bytes, Destination, Replace};
use crate::stream::{Result, limits};

const CHUNK_BYTES: usize = 1 << 16;
/// How far the parser may fall behind: 16 MiB at most.
const QUEUED_CHUNKS: usize = 256;

/// A thread that copies an input to a destination.
pub struct Tee {
    copier: JoinHandle<Result<()>>,
    cut: Arc<AtomicBool>,
}

impl Tee {
    /// Starts copying. Also returns the same bytes for the screen, which may drop them at any
    /// time.
    pub fn start(input: Bytes, to: Destination) -> (Self, Bytes) {
        let (sender, receiver) = sync_channel(QUEUED_CHUNKS);
        let copy = Bytes::new(
            input.name(),
            Chunks {
                receiver,
                chunk: Cursor::default(),
            },
        );
        let cut = Arc::<AtomicBool>::default();
        let is_cut = Arc::clone(&cut);
        let copier = std::thread::spawn(move || pass_on(input, &to, Branch::new(sender), &is_cut));
        (Self { copier, cut }, copy)
    }

    /// Ends the copy at the end of a line, so that the next stage gets no broken row.
    pub fn cut(&self) {
        self.cut.store(true, Ordering::Relaxed);
    }

    pub fn is_running(&self) -> bool {
        !self.copier.is_finished()
    }

    /// Waits for the end of the copy.
    pub fn finish(self) -> Result<()> {
        self.copier
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

fn pass_on(mut input: Bytes, to: &Destination, mut branch: Branch, cut: &AtomicBool) -> Result<()> {
    let mut output = to.create(Replace::Never)?;
    let mut buffer = vec![0; CHUNK_BYTES];
    loop {
        let count = input
            .read(&mut buffer)
            .map_err(|error| input.error(error))?;
        let last_line_end = memchr::memrchr(b'\n', &buffer[..count]);
        let cut_at = last_line_end.filter(|_| cut.load(Ordering::Relaxed));
        let chunk = &buffer[..cut_at.map_or(count, |end| end + 1)];
        let written = output.write_all(chunk).and_then(|()| output.flush());
        written.map_err(|error| to.error(error))?;
        if count == 0 || cut_at.is_some() {
            branch.hand_over();
            return Ok(());
        }
        branch.offer(chunk);
    }
}

/// The screen's side of the copy.
///
/// When NDJSON comes faster than it can be parsed, the screen misses lines rather than hold the
/// stream up. No other format can be taken up again in the middle.
struct Branch {
    sender: SyncSender<Vec<u8>>,
    is_ndjson: Option<bool>,
    /// The start of a line whose end has not come yet.
    unfinished: Vec<u8>,
}

impl Branch {
    fn new(sender: SyncSender<Vec<u8>>) -> Self {
        Self {
            sender,
            is_ndjson: None,
            unfinished: Vec::new(),
        }
    }

    fn offer(&mut self, chunk: &[u8]) {
        let is_ndjson = *self.is_ndjson.get_or_insert(chunk.starts_with(b"{\""));
        self.unfinished.extend_from_slice(chunk);
        match memchr::memrchr(b'\n', &self.unfinished).filter(|_| is_ndjson) {
            Some(end) => {
                let rest = self.unfinished.split_off(end + 1);
                let lines = std::mem::replace(&mut self.unfinished, rest);
                self.sender.try_send(lines).ok();
            }
            None if is_ndjson && self.unfinished.len() <= limits::MAX_LINE_BYTES => {}
            None => self.hand_over(),
        }
    }

    /// Hands over what is left, waiting for room.
    fn hand_over(&mut self) {
        // The screen may have gone, which does not concern the copy.
        self.sender.send(std::mem::take(&mut self.unfinished)).ok();
    }
}

struct Chunks {
    receiver: Receiver<Vec<u8>>,
    chunk: Cursor<Vec<u8>>,
}

impl Read for Chunks {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.chunk.position() == self.chunk.get_ref().len() as u64 {
            match self.receiver.recv() {
                Ok(chunk) => self.chunk = Cursor::new(chunk),
                Err(_) => return Ok(0),
            }
        }
        self.chunk.read(buffer)
    }
}
