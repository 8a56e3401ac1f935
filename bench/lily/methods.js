// @ts-check
// Plain, inherited and overridden method calls on class instances.

class Shape {
  /** @param {number} size */
  constructor(size) {
    this.size = size;
  }

  area() {
    return 0;
  }

  grow() {
    this.size = (this.size % 100) + 1;
  }
}

class Square extends Shape {
  area() {
    return this.size * this.size;
  }
}

class Rect extends Shape {
  /**
   * @param {number} size
   * @param {number} width
   */
  constructor(size, width) {
    super(size);
    this.width = width;
  }

  area() {
    return this.size * this.width;
  }
}

class Tally {
  total = 0;

  /** @param {number} n */
  add(n) {
    this.total = (this.total + n) % 1000000007;
  }
}

/** @param {number} rounds */
function run(rounds) {
  const shapes = [new Square(1), new Rect(2, 3), new Shape(3), new Rect(5, 7), new Square(8)];
  const tally = new Tally();
  for (let round = 0; round < rounds; round++) {
    for (const shape of shapes) {
      shape.grow();
      tally.add(shape.area());
    }
  }
  console.log(`${tally.total}`);
}

run(1200000);
