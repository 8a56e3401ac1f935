use polylect_core::{Dict, Fault, Value};
use polylect_stdlib::number::Complex;
use polylect_stdlib::python::{Plain, format, percent, str_format};

use crate::{fault, list, power, tuple};

fn check(value: impl Into<Value>, cases: &[(&str, &str)]) {
    let value = value.into();
    for (spec, expected) in cases {
        assert_eq!(format(&value, spec, &Plain).unwrap(), *expected, "{spec}");
    }
}

#[test]
fn integers() {
    check(
        -1234,
        &[(",", "-1,234"), ("010,", "-0,001,234"), ("09,", "-0,001,234"), ("é=8", "-ééé1234")],
    );
    check(
        255,
        &[
            ("#06X", "0X00FF"),
            ("_b", "1111_1111"),
            ("^+7", " +255  "),
            ("3c", "  ÿ"),
            (".1f", "255.0"),
        ],
    );
    check(power(10, 21), &[("_", "1_000_000_000_000_000_000_000"), ("g", "1e+21")]);
    check(true, &[("", "True"), ("d", "1")]);
}

#[test]
fn floats() {
    check(
        1234.5,
        &[(">8", "  1234.5"), (",.2f", "1,234.50"), (".4", "1.234e+03"), ("#.0E", "1.E+03")],
    );
    check(100.0, &[(".4", "100.0"), (".3", "1e+02"), ("#g", "100.000"), (",.0%", "10,000%")]);
    check(-0.001, &[(".1f", "-0.0"), ("z.1f", "0.0"), (".7_f", "-0.001_000_0")]);
    check(f64::INFINITY, &[("06,F", "000INF"), ("+", "+inf")]);
    check(Complex::new(1.0, -2.5), &[(">10", "  (1-2.5j)"), (".1f", "1.0-2.5j")]);
}

#[test]
fn strings() {
    check("é€x", &[("5", "é€x  "), ("*>4.2", "**é€"), ("05", "é€x00")]);
}

#[test]
fn specifications_that_do_not_fit() {
    for (value, spec) in
        [(1.into(), ".2"), (1.into(), ",x"), (1.5.into(), "d"), ("a".into(), "+"), (1.into(), "5.")]
    {
        assert_eq!(fault(format(&value, spec, &Plain)), Fault::Value, "{spec}");
    }
    assert_eq!(fault(format(&list![], "5", &Plain)), Fault::Type);
    for spec in ["999999999999999", "0999999999999999,", ".999999999999999f", "#.999999999999999g"]
    {
        assert_eq!(fault(format(&1.into(), spec, &Plain)), Fault::Limit, "{spec}");
    }
}

#[test]
fn percent_templates() {
    let fill = |template, arguments: Value| percent(template, &arguments, &Plain);
    let arguments = tuple![2.25, 7, "é", 255, 3.9, 65, -4, "é"];
    let filled = fill("%05.1f|%+.3d|%3r|%#x|%i|%c|%*a|%%", arguments).unwrap();
    assert_eq!(filled, r"002.2|+007|'é'|0xff|3|A|'\xe9'|%");
    assert_eq!(fill("%(a)-3s|", Dict::from_entries([("a", 1)]).unwrap().into()).unwrap(), "1  |");
    assert_eq!(fill("%s", list![1, "a"]).unwrap(), "[1, 'a']");
    for (template, expected) in [
        ("%s %s", Fault::Type),
        ("", Fault::Type),
        ("%d", Fault::Type),
        ("%", Fault::Value),
        ("%y", Fault::Value),
    ] {
        assert_eq!(fault(fill(template, "1".into())), expected, "{template}");
    }
}

#[test]
fn brace_templates() {
    let fill = |template| str_format(template, &["a".into(), 4.into(), list![7, 8]], &Plain);
    assert_eq!(fill("{!r:>{}} {{{}}}").unwrap(), " 'a' {[7, 8]}");
    assert_eq!(fill("{2[1]:02} {1.real} {0}").unwrap(), "08 4 a");
    for (template, expected) in [
        ("{}{0}", Fault::Value),
        ("{", Fault::Value),
        ("}", Fault::Value),
        ("{3}", Fault::Index),
        ("{a}", Fault::Key),
    ] {
        assert_eq!(fault(fill(template)), expected, "{template}");
    }
}
