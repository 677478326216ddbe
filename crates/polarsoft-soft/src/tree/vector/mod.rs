//! What the two vectorised engines of tree marginals share. It works lane by lane, whatever the lanes hold.

pub(super) mod innermost;
pub(super) mod masses;
pub(super) mod pairs;
pub(super) mod split;
