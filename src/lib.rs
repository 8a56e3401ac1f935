//! An embeddable scripting runtime: several languages on one VM.
