//! What golfers need for Pyth.

use polylect::golf::{self, Answer, Case, Explanation, Size, Verdict};
use polylect::{Result, Source};

use crate::abi::Stream;
use crate::compile::{OnBrokenFile, Unit};
use crate::diagnostics::range;
use crate::request::Request;
use crate::run;
use crate::wire::{Encode, Encoded, list};

impl Encode for Explanation {
    fn encode(&self, out: &mut Vec<u8>) {
        let program = Source::new("", &self.program);
        let lines = self.lines.iter().map(|line| {
            object! {
                "range" => range(&program, line.span),
                "token" => line.token,
                "depth" => line.depth,
                "meaning" => line.meaning,
                "trace" => line.trace,
            }
        });
        let fields = object! {
            "text" => self.to_string(),
            "program" => self.program,
            "lines" => list(lines),
        };
        fields.encode(out);
    }
}

pub fn explain(request: &Request) -> Result<Encoded> {
    let unit = Unit::of(request, OnBrokenFile::Skip)?;
    Ok(golf::explain(&unit.compiler, &unit.source)?.encoded())
}

pub fn trace(request: &Request) -> Result<Encoded> {
    let unit = Unit::of(request, OnBrokenFile::Skip)?;
    let mut vm = run::vm(&unit.engine, unit.source.name(), request)?;
    let trace = golf::trace(&unit.compiler, &unit.source, &mut vm, Stream::Output)?;
    Ok(
        object! { "explanation" => trace.explanation, "error" => trace.error, "usage" => vm.usage() },
    )
}

pub fn cases(request: &Request) -> Result<Encoded> {
    let unit = Unit::of(request, OnBrokenFile::Skip)?;
    let program = unit.program()?;
    let cases = Case::parse_all(&Source::new("cases", request.get::<String>("cases")?))?;
    let check = |case: &Case| {
        let mut vm = run::vm(&unit.engine, unit.source.name(), request)?;
        Ok(case.check(&program, &mut vm))
    };
    let verdicts = cases.iter().map(check).collect::<Result<Vec<_>>>()?;
    let encoded = verdicts.iter().map(|verdict| {
        object! {
            "line" => verdict.case.line,
            "input" => verdict.case.input,
            "expected" => verdict.case.expected,
            "output" => verdict.output,
            "hasPassed" => verdict.has_passed,
            "text" => verdict.to_string(),
        }
    });
    Ok(object! { "verdicts" => list(encoded), "summary" => Verdict::summary(&verdicts) })
}

pub fn answer(request: &Request) -> Result<Encoded> {
    let unit = Unit::of(request, OnBrokenFile::Skip)?;
    let mut answer = Answer::new(&unit.compiler, &unit.source)?
        .input(&request.text("input")?.unwrap_or_default())
        .cases(&request.text("cases")?.unwrap_or_default());
    if let Some(address) = request.text("playground")? {
        answer = answer.playground(&address);
    }
    Ok(answer.to_string().encoded())
}

pub fn pack(request: &Request) -> Result<Encoded> {
    Ok(golf::pack(&request.get::<String>("text")?).encoded())
}

pub fn size(request: &Request) -> Result<Encoded> {
    let size = Size::of(&request.get::<String>("text")?);
    Ok(object! { "bytes" => size.bytes, "encoding" => size.encoding })
}
