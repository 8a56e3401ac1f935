//! Reads and replaces the values of dicts. A function of Rust's finds the entry, if that can have no
//! effect and cost no fuel; everything else falls back.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder};

use super::Translator;
use super::asm::Ssa;
use super::state::Operand;
use crate::compile::Reg;
use crate::value::{Tag, layout};
use crate::vm::Linked;
use crate::vm::jit::facts::Tags;

const PLAIN_KEYS: Tags = Tags(Tags::STRINGS.0 | Tags::of(Tag::Int).0);

impl Translator<'_> {
    /// Whether the operands have been a dict, and an int or a string.
    pub(super) fn is_dict_and_key(&self, a: Reg, key: Reg) -> bool {
        self.expected(0, a).overlaps(Tag::Dict) && self.expected(1, key).overlaps(PLAIN_KEYS)
    }

    /// The address of the value under a key. It guards that the step for this can be spent.
    fn find_value(&mut self, a: Reg, key: Reg, is_stored: bool) -> Ssa {
        self.allow_fallback();
        self.guard_operand(0, a, Tag::Dict);
        let dict = self.int(a);
        let key = self.read(key);
        let arguments = [dict, self.tag_of(key), self.pointer(key)];
        let find = if is_stored { layout::find_to_store } else { layout::find };
        let [address] = self.asm.call_rust(find as *const (), &arguments);
        self.guard(address);
        let can_spend = self.can_spend(1);
        self.guard(can_spend);
        address
    }

    pub(super) fn get_from_dict(&mut self, dst: Reg, a: Reg, key: Reg) {
        let address = self.find_value(a, key, false);
        let value = self.load_result(address, 0);
        self.guard_nothing_to_release(dst);
        self.spend(1);
        self.give_unguarded(dst, value);
    }

    pub(super) fn set_in_dict(&mut self, a: Reg, key: Reg, src: Reg, takes: bool) {
        let address = self.find_value(a, key, true);
        let dict = Operand::new(Tag::Dict, self.int(a));
        self.spend(1);
        let old = self.load_value(address, 0);
        self.store_item(dict, (address, 0), Some(old), src, takes);
    }

    /// An entry that is where the site has found its key before.
    pub(super) fn get_by_key_site(&mut self, dst: Reg, a: Reg, site: u32) {
        if !self.expected(0, a).overlaps(Tag::Dict) {
            return self.step(false);
        }
        self.allow_fallback();
        self.guard_operand(0, a, Tag::Dict);
        let dict = self.int(a);
        let linked = self.linked();
        let sites = self.asm.load(linked, offset_of!(Linked, links.keys));
        let site = self.asm.add(sites, (site as usize * size_of::<layout::KeySite>()) as i64);
        let elsewhere = self.asm.cold_block();
        let found = self.asm.block();
        let address = self.value_at_hint(dict, site, elsewhere);
        self.asm.jump(found, &[address]);

        // A long key may be another string with the same text.
        self.asm.switch_to(elsewhere);
        let [address] = self.asm.call_rust(layout::find_hinted as *const (), &[dict, site]);
        self.guard(address);
        self.asm.jump(found, &[address]);

        self.asm.switch_to(found);
        let address = self.asm.param(found, I64);
        let value = self.load_result(address, 0);
        self.give(dst, value);
    }

    /// The address of the value at the site's hint, if its key has the same two words as the site's.
    fn value_at_hint(&mut self, dict: Ssa, site: Ssa, otherwise: Block) -> Ssa {
        let hint = self.asm.load_u32(site, layout::SITE_HINT);
        let count = self.asm.load(dict, self.probed.dict_entry_count);
        let is_inside = self.asm.ins().icmp(IntCC::UnsignedLessThan, hint, count);
        self.asm.go_on_if(is_inside, otherwise);
        let entries = self.asm.load(dict, self.probed.dict_entries);
        let entry = self.element(entries, hint, layout::ENTRY);
        for word in [layout::PAYLOAD, 0] {
            let wanted = self.asm.load(site, layout::SITE_KEY + word);
            let actual = self.asm.load(entry, layout::ENTRY_KEY + word);
            let is_same = self.asm.ins().icmp(IntCC::Equal, actual, wanted);
            self.asm.go_on_if(is_same, otherwise);
        }
        self.asm.add(entry, layout::ENTRY_VALUE as i64)
    }
}
