//! Works out how far each Cyton packet is from the one before, from a counter of only 8 bits.

use super::super::protocol::Decoded;
use super::PACKETS_PER_SECOND;
use super::packet::Packet;

const LAP_PACKETS: u32 = 256;
const LAP_S: f64 = LAP_PACKETS as f64 / PACKETS_PER_SECOND;

/// A shorter pause cannot hide a lap of the counter. USB lumps are half a second apart.
const LONG_PAUSE_S: f64 = 0.75;

/// How long packets are held after a long pause, to see whether they catch up.
const CATCH_UP_S: f64 = 0.6;

/// A bound on that hold, for a link that delivers faster than any board can.
const MOST_HELD: usize = 1 << 14;

/// A pause that the counter does not show at all must fit whole laps this well to be a loss.
const LAP_FIT_S: f64 = 0.2;

/// A packet, and how many packets the board had sent since the previous one: 1 if none was lost.
pub type Counted = (Packet, u32);

/// Tells lost packets from damaged counters, by the packet that comes next.
#[derive(Default)]
pub struct Counter {
    last: Option<u8>,
    suspect: Option<Packet>,
}

impl Counter {
    pub fn push(&mut self, packet: Packet, into: &mut Vec<Counted>, out: &mut Decoded) {
        let Some(mut last) = self.last else {
            return self.accept(packet, 1, into);
        };
        if let Some(mut suspect) = self.suspect.take() {
            let whole = distance(last, packet.counter);
            let before = distance(last, suspect.counter);
            if before < whole {
                self.accept(suspect, before, into);
            } else {
                out.malformed += 1;
                // With room for one packet between its neighbours only its counter was wrong.
                // With none it is an intruder, as real boards send now and then.
                if whole == 2 {
                    suspect.counter = last.wrapping_add(1);
                    self.accept(suspect, 1, into);
                }
            }
            last = self.last.unwrap_or(last);
        }
        match distance(last, packet.counter) {
            1 => self.accept(packet, 1, into),
            _ => self.suspect = Some(packet),
        }
    }

    fn accept(&mut self, packet: Packet, advance: u32, into: &mut Vec<Counted>) {
        self.last = Some(packet.counter);
        into.push((packet, advance));
    }
}

/// From 1 to a whole lap.
fn distance(from: u8, to: u8) -> u32 {
    u32::from(to.wrapping_sub(from).wrapping_sub(1)) + 1
}

/// Adds the whole laps that the counter cannot show.
///
/// A packet's lateness is its arrival less the time that the counter gives it. After a pause,
/// packets that were only delayed catch up; if laps were lost, they stay late by those laps.
#[derive(Default)]
pub struct Laps {
    packets: u64,
    last_arrival: Option<f64>,
    usual_lateness: f64,
    /// The packets since a long pause, and the least that any was later than usual.
    held: Vec<Counted>,
    least_excess: f64,
}

impl Laps {
    pub fn push(&mut self, counted: Counted, into: &mut Vec<Counted>) {
        let (Packet { arrival, .. }, advance) = counted;
        self.packets += u64::from(advance);
        let lateness = arrival - self.packets as f64 / PACKETS_PER_SECOND;
        let pause = self
            .last_arrival
            .replace(arrival)
            .map(|last| arrival - last);
        if self.held.is_empty() && pause.is_none_or(|pause| pause < LONG_PAUSE_S) {
            // It falls at once but rises slowly, so that one late read does not move it.
            let ceiling =
                pause.map_or(lateness, |_| self.usual_lateness + 1.0 / PACKETS_PER_SECOND);
            self.usual_lateness = lateness.min(ceiling);
            return into.push(counted);
        }
        let excess = lateness - self.usual_lateness;
        self.least_excess = match self.held.is_empty() {
            true => excess,
            false => excess.min(self.least_excess),
        };
        self.held.push(counted);
        if self.least_excess < LAP_S / 2.0 || self.held.len() >= MOST_HELD {
            self.release(into);
        }
    }

    /// Releases held packets that have had their time. Call it once for each read.
    pub fn tick(&mut self, now: f64, into: &mut Vec<Counted>) {
        if self
            .held
            .first()
            .is_some_and(|(first, _)| now - first.arrival > CATCH_UP_S)
        {
            self.release(into);
        }
    }

    pub fn release(&mut self, into: &mut Vec<Counted>) {
        // Packets from before the loss may share a lump with those after it, so the laps go
        // where the counter jumps, or failing that before the first.
        let Some((_, advance)) = self
            .held
            .iter_mut()
            .rev()
            .max_by_key(|(_, advance)| *advance)
        else {
            return;
        };
        let laps = (self.least_excess / LAP_S).round().max(0.0);
        let misfit = self.least_excess - laps * LAP_S;
        if *advance > 1 || misfit.abs() < LAP_FIT_S {
            *advance += laps as u32 * LAP_PACKETS;
        }
        if laps > 0.0 {
            self.usual_lateness += self.least_excess;
        }
        into.append(&mut self.held);
    }
}

#[cfg(test)]
mod tests {
    use super::super::packet::tests::packet;
    use super::*;

    fn advances(counters: &[u32]) -> Vec<u32> {
        let (mut counter, mut counted) = (Counter::default(), Vec::new());
        for &index in counters {
            counter.push(packet(index, 0.0), &mut counted, &mut Decoded::default());
        }
        counted.iter().map(|&(_, advance)| advance).collect()
    }

    #[test]
    fn a_wrong_counter_is_not_a_loss() {
        assert_eq!(advances(&[254, 255, 0, 1]), [1, 1, 1, 1]);
        assert_eq!(advances(&[42, 43, 65, 45, 46]), [1, 1, 1, 1, 1]);
        assert_eq!(advances(&[42, 43, 65, 44, 45]), [1, 1, 1, 1]);
        assert_eq!(advances(&[42, 43, 45, 44, 45]), [1, 1, 1, 1]);
    }

    #[test]
    fn a_counter_that_stays_ahead_is_a_loss() {
        assert_eq!(advances(&[42, 43, 65, 66]), [1, 1, 22, 1]);
        assert_eq!(advances(&[250, 252, 3, 4]), [1, 2, 7, 1]);
        assert_eq!(advances(&[10, 9, 10, 11]), [1, 255, 1, 1]);
    }

    /// The gaps found when 500 packets, `lost` missing ones and 500 more arrive at the times that
    /// `arrival` gives for their place in the stream and for when they were sent.
    fn gaps(lost: u32, arrival: impl Fn(u32, f64) -> f64) -> Vec<(i32, u32)> {
        let (mut counter, mut laps) = (Counter::default(), Laps::default());
        let (mut counted, mut done) = (Vec::new(), Vec::new());
        let mut last_read = 0.0;
        for (index, place) in (0..500).chain(500 + lost..1000 + lost).zip(0..) {
            let now = arrival(place, f64::from(index) / 250.0);
            if now > last_read {
                laps.tick(last_read, &mut done);
            }
            last_read = now;
            counter.push(packet(index, now), &mut counted, &mut Decoded::default());
            counted.drain(..).for_each(|one| laps.push(one, &mut done));
        }
        let after_gaps = done.iter().filter(|(_, advance)| *advance > 1);
        after_gaps
            .map(|(packet, advance)| (packet.counts[0], advance - 1))
            .collect()
    }

    #[test]
    fn a_loss_of_any_length_is_sized_exactly() {
        for lost in [1, 100, 200, 254, 256, 257, 300, 512, 700, 1100] {
            let expected = [(500 + lost as i32, lost)];
            assert_eq!(gaps(lost, |_, sent| sent), expected, "{lost} in real time");
            let every_half_second = |_, sent: f64| (sent * 2.0 + 1e-6).ceil() / 2.0;
            assert_eq!(
                gaps(lost, every_half_second),
                expected,
                "{lost} in timed lumps"
            );
        }
    }

    #[test]
    fn a_loss_inside_a_lump_is_put_in_its_place() {
        let when_buffer_fills = |place: u32, _| {
            let last = place / 120 * 120 + 119;
            f64::from(if last >= 500 { last + 300 } else { last }) / 250.0
        };
        assert_eq!(gaps(300, when_buffer_fills), [(800, 300)]);
    }

    #[test]
    fn packets_that_are_only_late_are_not_lost() {
        let backlog = |_, sent: f64| {
            if (1.0..2.05).contains(&sent) {
                2.05
            } else {
                sent
            }
        };
        assert_eq!(gaps(0, backlog), []);
        let paused = |_, sent: f64| if sent > 1.0 { sent + 1.5 } else { sent };
        assert_eq!(gaps(0, paused), []);
    }
}
