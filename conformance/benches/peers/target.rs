//! What a job must reach.

use std::fmt;

use crate::measure::Usage;

#[derive(Clone, Copy)]
pub enum Target {
    /// This many times as fast as the peer.
    Ratio(f64),
    /// That, in less than these megabytes.
    RatioWithin(f64, f64),
    /// That, in no more memory than the peer.
    RatioWithinPeer(f64),
    /// At most these seconds.
    Seconds(f64),
    /// The peer is the same job at ten times the size, and takes at most this many times the time and memory.
    Linear(f64),
}

impl Target {
    pub fn is_met(self, ours: Usage, peer: Option<Usage>) -> bool {
        let is_faster = |ratio| peer.is_some_and(|peer| peer.seconds >= ratio * ours.seconds);
        match self {
            Self::Ratio(ratio) => is_faster(ratio),
            Self::RatioWithin(ratio, megabytes) => is_faster(ratio) && ours.megabytes < megabytes,
            Self::RatioWithinPeer(ratio) => {
                is_faster(ratio) && peer.is_some_and(|peer| ours.megabytes <= peer.megabytes)
            }
            Self::Seconds(seconds) => ours.seconds <= seconds,
            Self::Linear(most) => !is_faster(most) && peer.is_some_and(|peer| peer.megabytes <= most * ours.megabytes),
        }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ratio(ratio) => write!(f, "≥ {ratio}×"),
            Self::RatioWithin(ratio, megabytes) => write!(f, "≥ {ratio}×, < {megabytes} MB"),
            Self::RatioWithinPeer(ratio) => write!(f, "≥ {ratio}×, ≤ peer's MB"),
            Self::Seconds(seconds) => write!(f, "≤ {seconds} s"),
            Self::Linear(most) => write!(f, "≤ {most}×"),
        }
    }
}
