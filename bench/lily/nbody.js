// @ts-check
// Floating-point arithmetic and property access. Prints the energy in billionths.

/** @typedef {Record<"x" | "y" | "z" | "vx" | "vy" | "vz" | "mass", number>} Body */

/** @param {Body[]} bodies */
function energy(bodies) {
  let e = 0;
  for (let i = 0; i < bodies.length; i++) {
    const a = bodies[i];
    e += 0.5 * a.mass * (a.vx * a.vx + a.vy * a.vy + a.vz * a.vz);
    for (let j = i + 1; j < bodies.length; j++) {
      const b = bodies[j];
      const dx = a.x - b.x;
      const dy = a.y - b.y;
      const dz = a.z - b.z;
      e -= (a.mass * b.mass) / Math.sqrt(dx * dx + dy * dy + dz * dz);
    }
  }
  return Math.floor(e * 1e9);
}

/**
 * @param {Body[]} bodies
 * @param {number} dt
 */
function advance(bodies, dt) {
  for (let i = 0; i < bodies.length; i++) {
    const a = bodies[i];
    for (let j = i + 1; j < bodies.length; j++) {
      const b = bodies[j];
      const dx = a.x - b.x;
      const dy = a.y - b.y;
      const dz = a.z - b.z;
      const d2 = dx * dx + dy * dy + dz * dz;
      const mag = dt / (d2 * Math.sqrt(d2));
      const am = a.mass * mag;
      const bm = b.mass * mag;
      a.vx -= dx * bm;
      a.vy -= dy * bm;
      a.vz -= dz * bm;
      b.vx += dx * am;
      b.vy += dy * am;
      b.vz += dz * am;
    }
    a.x += dt * a.vx;
    a.y += dt * a.vy;
    a.z += dt * a.vz;
  }
}

/** @param {number} steps */
function run(steps) {
  const bodies = [
    { x: 0, y: 0, z: 0, vx: -0.0004, vy: -0.0033, vz: 0.00002, mass: 39.478 },
    { x: 4.841, y: -1.16, z: -0.104, vx: 0.606, vy: 2.812, vz: -0.025, mass: 0.0377 },
    { x: 8.343, y: 4.125, z: -0.404, vx: -1.011, vy: 1.826, vz: 0.008, mass: 0.0113 },
    { x: 12.894, y: -15.111, z: -0.223, vx: 1.083, vy: 0.869, vz: -0.011, mass: 0.0017 },
    { x: 15.38, y: -25.919, z: 0.179, vx: 0.979, vy: 0.595, vz: -0.035, mass: 0.002 },
  ];
  console.log(`${energy(bodies)}`);
  for (let step = 0; step < steps; step++) advance(bodies, 0.01);
  console.log(`${energy(bodies)}`);
}

run(200000);
