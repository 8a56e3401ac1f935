//! The register numbers that `show` reports.
//!
//! They are the original's, not this VM's: it gave each variable a register, and each
//! intermediate value one of its type that the statement had not used yet.

use foldhash::HashMap;

use crate::edition2014::types::Type;

#[derive(Default)]
pub(super) struct Registers {
    count: usize,
    temporaries: HashMap<Type, Pool>,
    statement: usize,
    latest_temporary: usize,
}

#[derive(Default)]
struct Pool {
    registers: Vec<usize>,
    used: usize,
    statement: usize,
}

impl Registers {
    /// The top level's registers, of which the original's builtins took two.
    pub fn top_level() -> Registers {
        Registers { count: 2, ..Registers::default() }
    }

    pub fn variable(&mut self) -> usize {
        self.count += 1;
        self.count - 1
    }

    pub fn next_statement(&mut self) {
        self.statement += 1;
    }

    pub fn temporary(&mut self, ty: Type) {
        let pool = self.temporaries.entry(ty).or_default();
        if pool.statement != self.statement {
            (pool.statement, pool.used) = (self.statement, 0);
        }
        if pool.used == pool.registers.len() {
            pool.registers.push(self.count);
            self.count += 1;
        }
        self.latest_temporary = pool.registers[pool.used];
        pool.used += 1;
    }

    pub fn latest_temporary(&self) -> usize {
        self.latest_temporary
    }
}
