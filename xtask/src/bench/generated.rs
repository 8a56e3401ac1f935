//! The suites whose programs are written as the run starts: compile time and growth.

use std::fs;
use std::path::Path;

use super::job::{COUNT, Expected, Job};
use super::peers;
use super::suites::{Ours, RENDER, Row, Suite, Target, peer};
use crate::Result;

/// Dialect, name, the smaller size, and a program that counts its way to that size.
const GROWTH: [(&str, &str, usize, &str); 15] = [
    ("ul4", "source", 10_000, "<?code n = 0?>«<?if n < NTH?><?code n += 1?><?end if?>»<?print n?>"),
    ("ul4", "data", 200_000, "<?print len({str(i): [i] for i in range(SIZE)})?>"),
    (
        "ul4",
        "append",
        1_000_000,
        "<?code s = ''?><?for i in range(SIZE)?><?code s += 'é'?><?end for?><?print len(s)?>",
    ),
    (
        "ul4",
        "index",
        500_000,
        "<?code s = 'é' * SIZE?><?print sum(s[i] == 'é' for i in range(SIZE))?>",
    ),
    (
        "lily",
        "source",
        5_000,
        "«define fNTH(n: Integer): Integer { return n + 1 }\n»var n = 0\n«n = fNTH(n)\n»print(n)",
    ),
    (
        "lily",
        "data",
        200_000,
        "var h: Hash[String, List[Integer]] = []\n\
        for i in 1...SIZE: { h[i.to_s()] = [i] }\nprint(h.size())",
    ),
    (
        "lily",
        "append",
        1_000_000,
        "var s = \"\"\nfor i in 1...SIZE: { s = s ++ \"é\" }\nprint(s.size() / 2)",
    ),
    (
        "lily",
        "index",
        500_000,
        "var s = List.repeat(SIZE, \"é\").join(), n = 0\n\
        for i in 1...SIZE: { if s.slice(2 * i - 2, 2 * i) == \"é\": { n += 1 } }\nprint(n)",
    ),
    ("pyth", "source", 20_000, "«=+Z1»Z"),
    ("pyth", "data", 200_000, "l{m`dSIZE"),
    ("pyth", "append", 1_000_000, "VSIZE=+k\"é\")lk"),
    ("pyth", "index", 500_000, "J*SIZE\"é\"lfq\"é\"@JTUSIZE"),
    (
        "wmls",
        "source",
        5_000,
        "«function fNTH(n) { return n + 1; }\n»\
        extern function main() { var n = 0;\n«n = fNTH(n);\n»Console.println(n); }",
    ),
    (
        "wmls",
        "append",
        1_000_000,
        "extern function main() { var s = '';\n\
        for (var i = 0; i < SIZE; i++) s += 'é';\nConsole.println(String.length(s)); }",
    ),
    (
        "wmls",
        "index",
        500_000,
        "extern function main() { var s = '', n = 0, i;\n\
        for (i = 0; i < SIZE; i++) s += 'é';\n\
        for (i = 0; i < SIZE; i++) if (String.charAt(s, i) == 'é') n++;\nConsole.println(n); }",
    ),
];

/// Twenty lines for each unit of size.
const LARGE_LILY: &str = r#"«class PointNTH(public var @x: Integer, public var @y: Integer) {
    public define length: Integer {
        return @x * @x + @y * @y
    }
}

define workNTH(limit: Integer, name: String): Integer {
    var total = 0, items = [1, 2, NTH]
    for i in 0...limit: {
        if i % 3 == 0 && name != "skip": {
            total += PointNTH(i, items[i % 3]).length()
        elif i > 100:
            items.push(total - i)
        else:
            name = name.upper() ++ i
        }
    }
    return total + items.map(|item| item * 2).size()
}

»print(SIZE)"#;

const LARGE_UL4: &str = "«<?if showNTH?><h2><?printx title?></h2><ul><?for item in itemsNTH?>\
    <li class=\"row\"><?printx item.name?>: <?print item.price * item.count + NTH?></li>\
    <?end for?></ul><?end if?>»SIZE";
const LARGE_JINJA: &str = "«{% if showNTH %}<h2>{{ title|e }}</h2><ul>{% for item in itemsNTH %}\
    <li class=\"row\">{{ item.name|e }}: {{ item.price * item.count + NTH }}</li>\
    {% endfor %}</ul>{% endif %}»SIZE";

pub fn suites(ours: &Ours, scratch: &Path) -> Result<[Suite; 3]> {
    Ok([compile_lily(ours, scratch)?, compile_ul4(ours, scratch)?, growth(ours, scratch)?])
}

/// Fills in `SIZE`, and repeats what stands in `«»` that often, with `NTH` counting from 1.
fn expand(pattern: &str, size: usize) -> String {
    let mut text = String::new();
    for (index, part) in pattern.replace("SIZE", &size.to_string()).split(['«', '»']).enumerate()
    {
        match index % 2 {
            0 => text += part,
            _ => text.extend((1..=size).map(|nth| part.replace("NTH", &nth.to_string()))),
        }
    }
    text
}

/// Writes a program that prints its size, and gives its path and that output.
pub fn write(scratch: &Path, name: &str, pattern: &str, size: usize) -> Result<(String, Expected)> {
    let path = scratch.join(format!("{size}-{name}"));
    fs::write(&path, expand(pattern, size))?;
    Ok((path.to_string_lossy().into_owned(), Expected::Text(size.to_string())))
}

fn compile_lily(ours: &Ours, scratch: &Path) -> Result<Suite> {
    let (file, out) = write(scratch, "large.lily", LARGE_LILY, 1_000)?;
    let peers = vec![peer(&peers::LILY, &[&file], &out)];
    let row =
        Row { name: "lily".into(), dialect: "lily", ours: ours.job("lily", &[&file], &out), peers };
    let suite = Suite::new("compile", "Compiling 20,000 lines of Lily", vec![row])
        .against("original", &[Target::EachAtLeast(0.25)]);
    Ok(Suite { runs_factor: 3, ..suite })
}

fn compile_ul4(ours: &Ours, scratch: &Path) -> Result<Suite> {
    let job = |name, pattern| -> Result<Job> {
        let (file, out) = write(scratch, name, pattern, 5_750)?;
        Ok(ours.job(RENDER, &["compile", &file, COUNT, "1"], &out))
    };
    let peers = vec![Some(job("large.j2", LARGE_JINJA)?)];
    let row = Row { name: "ul4".into(), dialect: "ul4", ours: job("large.ul4", LARGE_UL4)?, peers };
    Ok(Suite::new("compile", "Compiling a template of 1 MB", vec![row])
        .against("minijinja", &[Target::EachAtLeast(0.5)]))
}

fn growth(ours: &Ours, scratch: &Path) -> Result<Suite> {
    let mut rows = Vec::new();
    for (dialect, name, size, pattern) in GROWTH {
        let job = |size| -> Result<Job> {
            let (file, out) = write(scratch, &format!("{name}.{dialect}"), pattern, size)?;
            // A quadratic loop would take hours: let it fail instead.
            Ok(ours.job(dialect, &["--timeout=60", &file], &out))
        };
        // Start-up would flatter the ratio.
        let net = |size| Result::Ok(Job { overhead: Some(Box::new(job(1)?)), ..job(size)? });
        let name = format!("{dialect}/{name}");
        rows.push(Row { name, dialect, ours: net(size)?, peers: vec![Some(net(10 * size)?)] });
    }
    let suite = Suite::new("growth", "Growth, less start-up", rows)
        .against("ten times the size", &[Target::EachAtMost(13.0)]);
    Ok(Suite { ours: "base size", ..suite })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_large_programs_have_their_stated_sizes() {
        assert_eq!(expand("a«bNTH»SIZE", 2), "ab1b22");
        assert_eq!(expand(LARGE_LILY, 1_000).lines().count(), 20_001);
        assert_eq!(expand(LARGE_UL4, 5_750).len() / 100_000, 10);
    }
}
