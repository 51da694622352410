//! Which inputs become columns, and under what names.

use super::layout::{Layout, Wiring};
use crate::stream::names;

/// One input of one chip. All three numbers count from 0.
#[derive(Clone, Debug)]
pub struct Channel {
    pub name: String,
    pub port: usize,
    pub chip: usize,
    pub input: usize,
}

/// The name that the 224-channel rig gives an input. Chips and inputs count from 0.
pub fn rig_name(port: &str, chip: usize, input: usize) -> String {
    format!("{port}_dev{}_ch{}", chip + 1, input + 1)
}

/// Every input in the order port, chip, input. If `names` are given, the inputs after them are
/// left out.
pub fn named(layout: &Layout, names: &[String]) -> Result<Vec<Channel>, String> {
    let mut channels = Vec::new();
    for (port, chain) in layout.ports.iter().enumerate() {
        for chip in 0..chain.chips {
            for input in 0..layout.inputs {
                let name = match layout.wiring {
                    Wiring::Gpio { .. } => format!("ch{}", channels.len() + 1),
                    Wiring::Expanders { .. } => rig_name(&chain.name, chip, input),
                };
                channels.push(Channel {
                    name,
                    port,
                    chip,
                    input,
                });
            }
        }
    }
    if names.is_empty() {
        return Ok(channels);
    }
    if names.len() > channels.len() {
        return Err(format!(
            "{} channel names need {} chips, but there are only {} inputs; see --chips",
            names.len(),
            names.len().div_ceil(layout.inputs),
            channels.len()
        ));
    }
    channels.truncate(names.len());
    for (index, (channel, name)) in channels.iter_mut().zip(names).enumerate() {
        let same = |other: &str| other.to_lowercase() == name.to_lowercase();
        if same(names::TIME) || same("meta") || names::RESERVED_TEXTS.into_iter().any(same) {
            return Err(format!(
                "{name} is a reserved column, and cannot name a channel"
            ));
        }
        if names[..index].iter().any(|other| same(other)) {
            return Err(format!("two channels are named {name}"));
        }
        channel.name.clone_from(name);
    }
    Ok(channels)
}

/// The `wanted` channels in that order, or all of them if none is named.
pub fn select(all: Vec<Channel>, wanted: &[String]) -> Result<Vec<Channel>, String> {
    if wanted.is_empty() {
        return Ok(all);
    }
    let mut chosen: Vec<Channel> = Vec::new();
    for name in wanted {
        let same = |channel: &Channel| channel.name.to_lowercase() == name.to_lowercase();
        let Some(channel) = all.iter().find(|channel| same(channel)) else {
            return Err(format!(
                "there is no channel {name}; the channels are {} to {} (--names renames them)",
                all[0].name,
                all[all.len() - 1].name
            ));
        };
        if !chosen.iter().any(same) {
            chosen.push(channel.clone());
        }
    }
    Ok(chosen)
}
