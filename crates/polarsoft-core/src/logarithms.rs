//! Sums of probabilities that are held as logarithms.

/// ln(e^a + e^b).
#[inline]
pub fn ln_sum(a: f64, b: f64) -> f64 {
    let (larger, gap) = (a.max(b), (a - b).abs());
    // Beyond this the smaller term is below the rounding of 1. Two infinite terms leave a NaN, which fails the test too.
    if gap <= 37.0 { larger + (-gap).exp().ln_1p() } else { larger }
}

/// ln(e^a + e^b + ...), with one logarithm.
pub fn ln_sum_of(terms: &[f64]) -> f64 {
    let largest = terms.iter().copied().fold(f64::MIN, f64::max);
    largest + terms.iter().map(|term| (term - largest).exp()).sum::<f64>().ln()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_hold_where_the_probabilities_would_underflow() {
        for shift in [0.0, -2000.0, 2000.0] {
            let [two, three, five] = [2f64, 3.0, 5.0].map(|x| x.ln() + shift);
            assert!((ln_sum(two, three) - five).abs() < 1e-12);
            assert!((ln_sum_of(&[two, f64::NEG_INFINITY, three]) - five).abs() < 1e-12);
            assert_eq!(ln_sum(two, f64::NEG_INFINITY), two);
        }
        assert_eq!(ln_sum(f64::NEG_INFINITY, f64::NEG_INFINITY), f64::NEG_INFINITY);
    }
}
