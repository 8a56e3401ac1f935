import { type Examples, examplesOf, text } from "./example.js";

const example = examplesOf("wmls");

export const WMLS: Examples = [
  example(
    "A loan, with dialogs",
    {
      "main.wmls": text`
use url Bank "bank.wmls";

// The dialogs take their answers from the input below.
extern function main() {
    var sum = Lang.parseFloat(Dialogs.prompt("How much?", "1000"));
    var months = Lang.parseInt(Dialogs.prompt("For how many months?", "12"));
    var payment = Bank#payment(sum, 6.0, months);

    if (!isvalid payment) {
        Dialogs.alert("Those are no numbers.");
    } else if (Dialogs.confirm(payment + " a month?", "Yes", "No")) {
        WMLBrowser.setVar("payment", payment);
        WMLBrowser.go("#sign");
    }
}
`,
      "bank.wmls": text`
/* The monthly payment of an annuity. */
extern function payment(sum, percent, months) {
    var rate = percent / 1200;
    var payment = sum * rate / (1 - Float.pow(1 + rate, -months));
    return isvalid payment ? String.format("%.2f", payment) : invalid;
}
`,
    },
    { input: "5000\n24\nyes\n" },
  ),
  example("Strings as lists", {
    "main.wmls": text`
// WMLScript has no arrays, but a string can be read as elements.
extern function main() {
    var stops = "Bayreuth;Nuremberg;Munich";
    stops = String.insertAt(stops, "Ingolstadt", 2, ";");

    for (var i = 0; i < String.elements(stops, ";"); i++) {
        Console.println((i + 1) + ". " + String.elementAt(stops, i, ";"));
    }
}
`,
  }),
  example("Checking a card number", {
    "main.wmls": text`
// Luhn's check: every second digit from the right counts twice.
function isPlausible(number) {
    var sum = 0;
    var length = String.length(number);
    for (var i = 0; i < length; i++) {
        var digit = Lang.parseInt(String.charAt(number, length - 1 - i));
        if (i % 2 == 1) {
            digit = digit * 2 % 10 + digit * 2 div 10;
        }
        sum += digit;
    }
    return sum % 10 == 0;
}

extern function main() {
    Console.println("4111111111111111: " + isPlausible("4111111111111111"));
    Console.println("4111111111111112: " + isPlausible("4111111111111112"));
}
`,
  }),
];
