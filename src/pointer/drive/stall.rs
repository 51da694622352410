//! Keeps the backlog of a stalled input away from the desktop.
//!
//! This is the one decision that needs the wall clock: by the time a delayed click arrives,
//! something else may be under the pointer.

use std::ops::Range;

/// Rows this much later than their `t` promised are stale. Some boards send in half-second bursts.
const STALE_S: f64 = 0.75;

/// The backlog is over once the stream has stopped racing for this long.
const CALM_S: f64 = 0.25;

/// Times are in seconds: `now` by the wall clock, and `t` by the stream.
#[derive(Default)]
pub struct StallGuard {
    previous: Option<Arrival>,
    backlog: Option<Backlog>,
}

struct Arrival {
    t: Range<f64>,
    arrived: f64,
    done: f64,
}

struct Backlog {
    /// Where the stream would be, had it not stalled.
    due_t: f64,
    /// When the stream was last seen racing, and its `t` then.
    raced: (f64, f64),
}

impl StallGuard {
    /// Whether a block that covers `t` and arrives `now` may be acted on.
    pub fn is_fresh(&mut self, t: Range<f64>, now: f64) -> bool {
        if let Some(previous) = &self.previous {
            // A long block may take as long to perform as it took to record.
            let allowed = previous.arrived + (previous.t.end - previous.t.start);
            let late_s = now - previous.done.min(allowed) - (t.start - previous.t.end);
            if late_s > STALE_S {
                log::warn!(
                    "the input stalled for {late_s:.1} s; the actions held up by it are not \
                     carried out"
                );
                self.backlog = Some(Backlog {
                    due_t: t.start + late_s,
                    raced: (now, t.start),
                });
            }
        }
        if let Some(Backlog { due_t, raced }) = &mut self.backlog {
            if t.start < *due_t && t.end - raced.1 > 2.0 * CALM_S {
                *raced = (now, t.end);
            } else if now - raced.0 > CALM_S {
                self.backlog = None;
            }
        }
        self.previous = Some(Arrival {
            t,
            arrived: now,
            done: now,
        });
        self.backlog.is_none()
    }

    /// Notes that the block has been dealt with.
    pub fn done(&mut self, now: f64) {
        if let Some(previous) = &mut self.previous {
            previous.done = now;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The `t` of the rows refused, of 20 s at 100 Hz that arrive one by one at `arrival(t)`.
    fn refused(arrival: impl Fn(f64) -> f64) -> Option<Range<f64>> {
        let mut guard = StallGuard::default();
        let times = (0..2000).map(|row| f64::from(row) / 100.0);
        let refused: Vec<_> = times
            .filter(|&t| !guard.is_fresh(t..t, arrival(t)))
            .collect();
        Some(*refused.first()?..*refused.last()?)
    }

    #[test]
    fn streams_that_are_fast_slow_or_bursty_are_not_stalled() {
        assert_eq!(refused(|t| t), None);
        assert_eq!(refused(|t| t / 50.0), None);
        assert_eq!(refused(|t| t * 3.0), None);
        assert_eq!(refused(|t| (t * 2.0).ceil() / 2.0), None);
    }

    #[test]
    fn a_backlog_is_refused_whether_it_comes_at_once_or_drains_slowly() {
        for (drain, caught_up) in [(0.0, 10.0), (0.1, 10.55)] {
            let stalled = |t: f64| {
                if t < 5.0 {
                    t
                } else {
                    t.max(10.0 + drain * (t - 5.0))
                }
            };
            let refused = refused(stalled).unwrap();
            assert_eq!(refused.start, 5.0);
            assert!(
                (10.0..caught_up + 0.4).contains(&refused.end),
                "{refused:?}"
            );
        }
    }

    #[test]
    fn a_stream_that_goes_on_where_it_stopped_is_soon_trusted_again() {
        let refused = refused(|t| if t < 5.0 { t } else { t + 60.0 }).unwrap();
        assert!(refused.end < 5.3, "{refused:?}");
    }

    #[test]
    fn rows_after_lost_samples_are_fresh() {
        let mut guard = StallGuard::default();
        assert!(guard.is_fresh(0.0..1.0, 1.0));
        assert!(guard.is_fresh(9.0..9.0, 9.0));
    }
}
