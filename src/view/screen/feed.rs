//! The thread that reads the stream. It only leaves rows for the screen to collect, so a slow or
//! frozen terminal cannot hold it up.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;

use super::panel::forget_old_rows;
use crate::stream::{self, Block, Paced, Result, Schema, Sink, Source};

pub type OpenSource = Box<dyn FnOnce() -> Result<Box<dyn Source>> + Send>;
pub type OpenSink = Box<dyn FnOnce(&Schema) -> Result<Box<dyn Sink>> + Send>;

#[derive(Default)]
struct Inbox {
    schema: Option<Schema>,
    rows: Block,
}

pub struct Feed {
    inbox: Arc<Mutex<Inbox>>,
    held: Arc<AtomicBool>,
    reader: JoinHandle<Result<()>>,
}

impl Feed {
    /// With a `speed`, rows are released when they are due. With a `sink`, they are passed on.
    pub fn start(source: OpenSource, speed: Option<f64>, sink: Option<OpenSink>) -> Self {
        let (inbox, held) = (Arc::<Mutex<Inbox>>::default(), Arc::<AtomicBool>::default());
        let (shared, is_held) = (Arc::clone(&inbox), Arc::clone(&held));
        let reader = std::thread::spawn(move || {
            let mut source = source()?;
            if let Some(speed) = speed {
                source = Box::new(Paced::new(source, speed).held_by(is_held));
            }
            let schema = source.schema().clone();
            let sink = sink.map(|open| open(&schema)).transpose()?;
            let deliver = |block: &mut Block| {
                let mut inbox = lock(&shared);
                inbox.schema.get_or_insert_with(|| schema.clone());
                inbox.rows.widen(&schema);
                inbox.rows.extend_from(block, 0..block.len());
                forget_old_rows(&mut inbox.rows, f64::INFINITY);
                Ok(())
            };
            match sink {
                Some(mut sink) => stream::pump(source.as_mut(), sink.as_mut(), deliver),
                None => stream::for_each_block(source.as_mut(), deliver),
            }
        });
        Self {
            inbox,
            held,
            reader,
        }
    }

    /// `None` until the first rows have come.
    pub fn schema(&self) -> Option<Schema> {
        lock(&self.inbox).schema.clone()
    }

    /// Replaces `block` with the rows that have come since the last call.
    pub fn collect(&self, block: &mut Block) {
        block.truncate(0);
        std::mem::swap(block, &mut lock(&self.inbox).rows);
    }

    /// Stops or restarts a paced recording. A live stream flows on.
    pub fn hold(&self, held: bool) {
        self.held.store(held, Ordering::Relaxed);
    }

    pub fn has_ended(&self) -> bool {
        self.reader.is_finished()
    }

    /// Waits for the end of the stream.
    pub fn finish(self) -> Result<()> {
        self.reader
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

fn lock(inbox: &Mutex<Inbox>) -> MutexGuard<'_, Inbox> {
    inbox.lock().unwrap_or_else(PoisonError::into_inner)
}
