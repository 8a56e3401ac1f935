//! Short ways to write Cranelift's IR.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I32, I64};
use cranelift_codegen::ir::{
    self, AbiParam, Block, BlockArg, Function, InsertBuilder, InstBuilder, JumpTableData,
    MemFlagsData, SigRef, Signature, Type,
};
use cranelift_codegen::isa::CallConv;

/// A value of Cranelift's, as opposed to a script's.
pub(super) type Ssa = ir::Value;

/// A few comparisons are quicker than a jump through a table.
const MAX_COMPARED_CASES: usize = 4;

pub(super) struct Asm<'f> {
    cursor: FuncCursor<'f>,
    /// By their numbers of parameters and of results.
    signatures: Vec<((usize, usize), SigRef)>,
}

/// All parameters and results are words.
fn signature(params: usize, results: usize) -> Signature {
    let mut signature = Signature::new(CallConv::SystemV);
    signature.params = vec![AbiParam::new(I64); params];
    signature.returns = vec![AbiParam::new(I64); results];
    signature
}

fn block_args(values: &[Ssa]) -> Vec<BlockArg> {
    values.iter().copied().map(BlockArg::from).collect()
}

impl<'f> Asm<'f> {
    /// Begins an [`Entry`](crate::vm::jit::runtime::Entry), and gives its arguments.
    pub fn new(function: &'f mut Function) -> (Asm<'f>, [Ssa; 3]) {
        function.signature = signature(3, 2);
        let mut asm = Asm { cursor: FuncCursor::new(function), signatures: Vec::new() };
        let entry = asm.block();
        asm.switch_to(entry);
        let arguments = [(); 3].map(|()| asm.param(entry, I64));
        (asm, arguments)
    }

    pub fn operations(&self) -> usize {
        self.cursor.func.dfg.num_insts()
    }

    pub fn ins(&mut self) -> InsertBuilder<'_, &mut FuncCursor<'f>> {
        self.cursor.ins()
    }

    pub fn block(&mut self) -> Block {
        let block = self.cursor.func.dfg.make_block();
        self.cursor.func.layout.append_block(block);
        block
    }

    /// A block that is placed after all the usual ones.
    pub fn cold_block(&mut self) -> Block {
        let block = self.block();
        self.cursor.func.layout.set_cold(block);
        block
    }

    /// Marks the current block as rare, if it is only the start of a path.
    pub fn make_cold_if_empty(&mut self) {
        let block = self.current_block();
        if self.cursor.func.layout.first_inst(block).is_none() {
            self.cursor.func.layout.set_cold(block);
        }
    }

    pub fn block_if_likely(&mut self, is_likely: bool) -> Block {
        if is_likely { self.block() } else { self.cold_block() }
    }

    pub fn param(&mut self, block: Block, ty: Type) -> Ssa {
        self.cursor.func.dfg.append_block_param(block, ty)
    }

    pub fn current_block(&self) -> Block {
        self.cursor.current_block().expect("the cursor is always in a block")
    }

    pub fn switch_to(&mut self, block: Block) {
        self.cursor.goto_bottom(block);
    }

    pub fn jump(&mut self, block: Block, arguments: &[Ssa]) {
        self.ins().jump(block, &block_args(arguments));
    }

    pub fn branch(&mut self, condition: Ssa, then: Block, otherwise: Block) {
        self.ins().brif(condition, then, &[], otherwise, &[]);
    }

    /// Goes to `then` with `arguments` if the condition holds.
    pub fn branch_with(
        &mut self,
        condition: Ssa,
        then: Block,
        arguments: &[Ssa],
        otherwise: Block,
    ) {
        self.ins().brif(condition, then, &block_args(arguments), otherwise, &[]);
    }

    /// Goes on in a new block if the condition holds.
    pub fn go_on_if(&mut self, condition: Ssa, otherwise: Block) {
        let next = self.block();
        self.branch(condition, next, otherwise);
        self.switch_to(next);
    }

    /// Jumps to the case of this number, or to `default` if there is none.
    pub fn switch(&mut self, number: Ssa, cases: &[Block], default: Block) {
        if cases.len() <= MAX_COMPARED_CASES {
            for (value, &case) in cases.iter().enumerate().filter(|(_, case)| **case != default) {
                let differs = self.compare_to(IntCC::NotEqual, number, value as i64);
                self.go_on_if(differs, case);
            }
            return self.jump(default, &[]);
        }
        let count = self.int(cases.len() as i64);
        let bounded = self.ins().umin(number, count);
        let index = self.ins().ireduce(I32, bounded);
        let dfg = &mut self.cursor.func.dfg;
        let default = dfg.block_call(default, &[]);
        let cases: Vec<_> = cases.iter().map(|&case| dfg.block_call(case, &[])).collect();
        let table = self.cursor.func.create_jump_table(JumpTableData::new(default, &cases));
        self.ins().br_table(index, table);
    }

    pub fn call<const N: usize>(&mut self, callee: Ssa, arguments: &[Ssa]) -> [Ssa; N] {
        let shape = (arguments.len(), N);
        let known = self.signatures.iter().find(|known| known.0 == shape).map(|known| known.1);
        let signature = known.unwrap_or_else(|| {
            let signature = self.cursor.func.import_signature(signature(shape.0, shape.1));
            self.signatures.push((shape, signature));
            signature
        });
        let call = self.ins().call_indirect(signature, callee, arguments);
        std::array::from_fn(|at| self.cursor.func.dfg.inst_results(call)[at])
    }

    /// Calls an `extern "C"` function of Rust's.
    pub fn call_rust<const N: usize>(
        &mut self,
        function: *const (),
        arguments: &[Ssa],
    ) -> [Ssa; N] {
        let callee = self.address(function);
        self.call(callee, arguments)
    }

    pub fn int(&mut self, number: i64) -> Ssa {
        self.ins().iconst(I64, number)
    }

    pub fn address<T>(&mut self, pointer: *const T) -> Ssa {
        self.int(pointer.expose_provenance() as i64)
    }

    pub fn add(&mut self, value: Ssa, number: i64) -> Ssa {
        if number == 0 { value } else { self.ins().iadd_imm_s(value, number) }
    }

    pub fn compare_to(&mut self, test: IntCC, value: Ssa, number: i64) -> Ssa {
        self.ins().icmp_imm_s(test, value, number)
    }

    pub fn load_as(&mut self, ty: Type, base: Ssa, offset: usize) -> Ssa {
        self.ins().load(ty, MemFlagsData::new().with_notrap(), base, offset as i32)
    }

    pub fn load(&mut self, base: Ssa, offset: usize) -> Ssa {
        self.load_as(I64, base, offset)
    }

    /// Loads a `u32` as a word.
    pub fn load_u32(&mut self, base: Ssa, offset: usize) -> Ssa {
        self.ins().uload32(MemFlagsData::new().with_notrap(), base, offset as i32)
    }

    pub fn load_u8(&mut self, base: Ssa, offset: usize) -> Ssa {
        self.ins().uload8(I64, MemFlagsData::new().with_notrap(), base, offset as i32)
    }

    pub fn store(&mut self, base: Ssa, offset: usize, value: Ssa) {
        self.ins().store(MemFlagsData::new().with_notrap(), value, base, offset as i32);
    }

    /// Adds to a word in memory.
    pub fn add_to(&mut self, base: Ssa, offset: usize, number: i64) -> Ssa {
        let old = self.load(base, offset);
        let new = self.add(old, number);
        self.store(base, offset, new);
        new
    }

    pub fn type_of(&self, value: Ssa) -> Type {
        self.cursor.func.dfg.value_type(value)
    }

    /// The same 64 bits as an integer or a float.
    pub fn cast(&mut self, ty: Type, value: Ssa) -> Ssa {
        if self.type_of(value) == ty {
            value
        } else {
            self.ins().bitcast(ty, MemFlagsData::new(), value)
        }
    }

    pub fn constant(&mut self, ty: Type, bits: u64) -> Ssa {
        if ty == F64 { self.ins().f64const(f64::from_bits(bits)) } else { self.int(bits as i64) }
    }
}
