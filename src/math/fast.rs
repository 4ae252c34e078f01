//! Inline approximations of functions that are needed for every edge. They are faster and less
//! precise than the C library's.

use std::f32::consts::{LN_2, PI};

/// The arc cosine, to within 0.0001. The argument is clamped between -1 and 1.
#[inline]
pub fn acos(cosine: f32) -> f32 {
    let x = cosine.abs().min(1.0);
    // Abramowitz and Stegun, 4.4.45.
    let angle =
        (1.0 - x).sqrt() * (1.570_728_8 + x * (-0.212_114_4 + x * (0.074_261 - x * 0.018_729_3)));
    if cosine < 0.0 { PI - angle } else { angle }
}

/// The natural logarithm, to within 0.00001, of a positive number of ordinary size.
#[inline]
pub fn ln(value: f32) -> f32 {
    // Split the value into a power of two and a mantissa from 0.71 to 1.41.
    let exponent = (value.to_bits() as i32).wrapping_sub(0x3f35_04f3) >> 23;
    let mantissa = f32::from_bits(value.to_bits().wrapping_sub((exponent << 23) as u32));
    let t = (mantissa - 1.0) / (mantissa + 1.0);
    exponent as f32 * LN_2 + t * (2.0 + t * t * (2.0 / 3.0 + t * t * 0.4))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn acos_and_ln_are_within_their_stated_error(cosine in -1.01..1.01f32, logarithm in -20.0..20.0f32) {
            prop_assert!((super::acos(cosine) - cosine.clamp(-1.0, 1.0).acos()).abs() < 1e-4);
            prop_assert!((super::ln(logarithm.exp()) - logarithm).abs() < 1e-5);
        }
    }
}
