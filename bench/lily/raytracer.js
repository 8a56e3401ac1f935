// @ts-check
// A ray tracer: a small vector class, shapes with overridden methods, shadows and reflections.

class Vec {
  /**
   * @param {number} x
   * @param {number} y
   * @param {number} z
   */
  constructor(x, y, z) {
    this.x = x;
    this.y = y;
    this.z = z;
  }

  /** @param {Vec} o */
  add(o) {
    return new Vec(this.x + o.x, this.y + o.y, this.z + o.z);
  }

  /** @param {Vec} o */
  sub(o) {
    return new Vec(this.x - o.x, this.y - o.y, this.z - o.z);
  }

  /** @param {Vec} o */
  mul(o) {
    return new Vec(this.x * o.x, this.y * o.y, this.z * o.z);
  }

  /** @param {number} k */
  scale(k) {
    return new Vec(this.x * k, this.y * k, this.z * k);
  }

  /** @param {Vec} o */
  dot(o) {
    return this.x * o.x + this.y * o.y + this.z * o.z;
  }

  length() {
    return Math.sqrt(this.dot(this));
  }

  normal() {
    return this.scale(1 / this.length());
  }
}

class Ray {
  /**
   * @param {Vec} origin
   * @param {Vec} direction
   */
  constructor(origin, direction) {
    this.origin = origin;
    this.direction = direction;
  }

  /** @param {number} t */
  at(t) {
    return this.origin.add(this.direction.scale(t));
  }
}

class Shape {
  /**
   * @param {Vec} color
   * @param {number} mirror
   */
  constructor(color, mirror) {
    this.color = color;
    this.mirror = mirror;
  }

  /**
   * The distance along the ray, or a negative number for a miss.
   * @param {Ray} _ray
   */
  distance(_ray) {
    return -1;
  }

  /** @param {Vec} point */
  normalAt(point) {
    return point;
  }

  /** @param {Vec} _point */
  colorAt(_point) {
    return this.color;
  }
}

class Sphere extends Shape {
  /**
   * @param {Vec} center
   * @param {number} radius
   * @param {Vec} color
   * @param {number} mirror
   */
  constructor(center, radius, color, mirror) {
    super(color, mirror);
    this.center = center;
    this.radius = radius;
  }

  /** @param {Ray} ray */
  distance(ray) {
    const toCenter = this.center.sub(ray.origin);
    const along = toCenter.dot(ray.direction);
    const inside = this.radius * this.radius - (toCenter.dot(toCenter) - along * along);
    if (inside < 0) return -1;
    return along - Math.sqrt(inside);
  }

  /** @param {Vec} point */
  normalAt(point) {
    return point.sub(this.center).normal();
  }
}

class Floor extends Shape {
  /**
   * @param {Vec} dark
   * @param {Vec} color
   * @param {number} mirror
   */
  constructor(dark, color, mirror) {
    super(color, mirror);
    this.dark = dark;
  }

  /** @param {Ray} ray */
  distance(ray) {
    if (ray.direction.y > -0.0001) return -1;
    return -ray.origin.y / ray.direction.y;
  }

  normalAt() {
    return new Vec(0, 1, 0);
  }

  /** @param {Vec} point */
  colorAt(point) {
    const square = Math.floor(point.x) + Math.floor(point.z);
    return square % 2 === 0 ? this.dark : this.color;
  }
}

class Scene {
  rays = 0;

  /**
   * @param {Shape[]} shapes
   * @param {{ position: Vec, color: Vec }[]} lights
   */
  constructor(shapes, lights) {
    this.shapes = shapes;
    this.lights = lights;
  }

  /** @param {Ray} ray */
  nearest(ray) {
    this.rays += 1;
    let found = null;
    let best = 1000;
    for (const shape of this.shapes) {
      const distance = shape.distance(ray);
      if (distance > 0.001 && distance < best) {
        best = distance;
        found = { shape, distance };
      }
    }
    return found;
  }

  /**
   * @param {Vec} point
   * @param {Vec} normal
   * @param {Vec} bounce
   */
  lighting(point, normal, bounce) {
    let total = new Vec(0.1, 0.1, 0.1);
    for (const light of this.lights) {
      const toLight = light.position.sub(point).normal();
      const facing = toLight.dot(normal);
      if (facing > 0 && this.nearest(new Ray(point, toLight)) === null) {
        total = total.add(light.color.scale(facing));
        const shine = toLight.dot(bounce);
        if (shine > 0) total = total.add(light.color.scale(shine * shine * shine * shine));
      }
    }
    return total;
  }

  /**
   * @param {Ray} ray
   * @param {number} depth
   * @returns {Vec}
   */
  trace(ray, depth) {
    const hit = this.nearest(ray);
    if (hit === null) return new Vec(0.2, 0.3, 0.5).scale(1 - ray.direction.y);
    const point = ray.at(hit.distance);
    const normal = hit.shape.normalAt(point);
    const bounce = ray.direction.sub(normal.scale(2 * normal.dot(ray.direction)));
    let color = hit.shape.colorAt(point).mul(this.lighting(point, normal, bounce));
    if (depth > 0 && hit.shape.mirror > 0) {
      color = color.add(this.trace(new Ray(point, bounce), depth - 1).scale(hit.shape.mirror));
    }
    return color;
  }
}

function buildScene() {
  /** @type {Shape[]} */
  const shapes = [new Floor(new Vec(0.1, 0.1, 0.1), new Vec(0.9, 0.9, 0.9), 0.25)];
  for (let i = 0; i < 8; i++) {
    const radius = 0.4 + (i % 3) * 0.25;
    const center = new Vec(i * 1.1 - 3.9, radius, 5 + ((i * 5) % 4));
    shapes.push(new Sphere(center, radius, new Vec(i / 8, 0.5, 1 - i / 8), (i % 2) * 0.5));
  }
  const lights = [
    { position: new Vec(-4, 6, 0), color: new Vec(0.6, 0.5, 0.4) },
    { position: new Vec(5, 4, 2), color: new Vec(0.3, 0.4, 0.5) },
  ];
  return new Scene(shapes, lights);
}

/** @param {number} value */
function channel(value) {
  return value >= 1 ? 255 : Math.trunc(value * 255);
}

/**
 * @param {number} width
 * @param {number} height
 */
function render(width, height) {
  const scene = buildScene();
  const eye = new Vec(0, 1.5, -1);
  const shades = " .:-=+*#%@";
  let checksum = 0;
  for (let row = 0; row < height; row++) {
    const preview = [];
    for (let column = 0; column < width; column++) {
      const x = (column + 0.5) / width - 0.5;
      const y = 0.25 - (row + 0.5) / width;
      const color = scene.trace(new Ray(eye, new Vec(x, y, 0.8).normal()), 3);
      const red = channel(color.x);
      const green = channel(color.y);
      const blue = channel(color.z);
      checksum = (checksum * 31 + red * 65536 + green * 256 + blue) % 1000000007;
      if (row % 20 === 0 && column % 6 === 0) {
        preview.push(shades[Math.floor((red + green + blue) / 77)]);
      }
    }
    if (preview.length > 0) console.log(`|${preview.join("")}|`);
  }
  console.log(`${scene.rays} rays, checksum ${checksum}`);
}

render(360, 240);
