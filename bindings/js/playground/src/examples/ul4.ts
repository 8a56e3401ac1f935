import { type Examples, examplesOf, text } from "./example.js";

const example = examplesOf("ul4");

export const UL4: Examples = [
  example(
    "A template that calls Lily",
    {
      "order.ul4": text`
<?whitespace smart?>
<?note The sums come from prices.lily, in the next tab.?>
<?def euros(cents)?><?print format(cents / 100, ",.2f")?> €<?end def?>
<?renderblock layout(title="Order of " + customer)?>
  <table>
    <?for line in lines?>
      <?code cost = prices.cost(line.cents, line.count)?>
      <tr>
        <td><?print line.count?> × <?printx line.item?></td>
        <td><?render euros(cost)?></td>
      </tr>
    <?end for?>
    <?code costs = [prices.cost(l.cents, l.count) for l in lines]?>
    <tr>
      <th>Total, with tax</th>
      <th><?render euros(prices.total(costs))?></th>
    </tr>
  </table>
<?end renderblock?>
`,
      "prices.lily": text`
constant TAX_PERCENT = 19

### What some of one item cost. A dozen or more are a tenth cheaper.
define cost(cents: Integer, count: Integer): Integer {
    if count >= 12: {
        return cents * count * 9 / 10
    }
    return cents * count
}

define total(costs: List[Integer]): Integer {
    return costs.sum() * (100 + TAX_PERCENT) / 100
}
`,
      "layout.ul4": text`
<style>
  body { max-width: 28em; margin: 2em auto; padding: 0 1em; font: 16px Inter, system-ui, sans-serif; color: #223 }
  h1 { font-size: 1.5em }
  table { width: 100%; border-collapse: collapse }
  td, th { padding: 0.6em 0; border-top: 1px solid #dde; text-align: left }
  tr > :last-child { text-align: right }
</style>
<h1><?printx title?></h1>
<?render content()?>
`,
    },
    {
      view: "page",
      input: text`
customer: Byte & Bean
lines:
  - { item: Espresso cups, cents: 450, count: 12 }
  - { item: Grinder, cents: 18900, count: 1 }
  - { item: "Beans, 1 kg", cents: 2450, count: 3 }
`,
    },
  ),
  example(
    "A letter",
    {
      "letter.ul4": text`
<?whitespace smart?>
Dear <?print name?>,

<?if books?>
  These books are due:
  <?for (number, book) in enumerate(books, 1)?>
    <?print number?>. <?print book.title.upper()?> (<?print book.year?>)
  <?end for?>
<?else?>
  Nothing is due. Thank you!
<?end if?>

Today is <?print format(today(), "%A, %d %B %Y")?>.
`,
    },
    {
      input: text`
{
  "name": "Ada",
  "books": [
    {"title": "Flatland", "year": 1884},
    {"title": "The Time Machine", "year": 1895}
  ]
}
`,
    },
  ),
  example(
    "A chart in SVG",
    {
      "chart.ul4": text`
<?whitespace smart?>
<?code most = max(rain.values())?>
<svg viewBox="0 0 <?print 40 * len(rain)?> 150" font-family="sans-serif" font-size="9" text-anchor="middle">
  <?for (i, (month, mm)) in enumerate(rain.items())?>
    <?code height = 110 * mm // most?>
    <?code x = 40 * i + 20?>
    <rect x="<?print x - 15?>" y="<?print 130 - height?>" width="30" height="<?print height?>"
      rx="3" fill="<?print #5b5bd6.withlight(0.9 - 0.4 * mm / most)?>"/>
    <text x="<?print x?>" y="<?print 125 - height?>"><?print mm?></text>
    <text x="<?print x?>" y="143"><?printx month?></text>
  <?end for?>
</svg>
`,
    },
    {
      view: "page",
      input: "rain: { Jan: 42, Feb: 33, Mar: 58, Apr: 37, May: 74, Jun: 91, Jul: 66 }\n",
    },
  ),
  example(
    "A configuration file",
    {
      "nginx.ul4": text`
<?whitespace smart?>
<?for site in sites?>
  server {
      server_name <?print " ".join(site.names)?>;
      listen <?print "443 ssl" if site.tls else 80?>;
      <?for (path, port) in sorted(site.routes.items())?>
      location <?print path?> { proxy_pass http://127.0.0.1:<?print port?>; }
      <?end for?>
  }
<?end for?>
`,
    },
    {
      input: text`
sites:
  - names: [example.org, www.example.org]
    tls: true
    routes: { /: 3000, /api: 8080 }
  - names: [status.example.org]
    routes: { /: 9000 }
`,
    },
  ),
];
