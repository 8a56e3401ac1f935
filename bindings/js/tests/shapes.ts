/** Programs that are as deep or as long as one likes. Each prints `ok` at its end. */

type Shape = (size: number) => string;

function nest(open: string, inner: string, close: string, size: number): string {
  return open.repeat(size) + inner + close.repeat(size);
}

function times(size: number, line: (position: number) => string): string {
  return Array.from({ length: size }, (_, position) => line(position)).join("");
}

const UL4: Record<string, Shape> = {
  brackets: (size) => `<?code y = ${nest("[", "x", "]", size)}?>`,
  calls: (size) => `<?code y = ${nest("abs(", "x", ")", size)}?>`,
  comprehensions: (size) => `<?code y = ${nest("[", "x", " for x in [x]]", size)}?>`,
  signs: (size) => `<?code y = ${"-".repeat(size)}x?>`,
  sum: (size) => `<?code y = x${" + x".repeat(size)}?>`,
  logic: (size) => `<?if x${" and x".repeat(size)}?><?end if?>`,
  conditionals: (size) => `<?code y = ${nest("x if x else (", "x", ")", size)}?>`,
  methods: (size) => `<?code y = str(x)${".upper()".repeat(size)}?>`,
  blocks: (size) => nest("<?for i in [x]?>", "<?code y = i?>", "<?end for?>", size),
  defs: (size) => nest("<?def f?>", "<?print x?>", "<?end def?>", size),
  elifs: (size) => `<?if x == 0?>${"<?elif x == 0?>a".repeat(size)}<?end if?>`,
  renders: (size) =>
    `<?def f(n)?><?if n?><?renderx f(n - 1)?><?end if?><?end def?><?render f(${size})?>`,
  callbacks: (size) =>
    `<?def f(n)?><?return sorted([n - 1], f) if n else 0?><?end def?><?code f(${size})?>`,
  generators: (size) =>
    `<?code g = [1]?><?for i in range(${size})?><?code g = enumerate(g)?><?end for?><?code list(g)?>`,
  data: (size) =>
    "<?code (a, b) = [[], []]?>" +
    `<?for i in range(${size})?><?code (a, b) = [[a], [b]]?><?end for?>` +
    "<?code [repr(a), a == b, fromjson(asjson(a)), fromul4on(asul4on(a))]?>",
  json: (size) => `<?code fromjson("[" * ${size} + "]" * ${size})?>`,
  yaml: (size) => `<?code std.yaml.parse("- " * ${size} + "1")?>`,
  regex: (size) => `<?code std.regex.test("(" * ${size} + "a" + ")*" * ${size}, "a")?>`,
  dumps: (size) =>
    `<?code fromul4on(asul4on(ul4.Template("<?return 1" + " + x" * ${size} + "?" + ">")))(x=1)?>`,
};

const LILY: Record<string, Shape> = {
  parentheses: (size) => `var y = ${nest("(", "x", ")", size)}`,
  brackets: (size) => `var y = ${nest("[", "x", "]", size)}`,
  calls: (size) =>
    `define f(n: Integer): Integer { return n }\nvar y = ${nest("f(", "x", ")", size)}`,
  lambdas: (size) => `var y = ${nest("(|| ", "x", ")", size)}`,
  sum: (size) => `var y = x${" + x".repeat(size)}`,
  concatenation: (size) => `var y = x${" ++ x".repeat(size)}`,
  logic: (size) => `if x == 1${" && x == 1".repeat(size)}: {}`,
  methods: (size) => `var y = x.to_s()${".upper()".repeat(size)}`,
  pipes: (size) => `define f(n: Integer): Integer { return n }\nvar y = x${" |> f".repeat(size)}`,
  assignments: (size) => `${"x = ".repeat(size)}2`,
  blocks: (size) => nest("if x == 1: {\n", "x = 1\n", "}\n", size),
  blocksAndSum: (size) => nest("if x == 1: {\n", `x = x${" + x".repeat(size)}\n`, "}\n", size),
  elifs: (size) => `if x == 0: {\n${"elif x == 0: x = 2\n".repeat(size)}}`,
  types: (size) =>
    `var v0 = 1\n${times(size, (n) => `var v${n + 1} = [v${n}]\n`)}var s = v${size} ++ ""`,
  ancestors: (size) =>
    `class C0 {}\n${times(size, (n) => `class C${n + 1} < C${n} {}\n`)}var c = C${size}()`,
  callbacks: (size) => `define f(n: Integer) { if n: { [n - 1].each(f) } }\nf(${size})`,
  data: (size) =>
    "enum Chain { End, Link(Chain) }\nvar a = End, b = End\n" +
    `for i in 1...${size}: { a = Link(a) b = Link(b) }\nvar s = (a == b) ++ a`,
};

const LILY_2014: Record<string, Shape> = {
  parentheses: (size) => `integer y = ${nest("(", "x", ")", size)}`,
  sum: (size) => `integer y = x${" + x".repeat(size)}`,
  blocks: (size) => nest("if x == 1: {\n", "x = 1\n", "}\n", size),
};

const PYTH: Record<string, Shape> = {
  operators: (size) => ` ${"h".repeat(size)}1`,
  lambdas: (size) => ` ${nest("m", "1", " 1", size)}`,
  blocks: (size) => `${"I1".repeat(size)} 1;`,
  elses: (size) => `${"I0 1.?".repeat(size)} 1;`,
  sugar: (size) => ` h${"M".repeat(size)}Y`,
  assignments: (size) => `${"=Z".repeat(size)}1`,
  recursion: (size) => `L?bytb0 y${size}`,
  callbacks: (size) => `L?boyN]tb0 y${size}`,
  data: (size) => `V${size}=Y]Y; .nY \`Y qY]Y`,
  literals: (size) => ` v+*\\[${size}*\\]${size}`,
  evaluation: (size) => ` .v+*\\h${size}\\1`,
};

const WMLS: Record<string, Shape> = {
  parentheses: (size) => `x = ${nest("(", "x", ")", size)};`,
  sum: (size) => `x = x${" + x".repeat(size)};`,
  logic: (size) => `if (x${" && x".repeat(size)}) x = 2;`,
  commas: (size) => `x${", x".repeat(size)};`,
  conditionals: (size) => `x = ${"x ? 1 : ".repeat(size)}x;`,
  blocks: (size) => nest("while (x) {", "x = 0;", "}", size),
  elses: (size) => `${"if (x == 0) x = 2; else ".repeat(size)}x = 3;`,
};

function programs(extension: string, shapes: Record<string, Shape>, before: string, after: string) {
  return Object.entries(shapes).map(([name, shape]) => ({
    name: `${name}.${extension}`,
    text: (size: number) => before + shape(size) + after,
  }));
}

export const SHAPES = [
  ...programs("ul4", UL4, "<?code x = len(str(1))?>", "ok"),
  ...programs("lily", LILY, "var x = 1\n", '\nprint("ok")'),
  ...programs("ly", LILY_2014, "integer x = 1\n", '\nprint("ok")'),
  ...programs("pyth", PYTH, "", '"ok'),
  ...programs("wmls", WMLS, "extern function main() { var x = 1; ", ' Console.print("ok"); }'),
];
