//! Random programs over integers, run by the VM and by a plain evaluator that must agree.
//!
//! This is what checks register allocation, jump threading and the order of evaluation.

use polylect_core::Sink;
use polylect_core::ir::{Binary, Count, Dynamic, Expr, Label, Type, Unary, Variable};
use proptest::prelude::*;

use crate::seeded;
use crate::support::*;

const VARIABLES: usize = 4;

#[derive(Clone, Debug)]
enum Term {
    Int(i64),
    Get(usize),
    Set(usize, Box<Term>),
    Sub(Box<[Term; 2]>),
    DynamicXor(Box<[Term; 2]>),
    Div(Box<[Term; 2]>),
    Less(Box<[Term; 2]>),
    And(Box<[Term; 2]>),
    Or(Box<[Term; 2]>),
    Then(Box<[Term; 2]>),
    Try(Box<[Term; 2]>),
    If(Box<[Term; 3]>),
    Switch(Box<[Term; 3]>),
    /// Runs the body with the variable at 0, 1 and 2, and gives 0.
    Thrice(usize, Box<Term>),
    /// Leaves the innermost loop with a value, or else the function.
    Leave(Box<Term>),
    /// Runs the body while a counter of its own is below 2, and gives 0.
    Twice(Box<Term>),
    /// Calls a function that captures nothing, and gives the larger less the smaller.
    Distance(Box<[Term; 2]>),
    /// Calls a closure at once.
    Inside(Box<Term>),
    Discarding(Box<Term>),
}

fn term() -> impl Strategy<Value = Term> {
    let leaf = prop_oneof![(-2..4i64).prop_map(Term::Int), (0..VARIABLES).prop_map(Term::Get)];
    leaf.prop_recursive(6, 60, 3, |inner| {
        (0..20, 0..VARIABLES, [inner.clone(), inner.clone(), inner]).prop_map(
            |(kind, variable, [a, b, c])| {
                let pairs = [
                    Term::Sub,
                    Term::DynamicXor,
                    Term::Div,
                    Term::Less,
                    Term::And,
                    Term::Or,
                    Term::Then,
                    Term::Try,
                ];
                match kind {
                    0..8 => pairs[kind as usize](Box::new([a, b])),
                    8 => Term::If(Box::new([a, b, c])),
                    9 => Term::Switch(Box::new([a, b, c])),
                    10 => Term::Thrice(variable, Box::new(a)),
                    11 => Term::Leave(Box::new(a)),
                    12 => Term::Inside(Box::new(a)),
                    13 => Term::Discarding(Box::new(a)),
                    14 => Term::Twice(Box::new(a)),
                    15 | 16 => Term::Distance(Box::new([a, b])),
                    _ => Term::Set(variable, Box::new(a)),
                }
            },
        )
    })
}

enum Abrupt {
    Failed,
    Left(i64),
}

fn left_or(result: Result<i64, Abrupt>) -> Result<i64, Abrupt> {
    if let Err(Abrupt::Left(value)) = result { Ok(value) } else { result }
}

fn evaluate(term: &Term, state: &mut [i64; VARIABLES]) -> Result<i64, Abrupt> {
    let mut of = |term| evaluate(term, state);
    Ok(match term {
        Term::Int(number) => *number,
        Term::Get(variable) => state[*variable],
        Term::Set(variable, value) => {
            state[*variable] = of(value)?;
            state[*variable]
        }
        Term::Sub(it) => of(&it[0])?.wrapping_sub(of(&it[1])?),
        Term::DynamicXor(it) => of(&it[0])? ^ of(&it[1])?,
        Term::Div(it) => of(&it[0])?.checked_div(of(&it[1])?).ok_or(Abrupt::Failed)?,
        Term::Less(it) => (of(&it[0])? < of(&it[1])?).into(),
        Term::And(it) => (of(&it[0])? != 0 && of(&it[1])? != 0).into(),
        Term::Or(it) => (of(&it[0])? != 0 || of(&it[1])? != 0).into(),
        Term::Then(it) => of(&it[0]).and_then(|_| of(&it[1]))?,
        Term::Try(it) => match of(&it[0]) {
            Err(Abrupt::Failed) => of(&it[1])?,
            other => other?,
        },
        Term::If(it) => of(&it[0]).and_then(|test| of(&it[if test != 0 { 1 } else { 2 }]))?,
        Term::Switch(it) => {
            of(&it[0]).and_then(|case| of(&it[if matches!(case, 0 | 2) { 1 } else { 2 }]))?
        }
        Term::Thrice(variable, body) => left_or((0..3).try_fold(0, |_, round| {
            state[*variable] = round;
            evaluate(body, state).map(|_| 0)
        }))?,
        Term::Leave(value) => return Err(Abrupt::Left(of(value)?)),
        Term::Twice(body) => of(body).and_then(|_| of(body)).map(|_| 0)?,
        Term::Distance(it) => of(&it[0])?.wrapping_sub(of(&it[1])?).wrapping_abs(),
        Term::Inside(body) => left_or(of(body))?,
        Term::Discarding(body) => of(body)?,
    })
}

fn lower(term: &Term, variables: &[Variable], exit: Option<Label>) -> Expr {
    let of = |term| lower(term, variables, exit);
    let number = |truth| ir!(branch(truth, int(1), int(0)));
    match term {
        Term::Int(number) => int(*number),
        Term::Get(variable) => get(variables[*variable]),
        Term::Set(variable, value) => ir!(set(variables[*variable], of(value))),
        Term::Sub(it) => ir!(binary(Binary::IntSub, of(&it[0]), of(&it[1]))),
        Term::DynamicXor(it) => dynamic(Dynamic::Xor, of(&it[0]), of(&it[1])),
        Term::Div(it) => ir!(binary(Binary::IntDiv, of(&it[0]), of(&it[1]))),
        Term::Less(it) => ir!(unary(Unary::Widen, dynamic(Dynamic::Lt, of(&it[0]), of(&it[1])))),
        Term::And(it) => number(ir!(and(of(&it[0]), of(&it[1])))),
        Term::Or(it) => ir!(unary(Unary::Widen, ir!(or(of(&it[0]), of(&it[1]))))),
        Term::Then(it) => ir!(block([of(&it[0]), of(&it[1])])),
        Term::Try(it) => ir!(try_catch(of(&it[0]), None, of(&it[1]))),
        Term::If(it) => ir!(branch(of(&it[0]), of(&it[1]), of(&it[2]))),
        Term::Switch(it) => ir!(switch(of(&it[0]), vec![(vec![0, 2], of(&it[1]))], of(&it[2]))),
        Term::Thrice(variable, body) => {
            let label = ir!(label());
            let body = lower(body, variables, Some(label));
            let rounds = match variables[*variable] {
                Variable::Local(it) => {
                    ir!(count(ir!(label()), it, Count::until(int(0), int(3)), body))
                }
                global => repeat(3, |round| ir!(block([ir!(set(global, round)), body]))),
            };
            ir!(labelled(label, ir!(block([rounds, int(0)]))))
        }
        Term::Leave(value) => match exit {
            Some(label) => ir!(break_with(label, of(value))),
            None => ir!(return_value(of(value))),
        },
        Term::Inside(body) => ir!(call_function(function(|_| lower(body, variables, None)), &[])),
        Term::Twice(body) => {
            let round = local();
            let test = ir!(binary(Binary::IntLt, get(round), int(2)));
            let step = ir!(set(round, add(get(round), int(1))));
            ir!(block([
                ir!(set(round, int(0))),
                ir!(while_loop(ir!(label()), test, of(body), Some(step))),
                int(0)
            ]))
        }
        Term::Distance(it) => {
            let distance = function(|_| {
                let (a, b) = (ir!(param("a", Type::Int)), ir!(param("b", Type::Any)));
                let is_negative = ir!(binary(
                    Binary::IntLt,
                    ir!(set(b, ir!(binary(Binary::IntSub, get(a), get(b))))),
                    int(0)
                ));
                ir!(block([
                    ir!(when(is_negative, ir!(return_value(ir!(unary(Unary::IntNeg, get(b))))))),
                    get(b)
                ]))
            });
            ir!(call_function(distance, &[of(&it[0]), of(&it[1])]))
        }
        Term::Discarding(body) => ir!(with_sink(Sink::Discard, of(body))),
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn the_vm_agrees_with_the_evaluator(term in term()) {
        let mut state = [0, 1, 2, 3];
        let result = left_or(evaluate(&term, &mut state)).unwrap_or(-99);
        let found = eval(|| {
            let variables = [local().into(), local().into(), ir!(local("n", Type::Int)).into(), ir!(global("g", Type::Any)).into()];
            let mut steps: Vec<_> = (0..).zip(variables).map(|(number, it)| ir!(set(it, int(number)))).collect();
            let label = ir!(label());
            let result = ir!(try_catch(ir!(labelled(label, lower(&term, &variables, Some(label)))), None, int(-99)));
            steps.push(list([result, list(variables.map(get))]));
            ir!(block(steps))
        });
        prop_assert_eq!(found, format!("[{result}, {state:?}]"));
    }
}
