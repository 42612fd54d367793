//! SIMD arithmetic: four numbers that are computed with as one, in vector instructions.
//!
//! Nothing is fused or reordered, so the bits are the same whichever instructions the processor has.

use std::array::from_fn;
use std::hint::black_box;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// How many numbers a [`Lanes`] holds.
pub(crate) const LANES: usize = 4;

/// Runs `work` compiled for the widest vector instructions that this processor has.
///
/// Only code that is inlined into `work` gets those instructions, so the closure and all that it calls in a hot loop
/// must be `#[inline(always)]`.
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
                // Without this barrier the compiler vectorizes across several items, and gathers every number.
                black_box(());
                work(item);
            }
        },
    );
}

/// An `f64` or a [`Lanes`], so that one formula serves both.
pub(crate) trait Real:
    Copy + From<f64> + Neg<Output = Self> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    /// The larger of the two in one instruction, with no promise about NaN.
    fn larger(self, other: Self) -> Self;

    /// The absolute value.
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

/// A SIMD vector. Every operation acts on each lane by itself.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(crate) struct Lanes(pub [f64; LANES]);

impl Lanes {
    #[inline(always)]
    fn zip(self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        let Self([a, b, c, d]) = self;
        let Self([e, f, g, h]) = other;
        Self([operation(a, e), operation(b, f), operation(c, g), operation(d, h)])
    }

    #[inline(always)]
    pub(crate) fn recip(self) -> Self {
        Self::from(1.0) / self
    }

    /// The number in one lane.
    #[inline(always)]
    pub(crate) fn lane(self, lane: usize) -> f64 {
        self.0[lane]
    }

    /// The sum over the lanes, from the first to the last.
    #[inline(always)]
    pub(crate) fn sum(self) -> f64 {
        self.0.iter().sum()
    }

    /// Transposes one array for each lane into one array of vectors.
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
                    |i| packed[i].lane(lane),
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

/// Implements binary operators for [`Lanes`].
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

/// Builds an array of two or three as `array::from_fn` does, but with no closure: `unrolled!(i in 2 => a[i] + b[i])`
/// is `[a[0] + b[0], a[1] + b[1]]`. A closure might not be inlined, and would then lose the vector instructions.
macro_rules! unrolled {
    ($index:ident in 2 => $value:expr) => { unrolled!($index in [0, 1] => $value) };
    ($index:ident in 3 => $value:expr) => { unrolled!($index in [0, 1, 2] => $value) };
    ($index:ident in [$($each:literal),*] => $value:expr) => { [$({ let $index: usize = $each; $value }),*] };
}

pub(crate) use unrolled;
