// What has been typed on a page and is not saved yet. It outlives a killed tab.
"use strict";

const anjuDrafts = (() => {
  const PREFIX = "anju:drafts:";
  const HERE = PREFIX + location.pathname;
  // A phone supplies its own storage, which is written out sooner.
  const storage = () => window.anjuHost?.drafts ?? localStorage;
  const keys = () => window.anjuHost?.drafts.keys() ?? Object.keys(localStorage);

  // Without storage, answers still save as usual.
  function orElse(otherwise, work) {
    try {
      return work();
    } catch {
      return otherwise;
    }
  }

  const read = (key) => orElse({}, () => JSON.parse(storage().getItem(key)) || {});

  function edit(change, key = HERE) {
    const all = read(key);
    change(all);
    orElse(null, () => (Object.keys(all).length ? storage().setItem(key, JSON.stringify(all)) : storage().removeItem(key)));
  }

  return {
    all: () => Object.values(read(HERE)),
    remember: (draft) => edit((all) => (all[draft.form] = draft)),
    forget: (form, path = location.pathname) => edit((all) => delete all[form], PREFIX + path),
    // The drafts of other pages, each with its page's path.
    elsewhere: () =>
      orElse([], keys)
        .filter((key) => key !== HERE && key.startsWith(PREFIX))
        .flatMap((key) => Object.values(read(key)).map((draft) => [key.slice(PREFIX.length), draft])),
  };
})();
