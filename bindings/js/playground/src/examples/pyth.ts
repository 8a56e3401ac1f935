import { type Examples, examplesOf } from "./example.js";

const example = examplesOf("pyth");

export const PYTH: Examples = [
  example(
    "Primes, traced",
    { "main.pyth": "fP_TS" },
    { view: "explain", input: "30", cases: "10 -> [2, 3, 5, 7]\n2 -> [2]\n1 -> []\n" },
  ),
  example(
    "Palindromes, with cases",
    { "main.pyth": "_If}TGrQ0" },
    {
      view: "cases",
      input: '"Never odd or even"',
      cases: '"Never odd or even" -> True\n"Was it a cat I saw?" -> True\n"Polylect" -> False\n',
    },
  ),
  example("Fizz Buzz", { "main.pyth": 'VSQ|+*"Fizz"!%N3*"Buzz"!%N5N' }, { input: "15" }),
  example("Fibonacci, memoised", { "main.pyth": "L?<b2b+ytby-b2y" }, { input: "90" }),
  example("Collatz", { "main.pyth": ".u?%N2h*3N/N2" }, { input: "7" }),
];
