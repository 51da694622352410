//! Turns head motion and eye gestures into pointer actions, and carries them out.
//!
//! [`gyro`] finds the head's true speed, [`motion`] makes pixels of it, and [`combos`] reads it as
//! a command while a look is held. [`controller`] joins them; [`drive`] reaches the desktop.

mod combos;
mod controller;
mod drive;
mod gyro;
mod lids;
mod motion;

pub use controller::{Controller, Settings};
pub use drive::{Backend, Driver};
pub use motion::Motion;

use crate::stream::Cell;

/// Speeds in this module are in the counts of an MPU9250 at ±500 °/s, whatever the stream's gyro.
pub const COUNTS_PER_DEG_S: f64 = 65.5;

/// Something the pointer does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// In pixels, right and down.
    Move {
        dx: i32,
        dy: i32,
    },
    Click,
    DoubleClick,
    RightClick,
    /// In steps of a wheel, positive up.
    Scroll(i32),
    Back,
    Forward,
    Center,
}

impl Action {
    pub const COLUMNS: [&str; 5] = ["t", "action", "dx", "dy", "amount"];

    /// The action as a row of [`Action::COLUMNS`].
    pub fn row(self, t: f64) -> [Cell<'static>; 5] {
        let number = |value: i32| Cell::Number(value.into());
        let none = [Cell::Absent; 3];
        let (name, [dx, dy, amount]) = match self {
            Self::Move { dx, dy } => ("move", [number(dx), number(dy), Cell::Absent]),
            Self::Click => ("click", none),
            Self::DoubleClick => ("double_click", none),
            Self::RightClick => ("right_click", none),
            Self::Scroll(steps) => ("scroll", [Cell::Absent, Cell::Absent, number(steps)]),
            Self::Back => ("back", none),
            Self::Forward => ("forward", none),
            Self::Center => ("center", none),
        };
        [t.into(), name.into(), dx, dy, amount]
    }
}
