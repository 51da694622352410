//! The lock-free queue of samples from the hot loop to the writer.

use rtrb::{Consumer, Producer, RingBuffer};

use super::registers::Rate;

/// How long the writer may stall before samples are dropped.
const RING_SECONDS: usize = 8;
/// The two halves of the conversion number, and the set of valid ports.
const HEADER_WORDS: usize = 3;

/// One conversion of every chip.
pub struct Sample(Vec<i32>);

impl Sample {
    pub fn new(words: usize) -> Self {
        Self(vec![0; HEADER_WORDS + words])
    }

    /// Bit k of `valid_ports` says that the words of port k are data. The others are leftovers.
    pub fn stamp(&mut self, index: u64, valid_ports: u8) {
        let header = [index as i32, (index >> 32) as i32, valid_ports.into()];
        self.0[..HEADER_WORDS].copy_from_slice(&header);
    }

    /// The number of the conversion, from 0.
    pub fn index(&self) -> u64 {
        u64::from(self.0[0] as u32) | u64::from(self.0[1] as u32) << 32
    }

    pub fn has_port(&self, port: usize) -> bool {
        self.0[2] & 1 << port != 0
    }

    pub fn words(&self) -> &[i32] {
        &self.0[HEADER_WORDS..]
    }

    pub fn words_mut(&mut self) -> &mut [i32] {
        &mut self.0[HEADER_WORDS..]
    }
}

pub struct RingWriter(Producer<i32>);

pub struct RingReader(Consumer<i32>);

pub fn new(words: usize, rate: Rate) -> (RingWriter, RingReader) {
    let capacity = (HEADER_WORDS + words) * rate.hz() as usize * RING_SECONDS;
    let (mut producer, mut consumer) = RingBuffer::new(capacity);
    // One lap touches every page, so that the hot loop meets no fresh ones.
    if let Ok(chunk) = producer.write_chunk(capacity) {
        chunk.commit_all();
    }
    if let Ok(chunk) = consumer.read_chunk(capacity) {
        chunk.commit_all();
    }
    (RingWriter(producer), RingReader(consumer))
}

impl RingWriter {
    pub fn has_room_for(&self, sample: &Sample) -> bool {
        self.0.slots() >= sample.0.len()
    }

    /// Returns `false`, and keeps the older samples, if the ring is full.
    pub fn push(&mut self, sample: &Sample) -> bool {
        self.0.push_entire_slice(&sample.0).is_ok()
    }
}

impl RingReader {
    pub fn pop(&mut self, sample: &mut Sample) -> bool {
        self.0.pop_entire_slice(&mut sample.0).is_ok()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
