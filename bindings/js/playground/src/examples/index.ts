/** The examples of the menu. Each dialect starts with its first. */

import type { Dialect } from "polylect";
import type { Examples } from "./example.js";
import { LILY } from "./lily.js";
import { PYTH } from "./pyth.js";
import { UL4 } from "./ul4.js";
import { WMLS } from "./wmls.js";

export const EXAMPLES: Record<Dialect, Examples> = { ul4: UL4, lily: LILY, pyth: PYTH, wmls: WMLS };
