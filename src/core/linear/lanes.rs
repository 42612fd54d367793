//! Four numbers that are computed with as one, in vector instructions.
//!
//! Nothing is fused or reordered, so the bits are the same whichever instructions the processor has.

use std::array::from_fn;
use std::ops::{Add, Div, Mul, Neg, Sub};

pub(crate) const LANES: usize = 4;

/// Runs `work` compiled for the vectors that this processor has. That reaches only what is inlined into it.
#[inline(always)]
pub(crate) fn vectorized<T>(work: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(work)
}

/// A [`vectorized`] loop over items that hold [`Lanes`].
#[inline(always)]
pub(crate) fn for_each_vectorized<T>(items: impl Iterator<Item = T>, mut work: impl FnMut(T)) {
    vectorized(
        #[inline(always)]
        || {
            for item in items {
                // Or the compiler would take its vectors across several items, and gather every number.
                std::hint::black_box(());
                work(item);
            }
        },
    );
}

/// One number, or [`Lanes`] of them.
pub(crate) trait Real:
    Copy + From<f64> + Neg<Output = Self> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    /// The larger of the two in one instruction, with no promise about NaN.
    fn larger(self, other: Self) -> Self;

    #[inline(always)]
    fn magnitude(self) -> Self {
        self.larger(-self)
    }
}

impl Real for f64 {
    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        if other > self { other } else { self }
    }
}

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(crate) struct Lanes(pub [f64; LANES]);

impl Lanes {
    #[inline(always)]
    fn zip(self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        let (Self([a, b, c, d]), Self([e, f, g, h])) = (self, other);
        Self([operation(a, e), operation(b, f), operation(c, g), operation(d, h)])
    }

    #[inline(always)]
    pub(crate) fn recip(self) -> Self {
        Self::from(1.0) / self
    }

    /// From an array for each lane.
    #[inline(always)]
    pub(crate) fn pack<const N: usize>([a, b, c, d]: [[f64; N]; LANES]) -> [Self; N] {
        from_fn(
            #[inline(always)]
            |i| Self([a[i], b[i], c[i], d[i]]),
        )
    }

    /// The inverse of [`pack`](Self::pack).
    #[inline(always)]
    pub(crate) fn unpack<const N: usize>(packed: [Self; N]) -> [[f64; N]; LANES] {
        from_fn(
            #[inline(always)]
            |lane| {
                from_fn(
                    #[inline(always)]
                    |i| packed[i].0[lane],
                )
            },
        )
    }
}

impl Real for Lanes {
    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        self.zip(other, f64::larger)
    }
}

impl From<f64> for Lanes {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Self([value; LANES])
    }
}

impl Neg for Lanes {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self.zip(self, |value, _| -value)
    }
}

macro_rules! lane_by_lane {
    ($($operator:ident::$method:ident),*) => {$(
        impl $operator for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, $operator::$method)
            }
        }
    )*};
}

lane_by_lane!(Add::add, Sub::sub, Mul::mul, Div::div);

/// `array::from_fn` for two or three, written out. A closure may stay a call, and then loses the vectors.
macro_rules! each {
    ($index:ident in 2 => $value:expr) => { each!($index in [0, 1] => $value) };
    ($index:ident in 3 => $value:expr) => { each!($index in [0, 1, 2] => $value) };
    ($index:ident in [$($place:literal),*] => $value:expr) => { [$({ let $index: usize = $place; $value }),*] };
}

pub(crate) use each;
