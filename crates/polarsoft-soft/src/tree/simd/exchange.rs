//! From survivors back to their origins, where a frame has two or four lanes. Two exchanges then reach every lane, and
//! nothing depends on how many survivors a path has.
//!
//! Each lane first sums, of its own and its neighbour's, what is bound for itself and what for the lane two further.

use polarsoft_core::simd::{Floats, ListSize};

use crate::tree::vector::masses::Masses;

/// Whether this takes the place of the hops.
pub(super) const fn is_used<L: ListSize, M: Masses>() -> bool {
    M::ADDS_IN_ANY_ORDER && L::MAX <= 4
}

/// For a lane and the one two further, the masks of the lanes whose own survivor and whose neighbour's came from there.
#[derive(Clone, Copy)]
pub(super) struct Routes<V>([[V; 2]; 2]);

impl<V: Floats> Routes<V> {
    pub fn zeroed() -> Self {
        Self([[V::zero(); 2]; 2])
    }

    /// `origin` is all ones in a vacant lane.
    #[inline(always)]
    pub fn new(list: impl ListSize, origin: V) -> Self {
        // With the frame's first lane added, no survivor is taken for one of the next frame's.
        let origin = origin.or(V::indices().xor(V::slots(list)));
        let (near, far, neighbour) = (V::indices(), V::indices().xor(V::splat(2)), origin.exchange::<1>());
        Self([[origin.equal(near), neighbour.equal(near)], [origin.equal(far), neighbour.equal(far)]])
    }

    /// For each path, the union of its survivors' `bits`.
    #[inline(always)]
    pub fn union(self, bits: V) -> V {
        let (Self([near, far]), neighbour) = (self, bits.exchange::<1>());
        let far = bits.and(far[0]).or(neighbour.and(far[1])).exchange::<2>();
        far.or(bits.and(near[0])).or(neighbour.and(near[1]))
    }

    /// Turns the masks into gates.
    #[inline(always)]
    pub fn gates(self, m: impl Masses) -> Self {
        let Self([near, far]) = self;
        Self([[m.gate(near[0]), m.gate(near[1])], [m.gate(far[0]), m.gate(far[1])]])
    }

    /// With gates, the sum of each path's survivors' `masses`.
    #[inline(always)]
    pub fn sum(self, list: impl ListSize, m: impl Masses, masses: V) -> V {
        let (Self([near, far]), neighbour) = (self, masses.exchange::<1>());
        let own = if list.reaches(4) {
            let for_far = m.plus_gated(m.gated(masses, far[0]), neighbour, far[1]);
            m.plus_gated(for_far.exchange::<2>(), masses, near[0])
        } else {
            m.gated(masses, near[0])
        };
        m.plus_gated(own, neighbour, near[1])
    }
}
