//! Each operation gives the same in compiled code, whichever operands it was compiled for.

use polylect_core::ir::{Binary, Dynamic, Expr, Type, Unary};
use polylect_core::{Jit, Program, Value, Vm};

use crate::support::*;

#[rustfmt::skip]
const INTS: [i64; 15] = [
    7, 0, 1, -1, -9, 31, 64, i32::MAX as i64, i32::MIN as i64, 1 << 32, 1 << 53, (1 << 53) + 1, -(1 << 53) - 1,
    i64::MAX, i64::MIN,
];
const FLOATS: [f64; 8] = [1.5, 0.0, -0.0, -7.25, 3e38, 1e-39, f64::INFINITY, f64::NAN];

fn operands() -> Vec<Value> {
    let others =
        ["ab".into(), "b".into(), "too long to be inline".into(), Value::NONE, true.into()];
    INTS.map(Value::int).into_iter().chain(FLOATS.map(Value::float)).chain(others).collect()
}

/// A program whose value is a function of two arguments.
fn function_of(body: impl Fn(Expr, Expr) -> Expr) -> Program {
    program(|| {
        let operation =
            function(|_| body(get(ir!(param("a", Type::Any))), get(ir!(param("b", Type::Any)))));
        // Called through another function, into which it is inlined.
        ir!(closure(function(|_| {
            let arguments = ["a", "b"].map(|name| get(ir!(param(name, Type::Any))));
            ir!(call(ir!(closure(operation)), &arguments))
        })))
    })
}

/// The results for all pairs of `operands`, after some calls with `usual` ones, and the fuel.
fn results(
    jit: Jit,
    program: &Program,
    usual: &[Value; 2],
    operands: &[Value],
) -> (Vec<String>, u64) {
    let mut vm = Vm::new();
    vm.set_jit(jit);
    let results = vm.run(&mut std::io::sink(), |cx| {
        let main = cx.link(program)?.main();
        let function = cx.call(&main, &[])?;
        let pairs = operands.iter().flat_map(|a| operands.iter().map(|b| [a.clone(), b.clone()]));
        let calls = std::iter::repeat_n(usual.clone(), 4).chain(pairs);
        Ok(calls
            .map(|pair| {
                format!(
                    "{pair:?}: {:?}",
                    cx.call(&function, &pair).map_err(|error| error.to_string())
                )
            })
            .collect())
    });
    (results.unwrap(), vm.usage().fuel)
}

fn assert_same(usual: &[[Value; 2]], operands: &[Value], body: impl Fn(Expr, Expr) -> Expr) {
    let modes = usual.iter().map(|pair| (Jit::Eager, pair)).chain([(Jit::Always, &usual[0])]);
    for (jit, usual) in modes {
        let program = function_of(&body);
        let (expected, expected_fuel) = results(Jit::Off, &program, usual, operands);
        let (found, fuel) = results(jit, &program, usual, operands);
        found
            .iter()
            .zip(&expected)
            .for_each(|(found, expected)| assert_eq!(found, expected, "{jit:?}"));
        assert_eq!(fuel, expected_fuel, "{jit:?}");
        assert_eq!(program.jit_report().is_empty(), !Jit::is_available());
    }
}

fn ints() -> [Value; 2] {
    [7, 3].map(Value::int)
}

fn floats() -> [Value; 2] {
    [1.5, 2.0].map(Value::float)
}

#[test]
fn dynamic_operations() {
    use Dynamic::*;
    let usual = [ints(), floats(), [3.into(), 0.5.into()], ["ab".into(), "c".into()]];
    #[rustfmt::skip]
    let all = [
        Add, Sub, Mul, Div, FloorDiv, FloorMod, And, Or, Xor, Shl, Shr, Add32, Sub32, Mul32, Div32, TruncDiv32,
        TruncRem32, Shl32, Shr32, ShrZeros32, Eq, Ne, Lt, Le, Gt, Ge, ByteAt,
    ];
    for op in all {
        assert_same(&usual, &operands(), |a, b| dynamic(op, a, b));
    }
    for op in [Eq, Ne, Lt, Le, Gt, Ge] {
        assert_same(&usual, &operands(), |a, b| ir!(branch(dynamic(op, a, b), int(1), int(2))));
    }
    for (op, constant) in
        [Add, Sub32, Mul, FloorDiv, FloorMod].into_iter().flat_map(|op| [(op, 7), (op, 8)])
    {
        assert_same(&usual[..2], &operands(), |a, _| dynamic(op, a, int(constant)));
    }
}

#[test]
fn primitive_operations() {
    use {Binary::*, Unary::*};
    let typed = |expr, ty| ir!(assume(expr, ty));
    let (int_operands, float_operands) = (INTS.map(Value::int), FLOATS.map(Value::float));
    for op in [IntAdd, IntSub, IntMul, IntDiv, IntRem, IntShl, IntShr, IntLe, IntNe] {
        assert_same(&[ints()], &int_operands, |a, b| {
            ir!(binary(op, typed(a, Type::Int), typed(b, Type::Int)))
        });
    }
    for (op, constant) in
        [IntDiv, IntRem].into_iter().flat_map(|op| [(op, 2), (op, 7), (op, 4_294_967_295)])
    {
        assert_same(&[ints()], &int_operands, |a, _| {
            ir!(binary(op, typed(a, Type::Int), int(constant)))
        });
    }
    for op in [FloatSub, FloatDiv, FloatDivChecked, FloatEq, FloatNe, FloatLt, FloatGe] {
        let body = |a, b| ir!(binary(op, typed(a, Type::Float), typed(b, Type::Float)));
        assert_same(&[floats()], &float_operands, body);
    }
    for op in [IntNeg, IntNot, IntToByte, IntToFloat] {
        assert_same(&[ints()], &int_operands, |a, _| ir!(unary(op, typed(a, Type::Int))));
    }
    for op in [FloatToInt, FloatNeg, FloatSqrt] {
        assert_same(&[floats()], &float_operands, |a, _| ir!(unary(op, typed(a, Type::Float))));
    }
    assert_same(&[ints(), floats()], &operands(), |a, b| ir!(binary(Same, a, b)));
    assert_same(&[ints(), floats()], &operands(), |a, _| ir!(unary(Not, a)));
}
