// @ts-check
// Split lines into fields, then trim, search, slice, replace and join them.

/** @param {number} steps */
function run(steps) {
  let bytes = 0;
  let found = 0;
  let sum = 0;
  for (let i = 1; i <= steps; i++) {
    const line = ` order-${i} , widget of size ${i % 97},  north east ,${i % 1009}`;
    const fields = line.split(",");
    const id = fields[0].trim().slice(6);
    const title = fields[1].trim().toUpperCase();
    const region = fields[2].trim().replaceAll(" ", "_");
    if (title.includes("SIZE 1")) found += 1;
    sum += Number.parseInt(fields[3], 10);
    bytes += [id, title, region].join(";").length;
  }
  console.log(`${bytes} ${found} ${sum}`);
}

run(400000);
