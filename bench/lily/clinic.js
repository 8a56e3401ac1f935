// @ts-check
// A discrete-event simulation of a clinic. Each patient is a generator that yields what it waits for.

class Random {
  /** @param {number} state */
  constructor(state) {
    this.state = state;
  }

  /** @param {number} limit */
  below(limit) {
    this.state = (this.state * 16807) % 2147483647;
    return this.state % limit;
  }
}

/**
 * @typedef {{ tag: "hold", minutes: number }
 *   | { tag: "acquire" | "release", station: number }
 *   | { tag: "admit" | "leave" }} Request
 * @typedef {Generator<Request, Request, number>} Body
 */

const DESK = 0;
const NURSE = 1;
const DOCTOR = 2;
const LAB = 3;

class Process {
  queuedAt = 0;

  /**
   * @param {Body} body
   * @param {number} arrived
   */
  constructor(body, arrived) {
    this.body = body;
    this.arrived = arrived;
  }
}

class Station {
  /** @type {Process[]} */
  waiting = [];
  served = 0;
  waited = 0;
  longest = 0;

  /**
   * @param {string} name
   * @param {number} free
   */
  constructor(name, free) {
    this.name = name;
    this.free = free;
  }
}

// A timing wheel: nothing is ever planned further ahead than it has slots.
class Calendar {
  now = 0;
  pending = 0;

  /** @param {number} slots */
  constructor(slots) {
    /** @type {Process[][]} */
    this.wheel = Array.from({ length: slots }, () => []);
  }

  /**
   * @param {Process} process
   * @param {number} delay
   */
  plan(process, delay) {
    this.wheel[(this.now + delay) % this.wheel.length].push(process);
    this.pending += 1;
  }

  next() {
    while (this.wheel[this.now % this.wheel.length].length === 0) this.now += 1;
    this.pending -= 1;
    return /** @type {Process} */ (this.wheel[this.now % this.wheel.length].shift());
  }
}

const random = new Random(4711);
let labMinutes = 0;

/**
 * Each resumption brings the time.
 * @param {number} station
 * @param {number} minutes
 * @returns {Generator<Request, number, number>}
 */
function* visit(station, minutes) {
  yield { tag: "acquire", station };
  yield { tag: "hold", minutes };
  return yield { tag: "release", station };
}

/** @returns {Body} */
function* patient() {
  yield* visit(DESK, 1 + random.below(4));
  yield* visit(NURSE, 3 + random.below(8));
  let seen = yield* visit(DOCTOR, 5 + random.below(15));
  while (random.below(10) < 3) {
    yield { tag: "hold", minutes: 2 };
    const tested = yield* visit(LAB, 10 + random.below(20));
    labMinutes += tested - seen;
    seen = yield* visit(DOCTOR, 2 + random.below(5));
  }
  yield* visit(DESK, 1);
  return { tag: "leave" };
}

/**
 * @param {number} patients
 * @returns {Body}
 */
function* door(patients) {
  for (let i = 0; i < patients; i++) {
    yield { tag: "hold", minutes: random.below(5) };
    yield { tag: "admit" };
  }
  return { tag: "leave" };
}

class Clinic {
  calendar = new Calendar(64);
  events = 0;
  stays = [0, 0, 0, 0, 0, 0, 0, 0];

  /** @param {Station[]} stations */
  constructor(stations) {
    this.stations = stations;
  }

  /**
   * @param {Station} station
   * @param {Process} process
   */
  serve(station, process) {
    station.served += 1;
    station.waited += this.calendar.now - process.queuedAt;
    this.calendar.plan(process, 0);
  }

  /**
   * @param {Process} process
   * @param {Request} request
   */
  handle(process, request) {
    switch (request.tag) {
      case "hold":
        this.calendar.plan(process, request.minutes);
        break;
      case "acquire": {
        const station = this.stations[request.station];
        process.queuedAt = this.calendar.now;
        if (station.free > 0) {
          station.free -= 1;
          this.serve(station, process);
        } else {
          station.waiting.push(process);
          if (station.waiting.length > station.longest) station.longest = station.waiting.length;
        }
        break;
      }
      case "release": {
        const station = this.stations[request.station];
        if (station.waiting.length > 0) {
          this.serve(station, /** @type {Process} */ (station.waiting.shift()));
        } else {
          station.free += 1;
        }
        this.calendar.plan(process, 0);
        break;
      }
      case "admit":
        this.calendar.plan(new Process(patient(), this.calendar.now), 0);
        this.calendar.plan(process, 0);
        break;
      case "leave": {
        const halfHours = Math.floor((this.calendar.now - process.arrived) / 30);
        this.stays[Math.min(halfHours, 7)] += 1;
        break;
      }
    }
  }

  /** @param {number} patients */
  run(patients) {
    this.calendar.plan(new Process(door(patients), 0), 0);
    while (this.calendar.pending > 0) {
      const process = this.calendar.next();
      this.events += 1;
      this.handle(process, process.body.next(this.calendar.now).value);
    }
  }
}

/** @param {number} patients */
function main(patients) {
  const clinic = new Clinic([
    new Station("desk", 2),
    new Station("nurse", 4),
    new Station("doctor", 8),
    new Station("lab", 5),
  ]);
  clinic.run(patients);
  console.log(
    `${clinic.events} events in ${clinic.calendar.now} minutes, ${labMinutes} of them spent on tests`,
  );
  for (const { name, served, waited, longest } of clinic.stations) {
    console.log(`${name}: served ${served}, waited ${waited}, longest queue ${longest}`);
  }
  console.log(`stays by half hours: ${clinic.stays.join(" ")}`);
}

main(80000);
