//! Counts calls to the allocator, to prove that the hot loop makes none.

use std::alloc::{GlobalAlloc, System};
use std::cell::Cell;

use super::*;

struct CountingAllocator;

thread_local! {
    static ALLOCATOR_CALLS: Cell<u64> = const { Cell::new(0) };
}

// SAFETY: both calls are passed on unchanged, and the counter itself needs no memory.
unsafe impl GlobalAlloc for CountingAllocator {
    unsafe fn alloc(&self, layout: std::alloc::Layout) -> *mut u8 {
        ALLOCATOR_CALLS.set(ALLOCATOR_CALLS.get() + 1);
        // SAFETY: the caller's promises are the ones that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: std::alloc::Layout) {
        ALLOCATOR_CALLS.set(ALLOCATOR_CALLS.get() + 1);
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

#[test]
fn the_hot_loop_and_its_bus_threads_never_call_the_allocator() {
    let before = ALLOCATOR_CALLS.get();
    drop(std::hint::black_box(Box::new(0)));
    assert_eq!(ALLOCATOR_CALLS.get() - before, 2, "the counter must count");

    let faults = [
        "stall,at=0.1",
        "shifted,at=0.2,for=0.02",
        "no-drdy,at=0.3,for=0.02",
        "zeros,at=0.9",
    ];
    for config in [on_expanders(&PortSpec::cm4(), &faults), one_chain(&faults)] {
        let mut hardware = hardware(&config);
        // Each bus thread reports its own count, at every transfer.
        let readings = Arc::new(Mutex::new(Vec::with_capacity(4000)));
        for port in 0..hardware.spi.len() {
            let readings = readings.clone();
            tap(&mut hardware, port, move |_, _| {
                if std::thread::current()
                    .name()
                    .is_some_and(|name| name.starts_with("spi-"))
                {
                    readings.lock().unwrap().push((port, ALLOCATOR_CALLS.get()));
                }
                Ok(())
            });
        }
        let (mut hot_loop, outlets) = start(hardware, &config);
        outlets.shared.writer.get_or_init(std::thread::current);

        let before = ALLOCATOR_CALLS.get();
        while hot_loop.cycle() {}
        assert_eq!(ALLOCATOR_CALLS.get(), before);

        let counters = *outlets.shared.counters.lock().unwrap();
        assert!(counters.missed > 0 && counters.corrupt > 0 && counters.drdy_timeouts > 0);
        assert_eq!(counters.ports[0].failures, 1);
        let readings = readings.lock().unwrap().clone();
        for port in 2..config.layout.ports.len() {
            let counts: Vec<_> = readings
                .iter()
                .filter(|reading| reading.0 == port)
                .collect();
            assert!(counts.len() > 200 && counts.first() == counts.last());
        }
    }
}
