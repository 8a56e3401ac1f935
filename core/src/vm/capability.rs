//! The parts of the outside world that a host can grant.

/// A part of the outside world. Standard input is granted by giving the VM one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Capability {
    /// Reading and writing files and folders.
    Files,
    /// Starting processes.
    Processes,
    /// Reading environment variables.
    Environment,
    /// The time and the time zone.
    Clock,
}

impl Capability {
    pub(super) fn describe(self) -> &'static str {
        match self {
            Capability::Files => "use files",
            Capability::Processes => "start processes",
            Capability::Environment => "read the environment",
            Capability::Clock => "read the clock",
        }
    }
}

/// A set of capabilities. The default is the clock alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Capabilities(u8);

impl Capabilities {
    /// Nothing.
    pub const NONE: Capabilities = Capabilities(0);
    /// Everything.
    pub const ALL: Capabilities = Capabilities(u8::MAX);

    /// This set and one more.
    pub const fn with(self, capability: Capability) -> Capabilities {
        Capabilities(self.0 | 1 << capability as u8)
    }

    /// This set but for one.
    pub const fn without(self, capability: Capability) -> Capabilities {
        Capabilities(self.0 & !(1 << capability as u8))
    }

    /// Whether it has that one.
    pub const fn allows(self, capability: Capability) -> bool {
        self.0 & 1 << capability as u8 != 0
    }
}

impl Default for Capabilities {
    fn default() -> Capabilities {
        Capabilities::NONE.with(Capability::Clock)
    }
}
