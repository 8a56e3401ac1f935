import { type Examples, examplesOf, text } from "./example.js";

const example = examplesOf("lily");

export const LILY: Examples = [
  example("Enums and matching", {
    "main.lily": text`
enum Expr {
    Number(Integer),
    Add(Expr, Expr),
    Divide(Expr, Expr)
}

### The value of an expression. It may divide by zero.
define evaluate(expr: Expr): Integer {
    match expr: {
        case Number(n):
            return n
        case Add(left, right):
            return evaluate(left) + evaluate(right)
        case Divide(left, right):
            return evaluate(left) / evaluate(right)
    }
}

for divisor in 3...0 by -1: {
    var expr = Divide(Add(Number(40), Number(2)), Number(divisor))
    try: {
        print("42 / {} = {}".format(divisor, evaluate(expr)))
    except DivisionByZeroError as e:
        print("42 / {}: {}".format(divisor, e.message))
    }
}
`,
  }),
  example("Classes in two files", {
    "main.lily": text`
import (Account) bank

var ada = Account("Ada").deposit(120)
var alan = Account("Alan").deposit(30)

for amount in [50, 100]: {
    match ada.send(alan, amount): {
        case Success(left):
            print("Sent {}, and {} are left.".format(amount, left))
        case Failure(reason):
            print(reason)
    }
}
`,
    "bank.lily": text`
class Account(public var @owner: String) {
    private var @balance = 0

    public define deposit(amount: Integer): self {
        @balance += amount
    }

    ### Moves money, and gives what is left.
    public define send(to: Account, amount: Integer): Result[String, Integer] {
        if amount > @balance: {
            return Failure("{} has only {}.".format(@owner, @balance))
        }
        @balance -= amount
        to.deposit(amount)
        return Success(@balance)
    }
}
`,
  }),
  example(
    "Reading JSON into classes",
    {
      "main.lily": text`
import json, text

class City(public var @name: String, public var @people: Integer) {}

var given = stdin.read().encode().unwrap()
var cities: List[City] = json.parse(given).unwrap()

cities.select(|city| city.people > 1000000).each(|city|
    print("{}: {}".format(city.name, text.number(city.people.to_d(), 0)))
)
`,
    },
    {
      input: text`
[
  {"name": "Berlin", "people": 3685265},
  {"name": "Bayreuth", "people": 72940},
  {"name": "Hamburg", "people": 1862565}
]
`,
    },
  ),
  example("The Mandelbrot set", {
    "main.lily": text`
var shades = [" ", ".", ":", "-", "=", "+", "*", "%", "#"]

### How many rounds the point takes to escape, up to 80.
define escape_time(re: Double, im: Double): Integer {
    var x = 0.0, y = 0.0, rounds = 0
    while rounds < 80 && x * x + y * y < 4.0: {
        var next_x = x * x - y * y + re
        y = 2.0 * x * y + im
        x = next_x
        rounds += 1
    }
    return rounds
}

for row in -13...13: {
    var line = ""
    for column in -44...16: {
        var rounds = escape_time(column / 22.0, row / 11.0)
        line = line ++ shades[(rounds + 7) / 10]
    }
    print(line)
}
`,
  }),
  example(
    "The edition of 2014",
    {
      "main.ly": text`
method fib(integer n):integer {
    if n < 2:
        return n
    return fib(n - 1) + fib(n - 2)
}

for i in 20..25: {
    printfmt("fib(%i) = %i\n", i, fib(i))
}
`,
    },
    { edition: "2014" },
  ),
];
