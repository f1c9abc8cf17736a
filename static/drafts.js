// What has been typed on a page and is not saved yet. It outlives a killed tab.
"use strict";

const anjuDrafts = (() => {
  const PREFIX = "anju:drafts:";
  const HERE = PREFIX + location.pathname;
  // A phone supplies its own storage, which is written out sooner.
  const storage = () => window.anjuHost?.drafts ?? localStorage;
  const keys = () => window.anjuHost?.drafts.keys() ?? Object.keys(localStorage);

  const unstored = {}; // what the storage would not take, which lasts only as long as this page

  function orElse(otherwise, work) {
    try {
      return work();
    } catch {
      return otherwise;
    }
  }

  const read = (key) => unstored[key] ?? orElse({}, () => JSON.parse(storage().getItem(key)) || {});

  async function edit(change, key = HERE) {
    const all = read(key);
    change(all);
    const [any, warning] = [Object.keys(all).length > 0, document.getElementById("no-drafts")];
    delete unstored[key];
    try {
      await (any ? storage().setItem(key, JSON.stringify(all)) : storage().removeItem(key));
      if (key === HERE) warning.hidden = true;
    } catch {
      if (!window.anjuHost) unstored[key] = all; // a phone's storage remembers by itself
      if (key === HERE) warning.hidden = !Object.values(all).some((draft) => !draft.camera);
    }
  }

  return {
    all: () => Object.values(read(HERE)),
    remember: (draft) => edit((all) => delete all[draft.form] && (all[draft.form] = draft)), // last, as they are sent in order
    forget: (form, path = location.pathname) => edit((all) => delete all[form], PREFIX + path),
    // The drafts of other pages, each with its page's path.
    elsewhere: () =>
      orElse([], keys)
        .filter((key) => key !== HERE && key.startsWith(PREFIX))
        .flatMap((key) => Object.values(read(key)).map((draft) => [key.slice(PREFIX.length), draft])),
  };
})();
