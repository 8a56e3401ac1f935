/** The tabs of the files, and the dialog that adds, renames and deletes one. */

import { byId, showTabs } from "./dom.js";
import { activeFile, MOST_FILES, type State, type Store } from "./state.js";
import { visit } from "./storage.js";

/** What is wrong with a name for the file at `position`, if anything. */
function problemWith(name: string, state: State, position: number): string {
  if (!/^(?:[\w-]+\/)*[\w-]+\.\w+$/.test(name)) {
    return "A name is like prices.lily or mail/footer.ul4.";
  } else if (state.files.some((file, other) => other !== position && file.name === name)) {
    return "Another file has this name.";
  }
  return position < MOST_FILES ? "" : `There can be ${MOST_FILES} files at the most.`;
}

export function setUpFiles(store: Store): void {
  const dialog = byId<HTMLDialogElement>("file-dialog");
  const field = byId<HTMLInputElement>("file-name");

  function openDialog(position: number, name: string): void {
    const isNew = position === store.state.files.length;
    byId("file-title").textContent = isNew ? "New file" : "File";
    byId("file-problem").textContent = "";
    byId("delete-file").hidden = isNew || position === 0;
    field.value = name;
    dialog.onsubmit = (event) => {
      event.preventDefault();
      save(position, field.value.trim());
    };
    dialog.showModal();
    field.select();
  }

  function save(position: number, name: string): void {
    const problem = problemWith(name, store.state, position);
    byId("file-problem").textContent = problem;
    if (problem === "") {
      const files: State["files"] = [...store.state.files];
      files[position] = { name, text: files[position]?.text ?? "" };
      store.update({ files, active: position });
      dialog.close();
    }
  }

  byId("add-file").onclick = () => {
    const { files, dialect } = store.state;
    openDialog(files.length, `module${files.length}.${dialect === "pyth" ? "lily" : dialect}`);
  };
  byId("edit-file").onclick = () => openDialog(store.state.active, activeFile(store.state).name);
  byId("delete-file").onclick = () => {
    const { files, active } = store.state;
    // As a visit, so that Back undoes it.
    visit(store, {
      ...store.state,
      files: files.toSpliced(active, 1) as State["files"],
      active: active - 1,
    });
    dialog.close();
  };

  store.watch((state, before, isNew) => {
    if (isNew || activeFile(state).name !== activeFile(before).name) {
      const names = state.files.map((file) => file.name);
      showTabs(byId("files"), names, state.active, (active) => store.update({ active }));
    }
  });
}
