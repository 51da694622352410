//! The bytes of one conversion: for each chip a status word, then a word per input.

pub const WORD_BYTES: usize = 3;

/// The first chip of a chain whose status word does not begin with the bits 1100.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BadStatus {
    /// Counted from 1, nearest the host first.
    pub chip: usize,
    pub word: [u8; WORD_BYTES],
}

/// Checks the status word of every chip.
pub fn check(frame: &[u8], words_per_chip: usize) -> Result<(), BadStatus> {
    for (chip, bytes) in (1..).zip(frame.chunks_exact(words_per_chip * WORD_BYTES)) {
        if bytes[0] & 0xF0 != 0xC0 {
            let word = [bytes[0], bytes[1], bytes[2]];
            return Err(BadStatus { chip, word });
        }
    }
    Ok(())
}

/// Turns big-endian 24-bit words into signed numbers.
pub fn decode(frame: &[u8], words: &mut [i32]) {
    let (triples, _) = frame.as_chunks::<WORD_BYTES>();
    for (word, &[high, middle, low]) in words.iter_mut().zip(triples) {
        *word = i32::from_be_bytes([high, middle, low, 0]) >> 8;
    }
}

/// Whether a status word says that either electrode of `input` (from 0) is off.
pub fn lead_is_off(status: i32, input: usize) -> bool {
    let (positive, negative) = (status >> 12, status >> 4);
    (positive | negative) & 1 << input != 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_sign_extended() {
        let mut words = [0; 4];
        decode(
            &[0x7F, 0xFF, 0xFF, 0x80, 0, 0, 0xFF, 0xFF, 0xFF, 1, 2, 3],
            &mut words,
        );
        assert_eq!(words, [8_388_607, -8_388_608, -1, 0x01_02_03]);
    }

    #[test]
    fn every_chip_is_checked_and_lead_off_bits_are_allowed() {
        let mut frame = [0; 81];
        (frame[0], frame[27], frame[54]) = (0xC0, 0xCF, 0xC0);
        assert_eq!(check(&frame, 9), Ok(()));
        frame[54] = 0x60;
        assert_eq!(check(&frame, 9).unwrap_err().chip, 3);
    }

    #[test]
    fn lead_off_bits_belong_to_their_inputs() {
        let mut status = [0];
        // Positive input 8, negative input 2, and all four GPIO bits.
        decode(&[0xC8, 0x00, 0x2F], &mut status);
        let off: Vec<usize> = (0..8)
            .filter(|&input| lead_is_off(status[0], input))
            .collect();
        assert_eq!(off, [1, 7]);
    }
}
