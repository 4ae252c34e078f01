//! Functions that are wanted for every edge, with less precision than the C library's and no call.

use std::f32::consts::{LN_2, PI};

/// Within 0.0001. Values past 1 or -1 count as those.
#[inline]
pub fn acos(cosine: f32) -> f32 {
    let x = cosine.abs().min(1.0);
    // Abramowitz and Stegun, 4.4.45.
    let angle =
        (1.0 - x).sqrt() * (1.570_728_8 + x * (-0.212_114_4 + x * (0.074_261 - x * 0.018_729_3)));
    if cosine < 0.0 { PI - angle } else { angle }
}

/// Within 0.00001, for a positive number of ordinary size.
#[inline]
pub fn ln(value: f32) -> f32 {
    // A power of two, times something from 0.71 to 1.41.
    let exponent = (value.to_bits() as i32).wrapping_sub(0x3f35_04f3) >> 23;
    let rest = f32::from_bits(value.to_bits().wrapping_sub((exponent << 23) as u32));
    let t = (rest - 1.0) / (rest + 1.0);
    exponent as f32 * LN_2 + t * (2.0 + t * t * (2.0 / 3.0 + t * t * 0.4))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn both_are_as_close_as_they_say(cosine in -1.01..1.01f32, logarithm in -20.0..20.0f32) {
            prop_assert!((super::acos(cosine) - cosine.clamp(-1.0, 1.0).acos()).abs() < 1e-4);
            prop_assert!((super::ln(logarithm.exp()) - logarithm).abs() < 1e-5);
        }
    }
}
