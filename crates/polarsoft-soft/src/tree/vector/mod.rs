//! What the two vectorised engines of tree marginals share. It works lane by lane, whatever the lanes hold.

pub(super) mod innermost;
pub(super) mod masses;
pub(super) mod pairs;
pub(super) mod split;

/// [`outlined!`](polarsoft_core::simd::outlined) for a loop that takes its arguments by value. Behind a reference they
/// would be read again after each store.
macro_rules! kernel {
    ($vector:ty, $body:expr) => {
        <$vector>::outlined(
            #[inline(always)]
            move || $body,
        )
    };
}

pub(super) use kernel;
