//! Random numbers that are the same on every platform and in every release.

use rand::RngCore;
use rand_pcg::Pcg32;

/// Derives one seed from two numbers (the finaliser of SplitMix64).
#[inline]
pub fn mix(seed: u64, salt: u64) -> u64 {
    let mut bits = seed.wrapping_add(salt.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}

#[derive(Clone)]
pub struct Random {
    source: Pcg32,
    /// What is left of the number that spells out the choices, one digit for each.
    counter: Option<u64>,
}

impl Random {
    #[inline]
    pub fn new(seed: u64) -> Random {
        Random { source: Pcg32::new(seed, 0), counter: None }
    }

    /// Makes the `counter`th combination of choices. Counting upwards visits every value of a generator,
    /// which finds the last free ones in a unique column where luck would not.
    pub fn counting(counter: u64) -> Random {
        Random { counter: Some(counter), ..Random::new(mix(counter, 0)) }
    }

    pub fn is_counting(&self) -> bool {
        self.counter.is_some()
    }

    pub fn bits(&mut self) -> u64 {
        self.source.next_u64()
    }

    /// From 0 up to `count`; 0 where `count` is.
    #[inline]
    pub fn below(&mut self, count: u64) -> u64 {
        if self.counter.is_none() && count >> 24 == 0 {
            return (u64::from(self.source.next_u32()) * count) >> 32;
        }
        self.remainder(count.max(1))
    }

    fn remainder(&mut self, count: u64) -> u64 {
        let Some(counter) = self.counter else { return self.bits() % count };
        self.counter = Some(counter / count);
        counter % count
    }

    #[inline]
    pub fn position(&mut self, length: usize) -> usize {
        self.below(length as u64) as usize
    }

    /// Both ends are included.
    pub fn between(&mut self, min: i64, max: i64) -> i64 {
        min + self.below((max - min + 1).max(1) as u64) as i64
    }

    /// From 0 up to 1.
    pub fn unit(&mut self) -> f64 {
        (self.bits() >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn chance(&mut self, share: f64) -> bool {
        share > 0.0 && self.unit() < share
    }

    /// The standard normal distribution, by Marsaglia's polar method.
    pub fn normal(&mut self) -> f64 {
        loop {
            let (x, y) = (self.unit() * 2.0 - 1.0, self.unit() * 2.0 - 1.0);
            let square = x * x + y * y;
            if square > 0.0 && square < 1.0 {
                return x * libm::sqrt(-2.0 * libm::log(square) / square);
            }
        }
    }
}
