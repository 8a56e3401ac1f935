// @ts-check
// A priority scheduler, in the manner of Richards: tasks pass packets through linked mailboxes.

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

/** @typedef {"request" | "read" | "reply"} Kind */

class Packet {
  /** @type {Packet | null} */
  next = null;
  key = 0;
  data = [0, 0, 0, 0];

  /**
   * @param {Kind} kind
   * @param {number} client
   * @param {number} born
   */
  constructor(kind, client, born) {
    this.kind = kind;
    this.client = client;
    this.born = born;
  }
}

class Mailbox {
  /** @type {Packet | null} */
  head = null;
  /** @type {Packet | null} */
  tail = null;
  size = 0;

  /** @param {Packet} packet */
  put(packet) {
    packet.next = null;
    if (this.tail === null) {
      this.head = packet;
    } else {
      this.tail.next = packet;
    }
    this.tail = packet;
    this.size += 1;
  }

  take() {
    const packet = /** @type {Packet} */ (this.head);
    this.head = packet.next;
    if (this.head === null) this.tail = null;
    this.size -= 1;
    return packet;
  }
}

/**
 * What a task asks of the scheduler after a step.
 * @typedef {{ tag: "send", target: number, packet: Packet }
 *   | { tag: "sleep", time: number }
 *   | { tag: "proceed" }} Action
 */

const DISK = 0;
const CACHE = 1;
const ROUTER = 2;
const FIRST_CLIENT = 3;

class Task {
  mailbox = new Mailbox();
  wakeAt = 0;
  steps = 0;

  /** @param {string} name */
  constructor(name) {
    this.name = name;
  }

  /** @param {number} now */
  isReady(now) {
    return this.wakeAt <= now && this.mailbox.size > 0;
  }

  /**
   * @param {number} _now
   * @returns {Action}
   */
  step(_now) {
    return { tag: "proceed" };
  }

  summary() {
    return "";
  }
}

class Disk extends Task {
  seeking = false;
  position = 0;
  travel = 0;

  /** @param {Random} random */
  constructor(random) {
    super("disk");
    this.random = random;
  }

  /** @returns {Action} */
  step() {
    this.seeking = !this.seeking;
    if (this.seeking) return { tag: "sleep", time: 1 + this.random.below(4) };
    const packet = this.mailbox.take();
    this.travel += Math.abs(packet.key - this.position);
    this.position = packet.key;
    for (let i = 0; i < 4; i++) packet.data[i] = (packet.key * 7 + i * 13) % 256;
    packet.kind = "reply";
    return { tag: "send", target: CACHE, packet };
  }

  summary() {
    return `travel ${this.travel}`;
  }
}

class Cache extends Task {
  hits = 0;

  /** @param {number} slots */
  constructor(slots) {
    super("cache");
    this.keys = Array.from({ length: slots }, () => -1);
    this.values = Array.from({ length: slots }, () => [0, 0, 0, 0]);
  }

  /** @returns {Action} */
  step() {
    const packet = this.mailbox.take();
    const slot = packet.key % this.keys.length;
    const line = this.values[slot];
    if (packet.kind === "reply") {
      this.keys[slot] = packet.key;
      for (let i = 0; i < 4; i++) line[i] = packet.data[i];
    } else if (this.keys[slot] === packet.key) {
      this.hits += 1;
      for (let i = 0; i < 4; i++) packet.data[i] = line[i];
      packet.kind = "reply";
    } else {
      return { tag: "send", target: DISK, packet };
    }
    return { tag: "send", target: ROUTER, packet };
  }

  summary() {
    return `hits ${this.hits}`;
  }
}

class Router extends Task {
  dropped = 0;

  constructor() {
    super("router");
  }

  /** @returns {Action} */
  step() {
    const packet = this.mailbox.take();
    switch (packet.kind) {
      case "request":
        packet.kind = "read";
        return { tag: "send", target: CACHE, packet };
      case "reply":
        return { tag: "send", target: packet.client, packet };
      case "read":
        this.dropped += 1;
        return { tag: "proceed" };
    }
  }

  summary() {
    return `dropped ${this.dropped}`;
  }
}

class Client extends Task {
  open = 0;
  answers = 0;
  waited = 0;
  checksum = 0;

  /**
   * @param {number} id
   * @param {number} window
   * @param {Random} random
   */
  constructor(id, window, random) {
    super(`client${id}`);
    this.id = id;
    this.window = window;
    this.random = random;
  }

  /** @param {number} now */
  isReady(now) {
    return this.wakeAt <= now && (this.mailbox.size > 0 || this.open < this.window);
  }

  /**
   * @param {number} now
   * @returns {Action}
   */
  step(now) {
    if (this.mailbox.size > 0) {
      const reply = this.mailbox.take();
      this.open -= 1;
      this.answers += 1;
      this.waited += now - reply.born;
      for (const value of reply.data) this.checksum = (this.checksum * 31 + value) % 1000003;
      return { tag: "sleep", time: this.random.below(60) };
    }
    const request = new Packet("request", this.id, now);
    request.key = this.random.below(40) * this.random.below(8);
    this.open += 1;
    return { tag: "send", target: ROUTER, packet: request };
  }

  summary() {
    return `answers ${this.answers} waited ${this.waited} checksum ${this.checksum}`;
  }
}

class Scheduler {
  idle = 0;

  /** @param {Task[]} tasks */
  constructor(tasks) {
    this.tasks = tasks;
  }

  /**
   * Tasks come in the order of their priority.
   * @param {number} now
   */
  pick(now) {
    for (const task of this.tasks) {
      if (task.isReady(now)) return task;
    }
    return null;
  }

  /** @param {number} ticks */
  run(ticks) {
    for (let now = 1; now <= ticks; now++) {
      const task = this.pick(now);
      if (task === null) {
        this.idle += 1;
        continue;
      }
      task.steps += 1;
      const action = task.step(now);
      if (action.tag === "send") {
        this.tasks[action.target].mailbox.put(action.packet);
      } else if (action.tag === "sleep") {
        task.wakeAt = now + action.time;
      }
    }
  }
}

function main() {
  const random = new Random(2024);
  /** @type {Task[]} */
  const tasks = [new Disk(random), new Cache(64), new Router()];
  for (let i = 0; i < 5; i++) tasks.push(new Client(FIRST_CLIENT + i, 2 + (i % 3), random));
  const scheduler = new Scheduler(tasks);
  scheduler.run(1800000);
  for (const task of tasks) console.log(`${task.name}: steps ${task.steps} ${task.summary()}`);
  console.log(`idle ${scheduler.idle}`);
}

main();
