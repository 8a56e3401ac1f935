/** Small helpers. All text reaches the page as text nodes: nothing here parses HTML. */

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function button(label: string, onclick: () => void): HTMLButtonElement {
  return element("button", { type: "button", onclick }, label);
}

/** More text than this in one place would make the page slow. */
export const MOST_SHOWN = 100_000;

export function shortened(text: string): string {
  return text.length > MOST_SHOWN ? `${text.slice(0, MOST_SHOWN)}\n…` : text;
}

/** Makes a text the whole content of an element, in the colour of a class such as `error`. */
export function show(id: string, text: string, className = ""): void {
  byId(id).replaceChildren(...(text ? [element("span", { className }, shortened(text))] : []));
}

export function notify(message: string): void {
  byId("notice-text").textContent = message;
  byId("notice").hidden = message === "";
}

/** Tells whether the browser allowed it. */
export async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

/** A function that calls `action` once it has not been called for a while. */
export function debounced(milliseconds: number, action: () => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds);
  };
}

/** Fills a tab list. As the ARIA pattern has it, Tab reaches the chosen tab, and arrows the others. */
export function showTabs(
  list: HTMLElement,
  labels: string[],
  chosen: number,
  choose: (position: number) => void,
): void {
  const hadFocus = list.contains(document.activeElement);
  const tabs = labels.map((label, position) => {
    const tab = button(label, () => choose(position));
    tab.setAttribute("role", "tab");
    tab.setAttribute("aria-selected", String(position === chosen));
    tab.tabIndex = position === chosen ? 0 : -1;
    return tab;
  });
  list.replaceChildren(...tabs);
  list.onkeydown = (event) => {
    const targets: Record<string, number> = {
      ArrowLeft: chosen - 1,
      ArrowRight: chosen + 1,
      Home: 0,
      End: -1,
    };
    const target = targets[event.key];
    if (target !== undefined && !event.altKey) {
      event.preventDefault();
      choose((target + labels.length) % labels.length);
    }
  };
  const tab = tabs[chosen];
  if (hadFocus) {
    tab?.focus();
  } else if (tab) {
    list.scrollLeft = tab.offsetLeft - list.offsetLeft + tab.offsetWidth - list.clientWidth;
  }
}
