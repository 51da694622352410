//! Neurofeedback: protocols, the training block and its sound.

pub mod sound;
