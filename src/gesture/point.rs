//! A value on both EOG channels at once.

use std::ops::{Add, AddAssign, Mul, Sub};

use serde::{Deserialize, Serialize};

/// A level, step or direction. With a single channel, `h` is zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub v: f64,
    pub h: f64,
}

impl Point {
    pub const ZERO: Self = Self::both(0.0);

    pub const fn new(v: f64, h: f64) -> Self {
        Self { v, h }
    }

    pub const fn both(value: f64) -> Self {
        Self::new(value, value)
    }

    pub fn zip(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
        Self::new(f(self.v, other.v), f(self.h, other.h))
    }

    pub fn abs(self) -> Self {
        Self::new(self.v.abs(), self.h.abs())
    }

    pub fn max(self, other: Self) -> Self {
        Self::new(self.v.max(other.v), self.h.max(other.h))
    }

    /// This point measured in `unit`s, channel by channel.
    pub fn per(self, unit: Self) -> Self {
        Self::new(self.v / unit.v, self.h / unit.h)
    }

    /// The inverse of [`Point::per`].
    pub fn times(self, unit: Self) -> Self {
        Self::new(self.v * unit.v, self.h * unit.h)
    }

    pub fn dot(self, other: Self) -> f64 {
        self.v * other.v + self.h * other.h
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The same direction at length 1. Zero stays zero.
    pub fn direction(self) -> Self {
        self * (1.0 / self.length().max(f64::MIN_POSITIVE))
    }

    /// The cosine of the angle between two directions.
    pub fn alignment(self, other: Self) -> f64 {
        self.direction().dot(other.direction())
    }

    pub fn is_vertical(self) -> bool {
        self.v.abs() >= self.h.abs()
    }

    /// The value on the vertical channel, or else on the horizontal one.
    pub fn on(self, vertical: bool) -> f64 {
        if vertical { self.v } else { self.h }
    }

    /// The median of each channel, if there are any points.
    pub fn median(points: impl Iterator<Item = Self> + Clone) -> Option<Self> {
        let v = super::median(points.clone().map(|point| point.v))?;
        Some(Self::new(v, super::median(points.map(|point| point.h))?))
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.v + other.v, self.h + other.h)
    }
}

impl AddAssign for Point {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.v - other.v, self.h - other.h)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.v * factor, self.h * factor)
    }
}
