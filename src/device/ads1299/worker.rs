//! A persistent thread that is lent one job at a time, without locks or allocation.

use std::io;
use std::thread::{self, JoinHandle, Thread};
use std::time::Duration;

use rtrb::{Consumer, Producer, RingBuffer};

/// Stacks are locked into memory, so they are kept small.
pub const STACK_BYTES: usize = 256 * 1024;

pub struct Worker<J> {
    /// `None` tells the thread to end.
    jobs: Producer<Option<(J, Thread)>>,
    done: Consumer<J>,
    thread: Option<JoinHandle<()>>,
}

impl<J: Send + 'static> Worker<J> {
    /// Starts a thread that runs `set_up` once, and then `work` on each job.
    pub fn spawn(
        name: String,
        set_up: impl FnOnce() + Send + 'static,
        mut work: impl FnMut(&mut J) + Send + 'static,
    ) -> io::Result<Self> {
        let (jobs, mut inbox) = RingBuffer::<Option<(J, Thread)>>::new(2);
        let (mut outbox, done) = RingBuffer::new(1);
        let thread = thread::Builder::new()
            .name(name)
            .stack_size(STACK_BYTES)
            .spawn(move || {
                set_up();
                loop {
                    match inbox.pop() {
                        Ok(Some((mut job, owner))) => {
                            work(&mut job);
                            let _ = outbox.push(job);
                            owner.unpark();
                        }
                        Ok(None) => return,
                        Err(_) => thread::park(),
                    }
                }
            })?;
        Ok(Self {
            jobs,
            done,
            thread: Some(thread),
        })
    }

    /// The previous job must have been taken back.
    pub fn lend(&mut self, job: J) {
        self.send(Some((job, thread::current())));
    }

    pub fn try_take_back(&mut self) -> Option<J> {
        self.done.pop().ok()
    }

    /// Waits for the job. Gives `None` only if the thread has died.
    pub fn take_back(&mut self) -> Option<J> {
        while self.done.is_empty() && !self.done.is_abandoned() {
            thread::park_timeout(Duration::from_millis(100));
        }
        self.try_take_back()
    }
}

impl<J> Worker<J> {
    fn send(&mut self, message: Option<(J, Thread)>) {
        // There is room for one job and the request to end.
        let _ = self.jobs.push(message);
        if let Some(handle) = &self.thread {
            handle.thread().unpark();
        }
    }
}

impl<J> Drop for Worker<J> {
    fn drop(&mut self) {
        self.send(None);
        if let Some(handle) = self.thread.take() {
            let _ = handle.join();
        }
    }
}
