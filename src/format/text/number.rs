//! Reads a number from the start of some text. Most of the time spent on a text file goes here.

const fn each_byte(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// The finite number at the start of `text`, and its length. `point` is the decimal mark.
#[inline(always)]
pub fn leading_number(text: &[u8], point: u8) -> Option<(f64, usize)> {
    short_number(text, point).or_else(|| any_number(text, point))
}

/// Reads up to seven characters after the sign, all at once in one 64-bit word.
///
/// A loop over the digits would be simpler, but the processor cannot predict how many digits a
/// noisy signal has, and pays for a wrong guess on almost every value.
#[inline(always)]
fn short_number(text: &[u8], point: u8) -> Option<(f64, usize)> {
    // These and the digits are exact in an f64, so the one division rounds correctly.
    const POWERS: [f64; 8] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7];
    let sign = usize::from(*text.first()? == b'-');
    let characters = match text[sign..].first_chunk() {
        Some(eight) => u64::from_le_bytes(*eight),
        None => text[sign..]
            .iter()
            .rfold(0, |word, &byte| word << 8 | u64::from(byte)),
    };
    let character_at = |bit: u32| (characters >> bit) as u8;
    // Each digit becomes its value; `others` has the lowest bit set in every other byte.
    let mut digits = characters ^ each_byte(b'0');
    let others = ((digits.wrapping_add(each_byte(0x80 - 10)) | digits) >> 7) & each_byte(1);

    // Positions are in bits, eight to a character.
    let whole = others.trailing_zeros();
    if whole == 0 || whole == 64 {
        return None;
    }
    let (mut end, mut count) = (whole, whole);
    if character_at(whole) == point {
        end = (others & (others - 1)).trailing_zeros();
        count = end - 8;
        let before_point = (1 << whole) - 1;
        digits = digits & before_point | (digits >> 8) & !before_point;
    }
    if end == 64 || character_at(end).eq_ignore_ascii_case(&b'e') {
        return None;
    }
    let size =
        f64::from(join_digits(digits << (64 - count))) / POWERS[(count - whole) as usize / 8];
    Some((
        f64::from_bits(size.to_bits() | (sign as u64) << 63),
        sign + end as usize / 8,
    ))
}

/// The number whose eight digits are the bytes of `digits`, the lowest byte first.
#[inline(always)]
fn join_digits(digits: u64) -> u32 {
    let twos = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000) + (fours >> 32)) as u32
}

#[inline]
fn any_number(text: &[u8], point: u8) -> Option<(f64, usize)> {
    let parse = |text| {
        fast_float2::parse_partial::<f64, &[u8]>(text)
            .ok()
            .filter(|(number, _)| number.is_finite())
    };
    if point == b'.' {
        return parse(text);
    }
    let mut swapped = [0; 32];
    for (to, &from) in swapped.iter_mut().zip(text) {
        *to = match from {
            b'.' => point,
            _ if from == point => b'.',
            _ => from,
        };
    }
    parse(&swapped).filter(|&(_, length)| length < swapped.len() - 2)
}
