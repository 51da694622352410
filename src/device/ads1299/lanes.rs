//! Reading every port: those of one bus in turn, and the buses in parallel.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::{io, mem};

use super::bus::Clock;
use super::realtime;
use super::station::Station;
use super::worker::Worker;

/// The ports of one SPI bus.
struct Lane {
    stations: Vec<Station>,
    /// The first bus has none: the calling thread reads it.
    worker: Option<Worker<Vec<Station>>>,
}

pub struct Lanes {
    lanes: Vec<Lane>,
    clock: Arc<dyn Clock>,
}

impl Lanes {
    /// Takes each station with the number of its bus.
    pub fn new(
        stations: Vec<(u8, Station)>,
        clock: Arc<dyn Clock>,
        is_realtime: bool,
    ) -> io::Result<Self> {
        let mut buses: BTreeMap<u8, Vec<Station>> = BTreeMap::new();
        for (bus, station) in stations {
            buses.entry(bus).or_default().push(station);
        }
        let mut lanes = Vec::new();
        for (bus, stations) in buses {
            let clock = clock.clone();
            let set_up = move || {
                if is_realtime {
                    // The hot loop asks for the same, and reports a refusal.
                    let _ = realtime::prioritise(realtime::READER_PRIORITY);
                }
            };
            let work = move |stations: &mut Vec<Station>| read_in_turn(stations, clock.as_ref());
            let spawn = || Worker::spawn(format!("spi-{bus}"), set_up, work);
            let worker = (!lanes.is_empty()).then(spawn).transpose()?;
            lanes.push(Lane { stations, worker });
        }
        Ok(Self { lanes, clock })
    }

    pub fn stations(&mut self) -> impl Iterator<Item = &mut Station> {
        self.lanes.iter_mut().flat_map(|lane| &mut lane.stations)
    }

    pub fn read(&mut self) {
        for lane in &mut self.lanes {
            if let Some(worker) = &mut lane.worker {
                worker.lend(mem::take(&mut lane.stations));
            }
        }
        for lane in &mut self.lanes {
            match &mut lane.worker {
                Some(worker) => lane.stations = worker.take_back().expect("a bus thread died"),
                None => read_in_turn(&mut lane.stations, self.clock.as_ref()),
            }
        }
    }
}

fn read_in_turn(stations: &mut [Station], clock: &dyn Clock) {
    stations.iter_mut().for_each(|station| station.read(clock));
}
